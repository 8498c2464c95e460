"""Baum-Welch on many sequences, and the emissions that it starts from."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from inkbench._support.arrays import Array, normalized
from inkbench._support.kernels import in_chunks
from inkbench.errors import InkError, check_choice, check_count, check_number
from inkbench.hmm.expectation import Counts, expected_counts
from inkbench.hmm.model import HMM, as_soft_codes, whole_codes
from inkbench.vq.soft_codes import SoftCodes

STARTS = ("uniform", "random", "gaussian", "counts")
# How many frames one call of the kernel gets, which bounds the wait for an interrupt.
_FRAMES = 65_536


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Training:
    """The record of `baum_welch`. Lesson: 06-hidden-markov-models.

    Attributes
    ----------
    models
        The model at the start, and after each iteration.
    log_likelihoods
        For each of ``models``, the log probability of all the sequences.
    counts
        The expected ``starts``, ``transitions`` and ``emissions`` under the last model.
    converged
        Whether it stopped because the gain fell below the tolerance.
    """

    models: tuple[HMM, ...]
    log_likelihoods: Array
    counts: Counts
    converged: bool

    @property
    def model(self) -> HMM:
        """The trained model."""
        return self.models[-1]

    def __repr__(self) -> str:
        first, last = self.log_likelihoods[[0, -1]]
        return f"Training({len(self.models) - 1} iterations, from {first:.2f} to {last:.2f})"


def baum_welch(
    model: HMM, sequences: Iterable[Any], *, iterations: int = 20, tolerance: float | None = 0.01
) -> Training:
    """Re-estimate a model from many sequences. Their likelihood never falls.

    A probability that starts at zero stays zero. Lesson: 06-hidden-markov-models.

    Parameters
    ----------
    sequences
        Lists of codes, or `SoftCodes`, of any lengths.
    tolerance
        Stop when an iteration adds less than this to the mean log-likelihood of a sequence.
        With None, run every iteration.

    Examples
    --------
    >>> model = HMM([1, 0], [[0.5, 0.5], [0, 1]], [[0.6, 0.4], [0.4, 0.6]])
    >>> baum_welch(model, [[0, 0, 1], [0, 1, 1]]).model.emissions.round(1).tolist()
    [[1.0, 0.0], [0.1, 0.9]]
    """
    check_count("iterations", iterations, 0)
    if tolerance is not None:
        check_number("tolerance", tolerance, 0)
    return reestimate(model, _by_length(model, sequences), iterations, tolerance)


def reestimate(
    model: HMM, groups: list[SoftCodes], iterations: int, tolerance: float | None
) -> Training:
    """`baum_welch` on checked groups of sequences, those of a group being of one length."""
    blocks = [
        SoftCodes(codes[first : first + step], weights[first : first + step])
        for codes, weights in groups
        for step in [max(1, _FRAMES // codes.shape[1])]
        for first in range(0, len(codes), step)
    ]
    models, totals, converged = [model], [], False
    while True:
        counts = _count(models[-1], blocks)
        totals.append(counts.log_likelihoods.sum())
        if tolerance is not None and len(totals) > 1:
            converged = totals[-1] - totals[-2] < tolerance * len(counts.log_likelihoods)
        if converged or len(models) > iterations:
            break
        models.append(
            HMM(
                normalized(counts.starts, models[-1].start),
                normalized(counts.transitions, models[-1].transitions),
                normalized(counts.emissions, models[-1].emissions),
                model.end,
            )
        )
    return Training(
        models=tuple(models),
        log_likelihoods=np.array(totals),
        counts=counts,
        converged=bool(converged),
    )


def initial_emissions(
    sequences: Iterable[Any], states: int, codes: int, *, method: str = "gaussian", seed: Any = 0
) -> Array:
    """Emissions for a left-to-right model to start from. Lesson: 06-hidden-markov-models.

    ``"uniform"`` and ``"random"`` ignore the sequences. The other two cut each sequence into
    ``states`` equal parts and count the codes in each part. ``"counts"`` uses those counts;
    ``"gaussian"`` ranks the codes by them and weights the ranks with a bell curve (Xie, 2007).
    """
    check_choice("method", method, STARTS)
    shape = check_count("states", states), check_count("codes", codes)
    blank = HMM([1], [[1]], np.full((1, codes), 1 / codes))
    return starting_emissions(_by_length(blank, sequences), shape, method, seed)


def starting_emissions(
    groups: list[SoftCodes], shape: tuple[int, int], method: str, seed: Any
) -> Array:
    states, size = shape
    if method == "uniform":
        return np.full(shape, 1 / size)
    if method == "random":
        return normalized(np.random.default_rng(seed).uniform(0.01, 1, shape), 0.0)
    counts = np.zeros(shape)
    for codes, weights in groups:
        parts = ((np.arange(codes.shape[1]) + 0.5) * states / codes.shape[1]).astype(np.int64)
        cells = parts[:, None] * size + codes
        counts += np.bincount(cells.ravel(), weights.ravel(), counts.size).reshape(shape)
    if method == "gaussian":
        ranks = np.argsort(np.argsort(-counts, axis=1, kind="stable"), axis=1)
        widths = np.maximum((counts > 0).sum(axis=1, keepdims=True), 1) / 3
        counts = np.exp(-0.5 * np.minimum(ranks / widths, 10) ** 2) * (counts > 0)
    # Baum-Welch can never raise a zero, so every code keeps a little.
    return 0.95 * normalized(counts, 1 / size) + 0.05 / size


def _count(model: HMM, blocks: list[SoftCodes]) -> Counts:
    parts = in_chunks(lambda part: expected_counts(model, blocks[part.start]), len(blocks), 1)
    starts, transitions, emissions, each = zip(*parts, strict=True)
    log_likelihoods = np.concatenate(each)
    if impossible := int(np.isinf(log_likelihoods).sum()):
        raise InkError(
            f"the model cannot emit {impossible} of the sequences: each has a code of "
            "probability 0, or cannot reach an end state"
        )
    return Counts(np.sum(starts, 0), np.sum(transitions, 0), np.sum(emissions, 0), log_likelihoods)


def _by_length(model: HMM, sequences: Iterable[Any]) -> list[SoftCodes]:
    if isinstance(sequences, SoftCodes) or not isinstance(sequences, Iterable):
        raise InkError("expected a list of sequences: write [sequence] for one")
    plain: dict[int, list[Array]] = {}
    soft: dict[tuple[int, ...], list[SoftCodes]] = {}
    for number, sequence in enumerate(sequences):
        # Arrays of whole numbers are the usual case, and are checked together below.
        ready = isinstance(sequence, np.ndarray) and sequence.dtype.kind in "iu"
        if ready and sequence.ndim == 1 and len(sequence) and isinstance(model, HMM):
            plain.setdefault(len(sequence), []).append(sequence)
        else:
            checked = as_soft_codes(model, sequence, f"sequence {number}")
            soft.setdefault(checked.codes.shape, []).append(checked)
    groups = [SoftCodes(*map(np.array, zip(*group, strict=True))) for group in soft.values()]
    for group in plain.values():
        codes = whole_codes(model, np.array(group), "the sequences")[..., None]
        groups.append(SoftCodes(codes, np.ones(codes.shape, dtype=np.float32)))
    if not groups:
        raise InkError("there are no sequences to learn from")
    return groups
