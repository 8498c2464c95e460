"""Forward-backward and Viterbi, with every table that they fill."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from inkbench._support.arrays import Array, normalized
from inkbench._support.kernels import kernel
from inkbench.hmm.model import HMM, as_soft_codes


@dataclass(frozen=True, kw_only=True, eq=False)
class Trellis:
    """The tables of `forward_backward`, each with a row for a frame and a column for a state.

    Attributes
    ----------
    log_likelihood
        The log probability of the sequence; minus infinity if the model cannot emit it.
    likelihoods
        The probability that the state emits the frame.
    alpha
        The probability of the state, given the frames so far. Rows sum to 1.
    beta
        The probability of the later frames given the state, scaled so that rows sum to 1.
    posteriors
        The probability of the state, given the whole sequence.
    scales
        For each frame, its probability given the frames before it.
    ending
        The probability of being in an end state after the last frame. The product of the
        scales, times this, is the probability of the sequence.
    """

    log_likelihood: float
    likelihoods: Array = field(repr=False)
    alpha: Array = field(repr=False)
    beta: Array = field(repr=False)
    posteriors: Array = field(repr=False)
    scales: Array = field(repr=False)
    ending: float = field(repr=False)


@dataclass(frozen=True, kw_only=True, eq=False)
class BestPath:
    """The tables of `viterbi`.

    Attributes
    ----------
    states
        The likeliest state for each frame, taken together.
    log_probability
        Of the sequence and those states; minus infinity if the model cannot emit it.
    delta
        For each frame and state, the log probability of the best path that ends there.
    came_from
        For each frame and state, the state before on that path; -1 where there is none.
    """

    states: Array
    log_probability: float
    delta: Array = field(repr=False)
    came_from: Array = field(repr=False)


def forward_backward(model: HMM, sequence: Any) -> Trellis:
    """Sum over every path through the model, scaling each frame so that nothing underflows.

    ``sequence`` is a list of codes, or `SoftCodes`. Lesson: 06-hidden-markov-models.

    Examples
    --------
    >>> model = HMM([1, 0], [[0.5, 0.5], [0, 1]], [[0.9, 0.1], [0.2, 0.8]])
    >>> forward_backward(model, [0, 1]).scales.round(2).tolist()
    [0.9, 0.45]
    """
    likelihoods = _likelihoods(model, sequence)
    sources, targets, chances = model._moves
    alpha, scales = _sweep(model.start, sources, targets, chances, likelihoods)
    alpha = normalized(alpha * likelihoods, 0.0)
    # The backward pass is the same sweep, with time and every move turned round.
    beta = _sweep(model.end, targets, sources, chances, likelihoods[::-1].copy())[0]
    beta = normalized(beta[::-1], 0.0)
    ending = float(alpha[-1] @ model.end)
    return Trellis(
        log_likelihood=float(log(scales).sum() + log(ending)),
        likelihoods=likelihoods,
        alpha=alpha,
        beta=beta,
        posteriors=normalized(alpha * beta, 0.0),
        scales=scales,
        ending=ending,
    )


def viterbi(model: HMM, sequence: Any) -> BestPath:
    """Find the single likeliest path through the model. Lesson: 06-hidden-markov-models.

    Examples
    --------
    >>> model = HMM([1, 0], [[0.5, 0.5], [0, 1]], [[0.9, 0.1], [0.2, 0.8]])
    >>> viterbi(model, [0, 0, 1]).states.tolist()
    [0, 0, 1]
    """
    emitted = log(_likelihoods(model, sequence))
    sources, targets, chances = model._moves
    delta, came_from = _best_paths(log(model.start), sources, targets, log(chances), emitted)
    final = delta[-1] + log(model.end)
    states = np.full(len(delta), final.argmax())
    for t in range(len(delta) - 1, 0, -1):
        states[t - 1] = max(came_from[t, states[t]], 0)
    return BestPath(
        states=states, log_probability=float(final.max()), delta=delta, came_from=came_from
    )


def log(values: Any) -> Array:
    """The logarithm, where that of zero is minus infinity and no cause for a warning."""
    with np.errstate(divide="ignore"):
        return np.log(values)


def _likelihoods(model: HMM, sequence: Any) -> Array:
    codes, weights = as_soft_codes(model, sequence)
    return np.ascontiguousarray((model.emissions.T[codes] * weights[..., None]).sum(axis=1))


@kernel
def _sweep(
    first: Array, sources: Array, targets: Array, chances: Array, likelihoods: Array
) -> tuple[Array, Array]:
    """For each frame: the chance of each state before the frame is seen, and that of the frame."""
    frames, states = likelihoods.shape
    expected, scales = np.zeros((frames, states)), np.zeros(frames)
    for i in range(states):
        expected[0, i] = first[i]
    for t in range(frames):
        for i in range(states):
            scales[t] += expected[t, i] * likelihoods[t, i]
        if scales[t] == 0 or t == frames - 1:
            break
        for move in range(len(chances)):
            i, j = sources[move], targets[move]
            expected[t + 1, j] += expected[t, i] * likelihoods[t, i] / scales[t] * chances[move]
    return expected, scales


@kernel
def _best_paths(
    start: Array, sources: Array, targets: Array, chances: Array, emitted: Array
) -> tuple[Array, Array]:
    frames, states = emitted.shape
    delta, came_from = np.full((frames, states), -np.inf), np.full((frames, states), -1)
    for i in range(states):
        delta[0, i] = start[i] + emitted[0, i]
    for t in range(1, frames):
        for move in range(len(chances)):
            i, j = sources[move], targets[move]
            score = delta[t - 1, i] + chances[move] + emitted[t, j]
            if score > delta[t, j]:
                delta[t, j], came_from[t, j] = score, i
    return delta, came_from
