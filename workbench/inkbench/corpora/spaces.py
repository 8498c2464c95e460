"""Ways to say how alike samples are: by their shapes, or as a model sees them."""

from collections.abc import Callable
from typing import Any

import numpy as np

from inkbench._support.arrays import Array
from inkbench._support.blas import one_blas_thread
from inkbench._support.flat_list import taken
from inkbench._support.progress import show_progress
from inkbench.batch import InkBatch, as_inks, batches
from inkbench.corpora.shapes import shape_vectors, spread
from inkbench.errors import InkError, check_count
from inkbench.nets.base import NetRecognizer
from inkbench.recognizer import Recognizer

# Neighbours are found much sooner in this many dimensions, and are nearly the same.
_DIMENSIONS = 48
_FITTED_ON = 2048
_LEAST_PROBABILITY = 1e-6


class Space:
    """A vector for each ink, such that inks which are alike lie near each other.

    With no ``model`` they are `shape_vectors`. With one they are what its first network's last
    layer reads, or, if it has no network, the logarithms of its probabilities. Those are cut to
    48 principal components. Lesson: 08-exploring-a-corpus

    Attributes
    ----------
    vectors
        A row for each ink.
    """

    def __init__(self, inks: Any, model: Recognizer | None = None) -> None:
        inks = as_inks(inks)
        if not len(inks):
            raise InkError("there are no inks to compare")
        self._measure = shape_vectors if model is None else _model_features(model)
        self._axes: Array | None = None
        if model is not None:
            some = self._of(InkBatch.of(taken(inks, spread(len(inks), _FITTED_ON))))
            if some.shape[1] > _DIMENSIONS:
                centred = (some - some.mean(axis=0)).astype(np.float64)
                self._axes = np.linalg.eigh(centred.T @ centred).eigenvectors[:, -_DIMENSIONS:]
        parts = batches(inks, "Measuring samples", 4096 if model is None else 256)
        self.vectors = np.concatenate([self._of(batch) for batch in parts])

    def nearest(self, ink: Any, count: int = 40, among: Array | None = None) -> Array:
        """The indices of the inks most like this one, nearest first.

        ``among`` limits the search to those indices. Lesson: 08-exploring-a-corpus
        """
        check_count("count", count)
        indices = np.arange(len(self.vectors)) if among is None else np.asarray(among, dtype=int)
        away = self.vectors[indices] - self._of(InkBatch.of([ink]))
        return indices[np.argsort(np.einsum("ij,ij->i", away, away), kind="stable")[:count]]

    def _of(self, inks: InkBatch) -> Array:
        with show_progress(lambda items, _: items), one_blas_thread():
            vectors = self._measure(inks)
            return (vectors if self._axes is None else vectors @ self._axes).astype(np.float32)


def _model_features(model: Recognizer) -> Callable[[Any], Array]:
    if not isinstance(model, Recognizer):
        raise InkError(f"expected a trained recognizer, such as load('math'), not {model!r:.60}")
    model._check_fitted()
    net = next((part for part in model.parts() if isinstance(part, NetRecognizer)), None)
    if net is None:
        return lambda inks: np.log(model.predict_proba(inks) + _LEAST_PROBABILITY)

    def last_layer(inks: InkBatch) -> Array:
        ready = net.pipeline_.transform(inks)
        parts = (net.inputs_(ready[start : start + 256]) for start in range(0, len(ready), 256))
        return np.concatenate([net.network_.forward(part)[1].head[-1].read for part in parts])

    return last_layer
