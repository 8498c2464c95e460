"""The lessons and their solutions, as data."""

import json
import re

import inkdata

LESSONS = sorted(p for p in inkdata.notebooks().glob("[0-9]*.ipynb") if "index" not in p.name)


def cells(lesson, kind):
    notebook = json.loads(lesson.read_text(encoding="utf-8"))
    return [cell for cell in notebook["cells"] if cell["cell_type"] == kind]


def sources(lesson, kind):
    return ["".join(cell["source"]) for cell in cells(lesson, kind)]


def answers(lesson):
    """The code under each heading of the solutions, such as ("Exercise", 1) or ("Mistake", 1)."""
    text = (lesson.parent / "solutions" / f"{lesson.stem}.md").read_text(encoding="utf-8")
    found = re.findall(r"^#+ (Exercise|Mistake) (\d)\b.*?```python\n(.*?)```", text, re.M | re.S)
    return {(kind, int(number)): code for kind, number, code in found}
