"""The fast form of elastic matching: one query against 32 prototypes at a time.

A cell needs only the row above it, never its left neighbour. So with the prototypes of a block
interleaved, a row of all 32 tables is one flat loop, which the compiler turns into vector code.
"""

import numpy as np
from numba import uint64

from inkbench._support.arrays import Array
from inkbench._support.kernels import fast_kernel, kernel

LANES = 32
# Stands for infinity, which a fast kernel must not meet.
_UNREACHABLE = np.float32(1e30)


def interleave(
    prototypes: Array, centre: Array | None = None, chosen: Array | None = None
) -> Array:
    """Blocks in which ``[block, feature, j * LANES + lane]`` is point ``j`` of one prototype."""
    count, points, features = prototypes.shape
    chosen = np.arange(count) if chosen is None else chosen
    blocks = _aligned_zeros(-(-len(chosen) // LANES), features, points * LANES)
    _interleave(prototypes, np.zeros(features) if centre is None else centre, chosen, blocks)
    return blocks


def block_distances(queries: Array, blocks: Array) -> Array:
    """Distances from float32 queries to every lane of every block, spare lanes included."""
    rows = _aligned_zeros(2, blocks.shape[2] + 4 * LANES)
    # A tuple's length is part of its type, so the loop over features is unrolled.
    return _block_distances(queries, blocks, rows[0], rows[1], (0,) * queries.shape[2])


def _aligned_zeros(*shape: int) -> Array:
    """Start on a cache line, so that no vector straddles two."""
    size = int(np.prod(shape))
    spare = np.zeros(size + 16, dtype=np.float32)
    start = -spare.ctypes.data % 64 // 4
    return spare[start : start + size].reshape(shape)


@kernel
def _interleave(prototypes: Array, centre: Array, chosen: Array, blocks: Array) -> None:
    for place in range(len(chosen)):
        block, lane, prototype = blocks[place // LANES], place % LANES, prototypes[chosen[place]]
        for k in range(prototype.shape[1]):
            for j in range(prototype.shape[0]):
                block[k, j * LANES + lane] = prototype[j, k] - centre[k]


@fast_kernel
def _block_distances(
    queries: Array, blocks: Array, above: Array, row: Array, features: tuple[int, ...]
) -> Array:
    n, m = queries.shape[1], blocks.shape[2] // LANES
    distances = np.empty((len(queries), len(blocks) * LANES), dtype=np.float32)
    # Column j of a row starts at (j + 2) * LANES: the two before it are never reached.
    # Unsigned indices spare the check for negative ones, which would prevent vector code.
    one, two = uint64(LANES), uint64(2 * LANES)
    for b in range(len(blocks)):
        block = blocks[b]  # It stays in the cache while all the queries pass.
        for q in range(len(queries)):
            for x in range(len(row)):
                above[x] = row[x] = _UNREACHABLE
            for x in range(2 * LANES, 3 * LANES):
                above[x] = 0
            for i in range(n):
                point = queries[q, i]
                # Only these columns can lie on a path between the pinned ends.
                first, last = max(0, m - 1 - 2 * (n - 1 - i)), min(m - 1, 2 * i)
                for x in range(uint64(first * LANES), uint64((last + 1) * LANES)):
                    cell = min(above[x + two], above[x + one], above[x])
                    for k in range(len(features)):
                        difference = point[k] - block[k, x]
                        cell += difference * difference
                    row[x + two] = cell
                above, row = row, above
            for lane in range(LANES):
                distances[q, b * LANES + lane] = above[(m + 1) * LANES + lane] / n
    return distances
