"""The expectation step of Baum-Welch: how often each start, move and emission was used.

Sequences of one length run side by side in *lanes*. The lane is the last index of every table,
so each innermost loop does one step of the textbook recurrence for many sequences, and the
compiler turns it into vector instructions.
"""

from typing import NamedTuple

import numpy as np

from inkbench._support.arrays import Array
from inkbench._support.kernels import fast_kernel
from inkbench.hmm.model import HMM
from inkbench.vq.soft_codes import SoftCodes

_LANES = 32
# A kernel that may reorder sums must meet no infinity, so it never divides by less than this.
_TINY = 1e-300


class Counts(NamedTuple):
    """Expected counts over some sequences, and the log-likelihood of each of them."""

    starts: Array
    transitions: Array
    emissions: Array
    log_likelihoods: Array


def expected_counts(model: HMM, sequences: SoftCodes) -> Counts:
    """``sequences`` holds checked arrays of the shape (sequences, frames, codes of a frame)."""
    count, frames, _ = sequences.codes.shape
    sources, targets, chances = model._moves
    by_code = np.ascontiguousarray(model.emissions.T)
    starts, moves, emissions = np.zeros(model.states), np.zeros(len(chances)), 0 * by_code
    scales = np.empty((count, frames + 1))
    _accumulate(
        *sequences, model.start, model.end, *model._moves, by_code, starts, moves, emissions, scales
    )
    transitions = np.zeros_like(model.transitions)
    transitions[sources, targets] = moves * chances
    with np.errstate(divide="ignore"):
        return Counts(starts, transitions, (emissions * by_code).T, np.log(scales).sum(axis=1))


@fast_kernel
def _accumulate(
    codes: Array,
    weights: Array,
    start: Array,
    end: Array,
    sources: Array,
    targets: Array,
    chances: Array,
    by_code: Array,
    starts: Array,
    moves: Array,
    emissions: Array,
    scales: Array,
) -> None:
    """Add to the last four. A move or an emission is yet to be multiplied by its probability."""
    count, frames, near = codes.shape
    states, width = len(start), min(count, _LANES)
    emitted = np.empty((frames, states, width))  # The frame's likelihood, over the frame's scale.
    before = np.empty((frames, states, width))  # Alpha, before the frame is seen.
    alpha = np.empty((frames, states, width))
    beta, ahead = np.empty((states, width)), np.empty((states, width))
    inverse, row = np.empty((frames + 1, width)), np.empty(states)

    for first in range(0, count, width):
        lanes = min(width, count - first)
        for t in range(frames):
            for n in range(lanes):
                code, weight = codes[first + n, t, 0], weights[first + n, t, 0]
                for i in range(states):
                    emitted[t, i, n] = weight * by_code[code, i]
                for k in range(1, near):
                    code, weight = codes[first + n, t, k], weights[first + n, t, k]
                    for i in range(states):
                        emitted[t, i, n] += weight * by_code[code, i]

        for t in range(frames):  # Forward.
            for i in range(states):
                entering = start[i] if t == 0 else 0.0
                for n in range(lanes):
                    before[t, i, n] = entering
            for move in range(len(chances) if t else 0):
                i, j, chance = sources[move], targets[move], chances[move]
                for n in range(lanes):
                    before[t, j, n] += alpha[t - 1, i, n] * chance
            _scale(before[t], emitted[t], lanes, scales[first:], t, inverse)
            for i in range(states):
                for n in range(lanes):
                    emitted[t, i, n] *= inverse[t, n]
                    alpha[t, i, n] = before[t, i, n] * emitted[t, i, n]

        for i in range(states):
            for n in range(lanes):
                beta[i, n] = end[i]
        _scale(alpha[frames - 1], beta, lanes, scales[first:], frames, inverse)
        for i in range(states):
            for n in range(lanes):
                beta[i, n] *= inverse[frames, n]

        for t in range(frames - 1, -1, -1):  # Backward, counting on the way.
            for n in range(lanes):
                for i in range(states):
                    row[i] = before[t, i, n] * beta[i, n]
                for k in range(near):
                    code, weight = codes[first + n, t, k], weights[first + n, t, k] * inverse[t, n]
                    for i in range(states):
                        emissions[code, i] += weight * row[i]
            if t == 0:
                break
            for j in range(states):
                for n in range(lanes):
                    # A state that was never reached must not let its beta grow without bound.
                    ahead[j, n] = beta[j, n] * emitted[t, j, n] if alpha[t, j, n] > _TINY else 0.0
                    beta[j, n] = 0.0
            for move in range(len(chances)):
                i, j, chance, used = sources[move], targets[move], chances[move], 0.0
                for n in range(lanes):
                    used += alpha[t - 1, i, n] * ahead[j, n]
                    beta[i, n] += chance * ahead[j, n]
                moves[move] += used
        for i in range(states):
            for n in range(lanes):
                starts[i] += alpha[0, i, n] * beta[i, n]


@fast_kernel
def _scale(a: Array, b: Array, lanes: int, scales: Array, t: int, inverse: Array) -> None:
    """Record each lane's sum of ``a * b`` as its scale ``t``, and the inverse of that."""
    for n in range(lanes):
        inverse[t, n] = 0.0
    for i in range(len(a)):
        for n in range(lanes):
            inverse[t, n] += a[i, n] * b[i, n]
    for n in range(lanes):
        scales[n, t] = inverse[t, n] if inverse[t, n] > _TINY else 0.0
        inverse[t, n] = 1 / max(inverse[t, n], _TINY) if inverse[t, n] > _TINY else 0.0
