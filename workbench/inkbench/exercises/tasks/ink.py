"""Lessons 1 and 2: ink, and its preprocessing."""

from typing import Any

import numpy as np
from numpy.random import Generator

from inkbench._support.arrays import Array
from inkbench.exercises.task import task
from inkbench.ink import Ink


def _stroke(rng: Generator, points: int) -> Array:
    return rng.integers(0, 10, (points, 2)).astype(float)


def _ink(rng: Generator, size: int) -> tuple[Ink]:
    return (Ink([_stroke(rng, int(rng.integers(1, size + 2))) for _ in range(1 + size // 2)]),)


def _with_a_line(rng: Generator, size: int) -> tuple[Ink] | None:
    (ink,) = _ink(rng, size)
    return (ink,) if any(len(stroke) > 1 for stroke in ink.strokes) else None


def _scores(rng: Generator, size: int) -> tuple[Array, float]:
    far = 1000 * rng.integers(-1, 2) * (size > 4)
    return far + rng.integers(-5, 1, size + 1).astype(float), float(rng.choice([0.5, 1, 2]))


def _to_resample(rng: Generator, size: int) -> tuple[Array, int]:
    points = _stroke(rng, size + 1)
    if size > 3:  # A pen that rests.
        points[2] = points[1]
    return points, int(rng.integers(2, size + 4))


def _to_smooth(rng: Generator, size: int) -> tuple[Array, Array]:
    return _stroke(rng, size + 1), rng.integers(1, 5, 3).astype(float)


@task(_ink, "Add up the distances between neighbouring points, within each stroke.")
def length(ink: Ink) -> float:
    return float(sum(walked.reference(stroke)[-1] for stroke in ink.strokes))


@task(_scores, "Subtract the best score first, so that the exponentials cannot overflow or vanish.")
def probabilities(scores: Array, temperature: float) -> Array:
    return np.exp(scores / temperature - np.logaddexp.reduce(scores / temperature))


@task(_with_a_line, "Keep the strokes for which len(stroke) is more than 1.")
def without_dots(ink: Ink) -> Any:
    return Ink([stroke for stroke in ink.strokes if len(stroke) > 1])


@task(_to_smooth, "Read the old points, not those that you have moved. The two ends stay.")
def smooth(points: Array, weights: Array) -> Array:
    moved = points.astype(float)
    for i in range(1, len(points) - 1):
        moved[i] = np.average(points[i - 1 : i + 2], axis=0, weights=weights)
    return moved


@task(lambda rng, size: (_stroke(rng, size + 1),), "There is a distance for each point, from 0 on.")
def walked(points: Array) -> Array:
    return np.abs(np.diff(points @ (1, 1j), prepend=points[0] @ (1, 1j))).cumsum()


@task(_to_resample, "n points make n - 1 equal steps of distance walked. Both ends are kept.")
def resample(points: Array, n: int) -> Array:
    s = walked.reference(points)
    places = np.interp(np.linspace(0, s[-1], n), s, points @ (1, 1j))
    return np.column_stack([places.real, places.imag])
