"""The text of each format that can be written. Numbers read back exactly."""

from __future__ import annotations

import csv
import io
import json
from collections.abc import Iterable, Iterator
from typing import Any
from xml.sax.saxutils import escape

import numpy as np

from inkbench.dataset import Sample
from inkbench.formats._cells import as_cell
from inkbench.formats._file import VERSION
from inkbench.formats._flags import FIRST_POINT
from inkbench.formats._layout import place_record
from inkbench.ink import PRESSURE, TIME, Ink, X, Y
from inkbench.labels import canonical, from_plain, to_plain, to_unicode

# Each writer takes the samples and the marks of the file: its version, then any of "plain" (the
# labels are plain names) and "generated".


def inkml(samples: Iterable[Sample], marks: list[str]) -> Iterator[str]:
    yield '<?xml version="1.0" encoding="UTF-8"?>\n<ink xmlns="http://www.w3.org/2003/InkML">\n'
    yield f'<annotation type="inkbench-format">{" ".join(marks)}</annotation>\n<definitions>\n'
    for channels in ("XY", "XYT", "XYF", "XYTF"):
        listed = "".join(f'<channel name="{name}" type="decimal"/>' for name in channels)
        listed = listed.replace('"T"', '"T" units="ms"')
        yield f'<context xml:id="{channels}"><traceFormat>{listed}</traceFormat></context>\n'
    yield "</definitions>\n"
    for ink, label, writer, place, _ in samples:
        yield "<traceGroup>\n"
        stored = json.dumps(place_record(place), default=int) if place else None
        for kind, text in (("truth", label), ("writer", writer), ("inkbench-place", stored)):
            if text is not None:
                yield f'<annotation type="{kind}">{escape(text)}</annotation>\n'
        columns = _columns(ink)
        context = "".join("XYTF"[column] for column in columns)
        for rows, hidden in _strokes(ink, columns):
            pen, points = ' type="penUp"' * hidden, ", ".join(map(" ".join, rows))
            yield f'<trace contextRef="#{context}"{pen}>{points}</trace>\n'
        yield "</traceGroup>\n"
    yield "</ink>\n"


def unipen(samples: Iterable[Sample], marks: list[str]) -> Iterator[str]:
    yield f".VERSION 1.0\n.COMMENT inkbench-format {' '.join(marks)}\n.COMMENT y grows upward\n"
    yield ".DATA_SOURCE Inkbench\n.HIERARCHY CHARACTER\n"
    first, declared = 0, ""
    for ink, label, writer, _, _ in samples:
        columns = _columns(ink)
        name = "?" if writer is None else writer if writer.isalnum() else _quoted(writer)
        header = f".COORD {' '.join('XYTP'[column] for column in columns)}\n.WRITER_ID {name}\n"
        if header != declared:
            yield (declared := header)
        last = first + len(ink.hidden) - 1
        quoted = "" if label is None else f" {_quoted(label)}"
        yield f".SEGMENT CHARACTER {first}-{last} ?{quoted}\n"
        for rows, hidden in _strokes(ink.with_points(ink.points * (1, -1) + 0.0), columns):
            points = "".join(f" {' '.join(row)}\n" for row in rows)
            yield f".PEN_UP\n{points}" if hidden else f".PEN_DOWN\n{points}.PEN_UP\n"
        first = last + 1


def json_lines(samples: Iterable[Sample], marks: list[str]) -> Iterator[str]:
    for ink, label, writer, place, _ in samples:
        record: dict[str, Any] = {"inkbench": VERSION, "label": label, "writer": writer}
        record |= dict.fromkeys(marks[1:], True)
        # A pressure is the fourth value of a point, so without a time the third is null.
        width = _columns(ink)[-1] + 1
        record["strokes"] = [
            [[None if value != value else value for value in row] for row in stroke.tolist()]
            for stroke in ink._by_stroke(ink._rows[:, :width])
        ]
        if any(ink.hidden):
            record["hidden"] = ink.hidden
        if place is not None:
            record["place"] = place_record(place)
        yield json.dumps(record, separators=(",", ":"), default=int) + "\n"


def point_table(samples: Iterable[Sample], marks: list[str]) -> Iterator[str]:
    name = "plain_name" if "plain" in marks else "label"
    # The byte-order mark makes spreadsheets read the labels as UTF-8.
    yield f"\ufeffsample,{name},writer,stroke,x,y,time,pressure,hidden,inkbench_format\n"
    first = " ".join(marks)
    for number, (ink, label, writer, _, _) in enumerate(samples, start=1):
        names = _row([str(number), as_cell(label or ""), as_cell(writer or "")], ",").rstrip("\n")
        for stroke, (rows, hidden) in enumerate(_strokes(ink, [X, Y, TIME, PRESSURE]), start=1):
            for row in rows:
                yield f"{names},{stroke},{','.join(row)},{hidden:d},{first}\n"
                first = ""


def orcca_table(samples: Iterable[Sample], marks: list[str]) -> Iterator[str]:
    yield _row(["inkbench-format", *(mark for mark in marks if mark != "plain")], "\t")
    for ink, label, writer, _, _ in samples:
        label = canonical(label or "")
        name = to_plain(label)
        codes = " ".join(f"U+{ord(character):04X}" for character in to_unicode(label)[:8])
        # The word "one" is not the digit that has that name.
        note = codes if from_plain(name) == label else "as-written"
        yield _row(["Symbol", as_cell(name), note], "\t")
        if writer is not None:
            yield _row(["Writer", as_cell(writer)], "\t")
        for rows, hidden in _strokes(ink, [X, Y, PRESSURE]):
            yield "Stroke\tx\ty\n"
            for index, (x, y, pressure) in enumerate(rows):
                status = 0 if hidden else 1 if index else FIRST_POINT
                yield f"{x}\t{y}\t{status}\t{pressure or 0}\n"


def _columns(ink: Ink) -> list[int]:
    return [column for column in (X, Y, TIME, PRESSURE) if not np.isnan(ink._rows[0, column])]


def _strokes(ink: Ink, columns: list[int]) -> Iterator[tuple[list[list[str]], bool]]:
    for stroke, hidden in zip(ink._by_stroke(ink._rows[:, columns]), ink.hidden, strict=True):
        yield [list(map(_number, row)) for row in stroke.tolist()], hidden


def _number(value: float) -> str:
    """The shortest exact decimal; UNIPEN and InkML have no exponents. NaN is an empty cell."""
    text = repr(value)
    if "e" in text:
        return np.format_float_positional(value, trim="-")
    return "" if text == "nan" else text.removesuffix(".0")


def _quoted(text: str) -> str:
    for character, escaped in (("\\", "\\\\"), ('"', '\\"'), ("\t", "\\t"), ("\n", "\\n")):
        text = text.replace(character, escaped)
    return f'"{text}"'


def _row(cells: list[str], delimiter: str) -> str:
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter, lineterminator="\n").writerow(cells)
    return text.getvalue()
