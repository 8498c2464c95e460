"""InkML, as CROHME, MathWriting, Office and OneNote write it."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import NamedTuple
from xml.etree.ElementTree import Element

from inkbench.dataset import Place, counted
from inkbench.errors import InkError
from inkbench.formats._file import Drawn, InkFile
from inkbench.formats._inkml_document import Document
from inkbench.formats._inkml_ids import XML_ID
from inkbench.formats._inkml_strokes import Stroke, joined
from inkbench.formats._json_strokes import loads
from inkbench.formats._layout import graph_beside, stored_place
from inkbench.formats._mathml import Edges, mathml_edges
from inkbench.formats._xml import parse_plain

_LABELS = ("normalizedlabel", "truth", "label", "transcription")
# CROHME puts these where a label would be, on the group that holds the symbols.
_WRAPPERS = {"Segmentation", "From ITF", "Connected Strk", "Closest Strk"}
_NAMES = (
    "traceGroup traceView traceFormat traceDataRef traceFormatRef contextRef canvasTransform "
    "canvasTransformRef inkSource inkSourceRef channelProperty timestampRef timeOffset timeString "
    "respectTo priorRef mappingRef annotationXML"
)
_CASED = {name.lower(): name for name in _NAMES.split()}


class _Symbol(NamedTuple):
    element: Element
    label: str | None
    writer: str | None


def recognises(head: str) -> bool:
    return head.startswith("<") and bool(re.search(r"<(!DOCTYPE\s+|[\w.-]+:)?ink[\s>/\[]", head))


def read(file: InkFile) -> None:
    # OneNote wraps ink in other XML, so the root need not be <ink>.
    root = parse_plain(file.text)
    if file.text.islower():
        _restore_case(root)
    inks = [root] if root.tag == "ink" else [e for e in root.iter() if e.tag == "ink"]
    for number, ink in enumerate(inks):
        _read_ink(
            Document(ink, file, "inkbench-format" in _annotations(ink)),
            ink,
            f".{number}" if number else "",
        )


def _restore_case(root: Element) -> None:
    """Give InkML's names their capitals back, in a file that was saved in lower case."""
    for element in root.iter():
        element.tag = _CASED.get(element.tag, element.tag)
        element.attrib = {_CASED.get(name, name): value for name, value in element.attrib.items()}
        if element.get("type") == "penup":
            element.set("type", "penUp")


def _read_ink(document: Document, root: Element, part: str) -> None:
    file, notes = document.file, _annotations(root)
    if "inkbench-format" in notes:
        _read_own(document, root, notes)
        return
    truth, writer = _label(notes), _writer(notes)
    if truth and truth[0] == truth[-1] == "$" and not truth.endswith("\\$"):
        truth = truth.strip("$").strip() or truth
    found: list[tuple[_Symbol, list[Stroke]]] = []
    for symbol in _symbols(document, root, writer, 0):
        if strokes := document.viewed_whole(symbol.element):
            found.append((symbol, strokes))
            continue
        with file.record(f"the symbol {symbol.label!r}"):
            if not (strokes := document.select(symbol.element)):
                raise InkError("it has no strokes")
            found.append((symbol, strokes))
    ids = [trace.get(XML_ID) or trace.get("id") or "" for trace in document.strokes]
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
        if strokes := document.shown(root):
            _add(document, strokes, truth, writer)
        return
    _add_symbols(document, found, truth, part, edges, ids)
    _report_unlabelled(document, root, [stroke for _, strokes in found for stroke in strokes])


def _add_symbols(
    document: Document,
    found: list[tuple[_Symbol, list[Stroke]]],
    truth: str | None,
    part: str,
    edges: Edges,
    ids: list[str],
) -> None:
    found = [(symbol, joined(strokes)) for symbol, strokes in found]
    numbers = [[stroke.number for stroke in strokes] for _, strokes in found]
    if not document.whole:
        # The pieces of a trace are strokes of the expression in their own right.
        pieces = [[(s.number, s.start) for s in strokes] for _, strokes in found]
        ranks = {piece: rank for rank, piece in enumerate(sorted(set().union(*pieces)))}
        numbers = [[ranks[piece] for piece in own] for own in pieces]
        ids = [ids[number] for number, _ in ranks]
    places = document.file.places(numbers, truth, part, edges, ids)
    if document.sound:
        document.file.add_sound(
            [
                Drawn([stroke.table for stroke in strokes], symbol.label, symbol.writer, place)
                for (symbol, strokes), place in zip(found, places, strict=True)
            ]
        )
        return
    for (symbol, strokes), place in zip(found, places, strict=True):
        _add(document, strokes, symbol.label, symbol.writer, place)


def _report_unlabelled(document: Document, root: Element, labelled: list[Stroke]) -> None:
    numbers, shown = {stroke.number for stroke in labelled}, document.shown(root)
    document.file.report_unlabelled(sum(stroke.number not in numbers for stroke in shown))
    if not document.whole:
        left = _points([s for s in shown if s.number in numbers]) - _points(labelled)
        if left:
            document.file.report(f"left out {counted(len(left), 'point')} of no labelled symbol")


def _points(strokes: list[Stroke]) -> set[tuple[int, int]]:
    return {(s.number, s.start + row) for s in strokes for row in range(len(s.table))}


def _read_own(document: Document, root: Element, notes: dict[str, str]) -> None:
    """In the files that `write` makes, each group is a sample and its text is exact."""
    document.file.own_format(notes["inkbench-format"].split())
    for number, group in enumerate(child for child in root if child.tag == "traceGroup"):
        own = _annotations(group, exact=True)
        with document.file.record(f"sample {number + 1}"):
            place = stored_place(loads(own.get("inkbench-place", "null")))
            _add(document, document.select(group), own.get("truth"), own.get("writer"), place)


def _symbols(
    document: Document, parent: Iterable[Element], writer: str | None, depth: int
) -> list[_Symbol]:
    """The innermost groups that have a label. A view brings in one from the definitions."""
    document.file.limits.check("nesting", depth)
    symbols = []
    for group in parent:
        if group.tag not in ("traceGroup", "traceView"):
            continue
        shown = document.definition_in(group, depth) if document.defined else None
        if shown is None and not len(group):
            continue
        notes = _annotations(group)
        label, own_writer = _label(notes), _writer(notes) or writer
        inside: Iterable[Element] = group if shown is None else () if label else [shown]
        deeper = document.defined or any(map(len, group))
        if deeper and (inner := _symbols(document, inside, own_writer, depth + 1)):
            symbols += inner
        elif label and label not in _WRAPPERS:
            symbols.append(_Symbol(group, label, own_writer))
    return symbols


def _add(
    document: Document,
    strokes: list[Stroke],
    label: str | None,
    writer: str | None,
    place: Place | None = None,
) -> None:
    strokes = joined(strokes)
    tables, hidden = [stroke.table for stroke in strokes], [stroke.hidden for stroke in strokes]
    document.file.add(tables, label, writer, hidden=hidden, place=place)


def _annotations(element: Element, exact: bool = False) -> dict[str, str]:
    notes: dict[str, str] = {}
    for note in element.findall("annotation"):
        text = note.text or ""
        notes.setdefault(note.get("type", "").lower(), text if exact else text.strip())
    return notes


def _label(notes: dict[str, str]) -> str | None:
    return next(filter(None, map(notes.get, _LABELS)), None)


def _writer(notes: dict[str, str]) -> str | None:
    writer = notes.get("writer", "")
    return None if writer.lower() in ("", "unknown") else writer
