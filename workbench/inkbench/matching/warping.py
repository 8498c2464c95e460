"""Elastic matching (Tappert, 1982): the cheapest way to pair one sequence's points with another's.

Point ``i`` of the query takes one point ``j`` of the prototype, and the next query point takes
``j``, ``j + 1`` or ``j + 2``::

    D[i, j] = cost[i, j] + min(D[i - 1, j], D[i - 1, j - 1], D[i - 1, j - 2])

`warp` fills one such table and returns it. `elastic_distances` fills many at once and keeps only
their last cells.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from inkbench._support.arrays import Array, finite_array
from inkbench._support.kernels import in_chunks, kernel
from inkbench._support.lanes import LANES
from inkbench.errors import InkError
from inkbench.matching.warping_blocks import block_distances, interleave


@dataclass(frozen=True, eq=False)
class Warp:
    """One filled table and the best path through it.

    Attributes
    ----------
    costs
        The cost of pairing query point ``i`` with prototype point ``j``.
    table
        The cheapest total with which each pair can be reached; infinite where it cannot.
    path
        The pairs ``(i, j)`` from first to last; empty if the last cannot be reached.
    """

    costs: Array
    table: Array
    path: Array

    @property
    def total(self) -> float:
        """The sum of the costs along the path."""
        return float(self.table[-1, -1])


def warp(costs: ArrayLike, *, open_start: bool = False) -> Warp:
    """The best path from the first cell of ``costs`` to the last.

    With ``open_start`` the first query point may take any number of prototype points, paying for
    each, as in Xie (2007). Lesson: 03-elastic-matching.

    Examples
    --------
    >>> warp([[0, 4, 9], [1, 1, 4], [9, 1, 0]]).path.tolist()
    [[0, 0], [1, 1], [2, 2]]
    """
    checked = finite_array("costs", costs, 2)
    if not checked.size:
        raise InkError("costs is empty: both sequences need a point")
    table, path = np.empty_like(checked), np.empty((sum(checked.shape), 2), dtype=np.int64)
    rows, columns = checked.shape
    fill_table(checked, table, rows, columns, bool(open_start))
    return Warp(checked, table, path[: trace_back(table, path, rows, columns)][::-1].copy())


@kernel
def fill_table(costs: Array, table: Array, rows: int, columns: int, open_start: bool) -> None:
    table[0, 0] = costs[0, 0]
    for j in range(1, columns):
        table[0, j] = table[0, j - 1] + costs[0, j] if open_start else np.inf
    for i in range(1, rows):
        stay = step = skip = np.inf
        for j in range(columns):
            stay, step, skip = table[i - 1, j], stay, step
            table[i, j] = costs[i, j] + min(stay, step, skip)


@kernel
def trace_back(table: Array, path: Array, rows: int, columns: int) -> int:
    """Write the best path into ``path``, last pair first, and return its length."""
    i, j, length = rows - 1, columns - 1, 0
    if table[i, j] == np.inf:
        return 0
    while j >= 0:
        path[length, 0], path[length, 1] = i, j
        length += 1
        if i == 0:
            j -= 1
            continue
        i -= 1
        best = max(j - 1, 0)  # A tie goes to the plain step.
        for other in (j, max(j - 2, 0)):
            if table[i, other] < table[i, best]:
                best = other
        j = best
    return length


def elastic_distances(queries: ArrayLike, prototypes: ArrayLike) -> Array:
    """The elastic distance from every query to every prototype.

    Costs are squared Euclidean distances, summed in single precision. Both ends are pinned, and
    the total is divided by the query's length ``n``. No path exists if a prototype has more than
    ``2 n - 1`` points, and the distance is then infinite. Lesson: 03-elastic-matching.

    Parameters
    ----------
    queries
        The shape is (q, n, d): q sequences of n points with d features.
    prototypes
        The shape is (p, m, d).

    Returns
    -------
    An array of the shape (q, p).

    Examples
    --------
    >>> elastic_distances([[[0], [1]]], [[[0], [5], [3]]])
    array([[2.]])
    """
    asked, known = finite_array("queries", queries, 3), finite_array("prototypes", prototypes, 3)
    (count, n, features), m = asked.shape, known.shape[1]
    if features != known.shape[2]:
        raise InkError(f"queries have {features} features, but prototypes have {known.shape[2]}")
    if not (n and m and features):
        raise InkError("a sequence is empty: each needs a point, and each point a feature")
    if not count or not len(known) or m > 2 * n - 1:
        return np.full((count, len(known)), np.inf)

    # Single precision is enough once the values lie around zero, at a moderate scale.
    exponent = np.frexp(max(asked.max(), -asked.min(), known.max(), -known.min()))[1]
    if abs(exponent) > 20:
        asked, known = np.ldexp(asked, -exponent), np.ldexp(known, -exponent)
    centre = np.median(known[:64], axis=(0, 1))
    narrow, blocks = (asked - centre).astype(np.float32), interleave(known, centre)

    distances = np.empty((count, len(known)))

    def fill(part: slice) -> None:
        distances[part] = block_distances(narrow[part], blocks)[:, : len(known)]

    in_chunks(fill, count, int(np.clip(2e9 // (len(blocks) * LANES * n * m), 1, 32)))
    with np.errstate(over="ignore"):
        return np.ldexp(distances, 2 * exponent) if abs(exponent) > 20 else distances
