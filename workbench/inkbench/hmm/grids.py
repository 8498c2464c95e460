"""The picture of an ink on a grid, which knows nothing of stroke order or direction."""

import math

import numpy as np

from inkbench._support.arrays import Array
from inkbench._support.kernels import kernel
from inkbench.batch import InkBatch
from inkbench.preprocess.path import FARTHEST

ORIENTATIONS = ("level", "falling", "upright", "rising")
# A column or a row is summed into this many bands.
BANDS = 6
# The grid is stretched over the ink's box, but is never narrower than this share of its length.
_NARROWEST = 0.6
_BLUR = 0.6


def grid_boxes(inks: InkBatch) -> Array:
    """For each ink, where its grid lies: left, top, right, bottom."""
    low, high = np.split(np.clip(inks.bounds, -FARTHEST, FARTHEST), 2, axis=1)
    longer = (high - low).max(axis=1, keepdims=True)
    half = 0.55 * np.maximum(high - low, _NARROWEST * np.where(longer > 1e-6, longer, 1.0))
    return np.hstack([(low + high) / 2 - half, (low + high) / 2 + half])


def ink_grids(inks: InkBatch, size: int) -> Array:
    """The drawn length in each cell, with the axes (ink, row, column, orientation)."""
    boxes = inks.per_point(grid_boxes(inks))
    points = np.clip(inks.points, -FARTHEST, FARTHEST)
    places = (points - boxes[:, :2]) / (boxes[:, 2:] - boxes[:, :2]) * size - 0.5
    owners = inks.per_stroke(np.arange(len(inks)))
    grids = np.zeros((len(inks), size, size, len(ORIENTATIONS)))
    _draw(places, inks.stroke_offsets, np.where(inks.hidden, -1, owners), grids)
    return grids


def column_vectors(grids: Array) -> Array:
    """One vector for each column: the ink in each band and orientation."""
    count, size = grids.shape[:2]
    cells = np.arange(size) + 0.5
    bands = _bell((np.arange(BANDS) + 0.5) * size / BANDS, cells, 0.5 * size / BANDS)
    pooled = (bands @ grids.reshape(count, size, -1)).reshape(count, BANDS, size, -1)
    columns = _bell(cells, cells, _BLUR) @ pooled.transpose(0, 2, 1, 3).reshape(count, size, -1)
    # The root evens out faint and heavy cells, whose noise would otherwise differ.
    return np.sqrt(columns)


def _bell(centres: Array, cells: Array, width: float) -> Array:
    weights = np.exp(-0.5 * ((centres[:, None] - cells) / width) ** 2)
    return weights / weights.sum(axis=1, keepdims=True)


@kernel
def _draw(places: Array, offsets: Array, owners: Array, grids: Array) -> None:
    for stroke in range(len(owners)):
        if owners[stroke] < 0:
            continue
        grid, drawn = grids[owners[stroke]], 0.0
        first, last = offsets[stroke], offsets[stroke + 1] - 1
        for i in range(first, last):
            dx, dy = places[i + 1, 0] - places[i, 0], places[i + 1, 1] - places[i, 1]
            length = math.sqrt(dx * dx + dy * dy)
            drawn += length
            # The ink is shared between the two nearest of the four orientations.
            turn = math.atan2(dy, dx) * 4 / math.pi + 4
            lower, dabs = int(turn), 1 + int(2 * length)
            for dab in range(dabs):
                x = places[i, 0] + dx * (dab + 0.5) / dabs
                y = places[i, 1] + dy * (dab + 0.5) / dabs
                _dab(grid, x, y, lower % 4, length / dabs * (lower + 1 - turn))
                _dab(grid, x, y, (lower + 1) % 4, length / dabs * (turn - lower))
        if drawn < 1:  # A dot has no length, but it shows.
            x, y = (
                (places[first, 0] + places[last, 0]) / 2,
                (places[first, 1] + places[last, 1]) / 2,
            )
            for orientation in range(4):
                _dab(grid, x, y, orientation, (1 - drawn) / 2)


@kernel
def _dab(grid: Array, x: float, y: float, orientation: int, amount: float) -> None:
    """Share ``amount`` among the four cells around a place."""
    edge = len(grid) - 1
    x, y = min(max(x, 0.0), edge), min(max(y, 0.0), edge)
    column, row = min(int(x), edge - 1), min(int(y), edge - 1)
    right, below = x - column, y - row
    grid[row, column, orientation] += amount * (1 - below) * (1 - right)
    grid[row, column + 1, orientation] += amount * (1 - below) * right
    grid[row + 1, column, orientation] += amount * below * (1 - right)
    grid[row + 1, column + 1, orientation] += amount * below * right
