"""The ORCCA tablet table (Xie 2007, figure 4.1): x, y, pen status and pressure under three heads.

The thesis shows one stroke and no more. The ``Symbol`` and ``Writer`` lines, which carry the names
that it says the files hold, are ours.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from inkbench.errors import InkError
from inkbench.formats._cells import (
    DELIMITERS,
    decimal_mark,
    from_cell,
    is_number,
    number_rows,
    rows_of,
)
from inkbench.formats._file import InkFile, stroke_table
from inkbench.formats._flags import contact
from inkbench.formats._points import touching
from inkbench.ink import PRESSURE
from inkbench.labels import from_plain

HEADER = ["stroke", "x", "y"]


@dataclass
class _Sample:
    line: int
    label: str | None = None
    writer: str | None = None
    strokes: list[list[list[str]]] = field(default_factory=list)


def recognises(head: str) -> bool:
    return _delimiter(head) is not None


def read(file: InkFile) -> None:
    delimiter = _delimiter(file.text[:65_536].lstrip()) or "\t"
    cells = (
        cell
        for _, row in rows_of(file.text, delimiter)
        if row and is_number(row[0])
        for cell in row
    )
    mark = decimal_mark(cells, delimiter, file)
    for sample in _samples(file, delimiter):
        with file.record(f"the sample at line {sample.line}"):
            strokes = []
            for rows in filter(None, sample.strokes):
                values = number_rows(rows, mark)
                if not 3 <= values.shape[1] <= 5:
                    raise InkError("a row must be x, y, pen status, pressure[, time]")
                down, starts = contact("pen_down", values[:, 2])
                strokes += touching(stroke_table(values, "xy-pt"), down, starts, file)
            # A device without pressure writes zeros.
            if not any(stroke[:, PRESSURE].any() for stroke in strokes):
                for stroke in strokes:
                    stroke[:, PRESSURE] = np.nan
            file.add(strokes, sample.label, sample.writer)


def _samples(file: InkFile, delimiter: str) -> Iterator[_Sample]:
    sample, points = _Sample(1), 0
    for line, row in rows_of(file.text, delimiter):
        word = row[0].lower() if row else ""
        if word == "symbol":
            if sample.strokes or sample.label:
                yield sample
            name = from_cell(row[1]) if len(row) > 1 else ""
            exact = row[2:3] == ["as-written"]
            sample, points = _Sample(line, name if exact else from_plain(name)), 0
        elif word == "writer" and len(row) > 1:
            sample.writer = from_cell(row[1])
        elif word == "inkbench-format":
            file.own_format(row[1:])
        elif word == "stroke":
            sample.strokes.append([])
        elif row and sample.strokes:
            points += 1
            file.limits.check("points", points)
            if is_number(row[0]):
                sample.strokes[-1].append(row)
            else:
                file.report(f"line {line} was skipped: it is not a point")
    yield sample


def _delimiter(head: str) -> str | None:
    for delimiter in DELIMITERS:
        rows = [row for _, row in rows_of("\n".join(head.split("\n", 40)[:40]), delimiter) if row]
        for row, following in pairwise(rows):
            if [cell.lower() for cell in row] == HEADER and 4 <= len(following) <= 5:
                return delimiter
    return None
