"""Finding an expression's label graph, and storing its symbols' places as JSON."""

from __future__ import annotations

import posixpath
from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from inkbench.dataset import RELATIONS, Place
from inkbench.errors import InkError
from inkbench.formats import label_graphs
from inkbench.formats._file import InkFile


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
                numbers, ids = tuple(strokes), tuple(traces)
                return Place(file, expression, index, numbers, truth, parent, relation, ids)
    raise InkError("its 'place' is damaged")
