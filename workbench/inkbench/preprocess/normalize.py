"""Stages that remove a writer's slant, size and position."""

import math
from typing import ClassVar

import numpy as np

from inkbench._support.arrays import Array
from inkbench._support.kernels import kernel
from inkbench._support.storable import storable
from inkbench.batch import InkBatch
from inkbench.preprocess._geometry import distance
from inkbench.preprocess.stage import Span, Stage

# Ink that is this many times as long one way as the other counts as a bar.
_BAR = 8


@storable("preprocess/slant")
class CorrectSlant(Stage):
    """Shear the ink until its near-vertical parts stand upright (Winkler, 1996).

    The slant is the mean direction of the steps within ``within`` degrees of vertical.
    Lesson: 02-preprocessing.
    """

    name, title = "slant", "Correct slant"
    controls: ClassVar = {"within": Span(0.0, 60.0, 80.0)}

    def __init__(self, within: float = 30.0, *, enabled: bool = True) -> None:
        self.within = within
        self.enabled = enabled

    def _apply(self, inks: InkBatch) -> InkBatch:
        x, y = inks.points.T
        dx, dy = np.diff(x, prepend=0), np.diff(y, prepend=0)
        steep = inks.pen_down & (np.abs(dx) <= math.tan(math.radians(self.within)) * np.abs(dy))
        steep[inks.stroke_offsets[:-1]] = False
        run = np.add.reduceat(steep * dx * np.sign(dy), inks.point_offsets[:-1])
        rise = np.add.reduceat(steep * np.abs(dy), inks.point_offsets[:-1])
        slant = inks.per_point(np.divide(run, rise, out=np.zeros_like(run), where=rise > 0))
        middle = inks.per_point(inks.bounds[:, 1::2].mean(axis=1))
        return inks.with_points(np.column_stack([x - slant * (y - middle), y]))


@storable("preprocess/size")
class NormalizeSize(Stage):
    """Move and scale the ink to a standard place and ``size``.

    ``"square"`` centres it in a square of that side, keeping its shape (Thoma, 2014).
    ``"width"`` gives it that width, keeping its shape, with its top left corner at the origin
    (Xie, 2007). ``"percentile"`` maps the lines that have 10 % and 90 % of the stroke length
    before them to 0 and ``size``, on each axis (Winkler, 1996).

    No axis counts as shorter than an eighth of the ink, so a bar stays a bar; a dot is only
    moved. Lesson: 02-preprocessing.
    """

    name, title = "size", "Normalize size"
    controls: ClassVar = {"method": ("square", "width", "percentile"), "size": Span(0.01, 2.0, 1e6)}

    def __init__(self, method: str = "square", size: float = 1.0, *, enabled: bool = True) -> None:
        self.method = method
        self.size = size
        self.enabled = enabled

    def _apply(self, inks: InkBatch) -> InkBatch:
        low, high = inks.bounds[:, :2], inks.bounds[:, 2:]
        longer = np.where(inks.sizes > 1e-300, inks.sizes, 1.0)[:, None]
        if self.method == "width":
            extent, margin = np.maximum((high - low)[:, :1], longer / _BAR), np.zeros_like(low)
        else:
            if self.method == "percentile":
                low, high = (_length_percentiles(inks, share) for share in (0.1, 0.9))
            extent = longer if self.method == "square" else np.maximum(high - low, longer / _BAR)
            margin = (1 - (high - low) / extent) / 2
        scaled = (inks.points - inks.per_point(low)) / inks.per_point(extent)
        return inks.with_points((scaled + inks.per_point(margin)) * self.size)


def _length_percentiles(inks: InkBatch, share: float) -> Array:
    drawn = inks.pen_down
    drawn[inks.stroke_offsets[:-1]] = False
    return _bisect_lengths(inks.points, drawn, inks.point_offsets, inks.bounds, share)


@kernel
def _bisect_lengths(
    points: Array, drawn: Array, offsets: Array, bounds: Array, share: float
) -> Array:
    """For each ink and axis, the coordinate with ``share`` of the drawn length before it."""
    found = np.empty((len(bounds), 2))
    steps = np.zeros(len(points))
    for ink in range(len(bounds)):
        total = 0.0
        for i in range(offsets[ink], offsets[ink + 1]):
            steps[i] = distance(points, i - 1, i) if drawn[i] else 0.0
            total += steps[i]
        for axis in range(2):
            low, high = bounds[ink, axis], bounds[ink, 2 + axis]
            if total == 0:  # Dots have no length, so their box stands in.
                found[ink, axis] = low + share * (high - low)
                continue
            for _ in range(30):
                cut, before = (low + high) / 2, 0.0
                for i in range(offsets[ink] + 1, offsets[ink + 1]):
                    a = min(points[i - 1, axis], points[i, axis])
                    b = max(points[i - 1, axis], points[i, axis])
                    if b <= cut:
                        before += steps[i]
                    elif a < cut:
                        before += steps[i] * (cut - a) / (b - a)
                low, high = (cut, high) if before < share * total else (low, cut)
            found[ink, axis] = (low + high) / 2
    return found
