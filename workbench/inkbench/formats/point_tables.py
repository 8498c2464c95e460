"""Tables with a point in each row, as a spreadsheet saves them or a tablet logs them."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from inkbench._support.arrays import Array
from inkbench.errors import InkError
from inkbench.formats._cells import DELIMITERS, decimal_mark, is_number, number_rows, rows_of
from inkbench.formats._file import InkFile
from inkbench.formats._flags import is_binary, run_lengths
from inkbench.formats._guesses import is_clock
from inkbench.formats._names import MILLISECONDS, NUMERIC, Stated, has_points, layout_of
from inkbench.formats._points import layout_for
from inkbench.formats._rows import Table, add_samples, judge_columns, name_columns


class _Start(NamedTuple):
    """Where a table begins. ``above`` is the row just over its points, if that is no header."""

    delimiter: str
    header: list[str]
    line: int
    above: list[str]


def recognises(head: str) -> bool:
    return _start(head, Stated()) is not None


def read(file: InkFile) -> None:
    told = file.options.columns
    start = _start(file.text[:65_536], Stated()) if "inkbench_format" in file.text[:500] else None
    if start is None and (start := _start(file.text[:65_536], told)) is None:
        raise InkError(
            "has no table with the stated columns"
            if told.names
            else "has too many blank lines before its table"
        )

    def rows() -> Iterator[tuple[int, list[str]]]:
        return (item for item in rows_of(file.text, start.delimiter) if item[0] >= start.line)

    table = Table(rows, start.header)
    if start.header:
        _read_header(table, start, file)
    else:
        _guess_header(table, start, file)
    if "own" not in table.layout and not table.y_up:
        file.assume_y("down", "a table of points")
    add_samples(table, file)


def _read_header(table: Table, start: _Start, file: InkFile) -> None:
    name_columns(table, file, "sample")
    if not has_points(table.layout):
        first, second = table.header[-2:]
        raise InkError(
            f"has no columns named x and y in {start.delimiter.join(table.header)[:60]!r}; "
            f"name them, such as columns='x={first[:20]},y={second[:20]}' (--columns)"
        )
    if "time" in table.layout and (column := table.layout.index("time")) < len(start.above):
        unit = start.above[column].lower().strip("()[]").replace("µ", "u")
        table.milliseconds = MILLISECONDS.get(unit, table.milliseconds)
    table.mark = _decimal_mark(table, start.delimiter, file)
    judge_columns(table, file)


def _guess_header(table: Table, start: _Start, file: InkFile) -> None:
    rows, told = table.first_rows(), file.options.columns
    if told.in_turn:
        table.header = [""] * max(map(len, rows))
        name_columns(table, file, "sample")
        table.header = []
    table.mark = _decimal_mark(table, start.delimiter, file)
    title = start.above[0] if len(start.above) == 1 else ""
    count = sum(len(row) > 1 for _, row in table.rows()) if title.isdigit() else 0
    counted = title == str(count)
    if told.in_turn:
        judge_columns(table, file)
    else:
        values = number_rows([row for row in rows if len(row) == len(rows[0])], table.mark)
        if title.isdigit() and (layout := _svc_layout(values)):
            table.layout, counted = layout, True
            if title != str(count):
                file.report(f"declares {title[:20]} points, but has {count}")
            if "not_stroke_start" in layout:
                table.y_up = file.assume_y("up", "the files of SVC2004")
        else:
            table.layout = layout_for(values, file)
    if title and not counted and " " not in title and not title.lower().startswith(("sep=", "#")):
        table.label = title
        file.assumptions.add("a word alone on the line above a table's points is their label")
        if title.isdigit():
            file.report(f"{title[:20]} was read as the label, but may count the {count} points")


def _svc_layout(values: Array) -> list[str]:
    """Under a count: x, y, time and button, and then perhaps azimuth, tilt and pressure.

    In SVC2004 the button is 0 at the first point of a stroke. In .svc files it is 0 in the air.
    """
    if values.shape[1] not in (4, 7) or not is_clock(values[:, 2]) or not is_binary(values[:, 3]):
        return []
    up = values[:, 3] == 0
    if up.mean() > 0.5 and values.shape[1] == 4:
        return []
    first = up[0] and run_lengths(up).mean() < 1.5
    if values.shape[1] == 7 and values[:, 6].any() and not values[up, 6].any():
        first = False
    layout = ["x", "y", "time", "not_stroke_start" if first else "pen_down", "", "", "pressure"]
    return layout[: values.shape[1]]


def _decimal_mark(table: Table, delimiter: str, file: InkFile) -> str:
    if delimiter == "," and '"' not in file.text:
        return "."
    indices = [index for index, role in enumerate(table.layout) if role in NUMERIC] or range(7)
    cells = (row[i] for _, row in table.rows() for i in indices if i < len(row))
    return decimal_mark(cells, delimiter, file)


def _start(head: str, told: Stated) -> _Start | None:
    """Find the header among the first rows; above it may stand a title."""
    head = "\n".join(head.split("\n", 60)[:60])
    tables = {delimiter: [r for r in rows_of(head, delimiter) if r[1]] for delimiter in DELIMITERS}
    if told.in_turn:
        return _stated_start(tables, told)
    for delimiter, rows in tables.items():
        for (line, row), (below, following) in pairwise([*rows, (0, [])]):
            if has_points(layout_of(told.meanings(row))):
                if any(map(is_number, following)) or (not following and len(rows) == 1):
                    return _Start(delimiter, row, line + 1, [])
                if any(any(map(is_number, later)) for at, later in rows if at == below + 1):
                    return _Start(delimiter, row, below + 1, following)  # A row of units.
    for delimiter, rows in tables.items():
        numeric = [_is_point(row, delimiter) for _, row in rows]
        first = numeric.index(True) if True in numeric[:4] else len(rows)
        above = rows[first - 1][1] if 0 < first < len(rows) else []
        titled = [len(above) == 1 == len(row) for _, row in rows]
        if (
            sum(numeric) > 1
            and first < len(rows)
            and all(map(max, numeric[first:], titled[first:]))
        ):
            # Two words over two columns are a header that we do not know, not a title.
            if len(above) == len(rows[first][1]) and delimiter != " ":
                return _Start(delimiter, above, rows[first][0], [])
            return _Start(delimiter, [], rows[first][0], above)
    return None


def _stated_start(tables: dict[str, list[tuple[int, list[str]]]], told: Stated) -> _Start | None:
    """The first row with numbers for its coordinates; one of the stated width, if there is any."""
    axes = [index for index, role in enumerate(told.roles) if role in ("x", "y", "dx", "dy")]
    starts = []
    for delimiter, rows in tables.items():
        for (_, above), (line, row) in pairwise([(0, []), *rows]):
            if len(row) > max(axes) and all(is_number(row[axis]) for axis in axes):
                header = above if len(above) == len(told.names) else []
                start = _Start(delimiter, header, line, [] if header else above)
                starts.append((len(header or row) != len(told.names), start))
                break
    return min(starts, key=lambda pair: pair[0])[1] if starts else None


def _is_point(row: list[str], delimiter: str) -> bool:
    # Between semicolons, a space can only be setting off thousands.
    cells = ["".join(cell.split()) for cell in row] if delimiter == ";" else row
    return len(row) >= 2 and all(map(is_number, cells))
