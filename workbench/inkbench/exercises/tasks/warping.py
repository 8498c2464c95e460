"""Lesson 3: the warping table, and the path through it."""

import numpy as np
from numpy.random import Generator

from inkbench._support.arrays import Array
from inkbench.exercises.task import task
from inkbench.matching.classical import ELASTIC, SYMMETRIC, banded, filled, sources, traced


def _sequences(rng: Generator, size: int) -> tuple[Array, Array]:
    lengths, features = (size, rng.integers(1, size + 2)), 1 + size // 2
    query, template = (rng.integers(0, 6, (n, features)).astype(float) for n in lengths)
    return query, template


def _costs(rng: Generator, size: int) -> tuple[Array]:
    return (rng.integers(0, 10, (size + 1, rng.integers(1, 2 * size + 2))).astype(float),)


def _table(rng: Generator, size: int) -> tuple[Array] | None:
    table = filled(*_costs(rng, size), ELASTIC)
    for i, j in traced(table, ELASTIC)[1:]:
        totals = [table[cell] for cell in sources(i, j, ELASTIC)]
        if totals.count(min(totals)) > 1:
            return None
    return (table,)


def _with_band(rng: Generator, size: int) -> tuple[Array, int]:
    (costs,) = _costs(rng, size)
    return costs, int(rng.integers(0, max(costs.shape) + 1))


@task(_sequences, "A row is a query point. Square each feature's difference, then add them up.")
def pair_costs(query: Array, template: Array) -> Array:
    return np.square(query[:, None] - template).sum(axis=2)


@task(_costs, "Only D[0, 0] can start a path. Beware: to numpy, the index -1 is the last column.")
def fill(costs: Array) -> Array:
    return filled(costs, ELASTIC)


@task(
    _table, "From the last cell, go to the least of the cells that can come before. Then reverse."
)
def backtrack(table: Array) -> Array:
    return traced(table, ELASTIC)


@task(
    _with_band, "A cell with |i - j| equal to the band is inside it. Row 0 can now be walked along."
)
def dtw(costs: Array, band: int) -> Array:
    return filled(banded(costs, band), SYMMETRIC)
