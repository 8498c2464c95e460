"""The cells of a table as spreadsheets save them: delimiters, numbers, and text that stays text."""

from __future__ import annotations

import csv
import re
import unicodedata
from collections.abc import Iterable, Iterator
from contextlib import suppress
from datetime import UTC, datetime

from inkbench._support.arrays import Array
from inkbench.errors import InkError
from inkbench.formats._file import InkFile, numbers
from inkbench.formats._flags import event_code

DELIMITERS = ("\t", ";", ",", "|", " ")
# 1,234 or 1.234: either a thousand and more, or one and a bit.
_AMBIGUOUS = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_GROUPED = {
    ".": re.compile(r"[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?"),
    ",": re.compile(r"[-+]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?"),
}
_SPACING = re.compile(r"(?<=\d)[ '’](?=\d{3}(?!\d))")
_NUMBER = re.compile(r"[-+−]?[.,]?\d[\d.,]*([eE][-+]?\d+)?")
_MISSING = {"", "na", "n/a", "#n/a", "null", "none", "-"}
_DATE = re.compile(r"\d{4}-\d\d-\d\d[T ]\d\d:")
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "'")


def rows_of(text: str, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    """Each row with the number of its line. Empty cells at its end are left off."""
    lines = (line[0] for line in re.finditer(r"[^\n]*\n|[^\n]+", text))
    if delimiter == " ":
        lines = (line.replace("\t", " ").lstrip(" ") for line in lines)
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    try:
        for row in reader:
            cells = list(map(str.strip, row))
            while cells and not cells[-1]:
                cells.pop()
            yield reader.line_num, cells
    except csv.Error as error:
        raise InkError(f"line {reader.line_num} cannot be split into cells: {error}") from error


def as_cell(text: str) -> str:
    """Put an apostrophe before text that a spreadsheet would run as a formula."""
    return "'" + text if text.startswith(_FORMULA_STARTS) else text


def from_cell(cell: str) -> str:
    """Undo `as_cell`."""
    return cell[1:] if cell.startswith("'") and cell[1:].startswith(_FORMULA_STARTS) else cell


def identifier(cell: str) -> str:
    """The number of a stroke or a sample, in one spelling: a spreadsheet may save 3 as 3.0."""
    if cell.isascii() and cell.isdigit():
        return cell
    plain = unicodedata.normalize("NFKC", cell)
    if re.fullmatch(r"[0-9]{1,15}([.,]0+|[.,][0-9]+[eE][-+]?[0-9]{1,2})?", plain):
        return f"{float(plain.replace(',', '.')):.15g}"
    return cell


def is_number(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(cell if cell.isascii() else unicodedata.normalize("NFKC", cell)))


def decimal_mark(cells: Iterable[str], delimiter: str, file: InkFile) -> str:
    """Whether a table writes 1.5 or 1,5, judged by the first number that leaves no doubt."""
    if file.options.decimal:
        return file.options.decimal
    doubtful, whole = "", False
    for cell in cells:
        if cell.isdigit():
            whole = True
        elif ("," in cell or "." in cell) and is_number(cell):
            if not _AMBIGUOUS.fullmatch(cell):
                last = re.findall("[.,]", cell)[-1]
                return last if cell.count(last) == 1 else ",."[last == ","]
            doubtful = cell if "," in cell else doubtful or cell
    if not doubtful or ("." in doubtful and delimiter != ";"):
        return "."
    question = (
        f"{doubtful!r} is ambiguous: its mark may be decimal or may set off thousands; "
        "say which with decimal='.' or decimal=',' (--decimal)"
    )
    # Semicolons go with decimal commas, but a point beside whole numbers may well be either.
    if delimiter != ";" or ("." in doubtful and whole):
        raise InkError(question)
    file.report(f"{question}. It was read as decimal")
    return "," if "," in doubtful else "."


def number_rows(rows: list[list[str]], mark: str) -> Array:
    """The cells as numbers; NaN for an empty one."""
    if mark == ".":
        try:
            return numbers(rows)
        except InkError:
            pass
    return numbers([[_plain(cell, mark) for cell in row] for row in rows])


def epoch_milliseconds(date: str) -> float:
    """An ISO date and time as a number. One without a zone reads the same in every country."""
    try:
        moment = datetime.fromisoformat(date.strip())
        return round(moment.replace(tzinfo=moment.tzinfo or UTC).timestamp() * 1000, 3)
    except (ValueError, OverflowError) as error:
        raise InkError(f"{date[:40]!r} is not a date and time") from error


def _plain(cell: str, mark: str) -> str:
    word = cell.lower()
    if word in _MISSING:
        return "nan"
    if word[0].isalpha() and (code := event_code(word)) is not None:
        return str(code)
    if _DATE.match(cell):
        with suppress(InkError):
            return repr(epoch_milliseconds(cell))
    cell = _SPACING.sub("", unicodedata.normalize("NFKC", cell).replace("−", "-"))
    if _GROUPED[mark].fullmatch(cell):
        cell = cell.replace(",."[mark == ","], "")
    return cell.replace(",", ".")
