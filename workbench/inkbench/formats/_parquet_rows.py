"""Rows of a Parquet table as flat arrays. Every check works on all the rows at once."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa

from inkbench._support.arrays import Array
from inkbench.batch import gather
from inkbench.dataset import RELATIONS
from inkbench.errors import InkError
from inkbench.formats._arrow import numbers, runs, texts
from inkbench.formats._blocks import InkBlock, PlaceBlock
from inkbench.ink import ORIGIN, PRESSURE, TIME, X, Y

CHANNELS = {"x": X, "y": Y, "time": TIME, "pressure": PRESSURE, "origin": ORIGIN}
# The column for each field of a `Place`, and its type.
PLACE = {
    "expression": ("expression", pa.string()),
    "file": ("expression_file", pa.string()),
    "truth": ("truth", pa.string()),
    "index": ("place", pa.int64()),
    "parent": ("parent", pa.int64()),
    "relation": ("relation", pa.string()),
    "strokes": ("place_strokes", pa.list_(pa.int64())),
    "traces": ("place_traces", pa.list_(pa.string())),
}
Report = Callable[[Array, str], None]


class _Nested(NamedTuple):
    """A column that has a list of strokes in each row, and a list of numbers in each stroke."""

    values: Array
    stroke_offsets: Array
    ink_offsets: Array

    @classmethod
    def of(cls, column: Any) -> _Nested:
        strokes, ink_offsets = runs(column)
        values, stroke_offsets = runs(strokes)
        return cls(numbers(values), stroke_offsets, ink_offsets)

    def take(self, rows: Array) -> _Nested:
        if len(rows) == len(self.ink_offsets) - 1:
            return self
        strokes, ink_offsets = gather(self.ink_offsets, rows)
        points, stroke_offsets = gather(self.stroke_offsets, strokes)
        return _Nested(self.values[points], stroke_offsets, ink_offsets)

    @property
    def point_offsets(self) -> Array:
        return self.stroke_offsets[self.ink_offsets]

    @property
    def finite(self) -> Array:
        return ~_any_in_runs(~np.isfinite(self.values), self.point_offsets)

    def shaped_as(self, other: _Nested) -> Array:
        """For each row, whether it has as many strokes and points as in ``other``."""
        same = np.diff(self.ink_offsets) == np.diff(other.ink_offsets)
        rows = np.flatnonzero(same)
        own, offsets = gather(self.ink_offsets, rows)
        sizes = np.diff(other.stroke_offsets)[gather(other.ink_offsets, rows)[0]]
        same[rows] = ~_any_in_runs(np.diff(self.stroke_offsets)[own] != sizes, offsets)
        return same


def ink_block(columns: dict[str, Any], most_points: int, report: Report) -> tuple[InkBlock, Array]:
    """The sound rows' ink, and which rows those are. ``report`` is told of the others."""
    x, y = _Nested.of(columns["x"]), _Nested.of(columns["y"])
    sizes = np.diff(x.point_offsets)
    sound = np.ones(len(sizes), dtype=bool)
    for faulty, cause in (
        (sizes == 0, "it has no points"),
        (sizes > most_points, f"it is over the limit on points (points={most_points:,})"),
        (_any_in_runs(np.diff(x.stroke_offsets) == 0, x.ink_offsets), "a stroke has no points"),
        (~y.shaped_as(x), "x and y differ in length"),
        (~(x.finite & y.finite), "a coordinate is missing, NaN or infinite"),
    ):
        report(np.flatnonzero(faulty & sound), f"was skipped: {cause}")
        sound &= ~faulty
    rows = np.flatnonzero(sound)
    x = x.take(rows)
    channels = {X: x.values, Y: y.take(rows).values}
    for name in ("time", "pressure", "origin"):
        if name in columns:
            given = _Nested.of(columns[name]).take(rows)
            whole = given.shaped_as(x) & given.finite
            if whole.all():
                channels[CHANNELS[name]] = given.values
                continue
            begun = _any_in_runs(~np.isnan(given.values), given.point_offsets)
            report(rows[begun & ~whole], f"lost its {name}: some points have none")
            if whole.any():
                values = channels[CHANNELS[name]] = np.full(len(x.values), np.nan)
                values[np.repeat(whole, sizes[rows])] = given.take(np.flatnonzero(whole)).values
    hidden = _hidden(columns.get("hidden"), rows, x.ink_offsets, report)
    return InkBlock(channels, x.stroke_offsets, x.ink_offsets, hidden), rows


def place_block(columns: dict[str, Any], rows: Array, report: Report) -> PlaceBlock | list[None]:
    """The places of these rows. A table that was saved without their columns gives none."""
    if not {"expression", "place", "place_strokes"} <= set(columns):
        return [None] * len(rows)
    single: dict[str, list] = {}
    listed: dict[str, tuple[list, Array]] = {}
    for field, (name, kind) in PLACE.items():
        column = columns.get(name)
        if kind == pa.string() or (kind == pa.int64() and column is None):
            single[field] = texts(column, rows)
        elif kind == pa.int64():
            found = numbers(column)[rows].tolist()
            single[field] = [int(value) if 0 <= value < 2**53 else None for value in found]
        elif column is None:
            listed[field] = [], np.zeros(len(rows) + 1, dtype=np.int64)
        else:
            values, offsets = runs(column)
            if values.null_count:
                raise InkError(f"a list in the column {name} holds a null")
            wanted, offsets = gather(offsets, rows)
            every = values.to_pylist() if field == "traces" else numbers(values, 0, int).tolist()
            listed[field] = [every[k] for k in wanted.tolist()], offsets
    single["file"] = [file or "" for file in single["file"]]
    strokes, traces = (np.diff(listed[field][1]) for field in ("strokes", "traces"))
    edges = zip(single["index"], single["parent"], single["relation"], strict=True)
    sound = (strokes > 0) & ((traces == 0) | (traces == strokes))
    sound &= np.array(
        [
            at is not None and (how is None if to is None else how in RELATIONS)
            for at, to, how in edges
        ],
        dtype=bool,
    )
    damaged = [row for row in np.flatnonzero(~sound).tolist() if single["expression"][row]]
    report(rows[damaged], "lost its place in the expression, which is damaged")
    for row in damaged:
        single["expression"][row] = None
    return PlaceBlock(single, listed)


def _hidden(column: Any, rows: Array, ink_offsets: Array, report: Report) -> Array:
    hidden = np.zeros(ink_offsets[-1], dtype=bool)
    if column is not None:
        flags, offsets = runs(column)
        wanted, offsets = gather(offsets, rows)
        fits = np.diff(offsets) == np.diff(ink_offsets)
        report(
            rows[~fits & (np.diff(offsets) > 0)], "lost its hidden: it needs one for each stroke"
        )
        values = numbers(flags, 0, bool)[wanted]
        hidden[np.repeat(fits, np.diff(ink_offsets))] = values[np.repeat(fits, np.diff(offsets))]
    return hidden


def _any_in_runs(flags: Array, offsets: Array) -> Array:
    return np.diff(np.flatnonzero(flags).searchsorted(offsets)) > 0
