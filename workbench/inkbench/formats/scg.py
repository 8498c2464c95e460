"""SCG_INK, of the MathBrush group: a count of strokes, then a count and the points of each."""

import re
from itertools import islice

from inkbench.errors import InkError
from inkbench.formats._file import InkFile, numbers, stroke_table


def recognises(head: str) -> bool:
    return head[:7].upper() == "SCG_INK"


def read(file: InkFile) -> None:
    lines = (line.split() for line in file.text.lstrip()[7:].split("\n") if line.strip())
    strokes, total = [], 0
    for number in range(1, _count(next(lines, []), "strokes") + 1):
        count = _count(next(lines, []), f"points of stroke {number}")
        total += count
        file.limits.check("points", total)
        rows = list(islice(lines, count))
        if len(rows) < count or any(len(row) not in (2, 3) for row in rows):
            raise InkError(f"stroke {number} does not have the {count} points that it declares")
        if rows:
            strokes.append(stroke_table(numbers(rows), "xyt"))
        else:
            file.report(f"stroke {number} is empty, and was left out")
    if rest := next(lines, None):
        file.report(f"what follows the last stroke was not read, from {' '.join(rest)[:40]!r}")
    file.add(strokes)


def _count(words: list[str], what: str) -> int:
    if len(words) != 1 or not re.fullmatch("[0-9]{1,18}", words[0]):
        raise InkError(f"expected the number of {what}, but found {' '.join(words)[:40]!r}")
    return int(words[0])
