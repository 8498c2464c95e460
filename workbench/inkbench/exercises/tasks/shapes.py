"""Lessons 4, 8 and 9: elements, strangeness, and features."""

from itertools import combinations, pairwise

import numpy as np
from numpy.random import Generator

from inkbench._support.arrays import Array
from inkbench.exercises.task import task


def _points(rng: Generator, count: int) -> Array:
    return rng.integers(0, 20, (count, 2)).astype(float)


def _bend(piece: Array) -> float:
    z = piece @ (1, 1j)
    aside = ((z - z[0]) * np.exp(-1j * np.angle(z[-1] - z[0]))).imag
    return float(aside[np.abs(aside).argmax()] / max(np.abs(np.diff(z)).sum(), 1e-12))


def _piece(rng: Generator, size: int) -> tuple[Array] | None:
    ends = _points(rng, 2)
    piece = np.linspace(ends[0], ends[1], 2 + size // 2).round(1)
    piece[1:-1] += rng.integers(-2, 3, piece[1:-1].shape)
    unclear = (ends[0] == ends[1]).all() or not np.isclose(_bend(piece), -_bend(piece[::-1]))
    return None if unclear or np.isclose(abs(_bend(piece)), 0.08) else (piece,)


def _class(rng: Generator, size: int) -> tuple[Array]:
    return (rng.integers(0, 10, (size + 4, 2 * (1 + size // 3))) / rng.choice([1, 1, 200]),)


def _with_reach(rng: Generator, size: int) -> tuple[Array, int] | None:
    case = _points(rng, size + 2), int(rng.integers(1, (size + 1) // 2 + 1))
    # An arm of no length has no angle, and at 0 and 180 degrees arccos is inexact.
    return case if (angles.reference(*case) % 180).all() else None


def _side(a: Array, b: Array, p: Array) -> float:
    return float((b - a)[0] * (p - a)[1] - (b - a)[1] * (p - a)[0])


@task(_piece, "y grows downward, so north is -y. Divide the greatest aside by the length walked.")
def element(piece: Array) -> int:
    direction = round(-np.angle((piece[-1] - piece[0]) @ (1, 1j)) / (np.pi / 4)) % 8
    return 3 * direction + (1 if _bend(piece) > 0.08 else 2 if _bend(piece) < -0.08 else 0)


@task(_class, "A sample is not its own neighbour. A point is two columns. Mind the floor of 0.05.")
def strange(vectors: Array) -> Array:
    apart = np.sqrt(2 * np.square(vectors[:, None] - vectors).mean(axis=2))
    third = np.sort(apart, axis=1)[:, 3]
    return third / max(np.median(third), 0.05)


@task(_with_reach, "Both arms start at the point itself. A straight line has 180 degrees.")
def angles(points: Array, reach: int) -> Array:
    z = points @ (1, 1j)
    back, ahead = z[: -2 * reach] - z[reach:-reach], z[2 * reach :] - z[reach:-reach]
    return np.abs(np.angle(ahead * back.conj(), deg=True))


@task(
    lambda rng, size: (_points(rng, size + 3),),
    "Each segment must have the other's ends strictly on opposite sides. Count a pair once.",
)
def crossings(points: Array) -> int:
    return sum(
        _side(a, b, c) * _side(a, b, d) < 0 and _side(c, d, a) * _side(c, d, b) < 0
        for (a, b), (c, d) in combinations(pairwise(points), 2)
    )
