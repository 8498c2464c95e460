"""Deformable template matching (MacLean, 2007), stroke by stroke. The steps are in `deforming`."""

from dataclasses import dataclass, field
from typing import Any, ClassVar, NamedTuple

import numpy as np

from inkbench._support.arrays import Array
from inkbench._support.storable import storable
from inkbench.batch import InkBatch
from inkbench.errors import check_choice, check_count, check_number
from inkbench.features._basics import drawn
from inkbench.ink import Ink
from inkbench.matching.deforming import ENERGIES, deform_pairs, points_after
from inkbench.matching.kept import InkMatcher
from inkbench.matching.pruners import Shortlist
from inkbench.matching.stroke_features import OTHER_COUNT, mismatch_cost
from inkbench.matching.stroke_table import joined
from inkbench.matching.templates import Match
from inkbench.preprocess import Resample

# Pairs of strokes in one call of the kernel, between which an interrupt is honoured.
_PAIRS = 4096


class Deformation(NamedTuple):
    """One stroke's way to the ink: its points before the first step and after each, and for each
    step the three costs."""

    shapes: list[Array]
    energies: Array


@dataclass(frozen=True, kw_only=True, eq=False)
class DeformableMatch(Match):
    """A template on its way to the ink.

    Attributes
    ----------
    deformations
        One for each stroke; or a single one, if the inks differ in their number of strokes.
        The distance is the mean over strokes of the mean over steps of the three costs' sum.
    variance
        That of the Gaussians in the first step. Each step halves it.
    """

    picture: ClassVar[str] = "deformable"
    names: ClassVar[tuple[str, ...]] = ENERGIES

    deformations: list[Deformation] = field(repr=False)
    variance: float


class _Strokes(NamedTuple):
    """``points[i]`` is ink ``i`` as one stroke; its own strokes start at ``firsts[i]``."""

    points: Array
    firsts: Array
    counts: Array


@storable("matching/deformable")
class DeformableRecognizer(InkMatcher):
    """The template that bends to fit the ink most cheaply. Lesson: 10-matchers-compared.

    Parameters
    ----------
    preset
        ``"maclean"``, which does not prune unless it is asked to.
    pruning
        See `TemplateMatcher`. This matcher is slow, so by default a `Shortlist` keeps at most 200.
    points, steps
        The points of each stroke, and the most steps to take; 8 and 3.
    variance
        That of the Gaussians in the first step; 0.02. Each step halves it.
    subdivide
        Whether each step doubles the points; True.
    tolerance
        Stop once a step's cost is this near to that of the step before; 0, which is never.
    stiffness, white_space
        The weights of those two costs, where the fit counts 1; 1 each.
    join, mismatch
        As for `StrokeFeatureRecognizer`; True and 0.3.
    softness, temperature
        See `TemplateMatcher`.
    """

    name = "deformable"
    defaults: ClassVar = {
        "pruning": Shortlist(most=200),
        "points": 8,
        "steps": 3,
        "variance": 0.02,
        "subdivide": True,
        "tolerance": 0.0,
        "stiffness": 1.0,
        "white_space": 1.0,
        "join": True,
        "mismatch": 0.3,
        "softness": 0.05,
        "temperature": 0.05,
    }
    presets: ClassVar = {
        "maclean": {
            "pipeline": "maclean",
            "pruning": False,
            "points": 6,
            "steps": 3,
            "variance": 0.02,
            "subdivide": True,
            "tolerance": 0.01,
            "stiffness": 1.0,
            "white_space": 1.0,
            "join": False,
            "softness": 0.0,
        }
    }
    _chunk = 2

    def __init__(
        self,
        *,
        preset: str | None = None,
        pipeline: Any = None,
        pruning: Any = None,
        points: int | None = None,
        steps: int | None = None,
        variance: float | None = None,
        subdivide: bool | None = None,
        tolerance: float | None = None,
        stiffness: float | None = None,
        white_space: float | None = None,
        join: bool | None = None,
        mismatch: float | None = None,
        softness: float | None = None,
        temperature: float | None = None,
    ) -> None:
        super().__init__(preset=preset, pipeline=pipeline)
        self.pruning = pruning
        self.points = points
        self.steps = steps
        self.variance = variance
        self.subdivide = subdivide
        self.tolerance = tolerance
        self.stiffness = stiffness
        self.white_space = white_space
        self.join = join
        self.mismatch = mismatch
        self.softness = softness
        self.temperature = temperature

    def _fit(self, inks: InkBatch, targets: Array) -> None:
        settings = self.settings_
        check_choice("subdivide", settings["subdivide"], (False, True))
        check_count("points", settings["points"], 2, 256)
        check_count("steps", settings["steps"], 1, 6 if settings["subdivide"] else 30)
        check_number("variance", settings["variance"], 1e-9, 1e12)
        for name in ("tolerance", "stiffness", "white_space"):
            check_number(name, settings[name], 0, 1e6)
        mismatch_cost(settings)
        super()._fit(inks, targets)

    def _describe(self, inks: InkBatch) -> _Strokes:
        inks, resample = drawn(inks), Resample("stroke", self.settings_["points"])
        points = np.vstack([resample.apply(joined(inks)).points, resample.apply(inks).points])
        firsts, counts = len(inks) + inks.ink_offsets[:-1], np.diff(inks.ink_offsets)
        return _Strokes(points.reshape(-1, resample.points, 2), firsts, counts)

    def _pairs(self, queries: _Strokes, index: int, chosen: Array) -> tuple[Array, Array]:
        """The pairs of strokes to deform, and for each the template that it belongs to."""
        known, count = self._described, queries.counts[index]
        alike = known.counts[chosen] == count
        same, others = chosen[alike], chosen[~alike & self.settings_["join"]]
        own = np.tile(queries.firsts[index] + np.arange(count), len(same))
        theirs = (known.firsts[same, None] + np.arange(count)).ravel()
        pairs = np.column_stack([np.append(own, 0 * others + index), np.append(theirs, others)])
        return pairs, np.append(np.repeat(same, count), others)

    def _deform(self, queries: _Strokes, pairs: Array) -> tuple[Array, Array, Array]:
        """The cost of each pair; and for the last, each step's energies and shape."""
        settings = self.settings_
        steps, subdivide = settings["steps"], settings["subdivide"]
        energies = np.empty((steps, 3))
        shapes = np.empty((steps, points_after(settings["points"], steps, subdivide), 2))
        weights = np.array([1.0, settings["stiffness"], settings["white_space"]])
        costs, taken = deform_pairs(
            queries.points, self._described.points, pairs, float(settings["variance"]),
            float(settings["tolerance"]), subdivide, weights, energies, shapes,
        )  # fmt: skip
        return costs, energies[:taken], shapes[:taken]

    def _distances(self, inks: InkBatch, allowed: Array | None) -> Array:
        queries, distances = self._describe(self._rounded(inks)), self._unmatched(inks)
        for index, row in enumerate(distances):
            pairs, templates = self._pairs(queries, index, self._chosen(allowed, index))
            parts = np.split(pairs, range(_PAIRS, len(pairs), _PAIRS))
            costs = np.concatenate([self._deform(queries, part)[0] for part in parts])
            compared, places, counts = np.unique(templates, return_inverse=True, return_counts=True)
            whole = self._described.counts[compared] != queries.counts[index]
            row[compared] = np.bincount(places, costs) / counts + whole * self.settings_["mismatch"]
        return distances

    def _match(self, ink: Ink, template: int) -> DeformableMatch:
        inks, settings = self._rounded(ink), self.settings_
        queries, deformations = self._describe(inks), []
        for pair in self._pairs(queries, 0, np.array([template]))[0]:
            _, energies, shapes = self._deform(queries, pair[None])
            moved = [
                shape[: points_after(settings["points"], step, settings["subdivide"])]
                for step, shape in enumerate(shapes, start=1)
            ]
            deformations.append(Deformation([self._described.points[pair[1]], *moved], energies))
        means = np.mean([energies.mean(axis=0) for _, energies in deformations], axis=0)
        costs = dict(zip(ENERGIES, means.tolist(), strict=True))
        if self._described.counts[template] != queries.counts[0]:
            costs[OTHER_COUNT] = float(settings["mismatch"])
        return DeformableMatch(
            ink=drawn(inks)[0],
            template=self.template(template),
            distance=sum(costs.values()),
            other_scores={name: -cost for name, cost in costs.items()},
            deformations=deformations,
            variance=settings["variance"],
        )
