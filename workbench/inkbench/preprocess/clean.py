"""Stages that remove what the writer did not mean: wild points, smeared dots and hooks."""

from typing import ClassVar

import numpy as np

from inkbench._support.arrays import Array
from inkbench._support.kernels import kernel
from inkbench._support.storable import storable
from inkbench.batch import InkBatch
from inkbench.preprocess._geometry import arc_lengths, distance, turn
from inkbench.preprocess.stage import Span, Stage


@storable("preprocess/wild-points")
class RemoveWildPoints(Stage):
    """Drop single points that leap away from their stroke and straight back.

    A point is wild if both of its steps are ``factor`` times as long as the way that skips it,
    and ``factor`` times the stroke's other steps on average. An end point has only one step,
    which must also be longer than the rest of the ink. Lesson: 02-preprocessing.
    """

    name, title = "wild_points", "Remove wild points"
    controls: ClassVar = {"factor": Span(1.0, 20.0)}

    def __init__(self, factor: float = 8.0, *, enabled: bool = True) -> None:
        self.factor = factor
        self.enabled = enabled

    def _apply(self, inks: InkBatch) -> InkBatch:
        along, factor = arc_lengths(inks.points, inks.stroke_offsets), float(self.factor)
        lengths = np.add.reduceat(along[inks.stroke_offsets[1:] - 1], inks.ink_offsets[:-1])
        return inks.keep_points(
            _tame(inks.points, along, inks.stroke_offsets, inks.per_stroke(lengths), factor)
        )


@kernel
def _tame(points: Array, along: Array, offsets: Array, ink_lengths: Array, factor: float) -> Array:
    keep = np.ones(len(points), dtype=np.bool_)
    for stroke in range(len(offsets) - 1):
        first, last = offsets[stroke], offsets[stroke + 1] - 1
        if last - first < 7:  # Too few steps to tell a leap from a corner.
            continue
        for i in range(first, last + 1):
            before = along[i] - along[i - 1] if i > first else 0.0
            after = along[i + 1] - along[i] if i < last else 0.0
            usual = (along[last] - before - after) / (last - first - 2)
            if i in (first, last):
                leap = before + after
                wild = usual > 0 and leap > max(factor * usual, 2 * (ink_lengths[stroke] - leap))
            else:
                skipping = distance(points, i - 1, i + 1)
                wild = usual > 0 and min(before, after) > factor * max(usual, skipping)
            keep[i] = not wild
    return keep


@storable("preprocess/dots")
class ReduceDots(Stage):
    """Replace a stroke by its mean point if no two of its points are far apart (Thoma, 2014).

    ``threshold`` is a share of the ink's size. Lesson: 02-preprocessing.
    """

    name, title = "dots", "Reduce dots"
    controls: ClassVar = {"threshold": Span(0.0, 0.5)}

    def __init__(self, threshold: float = 0.05, *, enabled: bool = True) -> None:
        self.threshold = threshold
        self.enabled = enabled

    def _apply(self, inks: InkBatch) -> InkBatch:
        starts, counts = inks.stroke_offsets[:-1], np.diff(inks.stroke_offsets)
        limits = inks.per_stroke(inks.sizes) * self.threshold
        dots = _within(inks.points, inks.stroke_offsets, limits)
        if not dots.any():
            return inks
        rows, keep = inks.rows.copy(), ~np.repeat(dots, counts)
        rows[starts[dots]] = np.add.reduceat(inks.rows, starts)[dots] / counts[dots, None]
        keep[starts] = True
        return inks.with_strokes(rows[keep], np.where(dots, 1, counts))


@kernel
def _within(points: Array, offsets: Array, limits: Array) -> Array:
    small = np.ones(len(limits), dtype=np.bool_)
    for stroke in range(len(limits)):
        for a in range(offsets[stroke], offsets[stroke + 1]):
            for b in range(offsets[stroke + 1] - 1, a, -1):
                if distance(points, a, b) >= limits[stroke]:
                    small[stroke] = False
                    break
            if not small[stroke]:
                break
    return small


@storable("preprocess/dehook")
class Dehook(Stage):
    """Cut the hooks that the pen leaves as it lands and lifts.

    ``"xie"`` cuts at a turn of more than ``angle`` degrees within ``reach`` of the stroke's
    length from either end. ``"thoma"`` drops the last point for as long as the last three turn
    by ``angle`` or more. Lesson: 02-preprocessing.
    """

    name, title = "dehook", "Dehook"
    controls: ClassVar = {
        "method": ("xie", "thoma"),
        "angle": Span(0.0, 180.0, 180.0),
        "reach": Span(0.0, 0.5, 0.5),
    }

    def __init__(
        self, method: str = "xie", angle: float = 90.0, reach: float = 0.12, *, enabled: bool = True
    ) -> None:
        self.method = method
        self.angle = angle
        self.reach = reach
        self.enabled = enabled

    def relevant_controls(self) -> list[str]:
        return ["method", "angle", "reach"] if self.method == "xie" else ["method", "angle"]

    def _apply(self, inks: InkBatch) -> InkBatch:
        points, offsets, angle = inks.points, inks.stroke_offsets, float(self.angle)
        along = arc_lengths(points, offsets)
        if self.method == "thoma":
            return inks.keep_points(_dehook_thoma(points, along, offsets, angle))
        return inks.keep_points(_dehook_xie(points, along, offsets, angle, float(self.reach)))


@kernel
def _dehook_xie(points: Array, along: Array, offsets: Array, angle: float, reach: float) -> Array:
    keep = np.ones(len(points), dtype=np.bool_)
    for stroke in range(len(offsets) - 1):
        first, last = offsets[stroke], offsets[stroke + 1] - 1
        start, end, previous = first, last, first
        for i in range(first + 1, last):
            # A resting pen repeats its point, and a turn needs three different ones.
            if along[i + 1] == along[i]:
                continue
            if along[i] > along[previous] and turn(points, previous, i, i + 1) > angle:
                if along[i] < reach * along[last]:
                    start = i
                elif along[last] - along[i] < reach * along[last]:
                    end = min(end, i)
            previous = i
        keep[first:start] = False
        keep[end + 1 : last + 1] = False
    return keep


@kernel
def _dehook_thoma(points: Array, along: Array, offsets: Array, angle: float) -> Array:
    keep = np.ones(len(points), dtype=np.bool_)
    for stroke in range(len(offsets) - 1):
        first, end = offsets[stroke], offsets[stroke + 1] - 1
        while True:
            corner = _step_back(along, first, end)
            before = _step_back(along, first, corner)
            if before < first or turn(points, before, corner, end) < angle:
                break
            keep[corner + 1 : end + 1] = False
            end = corner
    return keep


@kernel
def _step_back(along: Array, first: int, i: int) -> int:
    """The last point before ``i`` at another place, or one before ``first``."""
    j = i - 1
    while j >= first and along[j] == along[i]:
        j -= 1
    return j
