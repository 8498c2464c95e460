"""A hidden Markov model: its three tables, checked once."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from inkbench._support.arrays import Array, finite_array
from inkbench.errors import InkError, check_count
from inkbench.vq.soft_codes import SoftCodes


class Moves(NamedTuple):
    """The transitions that are not zero. Kernels loop over these, not over all pairs of states."""

    sources: Array
    targets: Array
    chances: Array


@dataclass(frozen=True, init=False, eq=False, repr=False)
class HMM:
    """A hidden Markov model over a finite set of codes. Lesson: 06-hidden-markov-models.

    Parameters
    ----------
    start
        For each state, the probability of starting there.
    transitions
        ``transitions[i, j]`` is the probability of moving from state i to state j.
    emissions
        ``emissions[i, k]`` is the probability that state i emits code k.
    end
        For each state, 1 if a sequence may end there and 0 if not. By default any may.
    """

    start: Array
    transitions: Array
    emissions: Array
    end: Array

    def __init__(
        self,
        start: ArrayLike,
        transitions: ArrayLike,
        emissions: ArrayLike,
        end: ArrayLike | None = None,
    ) -> None:
        first = _stochastic("start", start, 1)
        states = len(first)
        tables = {
            "start": first,
            "transitions": _stochastic("transitions", transitions, 2),
            "emissions": _stochastic("emissions", emissions, 2),
            "end": np.ones(states) if end is None else finite_array("end", end, 1).copy(),
        }
        shapes = {"transitions": (states, states), "end": (states,)}
        shapes["emissions"] = (states, tables["emissions"].shape[1])
        for name, shape in shapes.items():
            if tables[name].shape != shape:
                raise InkError(
                    f"{name} must have the shape {shape} for the {states} states of start, "
                    f"not {tables[name].shape}"
                )
        if not (tables["end"].any() and np.array_equal(tables["end"], tables["end"] > 0)):
            raise InkError("end must be 0 or 1 for each state, and 1 for at least one")
        vars(self).update(tables)

    @property
    def states(self) -> int:
        """The number of states."""
        return len(self.start)

    @cached_property
    def _moves(self) -> Moves:
        sources, targets = (indices.copy() for indices in np.nonzero(self.transitions))
        return Moves(sources, targets, self.transitions[sources, targets])

    def sample(self, frames: int, seed: Any = 0) -> tuple[Array, Array]:
        """Draw states, and a code from each, for ``frames`` frames that end where they may.

        Lesson: 06-hidden-markov-models.
        """
        rng = np.random.default_rng(seed)
        finishing = _finishing(self, check_count("frames", frames))
        if not (self.start * finishing[0]).any():
            raise InkError(f"this model cannot reach an end state in {frames} frames")
        for_states, for_codes = rng.random((frames, 2)).T
        # Each frame's throw decides where every state would go; the route then follows one.
        states = [int(_drawn(self.start * finishing[0], for_states[0]))]
        for moves in _drawn(self.transitions * finishing[1:, None], for_states[1:, None]).tolist():
            states.append(moves[states[-1]])
        return np.array(states), _drawn(self.emissions[states], for_codes)

    def __repr__(self) -> str:
        return f"HMM({self.states} states, {self.emissions.shape[1]} codes)"


def left_to_right(emissions: ArrayLike, *, reach: int = 2, pinned: bool = True) -> HMM:
    """A model that starts in its first state and moves on by at most ``reach`` states.

    Its permitted moves are equally likely. If ``pinned``, it must end in its last state.
    Lesson: 06-hidden-markov-models.

    Examples
    --------
    >>> left_to_right([[1.0], [1.0]]).transitions.tolist()
    [[0.5, 0.5], [0.0, 1.0]]
    """
    table = _stochastic("emissions", emissions, 2)
    states = np.arange(len(table))
    ahead = states - states[:, None]
    allowed = (ahead >= 0) & (ahead <= check_count("reach", reach))
    end = states == states[-1] if pinned else None
    return HMM(states == 0, allowed / allowed.sum(axis=1, keepdims=True), table, end)


def as_soft_codes(model: HMM, sequence: Any, name: str = "the sequence") -> SoftCodes:
    """Check a sequence against a model. A plain code has weight 1."""
    if not isinstance(model, HMM):
        raise InkError(f"expected an HMM, not a {type(model).__name__}")
    if isinstance(sequence, SoftCodes):
        codes, weights = finite_array(name, sequence.codes, 2), sequence.weights
        weights = finite_array(f"the weights of {name}", weights, 2, np.float32)
        if weights.shape != codes.shape or (weights < 0).any():
            raise InkError(f"{name} must have one weight of at least 0 for each code")
    else:
        codes = finite_array(name, sequence, 1)[:, None]
        weights = np.ones(codes.shape, dtype=np.float32)
    if not codes.size:
        raise InkError(f"{name} is empty")
    return SoftCodes(whole_codes(model, codes, name), weights)


def whole_codes(model: HMM, codes: Array, name: str) -> Array:
    count = model.emissions.shape[1]
    if codes.min() < 0 or codes.max() >= count or not np.array_equal(codes, codes.astype(np.int32)):
        raise InkError(f"the codes of {name} must be whole numbers from 0 to {count - 1}")
    return codes.astype(np.int32)


def _stochastic(name: str, values: ArrayLike, ndim: int) -> Array:
    table = finite_array(name, values, ndim).copy()
    if not table.size:
        raise InkError(f"{name} is empty")
    if table.min() < 0:
        raise InkError(f"{name} is not stochastic: it holds the negative value {table.min():g}")
    sums = np.atleast_1d(table.sum(axis=-1))
    worst = int(np.abs(sums - 1).argmax())
    if abs(sums[worst] - 1) > 1e-5:
        where = f"row {worst}" if ndim == 2 else "it"
        raise InkError(f"{name} is not stochastic: {where} sums to {sums[worst]:g}, not 1")
    return table


@lru_cache(maxsize=1)  # A view draws many routes from one model.
def _finishing(hmm: HMM, frames: int) -> Array:
    """``[t, i]`` is in proportion to the chance of a proper end, from state i at frame t."""
    finishing = np.tile(hmm.end, (frames, 1))
    for t in range(frames - 2, -1, -1):
        finishing[t] = hmm.transitions @ finishing[t + 1]
        finishing[t] /= max(finishing[t].max(), 1e-300)
    return finishing


def _drawn(weights: Array, throws: Array) -> Array:
    """For each row of weights, the index on which its throw, between 0 and 1, lands."""
    sums = weights.cumsum(axis=-1)
    return (sums <= throws[..., None] * sums[..., -1:]).sum(axis=-1)
