"""Scoring sequences under many left-to-right models at once.

Models with the same number of states run side by side, each in a lane, so one pass of the forward
algorithm scores a sequence under sixteen of them.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from inkbench._support.arrays import Array, offsets_of
from inkbench._support.kernels import inlined, lean_kernel
from inkbench._support.lanes import LANES, aligned_zeros, any_below, every, get, least, put
from inkbench.batch import gather
from inkbench.vq.soft_codes import SoftCodes

# No emission is below 1e-11, so this many frames cannot underflow a float64.
_RESCALE = 12
_TINY = 1e-300


class _Groups(NamedTuple):
    """The tables of `Bank` with a group of models where it has one, and the lane as last index."""

    offsets: Array
    entering: Array  # [state, k] is the chance of coming from k states before.
    by_code: Array
    places: Array  # Where each model is among all the lanes.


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
        offsets, entering, by_code, places = self._groups
        scores = np.zeros((len(sequences.codes), len(offsets) - 1, LANES))
        alpha = aligned_zeros(np.diff(offsets).max() + 1, dtype=np.float64)
        _forward(*sequences, offsets, entering, by_code, self.pinned, alpha, scores)
        return scores.reshape(len(scores), -1).take(places, axis=1)

    def among(self, models: Array) -> "Bank":
        """A bank of only these models."""
        states, offsets = gather(self.offsets, models)
        return Bank(offsets, self.moves[states], self.by_code[:, states], self.pinned)

    @cached_property
    def _groups(self) -> _Groups:
        sizes, groups = np.diff(self.offsets), []
        for size in np.unique(sizes):
            alike = np.flatnonzero(sizes == size)
            groups += np.split(alike, range(LANES, len(alike), LANES))
        models = np.array([np.resize(group, LANES) for group in groups])  # Spare lanes repeat.
        states = np.vstack([self.offsets[m] + np.arange(sizes[m[0]])[:, None] for m in models])
        entering = aligned_zeros(len(states), 3, dtype=np.float64)
        for k in range(3):
            entering[:, k] = self.moves[np.maximum(states - k, 0), k]
        by_code = aligned_zeros(len(self.by_code), len(states))
        self.by_code.take(states, axis=1, out=by_code, mode="clip")
        places = np.unique(models, return_index=True)[1]
        return _Groups(offsets_of(sizes[models[:, 0]]), entering, by_code, places)


@lean_kernel
def _forward(
    codes: Array, weights: Array, offsets: Array, entering: Array, by_code: Array, pinned: bool,
    alpha: Array, scores: Array,
) -> None:  # fmt: skip
    count, frames, near = codes.shape
    for group in range(len(offsets) - 1):  # Its tables stay in the cache while the sequences pass.
        first, states = offsets[group], offsets[group + 1] - offsets[group]
        for n in range(count):
            scale, total = every(1.0), every(1.0)
            for i in range(states):
                put(alpha, i, 0.0)
            for t in range(frames):
                code, weight = codes[n, t, 0], weights[n, t, 0]
                step, skip, total = every(0.0), every(0.0), every(_TINY)
                # After t frames, no state beyond 2 t can have been reached.
                for i in range(min(states, 2 * t + 1)):
                    emitted = get(by_code, (code, first + i)) * weight
                    for k in range(1, near):
                        emitted += get(by_code, (codes[n, t, k], first + i)) * weights[n, t, k]
                    stay = get(alpha, i)
                    arriving = stay * get(entering, (first + i, 0))
                    arriving += step * get(entering, (first + i, 1))
                    arriving += skip * get(entering, (first + i, 2))
                    cell = (arriving if t else every(1.0)) * emitted
                    put(alpha, i, cell)
                    skip, step, total = step, stay, total + cell
                if t and t % _RESCALE == 0 and t < frames - 1:
                    for i in range(states):
                        put(alpha, i, get(alpha, i) * (1.0 / total))
                    scale = _times(scale, total, scores[n, group], alpha)
            ending = get(alpha, states - 1) + _TINY if pinned else total
            _add_logs(scores[n, group], _times(scale, ending, scores[n, group], alpha), alpha)


@inlined
def _times(scale: Any, factor: Any, scores: Array, spare: Array) -> Any:
    """Logarithms are slow, so the scale moves into the scores only if it could underflow."""
    if any_below(least(scale, factor), 1e-150):
        _add_logs(scores, scale, spare)
        scale = every(1.0)
    return scale * factor


@inlined
def _add_logs(scores: Array, factors: Any, spare: Array) -> None:
    """Add the logarithm of each lane to its score, by way of a spare last row."""
    put(spare, len(spare) - 1, factors)
    for lane in range(LANES):
        scores[lane] += math.log(spare[len(spare) - 1, lane])
