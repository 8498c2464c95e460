"""Lessons 10 and 11: quicker matchers, and pruning."""

from typing import Any

import numpy as np
from numpy.random import Generator

from inkbench._support.arrays import Array
from inkbench.exercises.task import task


def _distinct_costs(rng: Generator, size: int) -> tuple[Array]:
    shape = size + 1, int(rng.integers(1, size + 3))
    return (1.0 + rng.permutation(shape[0] * shape[1]).reshape(shape),)


def _chains(rng: Generator, size: int) -> tuple[Array, Array]:
    return rng.integers(0, 8, size + 1), rng.integers(0, 8, size + 1)


def _to_list(rng: Generator, size: int) -> tuple[Array, Array, int] | None:
    features, *prototypes = rng.integers(0, 60, (size + 3, 2 + size // 3)).astype(float)
    distances = np.abs(np.array(prototypes) - features).sum(axis=1)
    tied = len(set(distances)) < len(distances)
    return None if tied else (features, np.array(prototypes), int(rng.integers(1, size + 2)))


def _survivors(rng: Generator, size: int) -> tuple[Array, Array, Array]:
    kept = rng.random((size + 1, size + 2)) < 0.4
    return kept, rng.integers(0, 3, size + 2), rng.integers(0, 3, size + 1)


@task(_distinct_costs, "Pay for the first cell too, and walk on until both fingers are at the end.")
def greedy(costs: Array) -> float:
    (n, m), cell, total = costs.shape, (0, 0), costs[0, 0]
    while cell != (n - 1, m - 1):
        i, j = cell
        moves = [(a, b) for a, b in [(i + 1, j), (i, j + 1), (i + 1, j + 1)] if a < n and b < m]
        cell = min(moves, key=lambda pair: costs[pair])
        total += costs[cell]
    return float(total)


@task(_chains, "Try all eight rotations of the whole template. Go the short way round each time.")
def chain_distance(codes: Array, template: Array) -> int:
    turns = (template + np.arange(8)[:, None] - codes) % 8
    return int(np.minimum(turns, 8 - turns).sum(axis=1).min())


@task(_to_list, "Add up the absolute differences, and give the indices of the nearest, best first.")
def shortlist(features: Array, prototypes: Array, count: int) -> Array:
    return np.argsort(np.abs(prototypes - features).sum(axis=1))[:count]


@task(
    _survivors,
    "An ink is covered if any one prototype of its own class is kept.",
    parts=("pruned", "coverage"),
)
def judge(kept: Array, classes: Array, truths: Array) -> tuple[Any, Any]:
    return 1 - kept.mean(), (kept & (classes == truths[:, None])).any(axis=1).mean()
