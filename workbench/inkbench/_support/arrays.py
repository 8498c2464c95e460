"""Array types and the check that stands before every compiled kernel."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from inkbench.errors import InkError

Array: TypeAlias = NDArray[Any]


def finite_array(name: str, values: ArrayLike, ndim: int, dtype: DTypeLike = np.float64) -> Array:
    """Return ``values`` as a contiguous finite array of ``ndim`` axes, or raise `InkError`."""
    try:
        if np.iscomplexobj(values):
            raise TypeError("complex numbers")
        with np.errstate(over="ignore"):
            array = np.asarray(values, dtype=dtype, order="C")
    except (TypeError, ValueError, OverflowError) as error:
        raise InkError(f"{name} must be a rectangular array of real numbers") from error
    if array.ndim != ndim:
        raise InkError(f"{name} must have {ndim} axes, not the shape {array.shape}")
    if not np.isfinite(array).all():
        raise InkError(f"{name} holds NaN or a value that is infinite as {array.dtype}")
    return array


def offsets_of(counts: ArrayLike) -> Array:
    """Where each run starts in a flat array, and last where the final run ends."""
    return np.concatenate(([0], np.cumsum(counts, dtype=np.int64)))


def softmax(scores: Array) -> Array:
    """Probabilities along the last axis, in proportion to ``exp(scores)``."""
    weights = np.exp(scores - scores.max(axis=-1, keepdims=True))
    return weights / weights.sum(axis=-1, keepdims=True)


def normalized(counts: Array, otherwise: Array | float) -> Array:
    """Rows scaled to sum to 1; a row of zeros is taken from ``otherwise``."""
    totals = counts.sum(axis=-1, keepdims=True)
    return np.where(totals > 0, counts / np.where(totals > 0, totals, 1), otherwise)
