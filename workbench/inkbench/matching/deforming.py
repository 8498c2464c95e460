"""One stroke deformed towards another (Revow, Williams and Hinton, 1996; MacLean, 2007).

Each model point is the centre of a round Gaussian. A step of expectation and maximisation moves
it to the mean of the ink points, weighted by its share in generating each. A step has three costs:

fit
    how improbable the ink is under the model;
deformation
    how improbable the moved model is under the model before it;
white space
    how unevenly the model's points share the ink. Those that explain none cost most.

The Gaussians' constant factor is left out, so that no cost is negative.
"""

import math

import numpy as np

from inkbench._support.arrays import Array
from inkbench._support.kernels import fast_kernel

ENERGIES = ("fit", "deformation", "white space")
# A point with less than this share of the ink stays put, and costs as if it had this much.
_LEAST_SHARE = 1e-6
# A Gaussian this far behind the nearest, in its exponent, adds nothing that shows.
_NEGLIGIBLE = 16.0


def points_after(points: int, steps: int, subdivide: bool) -> int:
    """How many points a stroke has at the last of ``steps`` steps."""
    return (points - 1) * 2 ** (steps - 1) + 1 if subdivide else points


@fast_kernel
def deform_pairs(
    strokes: Array, models: Array, pairs: Array, variance: float, tolerance: float,
    subdivide: bool, weights: Array, energies: Array, shapes: Array,
) -> tuple[Array, int]:  # fmt: skip
    """The mean cost of a step for each pair of an index in ``strokes`` and one in ``models``.

    For the last pair, ``energies[k]`` gets the weighted costs of step ``k`` and ``shapes[k]`` the
    model after it; the number of its steps is returned too.
    """
    costs, room, steps = np.empty(len(pairs)), shapes.shape[1], 0
    ink, model = np.empty((room, 2)), np.empty((room, 2))
    sums, shares = np.empty((room, 3)), np.empty(room)
    for pair in range(len(pairs)):
        n, spread, total, previous = strokes.shape[1], variance, 0.0, 0.0
        for j in range(n):
            for axis in range(2):
                ink[j, axis] = strokes[pairs[pair, 0], j, axis]
                model[j, axis] = models[pairs[pair, 1], j, axis]
        for step in range(len(energies)):
            moved, white_space = shapes[step], 0.0
            fit = _generate(ink, model, n, spread, shares, sums)
            for j in range(n):
                white_space -= math.log(max(sums[j, 2], _LEAST_SHARE)) / n
                for axis in range(2):
                    pulled = sums[j, 2] > _LEAST_SHARE
                    moved[j, axis] = sums[j, axis] / sums[j, 2] if pulled else model[j, axis]
            energies[step, 0] = weights[0] * fit
            energies[step, 1] = weights[1] * _generate(moved, model, n, spread, shares, sums)
            energies[step, 2] = weights[2] * white_space
            cost, steps = energies[step, 0] + energies[step, 1] + energies[step, 2], step + 1
            total += cost
            if abs(cost - previous) < tolerance or steps == len(energies):
                break
            previous, spread = cost, spread / 2
            for j in range(n):
                model[j, 0], model[j, 1] = moved[j, 0], moved[j, 1]
            if subdivide:
                _subdivide(ink, n)
                _subdivide(model, n)
                n = 2 * n - 1
        costs[pair] = total / steps
    return costs, steps


@fast_kernel
def _generate(
    points: Array, model: Array, n: int, variance: float, shares: Array, sums: Array
) -> float:
    """Minus the mean log probability of ``points`` under the model.

    ``sums[j]`` gets model point ``j``'s shares of the points: times x, times y, and alone.
    """
    cost, scale = 0.0, 0.5 / variance
    for j in range(n):
        sums[j, 0] = sums[j, 1] = sums[j, 2] = 0.0
    for i in range(n):
        x, y, nearest, total = points[i, 0], points[i, 1], 1e300, 0.0
        for j in range(n):
            shares[j] = ((x - model[j, 0]) ** 2 + (y - model[j, 1]) ** 2) * scale
            nearest = min(nearest, shares[j])
        # Measured from the nearest Gaussian, the sum cannot underflow.
        for j in range(n):
            behind = shares[j] - nearest
            shares[j] = math.exp(-behind) if behind < _NEGLIGIBLE else 0.0
            total += shares[j]
        cost += nearest - math.log(total / n)
        for j in range(n):
            share = shares[j] / total
            sums[j, 0] += share * x
            sums[j, 1] += share * y
            sums[j, 2] += share
    return cost / n


@fast_kernel
def _subdivide(points: Array, n: int) -> None:
    """Put a point halfway between each two, in place."""
    for j in range(n - 1, 0, -1):
        for axis in range(2):
            here, before = points[j, axis], points[j - 1, axis]
            points[2 * j, axis], points[2 * j - 1, axis] = here, (here + before) / 2
