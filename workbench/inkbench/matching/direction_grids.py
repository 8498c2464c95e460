"""Direction elements: how much ink runs in each direction, in each cell of a grid."""

import math
from typing import NamedTuple

import numpy as np

from inkbench._support.arrays import Array
from inkbench._support.kernels import fast_kernel, kernel
from inkbench.batch import InkBatch


class Grid(NamedTuple):
    """How many cells down and across, and how many directions in each."""

    rows: int
    columns: int
    directions: int

    def adapted(self, width: float, height: float) -> "Grid":
        """MacLean's rule: more cells along a symbol's longer side, and fewer directions.

        He leaves the limits open. Here the cells at most double, and two directions go at most.
        """
        longer, shorter = max(width, height), min(width, height)
        ratio = longer / max(shorter, longer / 8) if longer > 1e-300 else 1.0
        directions = max(self.directions - min(int(ratio) - 1, 2), 2)
        if width > height:
            return Grid(self.rows, int(self.columns * min(ratio, 2)), directions)
        return Grid(int(self.rows * min(ratio, 2)), self.columns, directions)


def grid_boxes(inks: InkBatch, square: bool) -> Array:
    """What each ink's grid covers: its box, or the square around it. No side is under an eighth."""
    low, high = inks.bounds[:, :2], inks.bounds[:, 2:]
    sizes = np.where(inks.sizes > 1e-9, inks.sizes, 1.0)[:, None]
    sides = np.maximum(high - low, sizes if square else sizes / 8)
    return np.hstack([low + high - sides, low + high + sides]) / 2


def direction_grids(inks: InkBatch, grid: Grid, boxes: Array, soft: bool, air: float) -> Array:
    """An array of the shape (inks, rows, columns, directions). Direction 0 is to the right, and
    the others follow anticlockwise. A step in the air counts ``air`` times its length."""
    down = inks.pen_down
    on_surface = down & np.roll(down, 1)
    on_surface[inks.stroke_offsets[:-1]] = False
    grids = np.zeros((len(inks), *grid), dtype=np.float32)
    _fill(inks.points, np.where(on_surface, 1.0, air), inks.point_offsets, boxes, soft, grids)
    return grids


@kernel
def _fill(
    points: Array, weights: Array, offsets: Array, boxes: Array, soft: bool, grids: Array
) -> None:
    _, rows, columns, directions = grids.shape
    for ink in range(len(grids)):
        left, top, right, bottom = boxes[ink, 0], boxes[ink, 1], boxes[ink, 2], boxes[ink, 3]
        for i in range(offsets[ink] + 1, offsets[ink + 1]):
            dx, dy = points[i, 0] - points[i - 1, 0], points[i, 1] - points[i - 1, 1]
            length = weights[i] * math.sqrt(dx * dx + dy * dy)
            # A step is shared between the two directions that it lies between.
            angle = math.atan2(-dy, dx) / (2 * math.pi) * directions + directions
            before, after_share = int(angle) % directions, angle - int(angle)
            x = (points[i - 1, 0] + soft * dx / 2 - left) / (right - left) * columns
            y = (points[i - 1, 1] + soft * dy / 2 - top) / (bottom - top) * rows
            # When soft, it is also shared between the four cells whose centres surround it.
            x, y = (x - 0.5, y - 0.5) if soft else (float(int(x)), float(int(y)))
            x, y = min(max(x, 0.0), columns - 1.0), min(max(y, 0.0), rows - 1.0)
            for row in range(int(y), min(int(y) + 2, rows)):
                for column in range(int(x), min(int(x) + 2, columns)):
                    share = length * (1 - abs(y - row)) * (1 - abs(x - column))
                    grids[ink, row, column, before] += share * (1 - after_share)
                    grids[ink, row, column, (before + 1) % directions] += share * after_share


@fast_kernel
def fill_norms(queries: Array, templates: Array, wanted: Array, norms: Array) -> None:
    """Euclidean distances, where ``wanted``. A template is read once for all the queries."""
    for t in range(len(templates)):
        template = templates[t]
        for q in range(len(queries)):
            if wanted[q, t]:
                query, total = queries[q], np.float32(0)
                for k in range(len(template)):
                    difference = query[k] - template[k]
                    total += difference * difference
                norms[q, t] = math.sqrt(total)
