"""Stages that choose new points along the same path."""

import math
from typing import ClassVar

import numpy as np

from inkbench._support.arrays import Array, offsets_of
from inkbench._support.kernels import kernel
from inkbench._support.storable import storable
from inkbench.batch import InkBatch
from inkbench.preprocess._geometry import arc_lengths
from inkbench.preprocess.stage import Span, Stage

# A scribble a thousand times as long as it is wide must not become a million points.
_MOST_POINTS = 2000


@storable("preprocess/resample")
class Resample(Stage):
    """Put points at equal steps of arc length, which removes the speed of writing.

    ``"path"`` gives the ink ``points`` points along the whole path, moves between strokes
    included; a stroke shorter than one step can end up with none. ``"stroke"`` gives each
    stroke that many. ``"spacing"`` gives each stroke the equal steps nearest to ``spacing``
    times the ink's size. Lesson: 02-preprocessing.
    """

    name, title = "resample", "Resample"
    controls: ClassVar = {
        "method": ("path", "stroke", "spacing"),
        "points": Span(2, 96, 100_000),
        "spacing": Span(0.005, 0.5),
    }

    def __init__(
        self, method: str = "path", points: int = 32, spacing: float = 0.1, *, enabled: bool = True
    ) -> None:
        self.method = method
        self.points = points
        self.spacing = spacing
        self.enabled = enabled

    def relevant_controls(self) -> list[str]:
        return ["method", "spacing" if self.method == "spacing" else "points"]

    def _apply(self, inks: InkBatch) -> InkBatch:
        runs = inks.point_offsets if self.method == "path" else inks.stroke_offsets
        along = arc_lengths(inks.points, runs)
        counts = np.full(len(runs) - 1, self.points, dtype=np.int64)
        if self.method == "spacing":
            lengths, steps = along[runs[1:] - 1], inks.per_stroke(inks.sizes) * self.spacing
            wanted = np.divide(lengths, steps, out=np.zeros_like(lengths), where=lengths > 0)
            counts = 1 + np.clip(np.rint(wanted), lengths > 0, _MOST_POINTS).astype(np.int64)
        rows, nearest = _equal_steps(inks.rows, along, runs, offsets_of(counts))
        return inks.with_strokes(rows, np.diff(np.searchsorted(nearest, inks.stroke_offsets)))


@kernel
def _equal_steps(rows: Array, along: Array, runs: Array, placed: Array) -> tuple[Array, Array]:
    """The new rows, and for each the old point nearest along the path."""
    result = np.empty((placed[-1], rows.shape[1]))
    nearest = np.empty(placed[-1], dtype=np.int64)
    for run in range(len(runs) - 1):
        a, last = runs[run], runs[run + 1] - 1
        count = placed[run + 1] - placed[run]
        for k in range(count):
            if k > 0 and k == count - 1:
                a, b, share = last, last, 0.0
            else:
                goal = along[last] * k / max(count - 1, 1)
                while a + 1 < last and along[a + 1] < goal:
                    a += 1
                b = min(a + 1, last)
                gap = along[b] - along[a]
                share = (goal - along[a]) / gap if gap > 0 else 0.0
            new = placed[run] + k
            for column in range(rows.shape[1]):
                result[new, column] = rows[a, column] + share * (rows[b, column] - rows[a, column])
            nearest[new] = a if share < 0.5 else b
    return result, nearest


@storable("preprocess/douglas-peucker")
class DouglasPeucker(Stage):
    """Keep only the points needed to stay within ``tolerance`` of each stroke.

    ``tolerance`` is a share of the ink's size. Lesson: 02-preprocessing.
    """

    name, title = "douglas_peucker", "Simplify (Douglas–Peucker)"
    controls: ClassVar = {"tolerance": Span(0.0, 0.2)}

    def __init__(self, tolerance: float = 0.02, *, enabled: bool = True) -> None:
        self.tolerance = tolerance
        self.enabled = enabled

    def _apply(self, inks: InkBatch) -> InkBatch:
        limits = inks.per_stroke(inks.sizes) * self.tolerance
        return inks.keep_points(_douglas_peucker(inks.points, inks.stroke_offsets, limits))


@kernel
def _douglas_peucker(points: Array, offsets: Array, limits: Array) -> Array:
    keep = np.zeros(len(points), dtype=np.bool_)
    for stroke in range(len(limits)):
        a, last = offsets[stroke], offsets[stroke + 1] - 1
        keep[a] = keep[last] = True
        # The kept points stand in for the recursion: split the leftmost span until it is close.
        while a < last:
            b = a + 1
            while not keep[b]:
                b += 1
            farthest, most = a, limits[stroke]
            for i in range(a + 1, b):
                away = _from_segment(points, i, a, b)
                if away > most:
                    farthest, most = i, away
            keep[farthest] = True
            if farthest == a:
                a = b
    return keep


@kernel
def _from_segment(points: Array, i: int, a: int, b: int) -> float:
    ux, uy = points[b, 0] - points[a, 0], points[b, 1] - points[a, 1]
    vx, vy = points[i, 0] - points[a, 0], points[i, 1] - points[a, 1]
    square = ux * ux + uy * uy
    share = min(max((ux * vx + uy * vy) / square, 0.0), 1.0) if square > 0 else 0.0
    return math.sqrt((vx - share * ux) ** 2 + (vy - share * uy) ** 2)
