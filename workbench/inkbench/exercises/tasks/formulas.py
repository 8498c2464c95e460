"""Lessons 18 and 19: layout trees, and the search for them."""

from itertools import product

from numpy.random import Generator

from inkbench._support.arrays import Array
from inkbench.exercises.task import task


def _intervals(rng: Generator, size: int) -> tuple[Array, Array]:
    starts = rng.integers(0, 4 * size, size + 1)
    return starts.astype(float), (starts + rng.integers(1, 2 + size, size + 1)).astype(float)


def _parents(rng: Generator, size: int) -> tuple[list[int]]:
    count = size + 1
    parents, order = [-1] * count, rng.permutation(count).tolist()
    for place in range(1, count):
        parents[order[place]] = order[rng.integers(place)]
    if rng.random() < 0.6:
        parents[rng.integers(count)] = int(rng.integers(-1, count))
    return (parents,)


def _edge_scores(rng: Generator, size: int) -> tuple[Array]:
    count = 2 + size // 3
    return (-rng.integers(0, 10, (count, count)).astype(float),)


@task(_intervals, "Sort by start, and keep the furthest end so far. Boxes that touch have no gap.")
def count_pieces(starts: Array, ends: Array) -> int:
    return len({start for start in starts if not ((starts < start) & (ends >= start)).any()})


@task(_parents, "There must be one -1, and every walk up from a symbol must end there.")
def is_tree(parents: list[int]) -> bool:
    reached = {-1}
    for _ in parents:
        reached |= {child for child, parent in enumerate(parents) if parent in reached}
    return parents.count(-1) == 1 and len(reached) > len(parents)


@task(_edge_scores, "Try every list of parents, and keep those that are trees.")
def best_total(scores: Array) -> float:
    symbols = range(len(scores))
    return max(
        float(scores[symbols, choice].sum())
        for choice in product(symbols, repeat=len(scores))
        if is_tree.reference([-1 if parent == at else parent for at, parent in enumerate(choice)])
    )
