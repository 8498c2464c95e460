"""A lesson's file of solutions, from which its homework and its tests are made."""

import re
from pathlib import Path
from typing import NamedTuple

from inkbench.errors import InkError

_SECTION = re.compile(r"^#{2,3} (Exercise|Mistake) (\d+)\b(.*?)(?=^#{2,3} [A-Z]|\Z)", re.M | re.S)


class Solution(NamedTuple):
    code: str
    mistakes: list[str]


def read_solutions(path: Path) -> dict[int, Solution]:
    """By number: the code under "## Exercise N", and every block of code under "### Mistake N"."""
    try:
        text = path.read_text(encoding="utf-8")
    except (OSError, UnicodeError) as error:
        raise InkError(f"cannot read the solutions {path}: {error}") from error
    found: dict[int, Solution] = {}
    for kind, number, body in _SECTION.findall(text):
        blocks = re.findall(r"```python\n(.*?)```", body, re.S)
        if kind == "Exercise" and blocks:
            found[int(number)] = Solution(blocks[0], [])
        elif int(number) in found:
            found[int(number)].mistakes.extend(blocks)
    return found
