"""MacLean's (2007) nine numbers for each stroke, which serve as a matcher and as a shortlist."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from inkbench._support.arrays import Array, offsets_of
from inkbench._support.kernels import fast_kernel
from inkbench._support.storable import storable
from inkbench.batch import InkBatch
from inkbench.features._basics import drawn, steps_into
from inkbench.preprocess.path import FARTHEST

FEATURES = ("top", "left", "width", "height", "first x", "first y", "last x", "last y", "length")


@storable("matching/stroke-table")
@dataclass(frozen=True, eq=False)
class StrokeTable:
    """The `FEATURES` of each stroke, and of each ink taken as one stroke."""

    strokes: Array
    wholes: Array
    counts: Array

    @classmethod
    def of(cls, inks: InkBatch) -> "StrokeTable":
        inks = drawn(inks)
        return cls(_features(inks), _features(joined(inks)), np.diff(inks.ink_offsets))

    def __add__(self, other: "StrokeTable") -> "StrokeTable":
        return StrokeTable(
            np.concatenate([self.strokes, other.strokes]),
            np.concatenate([self.wholes, other.wholes]),
            np.concatenate([self.counts, other.counts]),
        )

    def rows(self, index: int) -> Array:
        """The features of one ink's strokes."""
        return self.strokes[self._offsets[index] : self._offsets[index + 1]]

    def distances(self, queries: "StrokeTable", index: int, mismatch: float) -> Array:
        """From one of the queries to every ink here: the mean 1-norm over pairs of strokes.

        An ink with another number of strokes is compared whole, for ``mismatch`` more.
        """
        distances = _one_norms(queries.wholes[index], self._whole_columns) + np.float32(mismatch)
        count = int(queries.counts[index])
        if count in self._groups:
            members, columns = self._groups[count]
            distances[members] = _one_norms(queries.rows(index).ravel(), columns) / count
        return distances

    @cached_property
    def _offsets(self) -> Array:
        return offsets_of(self.counts)

    @cached_property
    def _whole_columns(self) -> Array:
        return self.wholes.T.copy()

    @cached_property
    def _groups(self) -> dict[int, tuple[Array, Array]]:
        """For each number of strokes, the inks that have it, and a column of features for each."""
        groups = {}
        for count in np.unique(self.counts).tolist():
            members = np.flatnonzero(self.counts == count)
            rows = self.strokes[self._offsets[members, None] + np.arange(count)]
            groups[count] = members, rows.reshape(len(members), -1).T.copy()
        return groups


def joined(inks: InkBatch) -> InkBatch:
    """Each ink as one stroke, as if the pen had never left the surface."""
    return replace(
        inks,
        stroke_offsets=inks.point_offsets,
        ink_offsets=np.arange(len(inks) + 1),
        hidden=np.zeros(len(inks), dtype=bool),
    )


def bounded(inks: InkBatch) -> InkBatch:
    """The inks with no coordinate so large that its square would overflow single precision."""
    if np.abs(inks.points).max() <= FARTHEST:
        return inks
    return inks.with_points(np.clip(inks.points, -FARTHEST, FARTHEST))


def _features(inks: InkBatch) -> Array:
    inks = bounded(inks)
    points, first, last = inks.points, inks.stroke_offsets[:-1], inks.stroke_offsets[1:] - 1
    low, high = np.minimum.reduceat(points, first), np.maximum.reduceat(points, first)
    lengths = np.add.reduceat(np.hypot(*steps_into(inks).T), first)
    columns = [low[:, ::-1], high - low, points[first], points[last], lengths]
    return np.column_stack(columns).astype(np.float32)


@fast_kernel
def _one_norms(query: Array, columns: Array) -> Array:
    """The inner loop runs along the inks, so that it becomes vector code."""
    norms = np.zeros(columns.shape[1], dtype=np.float32)
    for k in range(len(query)):
        value, row = query[k], columns[k]
        for t in range(len(norms)):
            norms[t] += abs(row[t] - value)
    return norms
