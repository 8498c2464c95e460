"""Lessons 13 to 15: votes, calibration, context and tests."""

from itertools import combinations
from typing import Any

import numpy as np
from numpy.random import Generator

from inkbench._support.arrays import Array
from inkbench.evaluate import mcnemar
from inkbench.exercises.task import task


def _opinions(rng: Generator, size: int) -> tuple[Array, int]:
    shares = np.arange(1, size + 3) / np.arange(1, size + 3).sum()
    rows = [rng.permutation(shares) for _ in range(1 + size // 2)]
    return np.array(rows).round(3), int(rng.integers(1, size + 3))


def _answers(rng: Generator, size: int) -> tuple[Array, Array, int]:
    sure = (2 * rng.integers(10, 50, 2 * size) + 1) / 100  # Odd, and so never on a bin's edge.
    return sure, rng.random(2 * size) < 0.6, int(rng.choice([2, 5, 10]))


def _counts(rng: Generator, size: int) -> tuple[Array, Array, float]:
    weights = rng.integers(1, 5, size + 1)
    counts = rng.integers(0, 4, size + 1) * (rng.random() < 0.8)
    return counts, weights / weights.sum(), float(rng.choice([0.5, 1, 2]))


def _runs(rng: Generator, size: int) -> tuple[dict[tuple[int, int], float], int]:
    runs = [run for run in combinations(range(size + 2), 2) if run[1] - run[0] <= 3]
    return {run: -float(rng.integers(1, 10)) for run in runs}, size + 1


def _split(rng: Generator, size: int) -> tuple[Any, ...]:
    order = rng.permutation(2 * size).tolist()
    return [[None, *"pqrs"][k] for k in rng.integers(0, 5, 2 * size)], order[:size], order[size:]


def _outcomes(rng: Generator, size: int) -> tuple[Array, Array]:
    return rng.random(3 * size) < 0.4, rng.random(3 * size) < 0.7


@task(
    _opinions, "A first choice earns depth points, and none earns less than 0. argsort is no rank."
)
def borda(opinions: Array, depth: int) -> Array:
    better = (opinions[:, None, :] > opinions[:, :, None]).sum(axis=2)
    return np.maximum(depth - better, 0).sum(axis=0)


@task(_answers, "Take the gap within each bin, and weight it by the bin's share of the answers.")
def calibration_error(sure: Array, right: Array, bins: int) -> float:
    return float(np.abs(np.bincount((sure * bins).astype(int), sure - right)).sum() / len(sure))


@task(_counts, "k counts the symbols that were seen. A history never seen leaves the shorter one.")
def smoothed(counts: Array, shorter: Array, smoothing: float) -> Array:
    room = smoothing * max(int(np.count_nonzero(counts)), 1)
    return (counts + room * shorter) / (counts.sum() + room)


@task(_runs, "best[0] is 0. Try every run that ends here, not only the one that scores most.")
def best_total(score: dict[tuple[int, int], float], strokes: int) -> float:
    best = [0.0]
    for end in range(1, strokes + 1):
        best.append(max(best[at] + score[at, end] for at in range(end) if (at, end) in score))
    return best[-1]


@task(_split, "Intersect the writers of the two sides. None is not one person, so leave it out.")
def leaks(writers: list[str | None], train: list[int], test: list[int]) -> set[str | None]:
    return {writers[i] for i in train} & {writers[i] for i in test} - {None}


@task(_outcomes, "Only the disagreements count. The test is two-sided, and p is at most 1.")
def paired(before: Array, after: Array) -> float:
    return mcnemar(int((after & ~before).sum()), int((before & ~after).sum()))
