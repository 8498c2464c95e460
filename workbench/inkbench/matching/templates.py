"""What all template matchers share: from distances to templates, to scores for classes."""

import math
from dataclasses import dataclass, replace

import numpy as np

from inkbench._arrays import Array
from inkbench._compiled import kernel
from inkbench.batch import InkBatch
from inkbench.errors import check_number
from inkbench.explanation import Evidence
from inkbench.ink import Ink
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

    Attributes
    ----------
    template_classes_
        For each template, its index in ``classes_``.
    template_weights_
        For each template, how many samples it stands for.
    """

    _chunk = 32
    template_classes_: Array
    template_weights_: Array

    def _add_templates(self, inks: InkBatch, targets: Array) -> None:
        """Keep these inks as further templates. ``template_classes_`` does not list them yet."""
        raise NotImplementedError

    def _distances(self, inks: InkBatch, allowed: Array | None) -> Array:
        """From each ink to each template; infinite where ``allowed`` is false or no match exists."""
        raise NotImplementedError

    def _match(self, ink: Ink, template: int) -> Match:
        """The working behind one finite entry of `_distances`."""
        raise NotImplementedError

    def _fit(self, inks: InkBatch, targets: Array) -> None:
        self.temperature_ = check_number("temperature", self.settings_["temperature"], 1e-9)
        check_number("softness", self.settings_.get("softness", 0.0), 0)
        self.template_classes_, self.template_weights_ = np.empty(0, np.int64), np.empty(0)
        self._teach(inks, targets)

    def _teach(self, inks: InkBatch, targets: Array) -> None:
        self._add_templates(inks, targets)
        # A taught sample must be able to win against any template, however many that stands for.
        weights = np.full(len(targets), self.template_weights_.max(initial=1.0))
        self.template_classes_ = np.concatenate([self.template_classes_, targets])
        self.template_weights_ = np.concatenate([self.template_weights_, weights])

    def _scores(self, inks: InkBatch) -> Array:
        return self._pool(self._distances(inks, None))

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
        distances = self._distances(InkBatch.of([ink]), None)
        score = float(self._pool(distances)[0, target])
        own = np.where(self.template_classes_ == target, distances[0], np.inf)
        nearest = int(own.argmin())
        if own[nearest] == np.inf:
            return Evidence(ink=ink, other_scores={"no template could be compared": score})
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
