"""Vector quantisation by the method of Linde, Buzo and Gray."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from inkbench._support.arrays import Array, finite_array
from inkbench._support.kernels import in_chunks
from inkbench._support.progress import progress
from inkbench._support.storable import storable
from inkbench.errors import InkError, check_choice, check_count, check_number
from inkbench.vq.cells import nearest_codes, sum_cells

_CHUNK = 32_768
# Squares of differences must stay finite, however many are added up.
_LARGEST = 1e100


@storable("hmm/codebook-step")
@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Step:
    """A codebook at one moment of its training. Lesson: 05-vector-quantisation.

    Attributes
    ----------
    vectors
        One row for each code.
    counts
        How many training vectors lie in each code's cell.
    distortion
        The mean squared distance from a training vector to its code.
    iteration
        0 just after a split, then the number of moves to the centroids since.
    """

    vectors: Array
    counts: Array
    distortion: float
    iteration: int

    def encode(self, vectors: ArrayLike) -> Array:
        """The nearest code to each row. Lesson: 05-vector-quantisation."""
        rows = _checked(vectors)
        if rows.shape[1] != self.vectors.shape[1]:
            raise InkError(f"vectors must have {self.vectors.shape[1]} columns, as the codes do")
        parts = in_chunks(lambda part: nearest_codes(rows[part], self.vectors), len(rows), _CHUNK)
        return np.concatenate(parts)

    def __len__(self) -> int:
        return len(self.vectors)

    def __repr__(self) -> str:
        return f"{type(self).__name__}({len(self)} codes, distortion {self.distortion:.4g})"


@storable("hmm/codebook")
@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Codebook(Step):
    """The last `Step` of `lbg`, and how it was reached. Lesson: 05-vector-quantisation.

    Attributes
    ----------
    variances
        For each code and feature, the variance of the training vectors in its cell.
    steps
        Every split and every iteration, from the single mean to this codebook.
    """

    variances: Array
    steps: tuple[Step, ...]


class _Cells(NamedTuple):
    counts: Array
    centroids: Array
    variances: Array
    distortion: float

    @property
    def errors(self) -> Array:
        return self.counts * self.variances.sum(axis=1)


def lbg(
    vectors: ArrayLike,
    size: int,
    *,
    epsilon: float = 0.001,
    split: str = "widest",
    tolerance: float = 0.0003,
    iterations: int = 100,
) -> Codebook:
    """Grow a codebook from the mean by splitting codes and moving them to their centroids.

    The codebook doubles at each split; the last split takes only the worst cells if ``size``
    is no power of two. A code whose cell empties moves into the worst cell. The result has fewer
    than ``size`` codes only if there are fewer distinct vectors. Lesson: 05-vector-quantisation.

    Parameters
    ----------
    vectors
        One row for each vector, or a plain list of numbers.
    epsilon
        The size of a split.
    split
        ``"scale"`` multiplies a code by 1 + epsilon and 1 - epsilon (Xie, 2007). ``"widest"``
        moves it both ways along the feature in which its cell is widest.
    tolerance
        Iteration stops when the distortion falls by less than this share. Xie uses epsilon.
    iterations
        The most that follow one split.

    Examples
    --------
    >>> lbg([1, 2, 3, 4], 2).vectors.tolist()
    [[3.5], [1.5]]
    """
    rows = _checked(vectors)
    check_count("size", size, 1, 65_536)
    check_count("iterations", iterations)
    check_number("epsilon", epsilon, 1e-9, 0.5)
    check_number("tolerance", tolerance, 0, 1)
    check_choice("split", split, ("widest", "scale"))
    steps: list[Step] = []

    def record(codes: Array, iteration: int) -> _Cells:
        cells = _cells(rows, codes)
        steps.append(
            Step(
                vectors=codes, counts=cells.counts, distortion=cells.distortion, iteration=iteration
            )
        )
        return cells

    cells = record(_cells(rows, rows[:1]).centroids, 0)
    for level in progress(range(int(size - 1).bit_length()), "Growing the codebook"):
        wanted = min(2 ** (level + 1), size)
        if not cells.errors.any():
            break
        cells = record(_split(cells, wanted, epsilon, split), 0)
        for iteration in range(1, iterations + 1):
            before = cells.distortion
            cells = record(_split(cells, wanted, epsilon, "widest"), iteration)
            complete = np.count_nonzero(cells.counts) == wanted or not cells.errors.any()
            if complete and before - cells.distortion <= tolerance * before:
                break
    return Codebook(**vars(steps[-1]), variances=cells.variances, steps=tuple(steps))


def _split(cells: _Cells, wanted: int, epsilon: float, method: str) -> Array:
    """The centroids of the cells in use, the worst split in two to make up ``wanted`` codes."""
    used = cells.counts > 0
    codes, variances, errors = cells.centroids[used], cells.variances[used], cells.errors[used]
    worst = np.argsort(-errors, kind="stable")[: wanted - len(codes)]
    worst = np.sort(worst[errors[worst] > 0])
    widest = np.eye(codes.shape[1])[variances[worst].argmax(axis=1)]
    nudges = epsilon * widest * np.sqrt(variances[worst])
    if method == "scale":  # Scaling cannot split the zero vector.
        nudges = np.where(codes[worst].any(axis=1, keepdims=True), epsilon * codes[worst], nudges)
    twins = codes[worst] - nudges
    codes[worst] += nudges
    return np.vstack([codes, twins])


def _cells(rows: Array, codes: Array) -> _Cells:
    def measure(part: slice) -> tuple[Array, Array, Array]:
        return sum_cells(rows[part], codes, nearest_codes(rows[part], codes))

    parts = in_chunks(measure, len(rows), _CHUNK)
    counts, sums, squares = (np.sum(values, axis=0) for values in zip(*parts, strict=True))
    shifts, spreads = (total / np.maximum(counts, 1)[:, None] for total in (sums, squares))
    variances = spreads - shifts**2
    # What is left of equal vectors after rounding is no reason to split their cell.
    variances[variances <= 1e-9 * spreads + (1e-12 * codes) ** 2] = 0
    return _Cells(counts, codes + shifts, variances, float(squares.sum() / len(rows)))


def _checked(vectors: ArrayLike) -> Array:
    try:
        rows = finite_array("vectors", vectors, 1)[:, None].copy()
    except InkError:
        rows = finite_array("vectors", vectors, 2)
    if not rows.size:
        raise InkError("vectors is empty")
    if max(rows.max(), -rows.min()) > _LARGEST:
        raise InkError(f"vectors holds a value beyond {_LARGEST:g}")
    return rows if rows.flags.writeable else rows.copy()
