"""Rows of cells, a point in each, made into samples. Tables and flat JSON both come here."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import islice

import numpy as np

from inkbench._support.arrays import Array
from inkbench.errors import InkError
from inkbench.formats._cells import from_cell, identifier, number_rows
from inkbench.formats._file import InkFile
from inkbench.formats._guesses import ROWS_JUDGED, named_layout, report_doubts
from inkbench.formats._names import FLAGS, NUMERIC, layout_of
from inkbench.formats._points import samples_of
from inkbench.formats._runs import Run, by_sample, mend

_TEXT = ("sample", "label", "writer", "stroke")


@dataclass
class Table:
    """``rows`` gives each row with its number, which messages call a ``row_name``.

    ``label`` and ``writer`` hold for rows that have none.
    """

    rows: Callable[[], Iterator[tuple[int, list[str]]]]
    header: list[str]
    layout: list[str] = field(default_factory=list)
    row_name: str = "line"
    mark: str = "."
    milliseconds: float = 1.0
    label: str | None = None
    writer: str | None = None
    y_up: bool = False

    def first_rows(self) -> list[list[str]]:
        rows = (row for _, row in self.rows() if len(row) > 1 and row != self.header)
        return list(islice(rows, ROWS_JUDGED))


def name_columns(table: Table, file: InkFile, id_role: str) -> None:
    """Take the layout from the header. ``id_role`` is what a plain ``id`` numbers."""
    names = file.options.columns.meanings(table.header)
    table.layout = layout_of(names)
    plain = [name.plain for name in names]
    for index, (role, name) in enumerate(zip(table.layout, names, strict=True)):
        if role and plain.count(name.plain) > 1 and name.rank >= 0:
            raise InkError(f"has two columns named {table.header[index]!r}; which is {role}?")
        if role == "time":
            table.milliseconds = name.milliseconds
        if role == "sample" and name.plain == "id":
            ids = [tuple(row[index : index + 1]) for row in table.first_rows()]
            # It may also number the points.
            taken = id_role == "stroke" and "stroke" in table.layout
            table.layout[index] = "" if len(set(ids)) == len(ids) else role if taken else id_role
    file.plain_names |= "plainname" in plain


def judge_columns(table: Table, file: InkFile) -> None:
    """Hold the layout that the header gave against the ink."""
    if "own" in table.layout or not (rows := table.first_rows()):
        return
    columns = [
        _judged_column([row[index] if index < len(row) else "" for row in rows], role, table.mark)
        for index, role in enumerate(table.layout)
    ]
    told = file.options.columns
    if not told.in_turn or "flag" in told.roles:
        table.layout, doubts = named_layout(np.transpose(columns), table.layout, table.header, file)
        report_doubts(file, doubts, table.layout)
    pairs = zip(table.header, table.layout, strict=False)
    if unread := [repr(head) for head, role in pairs if head and not role]:
        file.assumptions.add(f"these columns are not ink, and were not read: {', '.join(unread)}")


def add_samples(table: Table, file: InkFile) -> None:
    runs, own = list(_runs(table, file)), "own" in table.layout
    if not own:
        mend(runs, file)
    before = len(file.samples)
    for number, sample in enumerate(by_sample(runs, "sample" in table.layout), start=1):
        parts = [run.values for run in sample if run.values is not None]
        if len(parts) == len(sample):
            with file.record(f"sample {sample[0].key[0] or number}"):
                _add_sample(sample, np.concatenate(parts), table, file)
    inks = [sample.ink for sample in file.samples[before:]]
    points, strokes = sum(len(ink.points) for ink in inks), sum(len(ink.hidden) for ink in inks)
    if points == strokes > 3 and not own and not file.options.columns.in_turn:
        file.report("every stroke is one point; does a column of the header have the wrong name?")


def _add_sample(runs: list[Run], values: Array, table: Table, file: InkFile) -> None:
    layout = [role for role in table.layout if role in NUMERIC]
    cuts, row, strokes = [], 0, []
    for before, run in zip([None, *runs], runs, strict=False):
        if before is None or run.after_gap or run.stroke != before.stroke:
            cuts.append(row)
            strokes.append(run.stroke)
        row += run.size
    if "stroke" in table.layout and len(set(strokes)) < len(strokes):
        file.report(
            f"the sample from {runs[0].where} uses a stroke's number twice; is it two samples?"
        )
    hidden = (values[cuts, layout.index("hidden")] == 1).tolist() if "hidden" in layout else []
    label, writer = (from_cell(text) for text in runs[0].key[1:])
    if "own" in table.layout:
        # Our own files need no guesses, so none is made: a flag says that the pen is down.
        values, layout = np.c_[values, np.ones(len(values))], [*layout, "pen_down"]
    elif len(cuts) > 1 and "pressure" in layout and not {"stroke", *FLAGS} & set(table.layout):
        # Blank lines part the strokes, and yet the pen may hover between them.
        pressure = values[:, layout.index("pressure")]
        down = (pressure != 0) | (not (pressure > 0).any())
        values, layout = np.c_[values, down], [*layout, "pen_down"]
    if "own" not in table.layout and len(label) > 1 == len(digit := identifier(label)):
        file.assumptions.add("a label such as 7.0 is a digit that a spreadsheet saved as a number")
        label = digit
    known = cuts if "stroke" in table.layout or len(cuts) > 1 else None
    for tables in samples_of(values, layout, file, known, table.milliseconds):
        flags = hidden if len(hidden) == len(tables) else None
        file.add(
            tables, label or table.label, writer or table.writer, y_up=table.y_up, hidden=flags
        )


def _runs(table: Table, file: InkFile) -> Iterator[Run]:
    layout, width = table.layout, len(table.layout)
    numeric = [index for index, role in enumerate(layout) if role in NUMERIC]
    keys = [layout.index(role) if role in layout else width for role in _TEXT]
    x, y = (index for index, role in enumerate(layout) if role in ("x", "y", "dx", "dy"))
    own = layout.index("own") if "own" in layout else width
    gaps_split = not {"stroke", *FLAGS} & set(layout) and not _double_spaced(table)
    run, gap, title = None, False, ""
    rows: list[list[str]] = []
    for line, row in table.rows():
        if not row or row == table.header:
            gap = gaps_split
            continue
        if len(row) == 1 and table.label and not table.header:
            # Each sample stands under its label, like the first.
            title = f"{line}\n{row[0]}"
            continue
        if len(row) > width:
            raise InkError(
                f"line {line} has {len(row)} cells for {width} columns; "
                "if the decimal mark is a comma, save the table with semicolons"
            )
        row = row + [""] * (width + 1 - len(row))
        if not row[x] and not row[y]:
            file.report(f"{table.row_name} {line} was skipped: it is not a point")
            continue
        if row[own]:
            file.own_format(row[own].split())
        sample, label, writer, stroke = (row[index] for index in keys)
        sample, stroke = identifier(sample), identifier(stroke)
        if title:
            sample, _, label = title.partition("\n")
        # An empty cell continues the one above, as merged cells do.
        elif run is not None and sample in ("", run.key[0]):
            sample, label, writer = run.key[0], label or run.key[1], writer or run.key[2]
            stroke = stroke or run.stroke
        key = (sample, label, writer)
        if run is None or gap or key != run.key or stroke != run.stroke:
            if run is not None:
                if gap and key == run.key:
                    file.report_once(
                        "blank lines were read as pen lifts; a 'stroke' column is surer"
                    )
                yield _filled(run, rows, table, file)
            run, gap, rows = Run(f"{table.row_name} {line}", key, stroke, gap), False, []
        rows.append([row[index] for index in numeric])
        if "sample_end" not in layout:
            file.limits.check("points", len(rows))
    if run is not None:
        yield _filled(run, rows, table, file)


def _filled(run: Run, rows: list[list[str]], table: Table, file: InkFile) -> Run:
    run.size = len(rows)
    with file.record(f"the sample with a stroke from {run.where}"):
        run.values = number_rows(rows, table.mark)
    return run


def _judged_column(cells: list[str], role: str, mark: str) -> Array:
    """A column as numbers. Each text gets a number that could be no flag and no count."""
    if role not in _TEXT:
        try:
            return number_rows([cells], mark)[0]
        except InkError:
            if role:
                return np.full(len(cells), np.nan)
    codes: dict[str, float] = {}
    above, column = "", []
    for cell in cells:
        above = identifier(cell) or above
        column.append(codes.setdefault(above, 10.5 + 2 * len(codes)))
    return np.array(column)


def _double_spaced(table: Table) -> bool:
    filled = [bool(row) for _, row in islice(table.rows(), 200)]
    return not any(map(min, filled, filled[1:]))
