"""Samples of one corpus that are copies of samples of another, though they may be disguised."""

from typing import Any, NamedTuple

import numpy as np

from inkbench._support.arrays import Array
from inkbench._support.progress import progress
from inkbench.batch import InkBatch, batches
from inkbench.corpora.shapes import POINTS

# Distances are root mean squares over the points of two shape vectors, in sizes of the symbol.
_NEAR = 0.01
_TIMES_NEARER = 5
_RIVAL = 5
_LEAST_BEND = 0.02
_FEWEST_POINTS = 6
_CHUNK = 512


class Leak(NamedTuple):
    """The indices of a sample and of its near-duplicate, and how far apart their shapes are."""

    first: int
    second: int
    distance: float


def leaks(first: Array, second: Array, inks: tuple[Any, Any]) -> list[Leak]:
    """For the shape vectors of two corpora: each of the second that copies one of the first.

    Being near is not enough, since simple shapes come near by chance. A copy is also far nearer
    to its original than that is to the other samples around it.
    """
    from scipy.spatial import cKDTree

    originals, suspects = (
        np.flatnonzero(_distinctive(vectors, own))
        for vectors, own in zip((first, second), inks, strict=True)
    )
    if not len(originals):
        return []
    # Many copies of one sample must not pass for a crowd of others around it.
    shapes, rows = np.unique(first[originals].round(6), axis=0, return_index=True)
    tree, scale, found = cKDTree(shapes), np.sqrt(POINTS), []
    for start in progress(range(0, len(suspects), _CHUNK), "Looking for near-duplicates"):
        some = suspects[start : start + _CHUNK]
        distances, nearest = tree.query(second[some], distance_upper_bound=_NEAR * scale)
        for k in np.flatnonzero(np.isfinite(distances)):
            around = tree.query_ball_point(shapes[nearest[k]], _TIMES_NEARER * distances[k])
            if len(around) <= _RIVAL:
                original, distance = originals[rows[nearest[k]]], distances[k] / scale
                found.append(Leak(int(original), int(some[k]), round(float(distance), 5)))
    return sorted(found, key=lambda leak: leak.distance)


def _distinctive(vectors: Array, inks: Any) -> Array:
    """Dots and straight bars have too little shape to tell a copy from a coincidence."""
    points = vectors.reshape(-1, POINTS, 2)
    centred = points - points.mean(axis=1, keepdims=True)
    thinnest = np.linalg.eigvalsh(np.einsum("npi,npj->nij", centred, centred) / POINTS)[:, 0]
    moves = np.concatenate([_moves(batch) for batch in batches(inks, "Counting points")])
    return (thinnest > _LEAST_BEND**2) & (moves >= _FEWEST_POINTS)


def _moves(batch: InkBatch) -> Array:
    moved = np.append(True, (batch.points[1:] != batch.points[:-1]).any(axis=1))
    moved[batch.point_offsets[:-1]] = True
    return np.add.reduceat(moved, batch.point_offsets[:-1])
