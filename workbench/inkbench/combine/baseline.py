"""A vote by size and place, for ink that was written on a baseline and an x-height."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, ClassVar, Self

import numpy as np

from inkbench._support.arrays import Array
from inkbench.alphabet import shape_of
from inkbench.batch import InkBatch
from inkbench.combine.typography import KINDS, kind_of, log_size, size_of
from inkbench.errors import InkError, check_number
from inkbench.explanation import Evidence
from inkbench.ink import Ink
from inkbench.preprocess import Pipeline
from inkbench.recognizer import Recognizer

PARTS = ("shape", "look-alikes", "size", "place")
# A model never sees size, so each kind among a shape's labels gets this much added to its share of
# the shape. The model's odds between c and C are then 5 to 1 at most, which size can overturn.
_EVENED = 0.25
# Student's t with few degrees of freedom: a symbol written off the rules is doubted, not vetoed.
_FREEDOM = 5.0
_TINY, _FARTHEST = 1e-300, 1e3


@dataclass(frozen=True, kw_only=True, eq=False)
class RuleVote(Evidence):
    """How the rules changed a model's answer. The parts add up to a log probability.

    Attributes
    ----------
    baseline, x_height
        The rules, in the ink's units.
    classes, parts
        The labels; and for each of `PARTS` and each label, what it added.
    """

    picture: ClassVar[str] = "rules"

    baseline: float
    x_height: float
    classes: list[Any] = field(repr=False)
    parts: Array = field(repr=False)


class OnRules(Recognizer):
    """A trained model, and a vote by the ink's size and place. Lesson: 14-context.

    A label outside `inkbench.alphabet` keeps the probability that the model gave it.

    Parameters
    ----------
    model
        Any trained recognizer. It is the member ``"shape"``.
    baseline, x_height
        The y of the line that letters stand on, and the height of a small x, in the ink's units.

    Examples
    --------
    >>> import inkbench as ib
    >>> dashes = ib.make("elastic").fit([[[(0, 0), (9, 0)]]] * 2, ["-", "_"])
    >>> ruled = OnRules(dashes, baseline=100, x_height=40)
    >>> ruled.predict([[[(0, 78), (40, 78)]], [[(0, 102), (40, 102)]]]).tolist()
    ['-', '_']
    """

    name = "on-rules"

    def __init__(self, model: Recognizer, baseline: float, x_height: float) -> None:
        if not isinstance(model, Recognizer):
            raise InkError(f"OnRules takes a trained recognizer, not a {type(model).__name__}")
        model._check_fitted()
        check_number("baseline", baseline, -1e300, 1e300)
        check_number("x_height", x_height, 1e-300, 1e300)
        self.model, self.baseline, self.x_height = model, baseline, x_height
        self.classes_, self.settings_ = model.classes_, {}
        self.pipeline_, self.temperature_ = Pipeline(), 1.0

    def members(self) -> dict[str, Recognizer]:
        """The model that reads the shape."""
        return {"shape": self.model}

    def fit(self, inks: Any, labels: Any) -> Self:
        """Refused: there is nothing to learn but the model inside."""
        raise InkError("OnRules learns nothing: train or teach a model, and then put it on rules")

    teach = fit

    def _within(self, labels: list[Any], alphabet: str | None) -> Self:
        return type(self)(self.model._within(labels, alphabet), self.baseline, self.x_height)

    def _scores(self, inks: InkBatch) -> Array:
        return self._parts(inks).sum(axis=0)

    def _evidence(self, ink: Ink, target: int) -> RuleVote:
        parts = self._parts(InkBatch.of([ink]))[:, 0]
        return RuleVote(
            ink=ink,
            other_scores=dict(zip(PARTS, parts[:, target].tolist(), strict=True)),
            baseline=self.baseline,
            x_height=self.x_height,
            classes=self.classes_.tolist(),
            parts=parts,
        )

    def _parts(self, inks: InkBatch) -> Array:
        model = self.model
        opinion = model._probabilities(model._checked_scores(model.pipeline_.transform(inks)))
        boxes = boxes_on_rules(inks.bounds, self.baseline, self.x_height)
        return self._voter.parts(opinion, boxes)

    @cached_property
    def _voter(self) -> "RuleVoter":
        return RuleVoter(self.classes_.tolist())


class RuleVoter:
    """Bayes's rule over one list of labels, with the likelihoods of their kinds."""

    def __init__(self, labels: list[Any], evened: float = _EVENED) -> None:
        kinds = list(map(kind_of, labels))
        self._known = np.array([kind is not None for kind in kinds])
        self._figures = np.array([KINDS[kind][1:] for kind in kinds if kind]).reshape(-1, 5).T
        pairs = [(shape_of(c), kind) for c, kind in zip(labels, kinds, strict=True) if kind]
        groups = {pair: number for number, pair in enumerate(dict.fromkeys(pairs))}
        # A group is the labels of one shape and one kind.
        self._groups = np.array([groups[pair] for pair in pairs], dtype=int)
        self._shapes = np.unique([str(shape) for shape, _ in groups], return_inverse=True)[1]
        self._evened = evened

    def parts(self, probabilities: Array, boxes: Array) -> Array:
        """For each of `PARTS`, ink and label, the change that it makes to the log probability."""
        steps = np.stack([np.maximum(probabilities, _TINY)] * len(PARTS))
        if self._known.any():
            known = self._even(steps[0][:, self._known])
            steps[1][:, self._known] = known
            for step, likelihood in zip(steps[2:], self._likelihoods(boxes), strict=True):
                # The known labels share out what they had, so that the others keep theirs.
                weighed = known / known.sum(axis=1, keepdims=True) * likelihood
                known = weighed / weighed.sum(axis=1, keepdims=True) * known.sum(axis=1)[:, None]
                step[:, self._known] = known
        return np.diff(np.log(np.maximum(steps, _TINY)), axis=0, prepend=0)

    def _even(self, probabilities: Array) -> Array:
        of_group = np.array([np.bincount(self._groups, row) for row in probabilities])
        of_shape = np.array([np.bincount(self._shapes, row) for row in of_group])[:, self._shapes]
        added = self._evened * np.bincount(self._shapes)[self._shapes]
        evened = (of_group + self._evened * of_shape) / (1 + added)
        return probabilities / of_group[:, self._groups] * evened[:, self._groups]

    def _likelihoods(self, boxes: Array) -> tuple[Array, Array]:
        anchor, size, size_spread, place, place_spread = self._figures
        width, foot, top = boxes.T[..., None]
        return (
            _density(log_size(size_of(width, top - foot)) - log_size(size), size_spread),
            _density(foot + anchor * (top - foot) - place, place_spread),
        )


def boxes_on_rules(bounds: Array, baseline: float, x_height: float) -> Array:
    """From left, top, right and bottom to width, foot and top, in x-heights above the baseline."""
    left, top, right, bottom = bounds.T
    with np.errstate(over="ignore"):
        lengths = np.column_stack([right - left, baseline - bottom, baseline - top]) / x_height
    return np.clip(lengths, -_FARTHEST, _FARTHEST)


def _density(error: Array, spread: Array) -> Array:
    return (1 + (error / spread) ** 2 / _FREEDOM) ** (-(_FREEDOM + 1) / 2) / spread
