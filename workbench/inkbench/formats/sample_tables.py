"""Tables with a sample in each row and its strokes as JSON in one cell.

These are HWRT (Thoma, 2015), the SQL dump of the old Detexify, and Quick, Draw! as CSV.
"""

from __future__ import annotations

import re

from inkbench._support.progress import progress
from inkbench.errors import InkError
from inkbench.formats._cells import identifier
from inkbench.formats._file import InkFile
from inkbench.formats._json_strokes import add_ink
from inkbench.formats._names import layout_of, name_of
from inkbench.formats.json_ink import detexify_command

_INK_COLUMNS = ("data", "strokes", "drawing", "ink", "traces")
_DUMP = re.compile(r"^COPY [\w.\"]+ \(([^)\n]{0,200}strokes[^)\n]{0,200})\) FROM stdin;.*", re.M)
_LINE = re.compile(r".*\n|.+")
_START = re.compile(r"\[\s*\[")


def recognises(head: str) -> bool:
    return _header(head) is not None


def read(file: InkFile) -> None:
    header = _header(file.text)
    assert header is not None
    names, delimiter, start = header
    ink = next(index for index, name in enumerate(names) if name in _INK_COLUMNS)
    layout = layout_of([name_of(name) for name in names])
    commands = _hwrt_commands(file) if "symbol_id" in names else {}
    # Each line is cut out in its turn, since the published tables hold a gigabyte of text.
    lines = list(_LINE.finditer(file.text, start))
    first = file.text.count("\n", 0, start) + 1
    for number, found in enumerate(progress(lines, f"Reading {file.shown}"), first):
        line = found[0].removesuffix("\n")
        if line.strip() == "\\.":
            break
        if not line.strip(delimiter + ' "'):
            continue
        with file.record(f"line {number}"):
            # The cell is cut out by its brackets: HWRT leaves a ";" in other cells unquoted.
            opening, closing = _START.search(line), line.rfind("]]")
            if opening is None or closing < 0:
                raise InkError("it holds no strokes")
            before = _cells(line[: opening.start()], delimiter)[:-1]
            after = _cells(line[closing + 2 :], delimiter)[1:]
            if len(before) != ink:
                raise InkError(f"its strokes are not in column {ink + 1}")
            cells = [*before, "", *after]
            row, named = (dict(zip(heads, cells, strict=False)) for heads in (names, layout))
            text = line[opening.start() : closing + 2].replace('""', '"')
            label = _label(row, commands, file) or named.get("label")
            writer = identifier(named.get("writer", ""))
            add_ink(text, file, label, writer, by_axis=names[ink] == "drawing")


def _header(text: str) -> tuple[list[str], str, int] | None:
    """The names of the columns, the delimiter, and where the rows start."""
    if (dump := _DUMP.search(text, 0, 65_536)) and "strokes" in _cells(dump[1], ","):
        return _cells(dump[1], ","), "\t", dump.end()
    for line in re.finditer(".+", text[:4000]):
        for delimiter in ";,\t":
            names = [name.lower() for name in _cells(line[0], delimiter)]
            if len(names) > 1 and set(names) & set(_INK_COLUMNS) and not {"x", "y"} <= set(names):
                return (names, delimiter, line.end()) if _START.search(text) else None
    return None


def _cells(text: str, delimiter: str) -> list[str]:
    """Split a line, but not within quotes: a label may be the delimiter itself."""
    quoted = "|".join(f" *{q}(?:[^{q}]|{q}{q})*+{q} *(?={delimiter})" for q in "'\"")
    cells = re.findall(f"({quoted}|[^{delimiter}]*){delimiter}", text + delimiter)
    return [_unquoted(cell.strip()) for cell in cells]


def _unquoted(cell: str) -> str:
    quoted = len(cell) > 1 and cell[0] == cell[-1] and cell[0] in "'\""
    return cell[1:-1].replace(cell[0] * 2, cell[0]) if quoted else cell


def _label(row: dict[str, str], commands: dict[str, str], file: InkFile) -> str | None:
    if symbol := identifier(row.get("symbol_id", "")):
        if commands and symbol not in commands:
            file.report_once(f"symbols.csv does not list {symbol!r}, so that is its label")
        return commands.get(symbol, symbol)
    if key := row.get("key"):
        return detexify_command(key, file)
    return None


def _hwrt_commands(file: InkFile) -> dict[str, str]:
    name = file.nearby("symbols.csv", levels=1)
    lines = file.companion(name).split("\n") if name else []
    for number, line in enumerate(lines):
        if header := re.match(
            r"""["']?symbol_id["']?\s*([;,\t])\s*["']?latex""", line.strip(), re.I
        ):
            # Counted from both ends, since a command can hold the delimiter.
            delimiter, extra = header[1], line.count(header[1]) - 1
            rows = (row.partition(delimiter) for row in lines[number + 1 :])
            return {
                _unquoted(symbol.strip()): _unquoted(rest.rsplit(delimiter, extra)[0].strip())
                for symbol, _, rest in rows
            }
    file.report("the labels are symbol ids, because no symbols.csv of HWRT lies beside it")
    return {}
