"""An InkML document: its traces, and what a group or a view selects of them."""

from __future__ import annotations

from itertools import pairwise
from xml.etree.ElementTree import Element

import numpy as np

from inkbench._support.arrays import Array
from inkbench.errors import InkError
from inkbench.formats._file import InkFile, stroke_table
from inkbench.formats._inkml_contexts import Context, Contexts, trace_format
from inkbench.formats._inkml_ids import Ids
from inkbench.formats._inkml_strokes import Selection, Stroke, cut, flatten, position
from inkbench.formats._inkml_traces import TraceFormat, plain_values, trace_values
from inkbench.ink import PRESSURE, TIME

_SPECIAL = frozenset(("type", "timeOffset", "continuation"))
_INK = ("trace", "traceGroup", "traceView")


class Document:
    """``defined`` is what lies in ``<definitions>``, which is ink only where a view shows it.

    ``whole`` is true while no trace has been cut, and ``sound`` if every value is finite.
    """

    def __init__(self, root: Element, file: InkFile, keep_air: bool) -> None:
        self._keep_air = keep_air
        self.file = file
        self.strokes: dict[Element, Stroke] = {}
        self.defined = {e for part in root if part.tag == "definitions" for e in part.iter()}
        self.whole, self.sound = True, False
        self._traces: list[tuple[Element, Context]] = []
        self._repairs: set[str] = set()
        self._ids = Ids(root, self._repairs)
        self._contexts = Contexts(file, self._ids.target, self._repairs)
        self._steps = self._selected = 0
        # Some programs define one format and never refer to it.
        formats = [element for element in self.defined if element.tag == "traceFormat"]
        form = trace_format(formats[0]) if len(formats) == 1 else TraceFormat()
        self._find_traces(root, Context(form), 0)
        if not self._read_together():
            for element, context in self._traces:
                with file.record(f"trace {element.get('id') or len(self.strokes)}"):
                    self._read_alone(element, context)
        self._stored = sum(len(stroke.table) for stroke in self.strokes.values())
        for repair in sorted(self._repairs):
            file.report(repair)

    def select(self, element: Element) -> list[Stroke]:
        """The strokes of a group or a view, in writing order."""
        return self._used(self._gather(element))

    def viewed_whole(self, group: Element) -> list[Stroke]:
        """`select`, the quick way, for a group that only lists whole traces; else nothing."""
        if not self.sound or group.tag != "traceGroup" or "traceDataRef" in group.attrib:
            return []
        strokes = []
        for view in group:
            if view.tag in _INK:
                trace = self._ids.traces.get(view.get("traceDataRef"))
                if trace not in self.strokes or view.tag != "traceView" or len(view.attrib) > 1:
                    return []
                strokes.append(self.strokes[trace])
        return self._used(strokes)

    def _used(self, strokes: list[Stroke]) -> list[Stroke]:
        if len(strokes) > 1:
            strokes.sort(key=lambda stroke: (stroke.number, stroke.start))
        for stroke in strokes:
            self._selected += len(stroke.table)
        if self._selected > self._stored:
            self.file.limits.check("reuse", self._selected / self._stored)
        return strokes

    def shown(self, parent: Element) -> list[Stroke]:
        """All the ink: each trace once, and whatever the views show of the definitions."""
        if self.defined.isdisjoint(self.strokes):
            return self._touching(list(self.strokes.values()))
        defined = {stroke.number for e, stroke in self.strokes.items() if e in self.defined}
        strokes: dict[tuple[int, int, int], Stroke] = {}
        for element in parent.iter():
            own = element in self.strokes
            if element not in self.defined and (own or element.get("traceDataRef")):
                for stroke in self._gather(element):
                    if own or stroke.number in defined:
                        strokes[stroke.number, stroke.start, len(stroke.table)] = stroke
        return list(strokes.values())

    def definition_in(self, view: Element, depth: int) -> Element | None:
        """What a view shows the whole of, if that lies in the definitions."""
        target = self._ids.target(view.get("traceDataRef", ""))
        if target is None or target not in self.defined or {"from", "to"} & view.attrib.keys():
            return None
        self.follow(target, depth)
        return target

    def follow(self, element: Element, depth: int) -> None:
        """Count a step into a group or a view: references can multiply them without end."""
        self._steps += 1 + len(element)
        self.file.limits.check("nesting", depth)
        self.file.limits.check("reuse", self._steps / (len(self.file.text) / 4))

    def _find_traces(self, parent: Element, current: Context, depth: int) -> None:
        self.file.limits.check("nesting", depth)
        for element in parent:
            kind = element.tag
            if kind == "trace" and element.get("type") == "penUp" and not self._keep_air:
                self.file.note_air()
            elif kind == "trace":
                self._traces.append((element, self._contexts.of(element, current)))
            elif kind in ("traceGroup", "definitions") and any(True for _ in element.iter("trace")):
                self._find_traces(element, self._contexts.of(element, current), depth + 1)
            elif kind in ("traceFormat", "context") and parent.tag != "definitions":
                current = self._contexts.after(element, current)

    def _read_together(self) -> bool:
        """The quick way, for traces that are all alike and only numbers: parse them as one."""
        if not self._traces:
            return True
        context = self._traces[0][1]
        texts, edges = [], [0]
        for element, other in self._traces:
            if other is not context or not _SPECIAL.isdisjoint(element.keys()):
                return False
            texts.append(text := element.text or "")
            edges.append(edges[-1] + text.count(",") + 1)
        if "s" in context.form.channels or edges[-1] > self.file.limits.points:
            return False
        values = plain_values(",".join(texts))
        if values is None or values.shape[1] < 2 or not np.isfinite(values).all():
            return False
        table = self._table(values, self._traces[0][0], context)
        self.sound = context.is_plain and not np.isinf(table[:, TIME]).any()
        for number, (first, stop) in enumerate(pairwise(edges)):
            self.strokes[self._traces[number][0]] = Stroke(number, table[first:stop], False, None)
        return True

    def _read_alone(self, element: Element, context: Context) -> None:
        text, form = element.text or "", context.form
        if not text.strip():
            raise InkError("it has no points")
        self.file.limits.check("points", text.count(",") + 1)
        values = trace_values(text, form)
        table = self._table(values, element, context)
        if not np.isfinite(table[:, :TIME]).all():
            raise InkError("a coordinate is missing, NaN or infinite")
        hidden, down = element.get("type") == "penUp", None
        if "s" in form.channels[: values.shape[1]]:
            switch = values[:, form.channels.index("s")]
            if not np.isnan(switch).all():
                down = np.nan_to_num(switch, nan=form.touches) != 0
        elif element.get("type") == "indeterminate" and (table[:, PRESSURE] > 0).any():
            down = table[:, PRESSURE] != 0
        prior = self._prior(element)
        self.strokes[element] = Stroke(len(self.strokes), table, hidden, prior, down)

    def _table(self, values: Array, element: Element, context: Context) -> Array:
        form, width = context.form, values.shape[1]
        channels = form.channels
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
        self._contexts.place(table, element, context)
        return table

    def _prior(self, element: Element) -> int | None:
        if element.get("continuation") not in ("middle", "end"):
            return None
        reference = element.get("priorRef", "")
        target = self._ids.target(reference)
        if target is not None and target in self.strokes:
            return self.strokes[target].number
        self._repairs.add(f"a trace continues the missing trace {reference!r}; it stands alone")
        return None

    def _gather(self, element: Element) -> list[Stroke]:
        return self._touching(list(flatten(self._resolve(element, 0))))

    def _touching(self, strokes: list[Stroke]) -> list[Stroke]:
        """Cut out what the tip switch says was in the air. Views count those points too."""
        kept = []
        for stroke in strokes:
            if stroke.down is None or stroke.down.all():
                kept.append(stroke)
                continue
            self.file.note_air()
            self.whole = False
            edges = np.flatnonzero(np.diff(stroke.down, prepend=False, append=False))
            kept += [stroke.part(first, stop) for first, stop in edges.reshape(-1, 2).tolist()]
        return kept

    def _resolve(self, element: Element, depth: int) -> Selection:
        if element.tag == "trace":
            return self.strokes.get(element, [])
        self.follow(element, depth)
        reference = element.get("traceDataRef")
        if reference is None:
            return [self._resolve(child, depth + 1) for child in element if child.tag in _INK]
        target = self._ids.target(reference)
        # A view of the very group that holds it is a view of a trace that was lost.
        if target is None or target.tag not in _INK or element in target:
            self.file.report(f"a group points at the missing trace {reference!r}")
            return []
        first, last = position(element.get("from")), position(element.get("to"))
        self.whole &= not first and not last
        return cut(self._resolve(target, depth + 1), first, last)
