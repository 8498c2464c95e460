"""Samples as vectors: which are alike, which are strange, and a map of them all."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from inkbench._support.arrays import Array
from inkbench._support.progress import progress
from inkbench.batch import as_inks
from inkbench.errors import InkError, check_count
from inkbench.preprocess import NormalizeSize, Pipeline, path_features

POINTS = 16
# A smaller class has no "usual" to be far from.
SMALLEST_CLASS = 5
_NEIGHBOURS = 3
_REFERENCES = 1500
_CHUNK = 4096


def shape_vectors(inks: Any) -> Array:
    """For each ink, x and y of 16 points spread along its path, once it is scaled to a unit box.

    Nothing is cleaned first, so a fault in the ink shows in its vector.
    Lesson: 08-exploring-a-corpus
    """
    inks, scale = as_inks(inks), Pipeline([NormalizeSize()])
    vectors = np.empty((len(inks), 2 * POINTS))
    for start in progress(range(0, len(inks), _CHUNK), "Measuring shapes"):
        chunk = scale.transform(inks[start : start + _CHUNK])
        vectors[start : start + _CHUNK] = path_features(chunk, POINTS)[..., :2].reshape(
            -1, 2 * POINTS
        )
    return vectors


def strangeness(vectors: Array, labels: Sequence[str | None]) -> Array:
    """How far each sample lies from its class, as a multiple of what is usual in that class.

    The distance is that to the third nearest sample of the class, so that a second way of writing
    a symbol is not strange once a few people use it. It is divided by the class's median distance.
    A sample without a label, or in a class of fewer than 5, gets 0. Lesson: 08-exploring-a-corpus
    """
    if len(vectors) != len(labels):
        raise InkError(f"there are {len(vectors)} vectors but {len(labels)} labels")
    classes: dict[str | None, list[int]] = {}
    for index, label in enumerate(labels):
        classes.setdefault(label, []).append(index)
    scores = np.zeros(len(labels))
    for label, members in progress(classes.items(), "Comparing within classes"):
        if label is not None and len(members) >= SMALLEST_CLASS:
            distances = _to_neighbours(vectors[members])
            # Bars and dots are all alike; the floor keeps a slight tilt from seeming strange.
            scores[members] = distances / max(np.median(distances), 0.05)
    return scores


def shape_map(vectors: Array) -> Array:
    """Two coordinates for each vector: along the two directions in which the vectors vary most.

    These are their first principal components. Lesson: 08-exploring-a-corpus
    """
    if not len(vectors):
        return np.empty((0, 2))
    centred = vectors - vectors.mean(axis=0, dtype=np.float64)
    if centred.shape[1] == 1:
        return np.pad(centred, ((0, 0), (0, 1)))
    axes = np.linalg.eigh(centred.T @ centred).eigenvectors[:, :-3:-1]
    # An eigenvector's sign is arbitrary; fixing it keeps the map from flipping between computers.
    return centred @ (axes * np.sign(axes[np.abs(axes).argmax(axis=0), (0, 1)]))


def spread(count: int, most: int) -> Array:
    """Up to ``most`` indices below ``count``, the same every time, in order."""
    chosen = np.random.default_rng(0).permutation(count)[: check_count("most", most)]
    return np.sort(chosen)


def _to_neighbours(vectors: Array) -> Array:
    """The root mean square distance between the points of each sample and of its neighbour."""
    chosen = spread(len(vectors), _REFERENCES)
    references, distances = vectors[chosen], np.empty(len(vectors))
    for start in range(0, len(vectors), _CHUNK):
        chunk = vectors[start : start + _CHUNK]
        squares = (
            (chunk**2).sum(axis=1)[:, None] + (references**2).sum(axis=1) - 2 * chunk @ references.T
        )
        squares[np.arange(start, start + len(chunk))[:, None] == chosen] = np.inf
        distances[start : start + _CHUNK] = np.partition(squares, _NEIGHBOURS - 1)[
            :, _NEIGHBOURS - 1
        ]
    return np.sqrt(np.maximum(distances, 0) / POINTS)
