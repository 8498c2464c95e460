"""Stroke feature matching (MacLean, 2007): nine numbers for each stroke, and the 1-norm."""

from dataclasses import dataclass, field
from typing import Any, ClassVar

import numpy as np

from inkbench._support.arrays import Array
from inkbench._support.storable import storable
from inkbench.batch import InkBatch
from inkbench.errors import check_choice, check_number
from inkbench.features._basics import drawn_alone
from inkbench.ink import Ink
from inkbench.matching.kept import InkMatcher
from inkbench.matching.stroke_table import FEATURES, StrokeTable
from inkbench.matching.templates import Match
from inkbench.preprocess import Pipeline

OTHER_COUNT = "different stroke count"


@dataclass(frozen=True, kw_only=True, eq=False)
class StrokeFeatureMatch(Match):
    """The features of both inks: a row for each pair of strokes, a column for each of ``names``.

    If the inks differ in their number of strokes, the one row is of each ink taken ``whole``.
    """

    picture: ClassVar[str] = "stroke_features"
    names: ClassVar[tuple[str, ...]] = FEATURES

    features: Array = field(repr=False)
    template_features: Array = field(repr=False)
    whole: bool


@storable("matching/stroke-features")
class StrokeFeatureRecognizer(InkMatcher):
    """The template whose strokes have the nearest boxes, ends and lengths.

    Lesson: 10-matchers-compared.

    Parameters
    ----------
    preset
        ``"maclean"``.
    pipeline
        By default the usual one without smoothing and resampling, which shorten the strokes.
    join
        Whether a template with another number of strokes is compared too, with both inks taken
        as one stroke; True. MacLean skips such templates.
    mismatch
        What that adds to the distance; 1.
    pruning, softness, temperature
        See `TemplateMatcher`.
    """

    name = "stroke-features"
    defaults: ClassVar = {
        "pipeline": Pipeline.preset().set_params(smooth__enabled=False, resample__enabled=False),
        "join": True,
        "mismatch": 1.0,
        "softness": 0.04,
        "temperature": 0.08,
    }
    presets: ClassVar = {"maclean": {"pipeline": "maclean", "join": False, "softness": 0.0}}

    def __init__(
        self,
        *,
        preset: str | None = None,
        pipeline: Any = None,
        pruning: Any = None,
        join: bool | None = None,
        mismatch: float | None = None,
        softness: float | None = None,
        temperature: float | None = None,
    ) -> None:
        super().__init__(preset=preset, pipeline=pipeline)
        self.pruning = pruning
        self.join = join
        self.mismatch = mismatch
        self.softness = softness
        self.temperature = temperature

    def _fit(self, inks: InkBatch, targets: Array) -> None:
        mismatch_cost(self.settings_)
        super()._fit(inks, targets)

    def _describe(self, inks: InkBatch) -> StrokeTable:
        return StrokeTable.of(inks)

    def _distances(self, inks: InkBatch, allowed: Array | None) -> Array:
        queries, cost = self._describe(self._rounded(inks)), mismatch_cost(self.settings_)
        distances = np.array(
            [self._described.distances(queries, i, cost) for i in range(len(inks))]
        )
        # Comparing every template in vector code is quicker than picking out the survivors.
        return distances if allowed is None else np.where(allowed, distances, np.inf)

    def _match(self, ink: Ink, template: int) -> StrokeFeatureMatch:
        query, known = self._describe(self._rounded(ink)), self._described
        own, theirs = query.rows(0), known.rows(template)
        whole = len(own) != len(theirs)
        if whole:
            own, theirs = query.wholes, known.wholes[template, None]
        costs = dict(zip(FEATURES, np.abs(own - theirs).mean(axis=0).tolist(), strict=True))
        if whole:
            costs[OTHER_COUNT] = mismatch_cost(self.settings_)
        return StrokeFeatureMatch(
            ink=drawn_alone(ink)[0],
            template=drawn_alone(self.template(template))[0],
            distance=sum(costs.values()),
            other_scores={name: -cost for name, cost in costs.items()},
            features=own,
            template_features=theirs,
            whole=whole,
        )


def mismatch_cost(settings: dict[str, Any]) -> float:
    """What a different number of strokes adds to a distance; infinity if it is not allowed."""
    check_choice("join", settings["join"], (False, True))
    cost = check_number("mismatch", settings["mismatch"], 0, 1e6)
    return cost if settings["join"] else np.inf
