"""Lesson 5: the two halves of an iteration, and LBG."""

import numpy as np
from numpy.random import Generator

from inkbench._support.arrays import Array
from inkbench.exercises.task import task
from inkbench.vq.by_hand import moments


def _squares(vectors: Array, codes: Array) -> Array:
    return np.square(vectors[:, None] - codes).sum(axis=2)


def _has_tie(vectors: Array, codes: Array) -> bool:
    return bool((np.diff(np.sort(_squares(vectors, codes))[:, :2]) < 1e-9).any())


def _rows(rng: Generator, count: int) -> Array:
    return rng.integers(1, 30, (count, 2)).astype(float)


def _to_assign(rng: Generator, size: int) -> tuple[Array, Array] | None:
    case = _rows(rng, 2 * size), _rows(rng, 2 + size // 2)
    return None if _has_tie(*case) else case


def _to_move(rng: Generator, size: int) -> tuple[Array, Array, Array]:
    count = 1 + size // 2
    return _rows(rng, size + 1), rng.integers(0, count, size + 1), _rows(rng, count)


def _to_grow(rng: Generator, size: int) -> tuple[Array, int] | None:
    vectors, codes = _rows(rng, 3 if size == 1 else 5 * size), 2 ** ((size + 2) // 3)
    steps = moments(vectors, codes, nearest.reference, centroids.reference)
    tied = any(_has_tie(vectors, step.codes) for step in steps if step.action == "assign")
    return None if tied else (vectors, codes)


@task(_to_assign, "For each vector, give the index of the code at the least squared distance.")
def nearest(vectors: Array, codes: Array) -> Array:
    return _squares(vectors, codes).argmin(axis=1)


@task(_to_move, "Take each feature's mean over the cell. A code whose cell is empty stays put.")
def centroids(vectors: Array, cells: Array, codes: Array) -> Array:
    members = (vectors[cells == k] for k in range(len(codes)))
    return np.array([own.mean(axis=0) if len(own) else codes[k] for k, own in enumerate(members)])


@task(
    _to_grow, "After each split, iterate until no vector changes cell. The larger twins go first."
)
def grow(vectors: Array, size: int) -> Array:
    return list(moments(vectors, size, nearest.reference, centroids.reference))[-1].codes
