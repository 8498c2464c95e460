"""Tables with a point in each row, as a spreadsheet saves them."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice, pairwise

import numpy as np

from inkbench._support.arrays import Array
from inkbench.errors import InkError
from inkbench.formats._cells import (
    DELIMITERS,
    decimal_mark,
    from_cell,
    identifier,
    is_number,
    number_rows,
    rows_of,
)
from inkbench.formats._file import InkFile, stroke_table
from inkbench.formats.orcca import split_by_status
from inkbench.ink import TIME

_NAMES = {
    "x": "x posx xpos xcoord xcoordinate",
    "y": "y posy ypos ycoord ycoordinate",
    "t": "t time timestamp ms seconds",
    "p": "p pressure force f",
    "pen": "pen pendown penstatus penstate down status contact",
    "lift": "penup eos endofstroke",
    "hidden": "hidden",
    "stroke": "stroke strokeid strokeindex strokeno strokenumber trace traceid",
    "sample": "sample sampleid sampleindex sampleno samplenumber ink inkid drawing id",
    "label": "label symbol class character char latex truth word plainname",
    "writer": "writer writerid user userid subject participant author",
    "own": "inkbenchformat",
}
_ROLES = {name: role for role, names in _NAMES.items() for name in names.split()}
_NUMERIC = ("x", "y", "t", "p", "pen", "lift", "hidden")
_UNIT = re.compile(r"[(\[](.{0,20})[)\]]$|[ _](ms|s|sec|us|px|mm|cm|pt)$")
_MILLISECONDS = {"s": 1000.0, "sec": 1000.0, "seconds": 1000.0, "us": 0.001, "µs": 0.001}


@dataclass
class _Layout:
    delimiter: str
    header: list[str]
    first_line: int
    columns: dict[str, int] = field(default_factory=dict)
    time_unit: float = 1.0


@dataclass
class _Run:
    """Neighbouring rows of one stroke."""

    line: int
    key: tuple[str, str, str]  # sample, label, writer
    stroke: str
    rows: list[list[str]]


def recognises(head: str) -> bool:
    return _layout(head) is not None


def read(file: InkFile) -> None:
    layout = _layout(file.text[:65_536])
    if layout is None:
        raise InkError("has too many blank lines before its table")
    if layout.header:
        _check_header(layout, file)
    mark = _decimal_mark(layout, file)
    if not layout.header:
        layout.columns = _guess_columns(layout, mark, file)
    roles = [role for role in _NUMERIC if role in layout.columns]
    indices = [layout.columns[role] for role in roles]
    if "own" not in layout.columns:
        file.assume_y("down", "a table of points")
    samples: dict[tuple[str, str, str], list[tuple[Array, bool]]] = {}
    spoiled = set()
    for run in _runs(file, layout, indices):
        sound = False
        with file.record(f"the sample with a stroke from line {run.line}"):
            strokes = _strokes(number_rows(run.rows, mark), roles, layout, file)
            samples.setdefault(run.key, []).extend(strokes)
            sound = True
        if not sound:
            spoiled.add(run.key)
    sizes = [len(table) for strokes in samples.values() for table, _ in strokes]
    if len(sizes) > 3 and max(sizes) == 1 and "own" not in layout.columns:
        file.report("every stroke is one point; does a column of the header have the wrong name?")
    for key, strokes in samples.items():
        if key not in spoiled:
            with file.record(f"sample {key[0]}"):
                tables, hidden = [s[0] for s in strokes], [s[1] for s in strokes]
                file.add(tables, from_cell(key[1]), from_cell(key[2]), hidden=hidden)


def _decimal_mark(layout: _Layout, file: InkFile) -> str:
    if layout.delimiter == "," and '"' not in file.text:
        return "."
    indices = [index for role, index in layout.columns.items() if role in _NUMERIC] or range(4)
    cells = (row[i] for _, row in _body(file, layout) for i in indices if i < len(row))
    return decimal_mark(cells, layout.delimiter, file)


def _strokes(
    values: Array, roles: list[str], layout: _Layout, file: InkFile
) -> list[tuple[Array, bool]]:
    table = stroke_table(values, roles)
    with np.errstate(over="ignore"):
        table[:, TIME] *= layout.time_unit
    if not np.isfinite(table[:, :TIME]).all():
        raise InkError("a coordinate is missing, NaN or infinite")
    parts = [table]
    if "pen" in roles:
        parts = split_by_status(table, values[:, roles.index("pen")], file)
    elif "lift" in roles:
        parts = np.split(table, np.flatnonzero(values[:-1, roles.index("lift")] == 1) + 1)
    hidden = "hidden" in roles and bool(values[0, roles.index("hidden")] == 1)
    return [(part, hidden) for part in parts]


def _body(file: InkFile, layout: _Layout) -> Iterator[tuple[int, list[str]]]:
    return (item for item in rows_of(file.text, layout.delimiter) if item[0] >= layout.first_line)


def _runs(file: InkFile, layout: _Layout, indices: list[int]) -> Iterator[_Run]:
    columns, width = layout.columns, len(layout.header) or len(layout.columns)
    keys = [columns.get(role, width) for role in ("sample", "label", "writer", "stroke")]
    gaps_split = not {"stroke", "pen", "lift"} & set(columns) and not _double_spaced(file, layout)
    run, gap, count = None, False, 0
    for line, row in _body(file, layout):
        if not row or row == layout.header:
            gap = gaps_split
            continue
        if len(row) > width:
            raise InkError(
                f"line {line} has {len(row)} cells for {width} columns; "
                "if the decimal mark is a comma, save the table with semicolons"
            )
        row += [""] * (width + 1 - len(row))
        if not row[columns["x"]] and not row[columns["y"]]:
            file.report(f"line {line} was skipped: it is not a point")
            continue
        if "own" in columns and row[columns["own"]]:
            file.own_format(row[columns["own"]].split())
        sample, label, writer, stroke = (row[index] for index in keys)
        sample, stroke = identifier(sample), identifier(stroke)
        if run is not None:
            # An empty cell continues the one above, as merged cells do.
            if sample in ("", run.key[0]):
                sample, label, writer = run.key[0], label or run.key[1], writer or run.key[2]
                stroke = stroke or run.stroke
            restarts = stroke != run.stroke and _goes_back(run.stroke, stroke)
            if "sample" not in columns and (restarts or (label, writer) != run.key[1:]):
                count += 1
        key = (sample if "sample" in columns else str(count + 1), label, writer)
        if run is None or gap or (key, stroke) != (run.key, run.stroke):
            if run is not None:
                if gap and key == run.key:
                    file.report_once(
                        "blank lines were read as pen lifts; a 'stroke' column is surer"
                    )
                yield run
            run, gap = _Run(line, key, stroke, []), False
        run.rows.append([row[index] for index in indices])
        file.limits.check("points", len(run.rows))
    if run is not None:
        yield run


def _goes_back(before: str, after: str) -> bool:
    return before.isdigit() and after.isdigit() and (len(after), after) < (len(before), before)


def _double_spaced(file: InkFile, layout: _Layout) -> bool:
    filled = [bool(row) for _, row in islice(_body(file, layout), 200)]
    return not any(map(min, filled, filled[1:]))


def _layout(head: str) -> _Layout | None:
    """Find the header among the first rows; above it may stand a title."""
    head = "\n".join(head.split("\n", 60)[:60])
    tables = {delimiter: [r for r in rows_of(head, delimiter) if r[1]] for delimiter in DELIMITERS}
    for delimiter, rows in tables.items():
        for (line, row), (below, following) in pairwise([*rows, (0, [])]):
            layout = _Layout(delimiter, row, line + 1)
            for index, cell in enumerate(row):
                name, unit = _name(cell)
                if role := _ROLES.get(name):
                    # A plain "id" may number the points, so a better name takes its place.
                    if role not in layout.columns or _name(row[layout.columns[role]])[0] == "id":
                        layout.columns[role] = index
                    if role == "t" and layout.columns[role] == index:
                        layout.time_unit = _MILLISECONDS.get(unit or name, 1.0)
            if {"x", "y"} <= set(layout.columns):
                if any(map(is_number, following)) or (not following and len(rows) == 1):
                    return layout
                if any(any(map(is_number, later)) for at, later in rows if at == below + 1):
                    return _below_units(layout, following, below)
    for delimiter, rows in tables.items():
        numeric = [_is_point(row, delimiter) for _, row in rows]
        start = numeric.index(True) if True in numeric[:3] else len(rows)
        if len(rows) > start + 1 and all(numeric[start:]):
            # Two words over two columns are a header that we do not know, not a title.
            if start and len(rows[start - 1][1]) == len(rows[start][1]) and delimiter != " ":
                raise InkError(
                    f"has no columns named x and y in {delimiter.join(rows[start - 1][1])[:60]!r}"
                )
            return _Layout(delimiter, [], rows[start][0])
    return None


def _is_point(row: list[str], delimiter: str) -> bool:
    # Between semicolons, a space can only be setting off thousands.
    cells = ["".join(cell.split()) for cell in row] if delimiter == ";" else row
    return 2 <= len(row) <= 4 and all(map(is_number, cells))


def _below_units(layout: _Layout, units: list[str], line: int) -> _Layout:
    """The layout of a table that has a row of units under its header."""
    layout.first_line = line + 1
    if (column := layout.columns.get("t", len(units))) < len(units):
        layout.time_unit = _MILLISECONDS.get(units[column].lower().strip("()[]"), layout.time_unit)
    return layout


def _name(cell: str) -> tuple[str, str]:
    cell = cell.lower()[:100]
    unit = _UNIT.search(cell)
    name = re.sub(r"[\W_]", "", cell[: unit.start()] if unit else cell)
    return name, (unit[1] or unit[2] or "") if unit else ""


def _check_header(layout: _Layout, file: InkFile) -> None:
    names = [_name(cell)[0] for cell in layout.header]
    for role, index in layout.columns.items():
        if names.count(names[index]) > 1:
            raise InkError(f"has two columns named {layout.header[index]!r}; which is {role}?")
    if (index := layout.columns.get("sample", -1)) >= 0 and names[index] == "id":
        ids = [tuple(row[index : index + 1]) for _, row in islice(_body(file, layout), 200) if row]
        if len(set(ids)) == len(ids):
            del layout.columns["sample"]
    if "plainname" in names:
        file.plain_names = True
    used = set(layout.columns.values())
    if unread := [repr(cell) for i, cell in enumerate(layout.header) if cell and i not in used]:
        file.assumptions.add(f"these columns are not ink, and were not read: {', '.join(unread)}")


def _guess_columns(layout: _Layout, mark: str, file: InkFile) -> dict[str, int]:
    rows = [row for _, row in islice(_body(file, layout), 500) if row]
    roles = ["x", "y"]
    if len(rows[0]) > 2:
        values = number_rows(rows, mark)
        rising = [bool((column[1:] >= column[:-1]).all()) for column in values.T]
        if np.isin(values[:, 2], (0, 1, 7)).all():
            roles += ["pen", "p"][: len(rows[0]) - 2]
        elif rising[2] and not (rising[0] and len(set(values[:, 0])) <= len(rows) / 2):
            roles += ["t", "p"][: len(rows[0]) - 2]
        else:
            raise InkError("its columns are ambiguous; add a header row such as stroke,x,y,time")
    file.assumptions.add(f"a table without a header has the columns {', '.join(roles)}")
    return {role: index for index, role in enumerate(roles)}
