"""The kernels that put vectors into the cells of a codebook."""

import math

import numpy as np

from inkbench._support.arrays import Array
from inkbench._support.kernels import fast_kernel, kernel

# Vectors are taken a block at a time and turned on their side, so that the innermost loops run
# over vectors and become vector instructions, however few the features are.
_BLOCK = 256


@fast_kernel
def nearest_codes(rows: Array, codes: Array) -> Array:
    """For each row, the index of the nearest code; the first, if several are as near."""
    nearest = np.empty(len(rows), dtype=np.int32)
    block = np.empty((rows.shape[1], _BLOCK))
    away, least, best = np.empty(_BLOCK), np.empty(_BLOCK), np.empty(_BLOCK, dtype=np.int64)
    for first in range(0, len(rows), _BLOCK):
        count = min(_BLOCK, len(rows) - first)
        for n in range(count):
            away[n], least[n], best[n] = 0.0, 1e300, 0
            for feature in range(len(block)):
                block[feature, n] = rows[first + n, feature]
        for code in range(len(codes)):
            for feature in range(len(block)):
                centre = codes[code, feature]
                for n in range(count):
                    away[n] += (block[feature, n] - centre) ** 2
            for n in range(count):
                best[n] = code if away[n] < least[n] else best[n]
                least[n], away[n] = min(away[n], least[n]), 0.0
        for n in range(count):
            nearest[first + n] = best[n]
    return nearest


@kernel
def sum_cells(rows: Array, codes: Array, nearest: Array) -> tuple[Array, Array, Array]:
    """For each cell: its count, and the sums of its offsets from the code and of their squares."""
    counts = np.zeros(len(codes), dtype=np.int64)
    sums, squares = np.zeros(codes.shape), np.zeros(codes.shape)
    for n in range(len(rows)):
        code = nearest[n]
        counts[code] += 1
        for feature in range(rows.shape[1]):
            offset = rows[n, feature] - codes[code, feature]
            sums[code, feature] += offset
            squares[code, feature] += offset * offset
    return counts, sums, squares


@fast_kernel
def likeliest_gaussians(
    rows: Array, means: Array, precisions: Array, log_peaks: Array, near: int
) -> tuple[Array, Array, Array]:
    """For each row: its ``near`` likeliest Gaussians, their shares, and the log of their sum.

    ``means`` and ``precisions`` have one row for each feature and one column for each Gaussian.
    """
    codes = np.zeros((len(rows), near), dtype=np.int32)
    shares, log_sums = np.empty((len(rows), near), dtype=np.float32), np.empty(len(rows))
    density, top = np.empty(len(log_peaks)), np.empty(near)
    for n in range(len(rows)):
        for code in range(len(density)):
            density[code] = log_peaks[code]
        for feature in range(len(means)):
            value = rows[n, feature]
            for code in range(len(density)):
                offset = value - means[feature, code]
                density[code] -= 0.5 * offset * offset * precisions[feature, code]

        for k in range(near):
            top[k] = -1e300
        for code in range(len(density)):
            if density[code] > top[near - 1]:
                k = near - 1
                while k > 0 and density[code] > top[k - 1]:
                    top[k], codes[n, k] = top[k - 1], codes[n, k - 1]
                    k -= 1
                top[k], codes[n, k] = density[code], code

        total = 0.0
        for k in range(near):
            total += math.exp(top[k] - top[0])
        for k in range(near):
            shares[n, k] = math.exp(top[k] - top[0]) / total
        log_sums[n] = top[0] + math.log(total)
    return codes, shares, log_sums
