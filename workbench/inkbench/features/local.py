"""The features of single points that Thoma (2014) lists, and Xie's writing angle."""

import math
from collections.abc import Callable

import numpy as np

from inkbench._support.arrays import Array
from inkbench._support.kernels import kernel
from inkbench.batch import InkBatch
from inkbench.errors import InkError
from inkbench.features._basics import angles_at, neighbours
from inkbench.ink import TIME

# The side of one cell of the bitmap, and how far a hat may miss, as shares of the ink's size.
BITMAP_CELL = 0.1
_HAT_SLACK = 0.1


def _coordinates(inks: InkBatch) -> Array:
    return inks.points


def _pen(inks: InkBatch) -> Array:
    return inks.pen_down


def _speed(inks: InkBatch) -> Array:
    """In the ink's own size a second."""
    times = inks.rows[:, TIME]
    if np.isnan(times).any():
        raise InkError(
            "speed is distance over time, and this ink has no times: "
            "leave out the feature 'speed', or use ink that was recorded with them"
        )
    before, after = neighbours(inks.point_offsets, 1)
    way = sum(np.hypot(*(inks.points[other] - inks.points).T) for other in (before, after))
    sizes = inks.per_point(np.where(inks.sizes > 0, inks.sizes, 1))
    # Clocks repeat a time when points come quickly, so no step counts as under a millisecond.
    return way / sizes / (np.maximum(np.abs(times[after] - times[before]), 1) / 1000)


def point_directions(inks: InkBatch) -> Array:
    before, after = neighbours(inks.point_offsets, 1)
    steps = inks.points[after] - inks.points[before]
    return steps / np.maximum(np.hypot(*steps.T), 1e-300)[:, None]


def _curvature(inks: InkBatch) -> Array:
    """The cosine and sine of the turn; the sine is positive for a clockwise turn on the page."""
    before, after = neighbours(inks.point_offsets, 1)
    direction = point_directions(inks)
    (cos0, sin0), (cos1, sin1) = direction[before].T, direction[after].T
    return np.column_stack([cos0 * cos1 + sin0 * sin1, cos0 * sin1 - sin0 * cos1])


def _writing_angle(inks: InkBatch) -> Array:
    before, after = neighbours(inks.point_offsets, 2)
    return angles_at(inks.points, before, np.arange(len(before)), after)


def _bitmap(inks: InkBatch) -> Array:
    """Whether ink passes through each of the nine cells around the point, in reading order."""
    joined = inks.pen_down
    joined[inks.stroke_offsets[:-1]] = False
    cells = np.where(inks.sizes > 1e-300, inks.sizes, 1) * BITMAP_CELL
    return _fill_bitmaps(inks.points, inks.pen_down, joined, inks.point_offsets, cells)


@kernel
def _fill_bitmaps(points: Array, down: Array, joined: Array, offsets: Array, cells: Array) -> Array:
    bitmaps = np.zeros((len(points), 9))
    for ink in range(len(cells)):
        for k in range(offsets[ink], offsets[ink + 1]):
            if not down[k]:
                continue
            start = k - 1 if joined[k] else k
            dx, dy = points[start, 0] - points[k, 0], points[start, 1] - points[k, 1]
            # The step that led here is laid down as dots, a quarter of a cell apart at most.
            dots = int(4 * math.hypot(dx, dy) / cells[ink]) + 1
            for dot in range(dots):
                x, y = points[k, 0] + dx * dot / dots, points[k, 1] + dy * dot / dots
                for i in range(offsets[ink], offsets[ink + 1]):
                    column = (x - points[i, 0]) / cells[ink] + 1.5
                    row = (y - points[i, 1]) / cells[ink] + 1.5
                    if 0 <= column < 3 and 0 <= row < 3:
                        bitmaps[i, 3 * int(row) + int(column)] = 1.0
    return bitmaps


def _hat(inks: InkBatch) -> Array:
    """Whether the point's stroke was added above earlier ones, as the dot of an i is."""
    starts = inks.stroke_offsets[:-1]
    low, high = np.minimum.reduceat(inks.points, starts), np.maximum.reduceat(inks.points, starts)
    hats = _find_hats(low, high, inks.hidden, inks.ink_offsets, inks.sizes * _HAT_SLACK)
    return np.repeat(hats, np.diff(inks.stroke_offsets))


@kernel
def _find_hats(low: Array, high: Array, hidden: Array, offsets: Array, slack: Array) -> Array:
    hats = np.zeros(len(hidden))
    for ink in range(len(slack)):
        left, right, top = np.inf, -np.inf, np.inf
        for s in range(offsets[ink], offsets[ink + 1]):
            if hidden[s]:
                continue
            over = low[s, 0] <= right + slack[ink] and high[s, 0] >= left - slack[ink]
            if over and high[s, 1] <= top + slack[ink]:
                hats[s] = 1.0
            else:
                left, right, top = min(left, low[s, 0]), max(right, high[s, 0]), min(top, low[s, 1])
    return hats


_CELLS = ("nw", "n", "ne", "w", "centre", "e", "sw", "s", "se")
# For each feature, the names of its columns and the function that gives them for every point.
LOCAL_FEATURES: dict[str, tuple[tuple[str, ...], Callable[[InkBatch], Array]]] = {
    "coordinates": (("x", "y"), _coordinates),
    "speed": (("speed",), _speed),
    "pen": (("pen",), _pen),
    "direction": (("direction_cos", "direction_sin"), point_directions),
    "curvature": (("curvature_cos", "curvature_sin"), _curvature),
    "writing_angle": (("writing_angle",), _writing_angle),
    "bitmap": (tuple(f"bitmap_{cell}" for cell in _CELLS), _bitmap),
    "hat": (("hat",), _hat),
}
