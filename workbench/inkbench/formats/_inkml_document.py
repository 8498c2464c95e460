"""An InkML document: its traces, the format of each, and what a group or a view selects."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple, TypeAlias
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

import numpy as np

from inkbench._support.arrays import Array
from inkbench.errors import InkError
from inkbench.formats._file import InkFile, stroke_table
from inkbench.formats._inkml_traces import TraceFormat, trace_values
from inkbench.ink import TIME

_XML_ID = "{http://www.w3.org/XML/1998/namespace}id"
_CHANNELS = {"X": "x", "Y": "y", "T": "t", "F": "p"}
_MILLISECONDS = {"s": 1000.0, "us": 0.001}
_MOST_CHANNELS = 64
_INK = ("trace", "traceGroup", "traceView")


class Stroke(NamedTuple):
    """A trace, or a run of its points. ``number`` counts the traces in writing order.

    ``prior`` is the number of the trace that this one continues, with no lift of the pen.
    """

    number: int
    table: Array
    hidden: bool
    prior: int | None


Selection: TypeAlias = "Stroke | list[Selection]"


def tag(element: Element) -> str:
    """The name of an element without its namespace."""
    return element.tag.rpartition("}")[2]


def parse(text: str) -> Element:
    # With no declarations there is no entity to expand or fetch, and the fast parser is safe.
    if "<!DOCTYPE" in text and re.search("<!(ENTITY|ATTLIST)", text):
        raise InkError("declares XML entities or attribute defaults, which are refused")
    try:
        return ElementTree.fromstring(text.lstrip())
    except (ElementTree.ParseError, ValueError) as error:
        raise InkError(f"is not well-formed XML: {error}") from error


class Document:
    def __init__(self, root: Element, file: InkFile, keep_air: bool) -> None:
        self._keep_air = keep_air
        self.file = file
        self.strokes: dict[Element, Stroke] = {}
        self._ids: dict[str, Element] = {}
        self._formats: dict[Element, TraceFormat] = {}
        self._repairs: set[str] = set()
        self._steps = 0
        self._index(root, 0)
        # Some programs define one format and never refer to it.
        defined = [
            e
            for part in root
            if tag(part) == "definitions"
            for e in part.iter()
            if tag(e) == "traceFormat"
        ]
        self._read_traces(root, _trace_format(defined[0]) if len(defined) == 1 else TraceFormat())
        for repair in sorted(self._repairs):
            file.report(repair)

    def select(self, element: Element) -> list[Stroke]:
        """The strokes of a group or a view, in writing order."""
        return sorted(_flatten(self._resolve(element, 0)), key=lambda stroke: stroke.number)

    def _index(self, parent: Element, depth: int) -> None:
        self.file.limits.check("nesting", depth)
        for element in parent:
            if tag(element) in ("annotation", "annotationXML"):
                continue
            if name := element.get(_XML_ID) or element.get("id"):
                # CROHME can give a group the id of a trace, and its views mean the trace.
                known = self._ids.setdefault(name, element)
                if known is not element and tag(element) == "trace":
                    if tag(known) == "trace":
                        self._repairs.add(f"two traces have the id {name!r}; views mean the first")
                    else:
                        self._ids[name] = element
            if len(element):
                self._index(element, depth + 1)

    def _read_traces(self, parent: Element, current: TraceFormat) -> None:
        for element in parent:
            kind = tag(element)
            if kind == "trace" and element.get("type") == "penUp" and not self._keep_air:
                self.file.note_air()
            elif kind == "trace":
                with self.file.record(f"trace {element.get('id') or len(self.strokes)}"):
                    self._read_trace(element, self._format_of(element, current))
            elif kind in ("traceGroup", "definitions"):
                self._read_traces(element, self._format_of(element, current))
            elif kind in ("traceFormat", "context") and tag(parent) != "definitions":
                current = self._format_of(element, current)

    def _read_trace(self, element: Element, form: TraceFormat) -> None:
        text = element.text or ""
        if not text.strip():
            raise InkError("it has no points")
        self.file.limits.check("points", text.count(",") + 1)
        values = trace_values(text, form)
        width, channels = values.shape[1], form.channels
        if not form.declared and width > 2:
            channels = ("x", "y", "t")
            self.file.assumptions.add(
                "where InkML declares no channels, a third value is time in ms"
            )
        if width > len(channels):
            self._repairs.add(
                f"points have {width} values; only {len(channels)} channels were read"
            )
        elif width < form.regular:
            self._repairs.add(f"declares {form.regular} channels, but points have {width} values")
        table = stroke_table(values, channels)
        with np.errstate(over="ignore", invalid="ignore"):
            if form.scales != TraceFormat.scales:
                table *= form.scales
            if offset := element.get("timeOffset"):
                table[:, TIME] += _offset(offset, table[0, TIME])
        if not np.isfinite(table[:, :TIME]).all():
            raise InkError("a coordinate is missing, NaN or infinite")
        hidden = element.get("type") == "penUp"
        self.strokes[element] = Stroke(len(self.strokes), table, hidden, self._prior(element))

    def _prior(self, element: Element) -> int | None:
        if element.get("continuation") not in ("middle", "end"):
            return None
        reference = element.get("priorRef", "")
        target = self._target(reference)
        if target is not None and target in self.strokes:
            return self.strokes[target].number
        self._repairs.add(f"a trace continues the missing trace {reference!r}; it stands alone")
        return None

    def _format_of(self, element: Element, current: TraceFormat, depth: int = 0) -> TraceFormat:
        """Follow a trace, group, context or ink source to the format that holds for it."""
        self.file.limits.check("nesting", depth)
        if tag(element) == "traceFormat":
            if element not in self._formats:
                self._formats[element] = _trace_format(element)
            return self._formats[element]
        holders = ("context", "inkSource")
        children = {tag(child): child for child in element} if tag(element) in holders else {}
        for kind in ("traceFormat", "inkSource", "context"):
            target = children.get(kind)
            if target is None and (reference := element.get(kind + "Ref")):
                if reference.startswith("#Default"):
                    return TraceFormat()
                if (target := self._target(reference)) is None:
                    self._repairs.add(f"refers to the missing {kind} {reference!r}")
            if target is not None:
                return self._format_of(target, current, depth + 1)
        return current

    def _target(self, reference: str) -> Element | None:
        return self._ids.get(reference if reference in self._ids else reference.removeprefix("#"))

    def _resolve(self, element: Element, depth: int) -> Selection:
        self._steps += 1
        self.file.limits.check("nesting", depth)
        self.file.limits.check("reuse", self._steps / (len(self.file.text) / 8))
        if tag(element) == "trace":
            return self.strokes.get(element, [])
        reference = element.get("traceDataRef")
        if reference is None:
            return [self._resolve(child, depth + 1) for child in element if tag(child) in _INK]
        target = self._target(reference)
        # A view of the very group that holds it is a view of a trace that was lost.
        if target is None or tag(target) not in _INK or element in target:
            self.file.report(f"a group points at the missing trace {reference!r}")
            return []
        whole = self._resolve(target, depth + 1)
        return _cut(whole, _position(element.get("from")), _position(element.get("to")))


def joined(strokes: list[Stroke]) -> list[Stroke]:
    """One stroke for each trace and its continuations, as a program that streams ink sends them."""
    runs: list[list[Stroke]] = []
    ending_in: dict[int | None, list[Stroke]] = {}
    for stroke in strokes:
        if (run := ending_in.pop(stroke.prior, None)) is None:
            runs.append(run := [])
        run.append(stroke)
        ending_in[stroke.number] = run
    return [
        run[0]._replace(table=np.vstack([s.table for s in run])) if len(run) > 1 else run[0]
        for run in runs
    ]


def _trace_format(element: Element) -> TraceFormat:
    regular = [child for child in element if tag(child) == "channel"]
    channels = regular + [inner for child in element for inner in child if tag(inner) == "channel"]
    if len(channels) > _MOST_CHANNELS:
        raise InkError(f"a trace format is over the limit of {_MOST_CHANNELS} channels")
    names = tuple(_CHANNELS.get(channel.get("name", "").upper(), "") for channel in channels)
    if "x" not in names or "y" not in names:
        raise InkError("a trace format has no X or no Y channel")
    scales = [1.0] * 4
    for name, channel in zip(names, channels, strict=True):
        if name == "t":
            scales[TIME] = _MILLISECONDS.get(channel.get("units", "ms"), 1.0)
        elif name in ("x", "y") and channel.get("orientation") == "-ve":
            scales["xy".index(name)] = -1.0
    return TraceFormat(names, len(regular), tuple(scales), declared=True)


def _offset(text: str, first_time: float) -> float:
    """A trace's ``timeOffset``, which counts where its own clock starts before it."""
    try:
        return float(text) if first_time < float(text) else 0.0
    except ValueError as error:
        raise InkError(f"its timeOffset {text[:20]!r} is not a number") from error


def _position(text: str | None) -> list[int]:
    """``from="2:5"`` is the fifth point of the second trace."""
    if text and not re.fullmatch(r"[1-9]\d{0,8}(:[1-9]\d{0,8})*", text):
        raise InkError(f"a view has the bad range {text[:40]!r}")
    return [int(part) - 1 for part in text.split(":")] if text else []


def _cut(whole: Selection, first: list[int], last: list[int]) -> Selection:
    if not first and not last:
        return whole
    size = len(whole.table if isinstance(whole, Stroke) else whole)
    start, end = first[0] if first else 0, last[0] if last else size - 1
    if not start <= end < size:
        raise InkError(f"a view asks for {start + 1} to {end + 1} of {size}")
    if isinstance(whole, Stroke):
        prior = None if start else whole.prior
        return whole._replace(table=whole.table[start : end + 1], prior=prior)
    return [
        _cut(whole[i], first[1:] if i == start else [], last[1:] if i == end else [])
        for i in range(start, end + 1)
    ]


def _flatten(selection: Selection) -> Iterator[Stroke]:
    if isinstance(selection, Stroke):
        yield selection
    else:
        for part in selection:
            yield from _flatten(part)
