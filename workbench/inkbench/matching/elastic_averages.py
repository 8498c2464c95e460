"""Fewer templates: each the average of samples that were written alike."""

import warnings

import numpy as np

from inkbench._support.arrays import Array
from inkbench._support.progress import progress

# An average of fewer samples than this would be little more than one person's ink.
_FEWEST_SAMPLES = 3


def average_templates(
    sequences: Array, scales: Array, targets: Array, count: int
) -> tuple[Array, Array, Array]:
    """About ``count`` k-means centres, with the class of each and how many samples it averages.

    A class gets its share by the square root of its size, so that rare symbols keep their variety.
    ``scales`` weighs the features while clustering.
    """
    roots = np.sqrt(np.bincount(targets))
    shares = np.rint(count * roots / roots.sum()).astype(int)
    centres, classes, sizes = [], [], []
    for target in progress(np.unique(targets), "Averaging templates"):
        samples = sequences[targets == target]
        for cluster in _clusters((samples * scales).reshape(len(samples), -1), shares[target]):
            centres.append(samples[cluster].mean(axis=0))
            classes.append(target)
            sizes.append(len(cluster))
    return np.array(centres), np.array(classes, dtype=np.int64), np.array(sizes, dtype=float)


def _clusters(vectors: Array, count: int) -> list[Array]:
    from sklearn.cluster import KMeans
    from sklearn.exceptions import ConvergenceWarning
    from threadpoolctl import threadpool_limits

    count = max(1, min(count, len(vectors) // _FEWEST_SAMPLES))
    # One thread gives one order of summation; repeated samples only make a cluster fewer.
    with (
        threadpool_limits(1),
        warnings.catch_warnings(action="ignore", category=ConvergenceWarning),
    ):
        nearest = KMeans(count, random_state=0, max_iter=30).fit_predict(vectors)
    clusters = [np.flatnonzero(nearest == cluster) for cluster in range(count)]
    return [c for c in clusters if len(c) >= min(_FEWEST_SAMPLES, len(vectors))]
