"""Whether a recognizer is as sure as it should be, and how to make it so."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeVar

import numpy as np

from inkbench._support.arrays import Array
from inkbench._support.display import Pictured
from inkbench._support.targets import encode_labels
from inkbench.batch import as_inks
from inkbench.errors import InkError, check_count, check_number
from inkbench.recognizer import Recognizer

_Model = TypeVar("_Model", bound=Recognizer)
_LEAST = 1e-300


@dataclass(frozen=True, eq=False)
class Calibration(Pictured):
    """Answers sorted into bins by their probability. An empty bin has NaN for its means.

    Attributes
    ----------
    edges, counts
        The bins, and how many answers fell into each.
    confidence, accuracy
        Each bin's mean probability, and the share of its answers that were right.
    """

    edges: Array
    counts: Array
    confidence: Array
    accuracy: Array

    @property
    def error(self) -> float:
        """The expected calibration error: the mean gap between confidence and accuracy."""
        gaps = np.nan_to_num(abs(self.confidence - self.accuracy))
        return float(gaps @ self.counts / self.counts.sum())

    def __repr__(self) -> str:
        return f"Calibration({self.counts.sum()} answers, error {self.error:.3f})"


class Reliability(NamedTuple):
    """Winkler's R over all answers, the right ones (at most 1) and the wrong (at most 0.5)."""

    overall: float
    right: float
    wrong: float


def calibrate(model: _Model, inks: Iterable[Any], labels: Iterable[Any]) -> _Model:
    """A copy of the model with the temperature that suits these inks, which it must not have seen.

    No ranking changes (Guo and others, 2017). Lesson: 13-combining-and-rejecting.
    """
    inks, twin = as_inks(inks), model.copy()
    targets = targets_of(model, labels, len(inks))
    known = targets < len(model.classes_)
    if not known.any():
        raise InkError("the model knows none of these labels")
    fit_temperature(twin, model.class_scores(inks)[known], targets[known])
    return twin


def fit_temperature(model: Recognizer, scores: Array, targets: Array) -> None:
    from scipy.optimize import minimize_scalar

    # Without this doubt, a few answers that are all right would make the model certain of anything.
    doubt, start = 1 / (len(targets) + 2), np.log(model.temperature_)

    def loss(log_temperature: float) -> float:
        model.temperature_ = float(np.exp(log_temperature))
        chances = model._probabilities(scores)
        truth = chances[np.arange(len(targets)), targets]
        chances[np.arange(len(targets)), targets] = 0
        rest = chances.sum(axis=1)
        return -float(np.mean((1 - doubt) * np.log(truth + _LEAST) + doubt * np.log(rest + _LEAST)))

    loss(minimize_scalar(loss, bounds=(start - 6, start + 6), options={"xatol": 1e-3}).x)


def calibration(
    model: Recognizer, inks: Iterable[Any], labels: Iterable[Any], bins: int = 15
) -> Calibration:
    """The numbers of a reliability diagram; in a notebook, the diagram.

    Lesson: 13-combining-and-rejecting.
    """
    check_count("bins", bins, 1, 1000)
    inks = as_inks(inks)
    targets, probabilities = targets_of(model, labels, len(inks)), model.predict_proba(inks)
    sureness, right = probabilities.max(axis=1), probabilities.argmax(axis=1) == targets
    place = np.minimum((sureness * bins).astype(int), bins - 1)
    counts = np.bincount(place, minlength=bins)
    divisors = np.where(counts > 0, counts, np.nan)
    confidence, accuracy = (np.bincount(place, v, bins) / divisors for v in (sureness, right))
    return Calibration(np.linspace(0, 1, bins + 1), counts, confidence, accuracy)


def reliability(
    model: Recognizer, inks: Iterable[Any], labels: Iterable[Any], gamma: float = 1.0
) -> Reliability:
    """How clearly the true class stands out from its best rival (Winkler, 1996).

    Each ink gets ``1 / (1 + exp(-gamma * d))``, where d is the log probability of the truth less
    that of the rival. The mean is over inks within a class, then over classes; it is NaN where
    there are no such answers. Lesson: 13-combining-and-rejecting.
    """
    check_number("gamma", gamma, 0)
    inks = as_inks(inks)
    targets, rows = targets_of(model, labels, len(inks)), np.arange(len(inks))
    probabilities = np.pad(model.predict_proba(inks), ((0, 0), (0, 1)))  # A column for the unknown.
    columns = np.minimum(targets, len(model.classes_))
    right, truth = probabilities.argmax(axis=1) == columns, probabilities[rows, columns]
    probabilities[rows, columns] = 0
    lead = np.log(truth + _LEAST) - np.log(probabilities.max(axis=1) + _LEAST)
    values = (1 + np.tanh(gamma * lead / 2)) / 2

    def class_mean(chosen: Array) -> float:
        means = [values[chosen & (targets == c)].mean() for c in np.unique(targets[chosen])]
        return float(np.mean(means)) if means else float("nan")

    return Reliability(class_mean(rows >= 0), class_mean(right), class_mean(~right))


def targets_of(model: Recognizer, labels: Iterable[Any], count: int) -> Array:
    """Each label's index in ``classes_``; those that the model does not know come after."""
    model._check_fitted()
    return encode_labels(labels, count, model.classes_.tolist())[1]
