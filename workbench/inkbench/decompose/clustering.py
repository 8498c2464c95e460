"""Clusters by repeated bisection, which needs no seed and chooses their number."""

from typing import NamedTuple

import numpy as np

from inkbench._support.arrays import Array
from inkbench._support.blas import one_blas_thread


class _Cut(NamedTuple):
    gain: float
    halves: tuple[Array, ...]


@one_blas_thread()
def bisect(
    vectors: Array, *, most: int, smallest: int, apart: float = 0.0, gain: float = 0.0
) -> Array:
    """A cluster number for each vector; 0 is the largest cluster.

    The cut that removes the most squared error is made first. Both halves of a cut must have
    ``smallest`` members and centres ``apart`` from each other, and it must remove ``gain``.
    """

    def best_cut(members: Array) -> _Cut:
        if most == 1 or len(members) < 2 * smallest:
            return _Cut(0.0, (members,))
        sides = _halve(vectors[members])
        halves = members[sides], members[~sides]
        if min(map(len, halves)) < smallest:
            return _Cut(0.0, (members,))
        square = float(((vectors[halves[0]].mean(0) - vectors[halves[1]].mean(0)) ** 2).sum())
        removed = square * len(halves[0]) * len(halves[1]) / len(members)
        return _Cut(removed if square >= apart**2 and removed >= gain else 0.0, halves)

    cuts = [best_cut(np.arange(len(vectors)))]
    while len(cuts) < most:
        best = int(np.argmax([cut.gain for cut in cuts]))
        if cuts[best].gain <= 1e-12:
            break
        cuts[best : best + 1] = map(best_cut, cuts[best].halves)

    clusters = np.empty(len(vectors), dtype=np.int64)
    for number, cut in enumerate(cuts):
        clusters[np.concatenate(cut.halves)] = number
    clusters = _settle(vectors, clusters, smallest)
    return np.argsort(np.argsort(-np.bincount(clusters), kind="stable"))[clusters]


def _halve(vectors: Array) -> Array:
    """Two means, started either side of the direction of greatest spread."""
    centred = vectors - vectors.mean(axis=0)
    axis = centred[np.einsum("ij,ij->i", centred, centred).argmax()]
    for _ in range(8):
        axis = (centred @ (axis / max(float(np.linalg.norm(axis)), 1e-12))) @ centred
    return _settle(centred, (centred @ axis > 0).astype(np.int64), 1) == 0


def _settle(vectors: Array, clusters: Array, smallest: int) -> Array:
    """Move vectors to their nearest centres, for as long as no cluster gets too small."""
    clusters = np.unique(clusters, return_inverse=True)[1]
    numbers = np.arange(clusters.max() + 1)
    for _ in range(10):
        members = (clusters == numbers[:, None]).astype(vectors.dtype)
        centres = members @ vectors / members.sum(axis=1, keepdims=True)
        nearest = ((centres**2).sum(axis=1) - 2 * vectors @ centres.T).argmin(axis=1)
        sizes = np.bincount(nearest, minlength=len(numbers))
        if sizes.min() < smallest or np.array_equal(nearest, clusters):
            break
        clusters = nearest
    return clusters
