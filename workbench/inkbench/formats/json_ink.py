"""Ink in JSON: write-math, Detexify old and new, Quick, Draw!, and our own JSON lines."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from itertools import islice
from typing import Any

from inkbench._support.arrays import Array
from inkbench._support.progress import progress
from inkbench.errors import InkError
from inkbench.formats._file import InkFile, numbers, stroke_table
from inkbench.formats._layout import stored_place

_INK_KEYS = ("strokes", "drawing", "data")
_LABEL_KEYS = ("label", "word", "command", "latex", "formula_in_latex")
_WRITER_KEYS = ("writer", "user_id")
_SYMBOLS, _REJECTED = "symbols.json", "reviews/rejected-samples.json"
_COMMENTS = re.compile(r"(?:\s*+//[^\n]*+)*+")


def recognises(head: str) -> bool:
    return bool(re.match(r"""\{\s*["}{]|\[\s*[\[{\]]""", _without_comments(head).lstrip()))


def read(file: InkFile) -> None:
    reader = _Records(file)
    text = _without_comments(file.text)
    lines = text.split("\n")
    first = list(islice(filter(str.strip, lines), 8))
    # A line that is a document by itself shows JSON lines, unless the whole is one document.
    if len(first) < 2 or not _is_document(first[0]):
        try:
            document = loads(text)
        except InkError:
            if not any(line.startswith("{") and _is_document(line) for line in first):
                raise
        else:
            reader.add_all(document, "")
            return
    for number, line in enumerate(progress(lines, f"Reading {file.shown}"), start=1):
        if line.strip():
            with file.record(f"line {number}"):
                reader.add_all(loads(line), f"line {number}, ")


def loads(text: str) -> Any:
    try:
        return json.loads(text)
    except RecursionError as error:
        raise InkError("its JSON is over the limit on nesting") from error
    except ValueError as error:
        raise InkError(f"its JSON is damaged or cut short ({error})") from error


def stroke_tables(strokes: Any, file: InkFile, *, columns: bool = False) -> list[Array]:
    """Strokes whose points are objects or rows; or, with ``columns``, lists of x, y and t."""
    if isinstance(strokes, str):
        strokes = loads(strokes)
    if not isinstance(strokes, list) or not all(isinstance(stroke, list) for stroke in strokes):
        raise InkError("its ink is not a list of strokes, each a list of points")
    file.limits.check("points", sum(map(len, strokes)))
    tables = [_table(stroke, columns) for stroke in strokes if stroke and stroke[0] != []]
    if tables and len(tables) < len(strokes):
        file.report(f"sample {len(file.samples) + 1} had an empty stroke, which was left out")
    return tables


def _table(stroke: list[Any], columns: bool) -> Array:
    if all(isinstance(point, dict) for point in stroke):
        keys = {key.lower(): key for key in stroke[0]}
        x, y = keys.get("x"), keys.get("y")
        t, p = keys.get("time") or keys.get("t"), keys.get("pressure") or keys.get("p")
        values = numbers([(at.get(x), at.get(y), at.get(t), at.get(p)) for at in stroke])
    else:
        values = numbers(stroke).T if columns else numbers(stroke)
    if values.ndim != 2 or not 2 <= values.shape[1] <= 4:
        raise InkError("a point must be x, y[, time[, pressure]]")
    return values if values.shape[1] == 4 else stroke_table(values, "xytp")


class _Records:
    def __init__(self, file: InkFile) -> None:
        self.file = file

    def add_all(self, document: Any, where: str) -> None:
        records = list(_records(document))
        if len(records) == 1:
            self._add(records[0])
            return
        for number, record in enumerate(records, start=1):
            with self.file.record(f"{where}record {number}"):
                self._add(record)

    def _add(self, record: Any) -> None:
        if not isinstance(record, dict):
            record = {"strokes": record}
        record = {key.lower(): value for key, value in record.items()}
        key = next((key for key in _INK_KEYS if key in record), None)
        if key is None:
            raise InkError("this JSON holds no ink: it has no 'strokes', 'drawing' or 'data'")
        self.file.plain_names = False
        if "inkbench" in record:
            marks = [mark for mark in ("plain", "generated") if record.get(mark)]
            self.file.own_format([str(record["inkbench"]), *marks])
        if "symbolid" in record and str(record.get("id")) in _lookup(self.file, _REJECTED, 4):
            raise InkError("Detexify's reviewers rejected it")
        tables = stroke_tables(record[key], self.file, columns=key == "drawing")
        hidden = record.get("hidden")
        if hidden is not None and not (isinstance(hidden, list) and len(hidden) == len(tables)):
            raise InkError("'hidden' must have one value for each stroke")
        self.file.add(
            tables,
            self._label(record, key),
            _text(record, _WRITER_KEYS),
            hidden=hidden and [bool(flag) for flag in hidden],
            place=stored_place(record.get("place")) if "inkbench" in record else None,
        )

    def _label(self, record: dict[str, Any], ink_key: str) -> str | None:
        if symbol := _text(record, ("symbolid",)):
            commands = _lookup(self.file, _SYMBOLS, 4)
            if symbol not in commands:
                which = repr(symbol) if commands else "the symbols"
                self.file.report_once(f"no symbols.json lists {which}, so the id is the label")
            return commands.get(symbol, symbol)
        # The old Detexify has the symbol under "key", or in a document under "id".
        legacy = ink_key == "data" and isinstance(record.get("id"), str)
        key = _text(record, ("key", "id") if legacy else ("key",))
        return _text(record, _LABEL_KEYS) or (key and detexify_command(key, self.file))


def detexify_command(key: str, file: InkFile) -> str:
    """The command of a key of the old Detexify, if a symbols.json beside the file has it."""
    return _lookup(file, _SYMBOLS, 0).get(key, key)


def _lookup(file: InkFile, wanted: str, levels: int) -> dict[str, str]:
    """One of Detexify's side files, by id. It is found once a file and parsed once a corpus."""
    memo, key = file.tree.memo, f"{file.name}\0{wanted}\0{levels}"
    if key not in memo:
        name = file.nearby(wanted, levels)
        if name is not None and name not in memo:
            memo[name] = {}
            try:
                listed = loads(file.companion(name))
                if wanted == _REJECTED:
                    memo[name] = dict.fromkeys(listed["rejected"], "")
                else:
                    listed = listed["symbols"] if isinstance(listed, dict) else listed
                    memo[name] = {entry["id"]: str(entry["command"]) for entry in listed}
            except (InkError, KeyError, TypeError):
                file.report(f"{name} is not as Detexify writes it, and was not used")
        memo[key] = {} if name is None else memo[name]
    return memo[key]


def _records(document: Any) -> Iterator[Any]:
    """The samples of a document: itself, the items of a list, or the rows of a CouchDB view."""
    if isinstance(document, dict):
        for key in ("rows", "docs", "samples"):
            if isinstance(document.get(key), list):
                document = document[key]
                break
    if not isinstance(document, list) or not document:
        yield document
    elif isinstance(document[0], dict) and not {"x", "X"} & set(document[0]):
        for row in document:
            yield row["doc"] if isinstance(row, dict) and row.get("doc") else row
    else:
        depth, inner = 0, document
        while isinstance(inner, list) and inner:
            depth, inner = depth + 1, inner[0]
        # Count an object as the list that it stands for: a stroke is 2 deep, and an ink 3.
        depth += isinstance(inner, dict)
        yield from {2: [[document]], 4: document}.get(depth, [document])


def _text(record: dict[str, Any], keys: tuple[str, ...]) -> str | None:
    for key in keys:
        if isinstance(value := record.get(key), list | dict):
            raise InkError(f"its {key!r} is not text")
        if value is not None:
            # JSON can spell half of a character, which no file or screen can hold.
            return str(value).encode(errors="replace").decode()
    return None


def _without_comments(text: str) -> str:
    """Blank the ``//`` lines at the top, keeping the numbers of the others."""
    comments = _COMMENTS.match(text)
    return "\n" * comments[0].count("\n") + text[comments.end() :] if comments else text


def _is_document(line: str) -> bool:
    try:
        document = loads(line)
    except InkError:
        return False
    return isinstance(document, dict | list)
