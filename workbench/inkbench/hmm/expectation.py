"""The expectation step of Baum-Welch: how often each start, move and emission was used.

Sixteen sequences of one length run side by side, each in a lane.
"""

from typing import Any, NamedTuple

import numpy as np
from numba import uint64

from inkbench._support.arrays import Array
from inkbench._support.kernels import inlined, lean_kernel
from inkbench._support.lanes import LANES, aligned_zeros, every, get, most, put, where_above
from inkbench.hmm.model import HMM
from inkbench.vq.soft_codes import SoftCodes

# Any less likely, and a frame counts as impossible.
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
    states, groups = model.states, -(-count // LANES)
    starts, moves, beta, ahead, tables, scales = (
        aligned_zeros(*shape, dtype=np.float64)
        for shape in [
            [states],
            [len(chances)],
            [states],
            [states],
            [3, frames, states],
            [groups, frames + 1],
        ]
    )
    emissions = np.zeros_like(by_code)
    _accumulate(
        *sequences, model.start, model.end, *model._moves, by_code, *tables, beta, ahead,
        starts, moves, emissions, scales,
    )  # fmt: skip
    transitions = np.zeros_like(model.transitions)
    transitions[sources, targets] = moves.sum(axis=1) * chances
    with np.errstate(divide="ignore"):
        logs = np.log(scales).sum(axis=1).ravel()[:count]
    return Counts(starts.sum(axis=1), transitions, (emissions * by_code).T, logs)


@lean_kernel
def _accumulate(
    codes: Array, weights: Array, start: Array, end: Array, sources: Array, targets: Array,
    chances: Array, by_code: Array, emitted: Array, before: Array, alpha: Array, beta: Array,
    ahead: Array, starts: Array, moves: Array, emissions: Array, scales: Array,
) -> None:  # fmt: skip
    """Add to the last four. A move or an emission is yet to be multiplied by its probability.

    ``emitted`` is a frame's likelihood, and ``before`` is alpha before the frame is seen.
    """
    (count, frames, near), states = codes.shape, len(start)
    for group in range(len(scales)):
        first, lanes = group * LANES, min(LANES, count - group * LANES)
        for t in range(frames):
            for i in range(states):
                put(emitted, (t, i), 0.0)  # A spare lane is impossible, and counts for nothing.
                put(before, (t, i), 0.0 if t else start[i])
            for k in range(near):
                for n in range(lanes):
                    code, weight = uint64(codes[first + n, t, k]), weights[first + n, t, k]
                    for i in range(states):
                        emitted[t, i, n] += weight * by_code[code, i]

        for t in range(frames):  # Forward.
            for move in range(len(chances) if t else 0):
                i, j = sources[move], targets[move]
                put(before, (t, j), get(before, (t, j)) + get(alpha, (t - 1, i)) * chances[move])
            total = every(0.0)
            for i in range(states):
                total += get(before, (t, i)) * get(emitted, (t, i))
            inverse = _inverse(total, scales, group, t)
            for i in range(states):
                put(before, (t, i), get(before, (t, i)) * inverse)
                put(alpha, (t, i), get(before, (t, i)) * get(emitted, (t, i)))
                put(emitted, (t, i), get(emitted, (t, i)) * inverse)

        total = every(0.0)
        for i in range(states):
            total += get(alpha, (frames - 1, i)) * end[i]
        inverse = _inverse(total, scales, group, frames)
        for i in range(states):
            put(beta, i, inverse * end[i])

        for t in range(frames - 1, -1, -1):  # Backward, counting on the way.
            for j in range(states):
                put(before, (t, j), get(before, (t, j)) * get(beta, j))
                if t == 0:
                    put(starts, j, get(starts, j) + get(alpha, (0, j)) * get(beta, j))
                # A state that was never reached must not let its beta grow without bound.
                onward = get(beta, j) * get(emitted, (t, j))
                put(ahead, j, where_above(get(alpha, (t, j)), _TINY, onward))
                put(beta, j, 0.0)
            for move in range(len(chances) if t else 0):
                i, j = sources[move], targets[move]
                put(moves, move, get(moves, move) + get(alpha, (t - 1, i)) * get(ahead, j))
                put(beta, i, get(beta, i) + get(ahead, j) * chances[move])

        for t in range(frames):
            for k in range(near):
                for n in range(lanes):
                    code, weight = uint64(codes[first + n, t, k]), weights[first + n, t, k]
                    for i in range(states):
                        emissions[code, i] += weight * before[t, i, n]


@inlined
def _inverse(total: Any, scales: Array, group: int, t: int) -> Any:
    """Record the total as the frame's scale, and return its inverse; both 0 if it is impossible."""
    put(scales, (group, t), where_above(total, _TINY, total))
    return where_above(total, _TINY, 1.0 / most(total, _TINY))
