"""Putting an expression's layout tree into its symbols' places, and storing places as JSON."""

from __future__ import annotations

import posixpath
from collections.abc import Mapping, Sequence
from dataclasses import asdict, replace
from typing import Any

from inkbench.dataset import RELATIONS, Place
from inkbench.errors import InkError
from inkbench.formats import label_graphs
from inkbench.formats._file import InkFile


def with_layout(
    places: Sequence[Place], edges: Mapping[int, tuple[int, str]], trace_ids: Sequence[str]
) -> list[Place]:
    """``edges`` count symbols as ``places`` does; ``trace_ids`` has an id for each stroke."""
    laid_out = []
    for number, place in enumerate(places):
        if number in edges:
            parent, relation = edges[number]
            place = replace(place, parent=places[parent].index, relation=relation)
        traces = tuple(trace_ids[stroke] for stroke in place.strokes)
        if traces != tuple(map(str, place.strokes)):
            place = replace(place, traces=traces)
        laid_out.append(place)
    return laid_out


def graph_beside(file: InkFile, trace_ids: Sequence[str]) -> list[label_graphs.GraphSymbol]:
    """The symbols of the label graph that has the file's name, if there is a sound one."""
    name = file.nearby(posixpath.splitext(posixpath.basename(file.name))[0] + ".lg")
    if name is not None:
        with file.record(f"the label graph {name}"):
            symbols = label_graphs.parse(file.companion(name))
            for symbol in symbols:
                if not symbol.traces or not set(symbol.traces) <= set(trace_ids):
                    raise InkError(f"the strokes of {symbol.label!r} are not all in the ink")
            file.assumptions.add("a label graph (.lg) beside an InkML file is its ground truth")
            return symbols
    return []


def place_record(place: Place) -> dict[str, Any]:
    record = asdict(place)
    if place.parent is None:
        del record["parent"], record["relation"]
    if not place.traces:
        del record["traces"]
    return record


def stored_place(stored: Any) -> Place | None:
    match stored:
        case None:
            return None
        case {
            "file": str(file),
            "expression": str(expression),
            "index": int(index),
            "strokes": list(strokes),
            "truth": str() | None as truth,
        } if all(isinstance(stroke, int) for stroke in strokes):
            parent, relation = stored.get("parent"), stored.get("relation")
            traces = stored.get("traces", [])
            linked = isinstance(parent, int) and relation in RELATIONS
            named = isinstance(traces, list) and all(isinstance(name, str) for name in traces)
            if named and (linked or (parent is None and relation is None)):
                strokes, traces = tuple(strokes), tuple(traces)
                return Place(file, expression, index, strokes, truth, parent, relation, traces)
    raise InkError("its 'place' is damaged")
