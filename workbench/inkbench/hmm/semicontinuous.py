"""The semicontinuous HMM recognizer, after Winkler (1996)."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any, ClassVar, Self

import numpy as np

from inkbench._support.arrays import Array
from inkbench._support.estimators import clone
from inkbench._support.storable import storable
from inkbench.batch import InkBatch, as_inks
from inkbench.errors import InkError, check_choice, check_count, check_number
from inkbench.explanation import Explanation
from inkbench.hmm.base import StreamRecognizer
from inkbench.hmm.features import Features
from inkbench.hmm.prerecognition import prerecognize
from inkbench.ink import Ink, as_ink
from inkbench.preprocess import Resample, Stage
from inkbench.preprocess.presets import PRESETS

STREAMS = ("online", "columns", "rows")
# The labels that a rule answers with: the first of them that the model knows.
_RULE_LABELS = {"dot": (".", "\\cdot"), "minus": ("-",), "fraction bar": ("\\frac", "-")}
# A rule's label leads the best other class by at least this much log probability.
_RULE_LEAD = 3.0


def _unresampled(preset: str) -> tuple[Stage, ...]:
    """The grids need every stroke, however short; the on-line stream resamples for itself."""
    return tuple(
        clone(stage).set_params(enabled=False) if isinstance(stage, Resample) else stage
        for stage in PRESETS[preset]
    )


@storable("hmm/semicontinuous-hmm")
class SemicontinuousHMMRecognizer(StreamRecognizer):
    """HMMs over shared Gaussians that read the pen's path, and the picture's columns and rows.

    Parameters
    ----------
    preset
        ``"winkler"``: his preprocessing and on-line features, plain grids, one path for each
        class, weights of 1/2, 1/4 and 1/4, pre-recognition, and no priors.
    streams
        Some of ``"online"``, ``"columns"`` and ``"rows"``; by default all.
    fusion
        The weights of those three; (0.5, 0.5, 0.5).
    features
        On-line: ``"path"`` (default) takes a direction across a point, ``"winkler"`` up to it.
    codes, gaussians
        Each stream has 256 Gaussians, of which a frame uses the 4 likeliest.
    points, states
        The on-line stream has 32 frames, and 12 states in a path.
    grid, grid_states, oriented
        A grid has 12 columns and rows, read by 8 states; its cells tell four orientations of
        ink apart (True).
    prerecognition, symbol_size
        Whether `prerecognize` answers first (False), and the size that its rules go by (None).
    reach, pinned, allomorphs, start, iterations, tolerance, smoothing
        As for `HMMRecognizer`, but with 8 iterations and a smoothing of 0.3.
    priors, prior_weight, temperature, keep, seed
        As for `HMMRecognizer`.

    Notes
    -----
    Lesson: 07-on-line-with-off-line.
    """

    name = "semicontinuous-hmm"
    defaults: ClassVar = {
        "pipeline": _unresampled("default"),
        "streams": STREAMS,
        "fusion": (0.5, 0.5, 0.5),
        "features": "path",
        "codes": 256,
        "gaussians": 4,
        "points": 32,
        "states": 12,
        "grid": 12,
        "grid_states": 8,
        "oriented": True,
        "prerecognition": False,
        "reach": 2,
        "pinned": True,
        "allomorphs": 16,
        "start": "counts",
        "iterations": 8,
        "tolerance": 0.01,
        "smoothing": 0.3,
        "priors": True,
        "prior_weight": 3.0,
        "temperature": 8.0,
        "keep": 2000,
        "seed": 0,
    }
    presets: ClassVar = {
        "winkler": {
            "pipeline": _unresampled("winkler"),
            "fusion": (0.5, 0.25, 0.25),
            "features": "winkler",
            "oriented": False,
            "prerecognition": True,
            "allomorphs": 1,
            "smoothing": 0.0,
            "priors": False,
            "temperature": 4.0,
        }
    }

    rules_: dict[str, int]

    def __init__(
        self,
        *,
        preset: str | None = None,
        pipeline: Any = None,
        streams: str | Sequence[str] | None = None,
        fusion: Sequence[float] | None = None,
        features: str | None = None,
        codes: int | None = None,
        gaussians: int | None = None,
        points: int | None = None,
        states: int | str | None = None,
        grid: int | None = None,
        grid_states: int | None = None,
        oriented: bool | None = None,
        prerecognition: bool | None = None,
        symbol_size: float | None = None,
        reach: int | None = None,
        pinned: bool | None = None,
        allomorphs: int | None = None,
        start: str | None = None,
        iterations: int | None = None,
        tolerance: float | None = None,
        smoothing: float | None = None,
        priors: bool | None = None,
        prior_weight: float | None = None,
        temperature: float | None = None,
        keep: int | None = None,
        seed: int | None = None,
    ) -> None:
        super().__init__(preset=preset, pipeline=pipeline)
        self.streams, self.fusion, self.features = streams, fusion, features
        self.codes, self.gaussians, self.points, self.states = codes, gaussians, points, states
        self.grid, self.grid_states, self.oriented = grid, grid_states, oriented
        self.prerecognition, self.symbol_size = prerecognition, symbol_size
        self.reach, self.pinned, self.allomorphs = reach, pinned, allomorphs
        self.start, self.iterations, self.tolerance = start, iterations, tolerance
        self.smoothing, self.priors, self.temperature = smoothing, priors, temperature
        self.prior_weight, self.keep, self.seed = prior_weight, keep, seed

    def with_weights(self, weights: Mapping[str, float]) -> Self:
        """A copy that uses only the named streams, with these weights, without training again.

        ``model.with_weights({"rows": 1})`` reads the rows alone. Lesson: 07-on-line-with-off-line.
        """
        self._check_fitted()
        if not isinstance(weights, Mapping) or not weights:
            raise InkError("weights must name at least one stream, as in {'online': 1}")
        for name in weights:
            check_choice("a stream", name, self.streams_)
        twin = self.copy()
        twin.streams_ = {name: s for name, s in self.streams_.items() if name in weights}
        twin.weights_ = {name: check_number(name, weights[name], 0, 1e6) for name in twin.streams_}
        return twin

    def explain(self, ink: Ink, label: str | None = None) -> Explanation:
        """As for any recognizer; what a rule adds is the part ``"pre-recognition"``.

        Lesson: 07-on-line-with-off-line.
        """
        self._check_fitted()
        if self._ruled([as_ink(ink)])[0] < 0:
            return super().explain(ink, label)
        scores = self.class_scores([ink])[0]
        plain = super().explain(ink, self.classes_[scores.argmax()] if label is None else label)
        target = self.classes_.tolist().index(plain.label)
        parts = plain.evidence.other_scores | {"pre-recognition": scores[target] - plain.score}
        return replace(
            plain,
            score=float(scores[target]),
            probability=float(self._probabilities(scores)[target]),
            candidates=self._ranking(scores, len(scores)),
            evidence=replace(plain.evidence, other_scores=parts),
        )

    def teach(self, inks: Iterable[Any], labels: Iterable[Any]) -> Self:
        """As for any recognizer. A rule that would overrule a taught sample is dropped.

        Lesson: 07-on-line-with-off-line.
        """
        checked, names = as_inks(inks), list(labels) if isinstance(labels, Iterable) else labels
        super().teach(checked, labels if isinstance(labels, str) else names)
        wrong = {
            rule
            for rule, name in zip(self._verdicts(checked), names, strict=True)
            if rule in self.rules_ and self._learned[self.rules_[rule]] != name
        }
        self.rules_ = {rule: target for rule, target in self.rules_.items() if rule not in wrong}
        return self

    def _plan(self, unit: float) -> dict[str, tuple[Features, float]]:
        given = self.settings_
        names = [given["streams"]] if isinstance(given["streams"], str) else given["streams"]
        if not isinstance(names, list | tuple) or not names:
            raise InkError(f"streams must list some of {', '.join(STREAMS)}, not {names!r}")
        for name in names:
            check_choice("a stream", name, STREAMS)
        if np.shape(np.asarray(given["fusion"], dtype=object)) != (3,):
            raise InkError(f"fusion must be three weights, not {given['fusion']!r}")
        weights = [check_number("a fusion weight", value, 0, 1e6) for value in given["fusion"]]
        check_choice("features", given["features"], ("path", "winkler"))
        check_count("gaussians", given["gaussians"], 1, 64)
        check_count("grid", given["grid"], 2, 64)
        check_count("grid_states", given["grid_states"], 1, 256)
        for name in ("oriented", "prerecognition"):
            check_choice(name, given[name], (True, False))
        prerecognize([], given["symbol_size"])
        kinds = [Features(kind=given["features"], frames=given["points"], unit=unit)] + [
            Features(kind=name, frames=given["grid"], oriented=given["oriented"])
            for name in STREAMS[1:]
        ]
        plan = zip(STREAMS, kinds, weights, strict=True)
        return {name: (features, weight) for name, features, weight in plan if name in names}

    def _fit(self, inks: InkBatch, targets: Array) -> None:
        super()._fit(inks, targets)
        known = self.classes_.tolist() if self.settings_["prerecognition"] else []
        self.rules_ = {
            rule: known.index(label)
            for rule, labels in _RULE_LABELS.items()
            for label in reversed(labels)
            if label in known
        }

    def _score_on_threads(self, inks: Any) -> Array:
        # The rules need the ink as drawn: preprocessing removes its size, and can stretch a bar.
        scores, ruled = super()._score_on_threads(inks), self._ruled(inks)
        for row in np.flatnonzero(ruled >= 0):
            others = np.delete(scores[row], ruled[row]).max(initial=-np.inf)
            lead = others + _RULE_LEAD * self.temperature_
            scores[row, ruled[row]] = max(scores[row, ruled[row]], lead)
        return scores

    def _ruled(self, inks: Any) -> Array:
        """For each ink, the class that a rule gives it, or -1."""
        place = {column: at for at, column in enumerate(self._learned_columns.tolist())}
        ruled = (self.rules_.get(rule or "", -1) for rule in self._verdicts(inks))
        return np.array([place.get(column, -1) for column in ruled])

    def _verdicts(self, inks: Any) -> list[str | None]:
        size = self.settings_["symbol_size"]
        return prerecognize(inks, size) if self.rules_ else [None] * len(inks)
