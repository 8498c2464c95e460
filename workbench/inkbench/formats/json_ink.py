"""The records of a JSON file, with their labels and writers. _json_strokes.py reads their ink."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import islice
from typing import Any

from inkbench._support.progress import progress
from inkbench.errors import InkError
from inkbench.formats._file import InkFile
from inkbench.formats._json_strokes import add_ink, exact_strokes, is_point, is_stroke, loads
from inkbench.formats._layout import stored_place
from inkbench.formats._names import layout_of, name_of

_INK_KEYS = ("strokes", "drawing", "data", "ink", "traces", "trace", "paths", "lines", "events")
_RECORD_KEYS = ("rows", "docs", "samples", "requests", "gestures", "drawings")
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
    if _is_document(first[0]) and is_point(loads(first[0]), file):
        reader.add_all([loads(line) for line in lines if line.strip()], "")
        return
    for number, line in enumerate(progress(lines, f"Reading {file.shown}"), start=1):
        if line.strip():
            with file.record(f"line {number}"):
                reader.add_all(loads(line), f"line {number}, ")


class _Records:
    def __init__(self, file: InkFile) -> None:
        self.file = file

    def add_all(self, document: Any, where: str) -> None:
        records = list(_records(document, self.file))
        if len(records) == 1:
            self._add(records[0])
            return
        for number, record in enumerate(records, start=1):
            with self.file.record(f"{where}record {number}"):
                self._add(record)

    def _add(self, record: Any) -> None:
        if not isinstance(record, dict):
            record = {"strokes": record}
        key, ink = _ink_of(record, self.file)
        named = _named(record, self.file)
        record = {key.lower(): value for key, value in record.items()}
        self.file.plain_names = False
        if "inkbench" in record:
            marks = [mark for mark in ("plain", "generated") if record.get(mark)]
            self.file.own_format([str(record["inkbench"]), *marks])
        if "symbolid" in record and str(record.get("id")) in _lookup(self.file, _REJECTED, 4):
            raise InkError("Detexify's reviewers rejected it")
        label, writer = self._label(record, key, named), _text(named, ("writer",))
        if "inkbench" not in record and not isinstance(record.get("hidden"), list):
            add_ink(ink, self.file, label, writer, by_axis=key == "drawing")
            return
        tables = exact_strokes(ink, self.file)
        hidden = record.get("hidden")
        if hidden is not None and not (isinstance(hidden, list) and len(hidden) == len(tables)):
            raise InkError("'hidden' must have one value for each stroke")
        self.file.add(
            tables,
            label,
            writer,
            hidden=hidden and [bool(flag) for flag in hidden],
            place=stored_place(record.get("place")) if "inkbench" in record else None,
        )

    def _label(self, record: dict[str, Any], ink_key: str, named: dict[str, Any]) -> str | None:
        if symbol := _text(record, ("symbolid",)):
            commands = _lookup(self.file, _SYMBOLS, 4)
            if symbol not in commands:
                which = repr(symbol) if commands else "the symbols"
                self.file.report_once(f"no symbols.json lists {which}, so the id is the label")
            return commands.get(symbol, symbol)
        # The old Detexify has the symbol under "key", or in a document under "id".
        legacy = ink_key == "data" and isinstance(record.get("id"), str)
        key = _text(record, ("key", "id") if legacy else ("key",))
        return _text(named, ("label",)) or (key and detexify_command(key, self.file))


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


def _records(document: Any, file: InkFile) -> Iterator[Any]:
    """The samples of a document: itself, the items of a list, or the rows of a CouchDB view."""
    if isinstance(document, dict):
        for key, value in document.items():
            listed = isinstance(value, list)
            # Rows under "data" are ink, unless each has ink of its own.
            if listed and (
                key.lower() in _RECORD_KEYS or (key == "data" and any(map(_has_ink_key, value[:1])))
            ):
                document = value
                break
    if not isinstance(document, list) or not document:
        yield document
    elif isinstance(document[0], dict):
        first = document[0]
        one_ink = is_stroke(first, file) and "label" not in _named(first, file)
        if not _has_ink_key(first) and (one_ink or _is_loose_point(first, file)):
            yield document
            return
        for row in document:
            yield row["doc"] if isinstance(row, dict) and row.get("doc") else row
    else:
        depth, inner = 0, document
        while isinstance(inner, list) and inner:
            depth, inner = depth + 1, inner[0]
        # Count an object as the list that it stands for: a stroke is 2 deep, and an ink 3.
        depth += isinstance(inner, dict) + is_stroke(inner, file)
        yield from document if depth == 4 else [document]


def _is_loose_point(value: dict[str, Any], file: InkFile) -> bool:
    """A point, even one whose keys we do not know, so that the refusal can name them."""
    return is_point(value, file) or (
        len(value) > 1 and all(isinstance(inner, int | float) for inner in value.values())
    )


def _has_ink_key(value: Any) -> bool:
    return isinstance(value, dict) and any(
        key.lower() in _INK_KEYS and isinstance(inner, list) for key, inner in value.items()
    )


def _ink_of(record: dict[str, Any], file: InkFile) -> tuple[str, Any]:
    """The key that holds a record's ink, and the ink."""
    lowered = {key.lower(): value for key, value in record.items()}
    for key in _INK_KEYS:
        ink = lowered.get(key)
        listed = isinstance(ink, list) and not any(map(_has_ink_key, ink[:1]))
        if listed or is_stroke(ink, file) or (isinstance(ink, str) and ink.lstrip()[:1] == "["):
            return key, ink
    if is_stroke(record, file):
        return "", record
    # MyScript nests its strokes in groups, or in the tree of what it read.
    strokes = []
    waiting: list[Any] = [record]
    while waiting:
        if is_stroke(value := waiting.pop(), file):
            strokes.append(value)
        else:
            inner = value.values() if isinstance(value, dict) else value
            waiting += reversed([item for item in inner if isinstance(item, dict | list)])
    if strokes:
        return "", strokes
    wrapped = [value for value in record.values() if _has_ink_key(value)]
    if len(wrapped) == 1:
        return _ink_of(wrapped[0], file)
    raise InkError("this JSON holds no ink: it has no 'strokes', 'drawing', 'data' or 'points'")


def _named(record: dict[str, Any], file: InkFile) -> dict[str, Any]:
    """A record's label and writer, under whichever names it has them."""
    given = {
        key: value
        for key, value in record.items()
        if value is not None and (key == "label" or not isinstance(value, list | dict))
    }
    told = file.options.columns
    names = told.meanings(list(given)) if told.heads else list(map(name_of, given))
    named = dict(zip(layout_of(names), given.values(), strict=True))
    # The gestures of $P have a name and points.
    if "label" not in named and {"name", "points"} <= set(map(str.lower, record)):
        named["label"] = next((v for key, v in given.items() if key.lower() == "name"), None)
    return named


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
