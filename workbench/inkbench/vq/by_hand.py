"""LBG as it is done on a blackboard: one small move at a time, with no shortcuts."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from inkbench._support.arrays import Array

EPSILON = 0.001
_MOST_ROUNDS = 50


class Moment(NamedTuple):
    """The codes and each vector's cell, just after a "split", an "assign" or a code's "move"."""

    action: str
    codes: Array
    cells: Array
    moved: int = 0


def moments(
    vectors: Array,
    size: int,
    nearest: Callable[[Array, Array], Array],
    centroids: Callable[[Array, Array, Array], Array],
) -> Iterator[Moment]:
    """Double the codebook up to ``size``, each time iterating until no vector changes its cell."""
    cells = np.zeros(len(vectors), dtype=int)
    codes = centroids(vectors, cells, vectors[:1])
    yield Moment("move", codes, cells)
    while len(codes) < size:
        codes = np.vstack([codes * (1 + EPSILON), codes * (1 - EPSILON)])
        yield Moment("split", codes, cells)
        for iteration in range(_MOST_ROUNDS):
            before, cells = cells, nearest(vectors, codes).astype(int)
            yield Moment("assign", codes, cells)
            if iteration and np.array_equal(before, cells):
                break
            means = centroids(vectors, cells, codes)
            for k in np.flatnonzero((means != codes).any(axis=1)).tolist():
                codes = np.vstack([means[: k + 1], codes[k + 1 :]])
                yield Moment("move", codes, cells, k)
