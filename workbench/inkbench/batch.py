"""Many inks in flat arrays, so that one kernel call can work on them all."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, overload

import numpy as np

from inkbench._support.arrays import Array, offsets_of
from inkbench._support.flat_list import FlatList
from inkbench._support.progress import progress
from inkbench.errors import InkError
from inkbench.ink import COLUMNS, Ink, as_ink

# So many inks stay in the processor's cache from one step of their work to the next.
CHUNK = 1024


@dataclass(frozen=True, eq=False, repr=False)
class InkBatch(Sequence[Ink]):
    """A sequence of `Ink`, stored flat. A single ink runs as a batch of one.

    Attributes
    ----------
    rows
        One row for each point: x, y, time, pressure, origin.
    stroke_offsets
        Stroke ``s`` is ``rows[stroke_offsets[s]:stroke_offsets[s + 1]]``.
    ink_offsets
        Ink ``i`` has the strokes from ``ink_offsets[i]`` up to ``ink_offsets[i + 1]``.
    hidden
        For each stroke, whether the pen made it in the air.
    """

    rows: Array
    stroke_offsets: Array
    ink_offsets: Array
    hidden: Array

    @classmethod
    def of(cls, inks: Iterable[Any]) -> InkBatch:
        if isinstance(inks, InkBatch):
            return inks
        checked = as_inks(inks)
        if isinstance(checked, FlatList) and len(checked):
            blocks, order = checked.packed()
            whole = cls.of(blocks[0]) if len(blocks) == 1 else cls.joined([*map(cls.of, blocks)])
            return whole if (np.diff(order) == 1).all() else whole.take(order)
        sizes = [
            end - start
            for ink in checked
            for start, end in zip(ink._offsets, ink._offsets[1:], strict=False)
        ]
        return cls(
            np.concatenate([np.empty((0, COLUMNS)), *(ink._rows for ink in checked)]),
            offsets_of(sizes),
            offsets_of([len(ink.hidden) for ink in checked]),
            np.array([flag for ink in checked for flag in ink.hidden], dtype=bool),
        )

    @classmethod
    def joined(cls, batches: Sequence[InkBatch]) -> InkBatch:
        """The inks of several batches, one after another."""
        return cls(
            np.concatenate([batch.rows for batch in batches]),
            offsets_of(np.concatenate([np.diff(batch.stroke_offsets) for batch in batches])),
            offsets_of(np.concatenate([np.diff(batch.ink_offsets) for batch in batches])),
            np.concatenate([batch.hidden for batch in batches]),
        )

    @cached_property
    def points(self) -> Array:
        """x and y of every point, contiguous."""
        return self.rows[:, :2].copy()

    @cached_property
    def point_offsets(self) -> Array:
        """Ink ``i`` is ``rows[point_offsets[i]:point_offsets[i + 1]]``."""
        return self.stroke_offsets[self.ink_offsets]

    @cached_property
    def bounds(self) -> Array:
        """For each ink: left, top, right, bottom."""
        starts = self.point_offsets[:-1]
        return np.hstack(
            [np.minimum.reduceat(self.points, starts), np.maximum.reduceat(self.points, starts)]
        )

    @property
    def sizes(self) -> Array:
        """For each ink, the longer side of its bounding box."""
        return (self.bounds[:, 2:] - self.bounds[:, :2]).max(axis=1)

    @property
    def pen_down(self) -> Array:
        """For each point, whether the pen touched the surface."""
        return ~np.repeat(self.hidden, np.diff(self.stroke_offsets))

    def per_point(self, values: Array) -> Array:
        """Repeat a value of each ink for each of its points."""
        return np.repeat(values, np.diff(self.point_offsets), axis=0)

    def per_stroke(self, values: Array) -> Array:
        """Repeat a value of each ink for each of its strokes."""
        return np.repeat(values, np.diff(self.ink_offsets), axis=0)

    def with_points(self, points: Array) -> InkBatch:
        """The same strokes with every point moved."""
        rows = self.rows.copy()
        rows[:, :2] = points
        return replace(self, rows=rows)

    def with_strokes(self, rows: Array, counts: Array) -> InkBatch:
        """New rows, ``counts[s]`` of them for stroke ``s``. A stroke that gets none is dropped."""
        kept = counts > 0
        return InkBatch(
            rows, offsets_of(counts[kept]), offsets_of(kept)[self.ink_offsets], self.hidden[kept]
        )

    def keep_points(self, mask: Array) -> InkBatch:
        """Only the points where ``mask`` is true; each ink must keep one."""
        return self.with_strokes(self.rows[mask], np.diff(offsets_of(mask)[self.stroke_offsets]))

    def take_strokes(self, strokes: Array, ink_offsets: Array) -> InkBatch:
        """The listed strokes in that order, divided into inks at ``ink_offsets``."""
        points, stroke_offsets = gather(self.stroke_offsets, strokes)
        rows = self.rows.take(points, axis=0)  # Several times quicker than indexing.
        return InkBatch(rows, stroke_offsets, ink_offsets, self.hidden[strokes])

    def take(self, indices: Array | Sequence[int]) -> InkBatch:
        """The listed inks, in that order."""
        return self.take_strokes(*gather(self.ink_offsets, np.asarray(indices, dtype=np.int64)))

    def __len__(self) -> int:
        return len(self.ink_offsets) - 1

    @overload
    def __getitem__(self, index: int) -> Ink: ...
    @overload
    def __getitem__(self, index: slice) -> InkBatch: ...
    def __getitem__(self, index: int | slice) -> Ink | InkBatch:
        if isinstance(index, slice):
            return self.take(range(len(self))[index])
        index = range(len(self))[index]
        first, last = self.ink_offsets[index : index + 2]
        offsets = self.stroke_offsets[first : last + 1]
        return Ink._from_rows(
            self.rows[offsets[0] : offsets[-1]],
            tuple((offsets - offsets[0]).tolist()),
            tuple(self.hidden[first:last].tolist()),
        )

    def __iter__(self) -> Iterator[Ink]:
        return (self[index] for index in range(len(self)))

    def __repr__(self) -> str:
        return f"InkBatch({len(self)} inks, {len(self.rows)} points)"


def as_inks(inks: Iterable[Any]) -> Sequence[Ink]:
    """Check a collection of inks, accepting plain strokes for any of them."""
    if isinstance(inks, InkBatch):
        return inks
    if isinstance(inks, Ink):
        raise InkError("expected a list of inks, not one Ink: write [ink]")
    if hasattr(inks, "inks"):
        inks = inks.inks
    if isinstance(inks, FlatList) and inks.is_flat:
        return inks
    if isinstance(inks, str | bytes) or not isinstance(inks, Iterable):
        raise InkError(f"expected a list of inks, not {type(inks).__name__}")
    checked = []
    for index, ink in enumerate(inks):
        try:
            checked.append(as_ink(ink))
        except InkError as error:
            raise InkError(f"the ink at index {index}: {error}") from error
    return checked


def batches(inks: Any, description: str, size: int = 4 * CHUNK) -> Iterator[InkBatch]:
    """The inks a few thousand at a time, so that a large corpus is never all unpacked."""
    for start in progress(range(0, len(inks), size), description):
        yield InkBatch.of(inks[start : start + size])


def gather(offsets: Array, runs: Array) -> tuple[Array, Array]:
    """The indices of everything in the listed runs, and the offsets of those runs once gathered."""
    counts = offsets[runs + 1] - offsets[runs]
    gathered = offsets_of(counts)
    return np.arange(gathered[-1]) + np.repeat(offsets[runs] - gathered[:-1], counts), gathered
