"""What all template matchers share: from distances to templates, to scores for classes."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from inkbench._support.arrays import Array
from inkbench._support.estimators import clone
from inkbench._support.kernels import in_chunks, kernel
from inkbench._support.progress import progress
from inkbench._support.targets import encode_labels
from inkbench.batch import InkBatch, as_inks
from inkbench.errors import InkError, check_number
from inkbench.explanation import Evidence
from inkbench.ink import Ink
from inkbench.matching.pruners import as_pruner
from inkbench.matching.pruning import Coverage, Funnel, Pruner, sample_sets
from inkbench.recognizer import Recognizer

# A template this many times the softness behind its class's nearest adds nothing that shows.
_NEGLIGIBLE = 20.0


@dataclass(frozen=True, kw_only=True, eq=False)
class Match(Evidence):
    """An ink beside the nearest template of a class. The parts add up to minus their distance."""

    template: Ink
    distance: float


class TemplateMatcher(Recognizer):
    """A recognizer that keeps examples, and answers with the class of the nearest.

    A class's score is minus the distance to its nearest template. If the setting ``softness`` is
    above 0, templates nearly as close add their support: the score is then
    ``softness * log(sum(weight * exp(-distance / softness)))``. The setting ``temperature`` is
    the difference in score that makes one class e times as probable as another.

    The setting ``pruning`` spares most of the comparisons. It is a `Pruner`; one of the names
    ``"xie"``, ``"maclean"`` and ``"henning"``; or False for none.

    Attributes
    ----------
    template_classes_
        For each template, its index in ``classes_``; after `only`, in ``learned_classes_``.
    template_weights_
        For each template, how many samples it stands for.
    pruner_
        The pruner in use, or None.
    """

    _chunk = 32
    template_classes_: Array
    template_weights_: Array
    pruner_: Pruner | None = None
    pruning: Any

    def template(self, index: int) -> Ink:
        """One template as ink. Lesson: 10-matchers-compared."""
        raise InkError(f"the {self.name} recognizer keeps no ink: train it with pruning= instead")

    def with_pruning(self, pruning: Any) -> Self:
        """A copy that prunes differently, without training again. Lesson: 11-pruning."""
        self._check_fitted()
        pruner, twin = as_pruner(pruning), self.copy()
        if pruner is not None and pruner.update and not (self.pruner_ and self.pruner_.update):
            raise InkError("update=True chooses the prototypes in training: fit a model with it")
        twin.pruning = twin.settings_["pruning"] = False if pruner is None else pruning
        if pruner is not None and type(pruner) is type(self.pruner_):
            twin.pruner_ = pruner._knowing(self.pruner_)
        else:
            twin._prune_templates_with(pruner)
        return twin

    def funnel(self, ink: Ink) -> Funnel:
        """Which prototypes pruning removes for this ink, and by which rule. Lesson: 11-pruning."""
        pruner = self._required_pruner()
        return pruner._funnel(self.pipeline_(ink), self._learned)

    def coverage(self, inks: Iterable[Any], labels: Iterable[Any]) -> Coverage:
        """How much is pruned, and how often the right class survives. Lesson: 11-pruning."""
        pruner, checked = self._required_pruner(), as_inks(inks)
        targets = encode_labels(labels, len(checked), self._learned.tolist())[1]
        return pruner._coverage(checked, targets, self.pipeline_)

    def _add_templates(self, inks: InkBatch, targets: Array) -> None:
        """Keep these inks as further templates. ``template_classes_`` does not list them yet."""
        raise NotImplementedError

    def _distances(self, inks: InkBatch, allowed: Array | None) -> Array:
        """From each ink to each template; infinite where not ``allowed``, or if no match exists."""
        raise NotImplementedError

    def _match(self, ink: Ink, template: int) -> Match:
        """The working behind one finite entry of `_distances`."""
        raise NotImplementedError

    def _fit(self, inks: InkBatch, targets: Array) -> None:
        self.temperature_ = check_number("temperature", self.settings_["temperature"], 1e-9)
        check_number("softness", self.settings_.get("softness", 0.0), 0)
        self.template_classes_, self.template_weights_ = np.empty(0, np.int64), np.empty(0)
        self.pruner_ = as_pruner(self.settings_.get("pruning"))
        if self.pruner_ is None or not self.pruner_.update:
            self._teach(inks, targets)
            return
        # Prototype updating: after the first set, a sample is kept only if it is misread.
        for chosen in progress(sample_sets(targets), "Updating prototypes"):
            if len(self.template_classes_):
                chosen = chosen[self._best_classes(inks.take(chosen)) != targets[chosen]]
            if len(chosen):
                self._teach(inks.take(chosen), targets[chosen])
                self._drop_caches()

    def _best_classes(self, inks: InkBatch) -> Array:
        def best(part: slice) -> Array:
            return self._scores(inks[part]).argmax(axis=1)

        return np.concatenate(in_chunks(best, len(inks), self._chunk))

    def _teach(self, inks: InkBatch, targets: Array) -> None:
        self._add_templates(inks, targets)
        # A taught sample must be able to win against any template, however many that stands for.
        weights = np.full(len(targets), self.template_weights_.max(initial=1.0))
        self.template_classes_ = np.concatenate([self.template_classes_, targets])
        self.template_weights_ = np.concatenate([self.template_weights_, weights])
        if self.pruner_ is not None:
            self.pruner_ = self.pruner_._extended(inks, targets)

    def _rearrange(self, columns: Array) -> bool:
        if len(columns) <= self.template_classes_.max():
            return False
        numbers = np.argsort(columns)
        self.template_classes_ = numbers[self.template_classes_]
        if self.pruner_ is not None:
            self.pruner_ = self.pruner_._knowing(self.pruner_)
            self.pruner_.targets_ = numbers[self.pruner_.targets_]
        return True

    def _prune_templates_with(self, pruner: Pruner | None) -> None:
        """Describe the present templates to a pruner, which forgets any others."""
        self.pruner_ = None
        if pruner is not None:
            self.pruner_ = clone(pruner)._extended(self._template_inks(), self.template_classes_)

    def _template_inks(self) -> InkBatch:
        indices = progress(range(len(self.template_classes_)), "Describing templates")
        return InkBatch.of([self.template(index) for index in indices])

    def _required_pruner(self) -> Pruner:
        self._check_fitted()
        if self.pruner_ is None:
            raise InkError("this model does not prune: use pruning= or with_pruning('maclean')")
        return self.pruner_

    def _allowed(self, inks: InkBatch) -> Array | None:
        return None if self.pruner_ is None else self.pruner_._survivors(inks)

    def _scores(self, inks: InkBatch) -> Array:
        return self._pool(self._distances(inks, self._allowed(inks)))

    def _pool(self, distances: Array) -> Array:
        softness = float(self.settings_.get("softness", 0.0))
        scores = _soft_minimum(
            distances, self.template_classes_, self.template_weights_, len(self.classes_), softness
        )
        # A class with nothing to compare ranks last, and its probability is as good as none.
        compared = np.isfinite(scores)
        worst = np.where(compared, scores, 0.0).min(axis=1, keepdims=True)
        return np.where(compared, scores, worst * 1.01 - 30 * self.temperature_)

    def _evidence(self, ink: Ink, target: int) -> Evidence:
        inks = InkBatch.of([ink])
        allowed = self._allowed(inks)
        distances = self._distances(inks, allowed)
        score = float(self._pool(distances)[0, target])
        own = np.where(self.template_classes_ == target, distances[0], np.inf)
        nearest = int(own.argmin())
        if own[nearest] == np.inf:
            cause = "no template could be compared"
            if allowed is not None and not allowed[0, self.template_classes_ == target].any():
                funnel = self._required_pruner()._funnel(ink, self.classes_)
                cause = f"pruned by {funnel.lost_at(self.classes_[target])}"
            return Evidence(ink=ink, other_scores={cause: score})
        match = self._match(ink, nearest)
        if not self.settings_.get("softness"):
            return match
        support = {"support of similar samples": score + float(own[nearest])}
        return replace(match, other_scores=match.other_scores | support)


@kernel
def _soft_minimum(
    distances: Array, classes: Array, weights: Array, count: int, softness: float
) -> Array:
    scores = np.empty((len(distances), count))
    nearest, support = np.empty(count), np.empty(count)
    for ink in range(len(distances)):
        nearest[:], support[:] = np.inf, 0.0
        for t in range(len(classes)):
            nearest[classes[t]] = min(nearest[classes[t]], distances[ink, t])
        for t in range(len(classes)):
            if distances[ink, t] < nearest[classes[t]] + _NEGLIGIBLE * softness:
                behind = (distances[ink, t] - nearest[classes[t]]) / softness
                support[classes[t]] += weights[t] * math.exp(-behind)
        for c in range(count):
            scores[ink, c] = softness * math.log(max(support[c], 1.0)) - nearest[c]
    return scores
