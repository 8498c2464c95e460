"""Elastic matching as Xie (2007) and MacLean (2007) define it.

Both compare points by place and tangent angle, and their sequences vary in length. Xie matches a
whole ink as one run of points; MacLean matches each stroke as a run of its own.
"""

import math
from dataclasses import dataclass

import numpy as np

from inkbench._support.arrays import Array
from inkbench._support.kernels import kernel
from inkbench._support.storable import storable
from inkbench.batch import InkBatch
from inkbench.ink import Ink
from inkbench.matching.warping import Warp, fill_table, trace_back, warp
from inkbench.preprocess.path import FARTHEST

# MacLean compares each model with all the training data; a seeded sample keeps that linear.
_PROBES = 24


@storable("matching/runs")
@dataclass(frozen=True, eq=False)
class Runs:
    """Inks as rows of x, y and angle, divided as in `InkBatch`, with a weight for each point."""

    rows: Array
    weights: Array
    stroke_offsets: Array
    ink_offsets: Array

    @classmethod
    def of(cls, inks: InkBatch) -> "Runs":
        points = np.clip(inks.points, -FARTHEST, FARTHEST)
        steps = np.diff(points, axis=0, append=points[-1:])
        angles = np.arctan2(steps[:, 1], steps[:, 0])
        first, last = inks.stroke_offsets[:-1], inks.stroke_offsets[1:] - 1
        angles[last] = np.where(last > first, angles[last - 1], 0.0)
        rows = np.column_stack([points, angles])
        return cls(rows, np.ones(len(rows)), inks.stroke_offsets, inks.ink_offsets)

    def __add__(self, other: "Runs") -> "Runs":
        return Runs(
            np.concatenate([self.rows, other.rows]),
            np.concatenate([self.weights, other.weights]),
            np.concatenate([self.stroke_offsets, len(self.rows) + other.stroke_offsets[1:]]),
            np.concatenate([self.ink_offsets, self.ink_offsets[-1] + other.ink_offsets[1:]]),
        )

    def strokes(self, index: int) -> Array:
        """The offsets of one ink's strokes in ``rows``."""
        return self.stroke_offsets[self.ink_offsets[index] : self.ink_offsets[index + 1] + 1]

    def ink(self, index: int) -> Ink:
        offsets = self.strokes(index)
        return Ink(np.split(self.rows[: offsets[-1], :2], offsets[:-1])[1:])


@dataclass(frozen=True)
class PaperForm:
    """One paper's cost, start and divisor. ``angle_weight`` is Xie's constant C."""

    xie: bool
    angle_weight: float
    weighted: bool

    def distances(self, queries: Runs, index: int, models: Runs, chosen: Array) -> Array:
        """From one query to the chosen models."""
        return self._compare(queries, index, models, chosen, np.empty((0, 2)))

    def warps(self, query: Runs, models: Runs, model: int) -> list[tuple[Warp, Array]]:
        """For each run, its table and what each pair on its path adds to the distance."""
        own, theirs = self._runs(query, 0), self._runs(models, model)
        factors, found = self._factors(query, own), []
        for a, b, c, d in zip(own, own[1:], theirs, theirs[1:], strict=False):
            costs = np.empty((b - a, d - c))
            _fill_costs(query.rows[a:b], models.rows[c:d], factors, costs)
            result = warp(costs, open_start=self.xie)
            i, j = result.path.T
            share = models.weights[c + j] if self.weighted else 1 / (d - c if self.xie else b - a)
            found.append((result, costs[i, j] * share / (len(own) - 1)))
        return found

    def point_weights(self, models: Runs, classes: Array, model: int) -> Array:
        """MacLean's weights: each point's mean cost against other classes over its own class's."""
        own, counts = models.strokes(model), np.diff(models.ink_offsets)
        rivals = counts == counts[model]
        rivals[model] = False
        rng, means = np.random.default_rng(model), []
        for group in (rivals & (classes != classes[model]), rivals & (classes == classes[model])):
            tally, probes = np.zeros((own[-1] - own[0], 2)), np.flatnonzero(group)
            for probe in rng.choice(probes, min(_PROBES, len(probes)), replace=False):
                self._compare(models, probe, models, np.array([model]), tally)
            # One degree is added, so that a point that was never matched weighs 1, not 0 / 0.
            means.append((tally[:, 0] + 1) / (tally[:, 1] + 1))
        weights = means[0] / means[1]
        return weights / weights.sum()

    def _compare(
        self, queries: Runs, index: int, models: Runs, chosen: Array, tally: Array
    ) -> Array:
        own = self._runs(queries, index)
        starts, ends = models.ink_offsets[chosen], models.ink_offsets[chosen + 1]
        return _distances(
            queries.rows, own, models.rows, models.weights, models.stroke_offsets, starts, ends,
            self._factors(queries, own), self.xie, self.weighted, tally,
        )  # fmt: skip

    def _runs(self, inks: Runs, index: int) -> Array:
        offsets = inks.strokes(index)
        return offsets[[0, -1]] if self.xie else offsets

    def _factors(self, queries: Runs, own: Array) -> tuple[float, float, float]:
        """What the squared distance, the vertical distance and the angle in radians each cost."""
        if self.xie:
            return 1.0, 0.0, self.angle_weight
        width, height = np.ptp(queries.rows[own[0] : own[-1], :2], axis=0)
        # MacLean divides by the height, which a flat bar and a dot do not have.
        return 0.0, 360 / float(max(height, width / 8, 1e-3)), math.degrees(1)


@kernel
def _fill_costs(query: Array, model: Array, factors: tuple[float, ...], costs: Array) -> None:
    squared, vertical, angular = factors
    for i in range(len(query)):
        for j in range(len(model)):
            dx, dy = query[i, 0] - model[j, 0], query[i, 1] - model[j, 1]
            turn = abs(query[i, 2] - model[j, 2])
            turn = min(turn, 2 * math.pi - turn)
            costs[i, j] = squared * (dx * dx + dy * dy) + vertical * abs(dy) + angular * turn


@kernel
def _distances(
    query: Array, own: Array, rows: Array, weights: Array, offsets: Array, starts: Array,
    ends: Array, factors: tuple[float, ...], xie: bool, weighted: bool, tally: Array,
) -> Array:  # fmt: skip
    """If ``tally`` has rows, each point of the one model gathers its costs and their count."""
    runs, longest = len(own) - 1, 0
    for k in range(len(starts)):
        longest = max(longest, offsets[ends[k]] - offsets[starts[k]])
    costs = np.empty((own[-1] - own[0], longest))
    table, path = np.empty_like(costs), np.empty((len(costs) + longest, 2), dtype=np.int64)
    distances = np.zeros(len(starts))
    for k in range(len(starts)):
        if not xie and ends[k] - starts[k] != runs:
            distances[k] = np.inf
            continue
        for run in range(runs):
            first = offsets[starts[k] + run]
            n, m = own[run + 1] - own[run], offsets[ends[k] if xie else starts[k] + run + 1] - first
            _fill_costs(query[own[run] : own[run + 1]], rows[first : first + m], factors, costs)
            fill_table(costs, table, n, m, xie)
            if not weighted or table[n - 1, m - 1] == np.inf:
                distances[k] += table[n - 1, m - 1] / (m if xie else n) / runs
                continue
            for step in range(trace_back(table, path, n, m)):
                i, j = path[step, 0], path[step, 1]
                distances[k] += weights[first + j] * costs[i, j] / runs
                if len(tally):
                    tally[first + j - offsets[starts[k]], 0] += costs[i, j]
                    tally[first + j - offsets[starts[k]], 1] += 1
    return distances
