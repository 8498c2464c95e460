"""Classical dynamic time warping, in which either sequence may wait for the other::

    D[i, j] = cost[i, j] + min(D[i - 1, j - 1], D[i - 1, j], D[i, j - 1])

No recognizer here uses it, so it is plain Python.
"""

import numpy as np
from numpy.typing import ArrayLike

from inkbench._support.arrays import Array, finite_array
from inkbench.errors import InkError, check_count
from inkbench.matching.warping import Warp

# How far back in the query and in the template each move reaches. A tie goes to the first.
Moves = tuple[tuple[int, int], ...]
SYMMETRIC: Moves = ((1, 1), (1, 0), (0, 1))
ELASTIC: Moves = ((1, 1), (1, 0), (1, 2))


def dtw(costs: ArrayLike, *, band: int | None = None) -> Warp:
    """The best path from the first cell of ``costs`` to the last, under symmetric moves.

    With a ``band`` (Sakoe and Chiba, 1978), point i may take only the points i - band to i + band.
    Lesson: 03-elastic-matching.

    Examples
    --------
    >>> dtw([[0, 0, 9], [9, 9, 0]]).path.tolist()
    [[0, 0], [0, 1], [1, 2]]
    """
    checked = finite_array("costs", costs, 2)
    if not checked.size:
        raise InkError("costs is empty: both sequences need a point")
    table = filled(banded(checked, band), SYMMETRIC)
    return Warp(checked, table, traced(table, SYMMETRIC))


def banded(costs: Array, band: int | None) -> Array:
    """The costs, made infinite outside the band."""
    if band is None:
        return costs
    i, j = np.indices(costs.shape)
    return np.where(abs(i - j) <= check_count("band", band, 0), costs, np.inf)


def sources(i: int, j: int, moves: Moves) -> list[tuple[int, int]]:
    """The cells from which a move leads to this one."""
    return [(i - back, j - down) for back, down in moves if i >= back and j >= down]


def filled(costs: Array, moves: Moves) -> Array:
    table = costs.astype(float)
    for i, j in list(np.ndindex(table.shape))[1:]:
        table[i, j] += min((table[cell] for cell in sources(i, j, moves)), default=np.inf)
    return table


def traced(table: Array, moves: Moves) -> Array:
    """The best path, first pair first; empty if the last cell cannot be reached."""
    if not np.isfinite(table[-1, -1]):
        return np.empty((0, 2), dtype=int)
    path = [(table.shape[0] - 1, table.shape[1] - 1)]
    while before := sources(*path[-1], moves):
        path.append(min(before, key=lambda cell: table[cell]))
    return np.array(path[::-1])
