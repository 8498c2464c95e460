"""Small pieces of geometry that kernels share."""

import math

import numpy as np

from inkbench._support.arrays import Array
from inkbench._support.kernels import kernel


@kernel
def distance(points: Array, a: int, b: int) -> float:
    return math.sqrt((points[b, 0] - points[a, 0]) ** 2 + (points[b, 1] - points[a, 1]) ** 2)


@kernel
def turn(points: Array, a: int, b: int, c: int) -> float:
    """How far the pen turns at ``b`` on its way from ``a`` to ``c``, from 0 to 180 degrees."""
    ux, uy = points[b, 0] - points[a, 0], points[b, 1] - points[a, 1]
    vx, vy = points[c, 0] - points[b, 0], points[c, 1] - points[b, 1]
    return abs(math.degrees(math.atan2(ux * vy - uy * vx, ux * vx + uy * vy)))


@kernel
def arc_lengths(points: Array, offsets: Array) -> Array:
    """For each point, the length of the path from the start of its run."""
    lengths = np.zeros(len(points))
    for run in range(len(offsets) - 1):
        for i in range(offsets[run] + 1, offsets[run + 1]):
            lengths[i] = lengths[i - 1] + distance(points, i - 1, i)
    return lengths
