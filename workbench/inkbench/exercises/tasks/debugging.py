"""Lessons 16 and 17: the tests inside an audit, and a recognizer of one's own."""

import math

import numpy as np
from numpy.random import Generator

from inkbench._support.arrays import Array
from inkbench.exercises.task import task


def _outcomes(rng: Generator, size: int) -> tuple[Array, Array]:
    return rng.random(2 * size + 1) < 0.4, rng.random(2 * size + 1) < 0.7


def _swap_gains(counts: Array) -> Array:
    right = np.diag(counts)
    gains = counts + counts.T - right[:, None] - right
    return np.where(np.triu(np.ones_like(counts), 1), gains, -np.inf)


def _confusions(rng: Generator, size: int) -> tuple[Array] | None:
    counts = rng.integers(0, 10, (3 + size // 3,) * 2)
    gains = _swap_gains(counts)
    return (counts,) if (gains == gains.max()).sum() == 1 else None


def _lesson(rng: Generator, size: int) -> tuple[Array, int, Array]:
    mean, path = rng.integers(0, 10, (2, 1 + size // 2, 2)).astype(float)
    return mean, int(rng.integers(1, size + 2)), path


def _to_thin(rng: Generator, size: int) -> tuple[Array, int]:
    return rng.integers(0, 10, (size + 2, 2)).astype(float), int(rng.integers(2, 7))


@task(
    _outcomes, "Only samples that changed count. Add the chances of that many fixed, and of more."
)
def chance(before: Array, after: Array) -> float:
    fixed, changed = int((after & ~before).sum()), int((after != before).sum())
    return sum(math.comb(changed, k) for k in range(fixed, changed + 1)) / 2**changed


@task(
    _confusions, "A swap wins both crossed cells, and loses both diagonal ones.", parts=("a", "b")
)
def best_swap(counts: Array) -> tuple[int, int]:
    return divmod(int(_swap_gains(counts).argmax()), len(counts))


@task(_lesson, "Go back to the sum of the old paths, add the new one, and divide again.")
def updated(mean: Array, count: int, path: Array) -> Array:
    return (mean * count + path) / (count + 1)


@task(_to_thin, "Keep point i * (n - 1) // (most - 1) for each i. An ink that fits stays as it is.")
def thinned(points: Array, most: int) -> Array:
    if len(points) <= most:
        return points
    return points[np.arange(most) * (len(points) - 1) // (most - 1)]
