"""The fast form of elastic matching: one query against sixteen prototypes at a time.

Each prototype of a *block* has a lane, so one pass of the recurrence fills all their tables. A
cell needs only the row above it, and so one row is all that is kept.
"""

import numpy as np

from inkbench._support.arrays import Array
from inkbench._support.kernels import inlined, kernel
from inkbench._support.lanes import LANES, aligned_zeros, few, get, least, put

# Stands for infinity, and stays finite when costs are added to it.
UNREACHABLE = np.float32(1e30)


def interleave(
    prototypes: Array, centre: Array | None = None, chosen: Array | None = None
) -> Array:
    """Blocks in which ``[block, j, feature, lane]`` is point ``j`` of one prototype."""
    count, points, features = prototypes.shape
    chosen = np.arange(count) if chosen is None else chosen
    blocks = aligned_zeros(-(-len(chosen) // LANES), points, features)
    _interleave(prototypes, np.zeros(features) if centre is None else centre, chosen, blocks)
    return blocks


def block_distances(queries: Array, blocks: Array) -> Array:
    """Distances from float32 queries to every lane of every block, spare lanes included."""
    # A tuple's length is part of its type, so the loop over features is unrolled.
    features = (0,) * queries.shape[2]
    row = aligned_zeros(blocks.shape[1] + 2)
    return _block_distances(np.ascontiguousarray(queries), blocks, row, features)


@kernel
def _interleave(prototypes: Array, centre: Array, chosen: Array, blocks: Array) -> None:
    for place in range(len(chosen)):
        block, lane, prototype = blocks[place // LANES], place % LANES, prototypes[chosen[place]]
        for j in range(prototype.shape[0]):
            for k in range(prototype.shape[1]):
                block[j, k, lane] = prototype[j, k] - centre[k]


@kernel
def _block_distances(queries: Array, blocks: Array, row: Array, features: tuple[int, ...]) -> Array:
    n, m = queries.shape[1], blocks.shape[1]
    distances = np.empty((len(queries), len(blocks), LANES), dtype=np.float32)
    for b in range(len(blocks)):  # A block stays in the cache while all the queries pass.
        for q in range(len(queries)):
            query = queries[q]
            start_row(row)
            for i in range(n):
                start, end = columns(i, n, m)
                fill_row(query, i, blocks, b, start, end, row, features)
            put(distances, (q, b), get(row, m + 1) / n)
    return distances.reshape(len(queries), -1)


@inlined
def columns(i: int, n: int, m: int) -> tuple[int, int]:
    """The part of row ``i`` that can lie on a path between the pinned ends."""
    return max(0, m - 1 - 2 * (n - 1 - i)), min(m, 2 * i + 1)


@inlined
def start_row(row: Array) -> None:
    """Column j is kept at j + 2, after two that are never reached."""
    for j in range(len(row)):
        put(row, j, 0 if j == 2 else UNREACHABLE)


@inlined
def fill_row(
    query: Array, i: int, blocks: Array, b: int, start: int, end: int, row: Array,
    features: tuple[int, ...],
) -> None:  # fmt: skip
    """Replace row ``i - 1`` of a block's tables with row ``i``."""
    skip, step, point = get(row, start), get(row, start + 1), few(query, i, features)
    for j in range(start, end):
        stay = get(row, j + 2)
        cell = least(stay, least(step, skip))
        for k in range(len(features)):
            difference = get(blocks, (b, j, k)) - point[k]
            cell += difference * difference
        put(row, j + 2, cell)
        skip, step = step, stay
