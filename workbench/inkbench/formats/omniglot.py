"""Omniglot's strokes (Lake and others, 2015): START, then rows of x, y and time up to BREAK."""

import re

from inkbench.errors import InkError
from inkbench.formats._cells import DELIMITERS, decimal_mark, number_rows, rows_of
from inkbench.formats._file import InkFile, stroke_table

_START = re.compile(r'^[ \t"]*START[ \t",;|]*\n\s*"?[-+−.\d]', re.IGNORECASE | re.MULTILINE)
_PATH = re.compile(r"(?:.*/)?([^/]+/character\d+)/\d+_(\d+)\.txt", re.IGNORECASE)


def recognises(head: str) -> bool:
    return bool(_START.search(head, 0, 1000))


def read(file: InkFile) -> None:
    start = _START.search(file.text)
    assert start is not None
    text = file.text[start.start() :]
    first = next(line for line in text.split("\n", 20)[1:] if line.strip())
    delimiter = next((mark for mark in DELIMITERS if mark in first.strip()), ",")
    rows = [row for _, row in rows_of(text, delimiter) if row]
    mark = decimal_mark((cell for row in rows for cell in row), delimiter, file)
    drawings: list[list[list[list[str]]]] = []
    for row in rows:
        if row[0].upper() == "START":
            drawings.append([[]])
        elif not drawings:
            raise InkError("does not begin with START")
        elif row[0].upper() == "BREAK":
            drawings[-1].append([])
        elif len(row) in (2, 3):
            drawings[-1][-1].append(row)
        else:
            raise InkError(f"the row {delimiter.join(row)[:40]!r} is not x, y and time")
    # The folders name the character, and the file's name ends with the number of the drawer.
    named = _PATH.fullmatch(file.name)
    label, writer = named.groups() if named else (None, None)
    for drawing in drawings:
        strokes = [stroke_table(number_rows(rows, mark), "xyt") for rows in drawing if rows]
        file.add(strokes, label, writer, y_up=True)
