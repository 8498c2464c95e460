"""The lessons and their solutions, as data."""

import json

import inkdata
from inkbench.exercises.solutions import read_solutions

LESSONS = sorted(p for p in inkdata.notebooks().glob("[0-9]*.ipynb") if "index" not in p.name)


def cells(lesson, kind):
    notebook = json.loads(lesson.read_text(encoding="utf-8"))
    return [cell for cell in notebook["cells"] if cell["cell_type"] == kind]


def sources(lesson, kind):
    return ["".join(cell["source"]) for cell in cells(lesson, kind)]


def answers(lesson):
    """For each exercise's number, its solution and its likely mistakes, as code."""
    return read_solutions(lesson.parent / "solutions" / f"{lesson.stem}.md")
