"""When a recognizer should say that it does not know (Thoma, 2014; Winkler, 1996)."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from inkbench._support.arrays import Array, finite_array
from inkbench._support.storable import storable
from inkbench.batch import as_inks
from inkbench.errors import InkError, check_choice, check_number
from inkbench.explanation import Explanation
from inkbench.recognizer import Recognizer

# The labels under which a recognizer learns what is no symbol.
PART, MERGED, SCRIBBLE = "(part)", "(merged)", "(scribble)"
JUNK = {
    PART: "it looks like a part of a symbol",
    MERGED: "it looks like several symbols, or none",
    SCRIBBLE: "it looks like no symbol that this model knows",
}


@storable("combine/rejection")
@dataclass(frozen=True, eq=False)
class Rejection:
    """Three tests, any of which turns an answer down. Lesson: 13-combining-and-rejecting.

    Parameters
    ----------
    threshold
        The best class needs this probability.
    margin
        It must lead the second by this much probability.
    junk, junk_threshold, kinds
        A trained recognizer that knows symbols and the junk ``kinds`` (see `with_junk`). The ink
        is turned down if its `junk_probability` is above ``junk_threshold``. Parts are left out
        of ``kinds`` by default, since many are symbols too: half of = is a minus.
    """

    threshold: float = 0.0
    margin: float = 0.0
    junk: Recognizer | None = None
    junk_threshold: float = 0.5
    kinds: tuple[str, ...] = (MERGED, SCRIBBLE)

    def __post_init__(self) -> None:
        for name in ("threshold", "margin", "junk_threshold"):
            check_number(name, getattr(self, name), 0, 1)
        if self.junk is not None:
            _junk_columns(self.junk, self.kinds)

    def reason(self, explanation: Explanation) -> str | None:
        """Why the best answer is turned down, or None. Lesson: 13-combining-and-rejecting."""
        if self.junk is not None:
            shares = _junk_shares(self.junk, [explanation.trace.source], self.kinds)[0]
            if shares.sum() > self.junk_threshold:
                return JUNK[self.kinds[int(shares.argmax())]]
        best, second = [*(c.probability for c in explanation.candidates[:2]), 0.0][:2]
        if best < self.threshold:
            return f"no symbol reaches a probability of {self.threshold:.0%}"
        if best - second < self.margin:
            return "the two best symbols are too close to call"
        return None

    def accepts(self, model: Recognizer, inks: Iterable[Any]) -> Array:
        """For each ink, whether the model's answer passes. Lesson: 13-combining-and-rejecting."""
        inks = as_inks(inks)
        second, best = np.sort(np.pad(model.predict_proba(inks), ((0, 0), (1, 0))))[:, -2:].T
        passes = (best >= self.threshold) & (best - second >= self.margin)
        if self.junk is not None:
            passes &= junk_probability(self.junk, inks, self.kinds) <= self.junk_threshold
        return passes


class RejectionRate(NamedTuple):
    """Winkler's J, the mean of the shares of true symbols ``accepted`` and junk ``rejected``."""

    j: float
    accepted: float
    rejected: float
    threshold: float


def junk_probability(
    model: Recognizer, inks: Iterable[Any], kinds: Sequence[str] = (MERGED, SCRIBBLE)
) -> Array:
    """For each ink, the probability that it is junk of these kinds rather than a symbol.

    Lesson: 13-combining-and-rejecting.
    """
    return _junk_shares(model, inks, kinds).sum(axis=1)


def rejection_rate(
    symbols: ArrayLike, junk: ArrayLike, threshold: float | None = None
) -> RejectionRate:
    """Winkler's J, from a confidence for each true symbol and each piece of junk.

    An ink is accepted if its confidence reaches ``threshold``. By default that is the one with the
    best J on these very inks, as in the paper; for a fair figure, pass one found on other ink.
    Lesson: 13-combining-and-rejecting.

    Examples
    --------
    >>> rejection_rate([0.9, 0.8, 0.3, 0.7], [0.1, 0.5])
    RejectionRate(j=0.875, accepted=0.75, rejected=1.0, threshold=0.7)
    """
    true, false = (
        np.sort(finite_array("symbols", symbols, 1)),
        np.sort(finite_array("junk", junk, 1)),
    )
    if not len(true) or not len(false):
        raise InkError("a rejection rate needs both true symbols and junk")
    tried = true if threshold is None else np.array([check_number("threshold", threshold)])
    accepted = 1 - np.searchsorted(true, tried) / len(true)
    rejected = np.searchsorted(false, tried) / len(false)
    best = (accepted + rejected).argmax()
    figures = ((accepted + rejected) / 2, accepted, rejected, tried)
    return RejectionRate(*(float(values[best]) for values in figures))


def _junk_columns(model: Recognizer, kinds: Sequence[str]) -> Array:
    """For each kind, which of the model's classes it is."""
    if not isinstance(model, Recognizer):
        raise InkError(f"junk must be a trained recognizer, not {model!r}")
    model._check_fitted()
    for kind in kinds:
        check_choice("a kind of junk", kind, JUNK)
    columns = np.array([model.classes_.astype(object) == kind for kind in kinds])
    if not columns.any():
        raise InkError(f"the junk model knows none of {list(kinds)}: train it on with_junk(data)")
    return columns


def _junk_shares(model: Recognizer, inks: Iterable[Any], kinds: Sequence[str]) -> Array:
    columns, probabilities = _junk_columns(model, kinds), model.predict_proba(inks)
    junk = probabilities @ columns.T
    real = probabilities @ np.array([label not in JUNK for label in model.classes_.tolist()])
    return junk / np.maximum(real + junk.sum(axis=1), 1e-300)[:, None]
