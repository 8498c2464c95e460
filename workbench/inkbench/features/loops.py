"""Loops, open or closed, from minimum-distance pairs and three filters (Xie, 2007)."""

import math
from dataclasses import dataclass, fields
from typing import NamedTuple

import numpy as np

from inkbench._support.arrays import Array
from inkbench._support.kernels import kernel
from inkbench._support.storable import storable
from inkbench.batch import InkBatch
from inkbench.errors import check_number
from inkbench.features._basics import drawn_alone
from inkbench.ink import Ink
from inkbench.preprocess._geometry import distance

VERDICTS = ("loop", "v", "area", "index")
LOOP, _V, _AREA, _INDEX = range(4)
_SCAN_LINES = 24


@storable("features/loop-thresholds")
@dataclass(frozen=True)
class LoopThresholds:
    """What counts as a loop. The defaults are Xie's.

    Attributes
    ----------
    time
        A pair's points are more than this share of the stroke's points apart.
    distance
        They are nearer to each other than this share of the stroke's length.
    expansion
        The "v" filter: just inside the pair, the stroke is at least this many times as wide.
    area
        The area filter: the loop covers at least this share of the ink's box.
    index
        The index filter: of pairs that begin within this share of the points, the nearest stays.
    """

    time: float = 1 / 5
    distance: float = 1 / 8
    expansion: float = 1.125
    area: float = 0.05
    index: float = 1 / 12

    def __post_init__(self) -> None:
        for field in fields(self):
            check_number(f"the loop threshold {field.name}", getattr(self, field.name), 0)


class Pair(NamedTuple):
    """A minimum-distance pair: the stroke from one of its points to the other, and its fate.

    ``verdict`` is "loop", or the filter that dropped the pair: "v", "area" or "index".
    """

    outline: Array
    verdict: str


def find_loops(ink: Ink, thresholds: LoopThresholds | None = None) -> list[Pair]:
    """Every minimum-distance pair of the ink; those with the verdict "loop" are its loops.

    The points should be evenly spaced. Lesson: 09-features.
    """
    inks = drawn_alone(ink)
    partners, verdicts = loop_pairs(inks, thresholds or LoopThresholds())
    return [
        Pair(inks.points[begin : partners[begin] + 1], VERDICTS[verdicts[begin]])
        for begin in np.flatnonzero(partners >= 0)
    ]


def loop_pairs(inks: InkBatch, limits: LoopThresholds) -> tuple[Array, Array]:
    """For each point, the point that it pairs with and the pair's verdict; -1 if it has none."""
    boxes = inks.per_stroke((inks.bounds[:, 2:] - inks.bounds[:, :2]).prod(axis=1))
    numbers = tuple(float(getattr(limits, field.name)) for field in fields(limits))
    return _loop_pairs(inks.points, inks.stroke_offsets, boxes, numbers)


@kernel
def _loop_pairs(
    points: Array, offsets: Array, boxes: Array, limits: tuple[float, ...]
) -> tuple[Array, Array]:
    time, nearness, expansion, area, index = limits
    partners, verdicts = np.full(len(points), -1), np.full(len(points), -1)
    gaps = np.full(len(points), np.inf)
    for stroke in range(len(boxes)):
        first, end = offsets[stroke], offsets[stroke + 1]
        length = 0.0
        for i in range(first + 1, end):
            length += distance(points, i - 1, i)
        apart = max(int((end - first) * min(time, 1.0)) + 1, 2)
        for i in range(first, end):
            gap = length * nearness
            for j in range(i + apart, end):
                if distance(points, i, j) < gap:
                    gap, partners[i] = distance(points, i, j), j
            if partners[i] < 0:
                continue
            if gap > 0 and _width_inside(points, i, partners[i]) < gap * expansion:
                verdicts[i] = _V
            elif _enclosed_area(points, i, partners[i]) <= boxes[stroke] * area:
                verdicts[i] = _AREA
            else:
                verdicts[i], gaps[i] = LOOP, gap
        reach = max(math.ceil((end - first) * min(index, 1.0)) - 1, 0)
        for i in range(first, end):
            for other in range(max(first, i - reach), min(end, i + reach + 1)):
                nearer = gaps[other] < gaps[i] or (gaps[other] == gaps[i] and other < i)
                if verdicts[i] == LOOP and nearer:
                    verdicts[i] = _INDEX
    return partners, verdicts


@kernel
def _width_inside(points: Array, begin: int, end: int) -> float:
    """From the point after ``begin`` to the stroke's far side, parallel to the pair's own line."""
    ux, uy = points[end, 0] - points[begin, 0], points[end, 1] - points[begin, 1]
    x, y = points[begin + 1, 0], points[begin + 1, 1]
    for k in range(end, begin + 2, -1):
        here = ux * (points[k, 1] - y) - uy * (points[k, 0] - x)
        there = ux * (points[k - 1, 1] - y) - uy * (points[k - 1, 0] - x)
        if here * there <= 0 and here != there:
            share = here / (here - there)
            dx = points[k, 0] + share * (points[k - 1, 0] - points[k, 0]) - x
            dy = points[k, 1] + share * (points[k - 1, 1] - points[k, 1]) - y
            return math.sqrt(dx * dx + dy * dy)
    return 0.0


@kernel
def _enclosed_area(points: Array, begin: int, end: int) -> float:
    """Summed over level lines, because the two halves of an 8 cancel in the shoelace formula."""
    top = bottom = points[begin, 1]
    for k in range(begin, end + 1):
        top, bottom = min(top, points[k, 1]), max(bottom, points[k, 1])
    spacing, area, cuts = (bottom - top) / _SCAN_LINES, 0.0, np.empty(end - begin + 1)
    for line in range(_SCAN_LINES):
        y, count, a = top + (line + 0.5) * spacing, 0, end
        for b in range(begin, end + 1):
            if (points[a, 1] < y) != (points[b, 1] < y):
                share = (y - points[a, 1]) / (points[b, 1] - points[a, 1])
                x, place = points[a, 0] + share * (points[b, 0] - points[a, 0]), count
                while place > 0 and cuts[place - 1] > x:
                    cuts[place] = cuts[place - 1]
                    place -= 1
                cuts[place] = x
                count += 1
            a = b
        for k in range(1, count, 2):
            area += (cuts[k] - cuts[k - 1]) * spacing
    return area
