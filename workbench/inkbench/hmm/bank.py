"""Scoring sequences under many left-to-right models at once.

The states of all the models are laid end to end in one vector. A state can only be entered from
itself or from the two before it, so one flat loop advances every model by a frame; the chances
of crossing from one model into the next are zero.
"""

import math
from dataclasses import dataclass

import numpy as np

from inkbench._support.arrays import Array
from inkbench._support.kernels import fast_kernel
from inkbench.vq.soft_codes import SoftCodes

# Models are taken this many at a time, so that their tables stay in the fastest cache.
_MODELS = 32
# No emission is below 1e-11, so this many frames cannot underflow a float64.
_RESCALE = 12


@dataclass(frozen=True, eq=False)
class Bank:
    """Model ``m`` has the states from ``offsets[m]`` up to ``offsets[m + 1]``.

    ``moves[i, k]`` is the chance of going from state ``i`` to ``i + k``, for k = 0, 1, 2.
    ``by_code[code, i]`` is an emission, as float32.
    """

    offsets: Array
    moves: Array
    by_code: Array
    pinned: bool

    def log_likelihoods(self, sequences: SoftCodes) -> Array:
        """The forward algorithm for each sequence (rows) and model (columns)."""
        return _forward(*sequences, self.offsets, self.moves, self.by_code, self.pinned)


@fast_kernel
def _forward(
    codes: Array, weights: Array, offsets: Array, moves: Array, by_code: Array, pinned: bool
) -> Array:
    count, frames, near = codes.shape
    models = len(offsets) - 1
    scores = np.zeros((count, models))
    for low in range(0, models, _MODELS):
        high = min(low + _MODELS, models)
        first, states = offsets[low], offsets[high] - offsets[low]
        # Two leading zeros let the first states look back like any other.
        stay, step, skip = np.zeros(states + 2), np.zeros(states + 2), np.zeros(states + 2)
        for i in range(states):
            stay[i], step[i + 1] = moves[first + i, 0], moves[first + i, 1]
            skip[i + 2] = moves[first + i, 2]
        alpha, following = np.zeros(states + 2), np.zeros(states + 2)
        emitted = np.empty(states, dtype=np.float32)

        for n in range(count):
            for t in range(frames):
                row, weight = by_code[codes[n, t, 0], first:], weights[n, t, 0]
                for i in range(states):
                    emitted[i] = weight * row[i]
                for k in range(1, near):
                    row, weight = by_code[codes[n, t, k], first:], weights[n, t, k]
                    for i in range(states):
                        emitted[i] += weight * row[i]

                if t == 0:
                    for i in range(states):
                        alpha[i + 2] = 0.0
                    for model in range(low, high):
                        alpha[offsets[model] - first + 2] = emitted[offsets[model] - first]
                    continue
                for i in range(states):
                    entering = alpha[i + 2] * stay[i] + alpha[i + 1] * step[i] + alpha[i] * skip[i]
                    following[i + 2] = entering * emitted[i]
                alpha, following = following, alpha

                if t % _RESCALE == 0 and t < frames - 1:
                    for model in range(low, high):
                        own = alpha[offsets[model] - first + 2 : offsets[model + 1] - first + 2]
                        total = _sum(own)
                        scores[n, model] += math.log(total)
                        for i in range(len(own)):
                            own[i] *= 1 / total
            for model in range(low, high):
                end = offsets[model + 1] - first + 2
                start = end - 1 if pinned else offsets[model] - first + 2
                scores[n, model] += math.log(_sum(alpha[start:end]))
    return scores


@fast_kernel
def _sum(values: Array) -> float:
    total = 1e-300
    for i in range(len(values)):
        total += values[i]
    return total
