"""Pairs of strokes that may belong to one symbol, as numbers for a network."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from inkbench._support.arrays import Array
from inkbench.batch import InkBatch
from inkbench.formula.expressions import in_units
from inkbench.ink import Ink
from inkbench.preprocess.path import along_path

_POINTS = 22
_COARSE = slice(None, None, 3)
# A stroke added late is compared with those up to this many strokes before it.
_LOOK_BACK = 40


@dataclass(frozen=True)
class Strokes:
    """The strokes of one line: ``paths`` of equally spaced points, measured in median strokes."""

    paths: Array

    @classmethod
    def of(cls, ink: Ink) -> Self:
        batch = InkBatch.of([ink])
        count = len(ink.hidden)
        halves = batch.points / 2 - batch.points.min(axis=0) / 2
        batch = batch.with_points(halves / (halves.max() or 1))
        singles = batch.take_strokes(np.arange(count), np.arange(count + 1))
        scale = in_units(singles.bounds).max()
        paths = along_path(singles, _POINTS).points.reshape(count, _POINTS, 2)
        return cls((paths * scale).astype(np.float32))

    def late_pairs(self) -> Array:
        """Rows of (earlier, later) where the pen went back: the later stroke is nearer to the
        earlier than to the stroke just before it. Each stroke has at most two such partners."""
        low, high = self.paths.min(axis=1), self.paths.max(axis=1)
        later = np.arange(len(low))[:, None]
        earlier = later - np.arange(1, min(_LOOK_BACK, len(low)) + 1)
        gaps = np.maximum(low[earlier] - high[later], low[later] - high[earlier]).clip(min=0)
        apart = np.abs(low[earlier] + high[earlier] - low[later] - high[later]) / 2
        # Marks that are added late mostly lie above, below or across their symbol.
        costs = (gaps + 0.3 * apart) @ np.array([1, 0.4])
        costs[earlier < 0] = np.inf
        costs[(costs >= costs[:, :1]) | (costs > 1)] = np.inf
        nearest = np.argsort(costs, axis=1, kind="stable")[:, :2]
        rows, ranks = np.nonzero(np.isfinite(np.take_along_axis(costs, nearest, axis=1)))
        return np.column_stack([earlier[rows, nearest[rows, ranks]], rows])

    def next_pairs(self) -> Array:
        """Rows of (stroke, the stroke after it)."""
        return np.arange(len(self.paths) - 1)[:, None] + np.arange(2)

    def features(self, pairs: Array) -> Array:
        """For each pair: both shapes, how they lie to each other, and the strokes around them."""
        paths, (first, second) = self.paths, pairs.T
        low, high = paths.min(axis=1), paths.max(axis=1)
        centres, sides = (low + high) / 2, high - low
        shapes = (paths[:, _COARSE] - centres[:, None]) / (sides.max(axis=1) + 0.1)[:, None, None]
        shapes = 3 * shapes.reshape(len(paths), -1)
        corner, far = np.minimum(low[first], low[second]), np.maximum(high[first], high[second])
        centre, size = (corner + far) / 2, (far - corner).max(axis=1, keepdims=True) + 0.1

        def relation(a: Array, b: Array) -> Array:
            between = paths[a][:, :, None] - paths[b][:, None]
            nearest = np.sqrt((between[..., 0] ** 2 + between[..., 1] ** 2).min(axis=(1, 2)))
            gaps = np.maximum(low[a] - high[b], low[b] - high[a])
            overlap = gaps / (np.minimum(sides[a], sides[b]) + 0.1)
            jump = paths[b, 0] - paths[a, -1]
            offsets = np.hstack([low[b] - low[a], high[b] - high[a], jump, 2 * gaps, overlap])
            return np.column_stack([np.log(nearest + 0.03) + 1, np.arcsinh(2 * offsets) / 1.5])

        columns = [np.log(far - corner + 0.1), relation(first, second)]
        columns.append(np.full((len(pairs), 1), 2 / np.sqrt(len(paths))))
        columns.append(2.0 * (second - first > 1)[:, None])
        for stroke in (first, second):
            placed = (paths[stroke][:, _COARSE] - centre[:, None]) / size[:, None]
            columns += [shapes[stroke], 3 * placed.reshape(-1, shapes.shape[1])]
            columns.append(np.log(sides[stroke] + 0.05) + 0.5)
        for stroke, step in ((first, -1), (second, 1), (first, -2), (second, 2)):
            other = (stroke + step).clip(0, len(paths) - 1)
            present = (other == stroke + step)[:, None]
            described = [present, shapes[other], relation(stroke, other)]
            columns.append(np.hstack(described) * present)
        return np.hstack(columns, dtype=np.float32)
