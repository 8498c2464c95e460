"""InkML, as CROHME, MathWriting, Office and OneNote write it."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple
from xml.etree.ElementTree import Element

from inkbench.dataset import Place
from inkbench.errors import InkError
from inkbench.formats._file import InkFile
from inkbench.formats._inkml_document import Document, Stroke, joined, parse, tag
from inkbench.formats._layout import graph_beside, stored_place, with_layout
from inkbench.formats._mathml import mathml_edges
from inkbench.formats.json_ink import loads

_XML_ID = "{http://www.w3.org/XML/1998/namespace}id"
_LABELS = ("normalizedlabel", "truth", "label", "transcription")
# CROHME puts these where a label would be, on the group that holds the symbols.
_WRAPPERS = {"Segmentation", "From ITF", "Connected Strk", "Closest Strk"}


class _Symbol(NamedTuple):
    element: Element
    label: str | None
    writer: str | None


def recognises(head: str) -> bool:
    return head.startswith("<") and bool(re.search(r"<(!DOCTYPE\s+|[\w.-]+:)?ink[\s>/\[]", head))


def read(file: InkFile) -> None:
    # OneNote wraps ink in other XML, so the root need not be <ink>.
    root = parse(file.text)
    inks = [root] if tag(root) == "ink" else [e for e in root.iter() if tag(e) == "ink"]
    for number, ink in enumerate(inks):
        _read_ink(
            Document(ink, file, "inkbench-format" in _annotations(ink)),
            ink,
            f".{number}" if number else "",
        )


def _read_ink(document: Document, root: Element, part: str) -> None:
    file, notes = document.file, _annotations(root)
    if "inkbench-format" in notes:
        _read_own(document, root, notes)
        return
    truth, writer = _label(notes), _writer(notes)
    if truth and truth[0] == truth[-1] == "$" and not truth.endswith("\\$"):
        truth = truth.strip("$").strip() or truth
    found: list[tuple[_Symbol, list[Stroke]]] = []
    for symbol in _symbols(root, writer):
        with file.record(f"the symbol {symbol.label!r}"):
            if not (strokes := document.select(symbol.element)):
                raise InkError("it has no strokes")
            found.append((symbol, strokes))
    ids = [trace.get(_XML_ID) or trace.get("id") or "" for trace in document.strokes]
    ids = [name or str(number) for number, name in enumerate(ids)]
    edges = mathml_edges(root, [symbol.element for symbol, _ in found], file.limits)
    if not edges and not part and (graph := graph_beside(file, ids)):
        named = list(zip(ids, document.strokes.values(), strict=True))
        found = [
            (_Symbol(root, label, writer), [stroke for name, stroke in named if name in traces])
            for traces, label, _, _ in graph
        ]
        edges = {
            n: (s.parent, str(s.relation)) for n, s in enumerate(graph) if s.parent is not None
        }
    if not found:
        if document.strokes:
            _add(file, list(document.strokes.values()), truth, writer)
        return
    numbers = [[stroke.number for stroke in joined(strokes)] for _, strokes in found]
    places = with_layout(file.places(numbers, truth, part), edges, ids)
    for (symbol, strokes), place in zip(found, places, strict=True):
        _add(file, strokes, symbol.label, symbol.writer, place)
    labelled = {stroke.number for _, strokes in found for stroke in strokes}
    file.report_unlabelled(len(document.strokes) - len(labelled))


def _read_own(document: Document, root: Element, notes: dict[str, str]) -> None:
    """In the files that `write` makes, each group is a sample and its text is exact."""
    document.file.own_format(notes["inkbench-format"].split())
    for number, group in enumerate(child for child in root if tag(child) == "traceGroup"):
        own = _annotations(group, exact=True)
        with document.file.record(f"sample {number + 1}"):
            place = stored_place(loads(own.get("inkbench-place", "null")))
            _add(document.file, document.select(group), own.get("truth"), own.get("writer"), place)


def _symbols(parent: Element, writer: str | None) -> Iterator[_Symbol]:
    """The innermost groups that have a label."""
    for group in parent:
        if tag(group) in ("traceGroup", "traceView") and len(group):
            notes = _annotations(group)
            label, own_writer = _label(notes), _writer(notes) or writer
            if inner := list(_symbols(group, own_writer)):
                yield from inner
            elif label and label not in _WRAPPERS:
                yield _Symbol(group, label, own_writer)


def _add(
    file: InkFile,
    strokes: list[Stroke],
    label: str | None,
    writer: str | None,
    place: Place | None = None,
) -> None:
    strokes = joined(strokes)
    tables, hidden = [stroke.table for stroke in strokes], [stroke.hidden for stroke in strokes]
    file.add(tables, label, writer, hidden=hidden, place=place)


def _annotations(element: Element, exact: bool = False) -> dict[str, str]:
    return {
        child.get("type", "").lower(): (child.text or "") if exact else (child.text or "").strip()
        for child in reversed(element)
        if tag(child) == "annotation"
    }


def _label(notes: dict[str, str]) -> str | None:
    return next((notes[kind] for kind in _LABELS if notes.get(kind)), None)


def _writer(notes: dict[str, str]) -> str | None:
    writer = notes.get("writer", "")
    return None if writer.lower() in ("", "unknown") else writer
