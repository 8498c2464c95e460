"""Seeded changes that leave a symbol what it is, so that a network never sees one ink twice."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from inkbench._support.arrays import Array
from inkbench._support.kernels import kernel
from inkbench.batch import InkBatch
from inkbench.errors import check_count, check_number
from inkbench.preprocess.stage import in_safe_range

# Standard deviations at strength 1: turn, slant, log of the aspect, and six terms of a bend.
_WHOLE_INK = np.array([0.09, 0.15, 0.16, *[0.16] * 6])
# Of each stroke about its own middle: two shifts, log of the size, turn.
_EACH_STROKE = np.array([0.025, 0.025, 0.07, 0.05])
_REVERSED, _SHUFFLED = 0.03, 0.06


def distort(
    inks: Iterable[Any],
    strength: float = 1.0,
    seed: int | np.random.Generator = 0,
    *,
    disorder: float = 1.0,
) -> InkBatch:
    """Each ink turned, slanted, stretched and bent a little, with its strokes nudged apart.

    Now and then a stroke is reversed, or the strokes change order; ``disorder`` multiplies how
    often. Each ink keeps its middle and its size. Hidden strokes are dropped. Lesson: 12-networks.
    """
    strength = check_number("the distortion's strength", strength, 0, 5)
    disorder = check_number("disorder", disorder, 0, 16) * strength
    if not isinstance(seed, np.random.Generator):
        seed = np.random.default_rng(check_count("seed", seed, 0))
    batch = InkBatch.of(inks)
    if not len(batch):
        return batch
    batch = _shuffle_strokes(in_safe_range(batch), _SHUFFLED * disorder, seed)
    strokes = len(batch.hidden)
    rows = _move(
        batch.rows,
        batch.stroke_offsets,
        batch.ink_offsets,
        seed.normal(size=(len(batch), len(_WHOLE_INK))) * _WHOLE_INK * strength,
        seed.normal(size=(strokes, len(_EACH_STROKE))) * _EACH_STROKE * strength,
        seed.random(strokes) < _REVERSED * disorder,
    )
    return InkBatch(rows, batch.stroke_offsets, batch.ink_offsets, batch.hidden)


def _shuffle_strokes(inks: InkBatch, chance: float, rng: np.random.Generator) -> InkBatch:
    owners = inks.per_stroke(np.arange(len(inks)))
    keys = rng.random(len(owners)) * (rng.random(len(inks)) < chance)[owners]
    drawn = np.bincount(owners, ~inks.hidden) > 0
    order = np.lexsort((keys, owners))
    order = order[~(inks.hidden & drawn[owners])[order]]
    return inks.take_strokes(order, np.searchsorted(owners[order], np.arange(len(inks) + 1)))


@kernel
def _box(rows: Array, start: int, end: int) -> tuple[float, float, float]:
    """The middle and the longer side of the box around some rows."""
    left = right = rows[start, 0]
    top = bottom = rows[start, 1]
    for i in range(start, end):
        left, right = min(left, rows[i, 0]), max(right, rows[i, 0])
        top, bottom = min(top, rows[i, 1]), max(bottom, rows[i, 1])
    return (left + right) / 2, (top + bottom) / 2, max(right - left, bottom - top, 1e-300)


@kernel
def _move(
    rows: Array, strokes: Array, inks: Array, whole: Array, each: Array, reverse: Array
) -> Array:
    moved = np.empty_like(rows)
    for ink in range(len(inks) - 1):
        start, end = strokes[inks[ink]], strokes[inks[ink + 1]]
        mid_x, mid_y, size = _box(rows, start, end)
        w = whole[ink]
        cos, sin, stretch = np.cos(w[0]), np.sin(w[0]), np.exp(w[2])
        for s in range(inks[ink], inks[ink + 1]):
            own_x, own_y, _ = _box(rows, strokes[s], strokes[s + 1])
            grow, turn = np.exp(each[s, 2]), each[s, 3]
            for i in range(strokes[s], strokes[s + 1]):
                source = strokes[s] + strokes[s + 1] - 1 - i if reverse[s] else i
                u, v = (rows[source, 0] - own_x) / size, (rows[source, 1] - own_y) / size
                x = (own_x - mid_x) / size + each[s, 0] + grow * (u - turn * v)
                y = (own_y - mid_y) / size + each[s, 1] + grow * (v + turn * u)
                # Bending across a straight stroke is kept small: it would turn a 1 into a bracket.
                x, y = (
                    x + 1.5 * w[3] * x * x + 1.5 * w[4] * x * y + 0.3 * w[5] * y * y,
                    y + 1.5 * w[6] * y * y + 1.5 * w[7] * x * y + 0.3 * w[8] * x * x,
                )
                x = x * stretch + w[1] * y
                moved[i, 0], moved[i, 1] = cos * x - sin * y, sin * x + cos * y
                moved[i, 2], moved[i, 3] = rows[i, 2], rows[source, 3]
                moved[i, 4] = rows[source, 4]
        new_x, new_y, new_size = _box(moved, start, end)
        for i in range(start, end):
            moved[i, 0] = mid_x + (moved[i, 0] - new_x) / new_size * size
            moved[i, 1] = mid_y + (moved[i, 1] - new_y) / new_size * size
    return moved
