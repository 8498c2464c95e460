"""What the layout network sees of each symbol, and of each pair of symbols."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from inkbench._support.arrays import Array

_POINTS = 16
SYMBOL_FEATURES, PAIR_FEATURES = 2 * _POINTS + 9, 30


class Glyphs(NamedTuple):
    """Groups of strokes. The arrays may have a first axis more, for formulas of one length.

    Attributes
    ----------
    outlines
        For each group, points at equal steps along its ink, and then its four outermost points.
    strokes
        How many strokes it has.
    turns
        When it was begun; only the order counts.
    """

    outlines: Array
    strokes: Array
    turns: Array

    @classmethod
    def of(cls, paths: Array, groups: Sequence[Sequence[int]]) -> "Glyphs":
        """``paths`` has the same number of points for each stroke."""
        outlines = np.array([_outline(paths[list(group)]) for group in groups], np.float32)
        return cls(outlines, np.array([*map(len, groups)]), np.array([*map(min, groups)]))

    def take(self, which: Array | Sequence[int]) -> "Glyphs":
        return Glyphs(*(values[np.asarray(which)] for values in self))

    @property
    def boxes(self) -> Array:
        return np.concatenate([self.outlines.min(axis=-2), self.outlines.max(axis=-2)], axis=-1)


def unit_of(boxes: Array) -> Array:
    """The size of a typical symbol: the median, unless most symbols are dots."""
    sizes = (boxes[..., 2:] - boxes[..., :2]).max(axis=-1)
    return np.maximum(np.median(sizes, axis=-1), sizes.mean(axis=-1) / 2).clip(min=1e-3)


def features(glyphs: Glyphs, beliefs: Array) -> tuple[Array, Array]:
    """Tables of (formula, symbol, feature) and of (formula, parent, child, feature)."""
    unit = unit_of(glyphs.boxes)[:, None, None]
    boxes, points = glyphs.boxes / unit, glyphs.outlines[:, :, :_POINTS] / unit[..., None]
    sides, centres = boxes[..., 2:] - boxes[..., :2], (boxes[..., 2:] + boxes[..., :2]) / 2
    shapes = (points - centres[:, :, None]) / (sides.max(axis=-1) + 0.1)[..., None, None]
    count = boxes.shape[1]
    symbols = [
        3 * shapes.reshape(*boxes.shape[:2], -1),
        np.log(sides + 0.05) + 0.5,
        6 * shapes.mean(axis=2),
        glyphs.strokes.clip(max=4)[..., None] == np.arange(1, 5),
        np.full((*boxes.shape[:2], 1), 2 / count),
    ]
    pairs = _placement(boxes, points.mean(axis=2))
    turns, columns = (_steps(values) for values in (glyphs.turns, boxes[..., 0]))
    pairs += [_squashed(turns) / 2, turns == 1, turns == -1, _squashed(columns) / 2]
    # Two symbols that look alike are mostly the same letter, in the same case.
    roots, flat = np.sqrt(beliefs), symbols[0]
    products, squares = flat @ flat.swapaxes(1, 2), (flat**2).sum(axis=-1)
    apart = (squares[:, :, None] + squares[:, None] - 2 * products).clip(min=0)
    pairs += [2 * roots @ roots.swapaxes(1, 2), 2 / (1 + apart / 4)]
    return (
        np.concatenate(symbols, axis=-1, dtype=np.float32),
        np.stack(pairs, axis=-1, dtype=np.float32),
    )


def _placement(boxes: Array, centroids: Array) -> list[Array]:
    """How the child lies to the parent: in typical symbols, and in the size of either."""
    values = np.moveaxis(np.concatenate([boxes, centroids], axis=-1), -1, 0)
    parent, child = values[..., :, None], values[..., None, :]
    left, top, right, bottom, x, y = child - parent
    after, under = child[0] - parent[2], child[1] - parent[3]
    before, over = parent[0] - child[2], parent[1] - child[3]
    width, height = parent[2:4] - parent[:2] + 0.15
    child_width, child_height = child[2:4] - child[:2] + 0.15
    gap = np.maximum(after, before).clip(min=0) + np.maximum(under, over).clip(min=0)
    lengths = [left, top, right, bottom, x, y, after, under, before, over, gap]
    lengths += [value / height for value in (top, bottom, y, under, over)]
    lengths += [value / child_height for value in (top, bottom, y)]
    lengths += [value / width for value in (left, right, x)]
    ratios = [np.log(child_height / height), np.log(child_width / width)]
    return [_squashed(3 * value) * 0.7 for value in lengths] + ratios


def _squashed(values: Array) -> Array:
    """Fine near zero, and coarse far away."""
    return np.copysign(np.log(1 + np.abs(values)), values)


def _steps(values: Array) -> Array:
    """How many places after the parent the child comes, when sorted by ``values``."""
    ranks = values.argsort(axis=-1, kind="stable").argsort(axis=-1).astype(np.float32)
    return ranks[:, None] - ranks[:, :, None]


def _outline(paths: Array) -> Array:
    points = paths.reshape(-1, 2)
    # A dot has no length, and would get no point without the constant.
    lengths = np.hypot(*(paths[:, 1:] - paths[:, :-1]).T).sum(axis=0)
    lengths += 0.08 * lengths.sum() + 1e-6
    along = np.interp(
        np.linspace(0, lengths.sum(), _POINTS),
        np.append(0, lengths.cumsum()),
        np.arange(len(paths) + 1) * paths.shape[1],
    )
    even = along.astype(int).clip(max=len(points) - 1)
    return points[np.concatenate([even, points.argmin(axis=0), points.argmax(axis=0)])]
