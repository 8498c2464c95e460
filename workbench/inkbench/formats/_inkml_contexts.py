"""What an InkML context says about its traces: channels, units, canvas transform and clock."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from xml.etree.ElementTree import Element

import numpy as np

from inkbench._support.arrays import Array
from inkbench.errors import InkError
from inkbench.formats._cells import epoch_milliseconds
from inkbench.formats._file import InkFile, numbers
from inkbench.formats._inkml_traces import TraceFormat
from inkbench.ink import TIME

_CHANNELS = {"X": "x", "Y": "y", "T": "t", "F": "p", "S": "s"}
_MILLISECONDS = {"s": 1000.0, "us": 0.001}
_MILLIMETRES = {
    "m": 1000, "cm": 10, "mm": 1, "in": 25.4, "pt": 25.4 / 72, "pc": 25.4 / 6, "himetric": 0.01,
}  # fmt: skip
_MOST_CHANNELS = 64
_DEFAULT_CONTEXT = Element("context", contextRef="#Default")
_IDENTITY = ((1.0, 0.0, 0.0), (0.0, 1.0, 0.0))


@dataclass(frozen=True)
class Context:
    """``resolution`` is the millimetres in one step of x and of y, and ``clock`` a time in ms."""

    form: TraceFormat
    resolution: tuple[float | None, float | None] = (None, None)
    transform: Element | None = None
    clock: float | None = None

    @property
    def is_plain(self) -> bool:
        """Whether it has nothing to say of x and y."""
        said = (self.transform is not None, *self.resolution, *self.form.units)
        return not any(said) and self.form.scales[:TIME] == (1, 1)


class Contexts:
    """Follows references between contexts, and brings all traces to one space and one clock."""

    def __init__(
        self, file: InkFile, target: Callable[[str], Element | None], repairs: set[str]
    ) -> None:
        self._file, self._target, self._repairs = file, target, repairs
        self._formats: dict[Element, TraceFormat] = {}
        self._known: dict[tuple[Element, Context], Context] = {}
        self._matrices: dict[Context, Array | None] = {}
        self._unit: float | None = None
        self._epoch: float | None = None

    def of(self, element: Element, current: Context) -> Context:
        """The context that holds for a trace or a group."""
        if "contextRef" not in element.attrib:
            return current
        context = self._part(element, "context", 0)
        return current if context is None else self.after(context, Context(current.form))

    def after(self, element: Element, current: Context, depth: int = 0) -> Context:
        """What a context, an ink source or a trace format makes of the current context."""
        if (element, current) not in self._known:
            self._known[element, current] = self._changed(element, current, depth)
        return self._known[element, current]

    def place(self, table: Array, trace: Element, context: Context) -> None:
        """Turn a trace's stored values into ours, in place."""
        if context not in self._matrices:
            self._matrices[context] = self._matrix(context)
        if (matrix := self._matrices[context]) is not None:
            table[:, :TIME] = table[:, :TIME] @ matrix[:, :2].T + matrix[:, 2]
        if "t" in context.form.channels or not context.form.declared:
            table[:, TIME] *= context.form.scales[TIME]
            table[:, TIME] += self._start(trace, context, table[0, TIME])

    def _changed(self, element: Element, context: Context, depth: int) -> Context:
        if element.tag == "traceFormat":
            if element not in self._formats:
                self._formats[element] = trace_format(element)
            return replace(context, form=self._formats[element], resolution=(None, None))
        for kind in ("context", "inkSource", "traceFormat"):
            if element.get(kind + "Ref", "").startswith("#Default"):
                default = Context(TraceFormat())
                context = default if kind == "context" else replace(context, form=default.form)
            elif (part := self._part(element, kind, depth)) is not None:
                context = self.after(part, context, depth + 1)
        if element.tag == "inkSource":
            return replace(context, resolution=_resolution(element))
        if element.get("canvasTransformRef", "").startswith("#Default"):
            context = replace(context, transform=None)
        elif (transform := self._part(element, "canvasTransform", depth)) is not None:
            context = replace(context, transform=transform)
        if (stamp := self._part(element, "timestamp", depth)) is not None:
            context = replace(context, clock=self._time(stamp, depth))
        return context

    def _part(self, element: Element, kind: str, depth: int) -> Element | None:
        """A part of a context is either inside it or referred to."""
        self._file.limits.check("nesting", depth)
        if element.tag in ("context", "inkSource"):
            for child in element:
                if child.tag == kind:
                    return child
        if not (reference := element.get(kind + "Ref")):
            return None
        if reference == "#DefaultContext":
            return _DEFAULT_CONTEXT
        target = self._target(reference)
        if target is None and not reference.startswith("#Default"):
            self._repairs.add(f"refers to the missing {kind} {reference!r}")
        return target

    def _time(self, stamp: Element, depth: int) -> float:
        offset = _number(stamp.get("timeOffset", "0"), "timeOffset")
        if (time := stamp.get("time")) is not None:
            return _number(time, "timestamp") + offset
        if date := stamp.get("timeString"):
            try:
                return epoch_milliseconds(date) + offset
            except InkError as error:
                self._repairs.add(f"a timestamp was not used: {error}")
        base = self._part(stamp, "timestamp", depth)
        return offset if base is None else self._time(base, depth + 1) + offset

    def _start(self, trace: Element, context: Context, first: float) -> float:
        """The time from which a trace's own clock counts."""
        if context.form.respect_to:
            stamp = self._part(
                Element("channel", timestampRef=context.form.respect_to), "timestamp", 0
            )
            if stamp is not None:
                start = self._time(stamp, 0)
                self._epoch = self._epoch or 0.0
                return start - self._epoch
        offset = _number(trace.get("timeOffset") or "0", "timeOffset")
        # A clock that has passed the offset, or the timestamp, has it counted in already.
        start = offset if first < offset else 0.0
        if context.clock is not None:
            self._epoch = context.clock if self._epoch is None else self._epoch
            start += context.clock - self._epoch if first < context.clock else 0.0
        return start

    def _matrix(self, context: Context) -> Array | None:
        """Two rows that give x and y from the stored x, y and 1; None if they stay as stored."""
        if context.is_plain:
            return None
        matrix = np.array(_IDENTITY)
        if context.transform is not None:
            matrix = self._canvas_matrix(context.transform, context.form)
        if (matrix == _IDENTITY).all():
            matrix[:, :2] *= np.multiply(context.form.scales[:TIME], self._scales(context))
        return None if (matrix == _IDENTITY).all() else matrix

    def _scales(self, context: Context) -> list[float]:
        """What brings x and y to the unit of the first x."""
        (across, down), steps = context.form.units, context.resolution
        sizes = [_MILLIMETRES.get(across) or steps[0], _MILLIMETRES.get(down) or steps[1]]
        if all(steps) and across in _MILLIMETRES and context.form.whole:
            # Office names the device's unit and resolution, but stores hundredths of a millimetre.
            sizes = [_MILLIMETRES["himetric"]] * 2
        if sizes[0] is None or sizes[1] is None:
            return [1.0, 1.0]
        self._unit = self._unit or sizes[0]
        return [sizes[0] / self._unit, sizes[1] / self._unit]

    def _canvas_matrix(self, transform: Element, form: TraceFormat) -> Array:
        """The first mapping leads to the canvas. A second leads back, and serves if need be."""
        mappings = [child for child in transform if child.tag == "mapping"]
        try:
            if len(mappings) == 2 and mappings[0].get("type") == "unknown":
                back = np.vstack([self._mapping(mappings[1], form, 0), (0, 0, 1)])
                return np.linalg.inv(back)[:2]
            return self._mapping(mappings[0], form, 0) if mappings else np.array(_IDENTITY)
        except (InkError, np.linalg.LinAlgError) as error:
            self._repairs.add(f"a canvas transform was not applied: {error}")
            return np.array(_IDENTITY)

    def _mapping(self, mapping: Element, form: TraceFormat, depth: int) -> Array:
        if (other := self._part(mapping, "mapping", depth)) is not None:
            return self._mapping(other, form, depth + 1)
        matrix, kind = np.array(_IDENTITY), mapping.get("type", "unknown")
        sources, targets = _bound(mapping, "source"), _bound(mapping, "target")
        tables = [child for child in mapping if child.tag in ("affine", "matrix")]
        if tables:
            return _affine(tables[0].text or "", sources, targets, form)
        if kind == "product":
            # Each part maps some of the channels, and leaves the others alone.
            for part in (child for child in mapping if child.tag == "mapping"):
                if part.get("mappingRef"):
                    raise InkError("a product of references is not read")
                matrix += self._mapping(part, form, depth + 1) - _IDENTITY
        elif kind not in ("identity", "unknown") and (not targets or {"x", "y"} & set(targets)):
            raise InkError(f"a mapping of the type {kind[:20]!r} is not read")
        return matrix


def trace_format(element: Element) -> TraceFormat:
    regular = [child for child in element if child.tag == "channel"]
    channels = regular + [inner for child in element for inner in child if inner.tag == "channel"]
    if len(channels) > _MOST_CHANNELS:
        raise InkError(f"a trace format is over the limit of {_MOST_CHANNELS} channels")
    names = tuple(_CHANNELS.get(channel.get("name", "").upper(), "") for channel in channels)
    if "x" not in names or "y" not in names:
        raise InkError("a trace format has no X or no Y channel")
    x, y, time, switch = (channels[names.index(n)].attrib if n in names else {} for n in "xyts")
    signs = [-1.0 if axis.get("orientation") == "-ve" else 1.0 for axis in (x, y)]
    return TraceFormat(
        names,
        len(regular),
        (*signs, _MILLISECONDS.get(time.get("units", "ms"), 1.0)),
        declared=True,
        units=(x.get("units", "").lower(), y.get("units", "").lower()),
        whole=x.get("type") == "integer",
        respect_to=time.get("respectTo", ""),
        touches=switch.get("default", "F") in ("T", "1"),
    )


def _resolution(source: Element) -> tuple[float | None, float | None]:
    steps: dict[str, float] = {}
    for note in source.iter():
        if note.tag == "channelProperty" and note.get("name") == "resolution":
            unit = _MILLIMETRES.get(note.get("units", "").removeprefix("1/"))
            if unit and (count := _number(note.get("value", "0"), "resolution")) > 0:
                steps[note.get("channel", "").upper()] = unit / count
    return steps.get("X"), steps.get("Y")


def _bound(mapping: Element, side: str) -> list[str]:
    """The channels that a mapping takes or gives, in order; none if it does not say."""
    binds = [child for child in mapping if child.tag == "bind" and child.get(side)]
    binds.sort(key=lambda bind: bind.get("column", "").zfill(3))
    return [_CHANNELS.get(bind.get(side, "").upper(), "") for bind in binds]


def _affine(text: str, sources: list[str], targets: list[str], form: TraceFormat) -> Array:
    """A row for each channel of the canvas, with a factor for each stored one and a constant."""
    table = numbers([row.split() for row in text.split(",") if row.strip()])
    if table.ndim != 2 or not np.isfinite(table).all():
        raise InkError("its matrix is not rows of numbers")
    if not sources:
        sources = list(form.channels) if table.shape[1] > 3 else ["x", "y"]
    targets = targets or sources
    matrix = np.array(_IDENTITY)
    for axis, name in enumerate("xy"):
        if name in targets:
            if targets.index(name) >= len(table):
                raise InkError("its matrix has too few rows")
            row = table[targets.index(name)]
            factors = dict(zip(sources, row, strict=False))
            constant = row[-1] if len(row) > min(len(sources), form.regular) else 0.0
            matrix[axis] = factors.get("x", 0.0), factors.get("y", 0.0), constant
    return matrix


def _number(text: str, what: str) -> float:
    try:
        return float(text)
    except ValueError as error:
        raise InkError(f"its {what} {text[:20]!r} is not a number") from error
