"""Greedy matching (Kirsch, 2010, as given by Thoma, 2014).

Two fingers start on the first points of two inks. At each step one moves on, or the other, or
both: whichever gives the nearest pair. They never go back, so the work grows with the sum of the
lengths and not with their product, and the path can be worse than the best one.
"""

import math
from dataclasses import dataclass, field
from typing import Any, ClassVar

import numpy as np

from inkbench._support.arrays import Array
from inkbench._support.kernels import fast_kernel, kernel
from inkbench._support.storable import storable
from inkbench.batch import InkBatch
from inkbench.errors import check_choice, check_count, check_number
from inkbench.features.local import point_directions
from inkbench.ink import Ink
from inkbench.matching.kept import InkMatcher
from inkbench.matching.templates import Match
from inkbench.preprocess import along_path


@dataclass(frozen=True, kw_only=True, eq=False)
class GreedyMatch(Match):
    """The greedy path, and for comparison the best one that takes the same kinds of step.

    Attributes
    ----------
    costs
        The cost of pairing each point of ``ink`` with each of ``template``.
    path, best_path
        The pairs of points, from first to last. The costs along ``path`` add up to ``distance``.
    best_distance
        The sum of the costs along ``best_path``.
    """

    picture: ClassVar[str] = "greedy"

    costs: Array = field(repr=False)
    path: Array = field(repr=False)
    best_path: Array = field(repr=False)
    best_distance: float


@storable("matching/greedy")
class GreedyRecognizer(InkMatcher):
    """Nearest templates under greedy matching. Lesson: 10-matchers-compared.

    Parameters
    ----------
    preset
        ``"thoma"``: plain distances between the points that his pipeline leaves.
    points
        The length of the path; 24.
    direction_weight, pen_weight
        What the direction and the pen state count for, where the position counts 1; 0.25 each.
    squared
        Whether a pair costs the square of its distance; True.
    pruning, softness, temperature
        See `TemplateMatcher`.
    """

    name = "greedy"
    defaults: ClassVar = {
        "points": 24,
        "direction_weight": 0.25,
        "pen_weight": 0.25,
        "squared": True,
        "softness": 0.1,
        "temperature": 0.12,
    }
    presets: ClassVar = {
        "thoma": {
            "pipeline": "thoma",
            "points": None,
            "direction_weight": 0.0,
            "pen_weight": 0.0,
            "squared": False,
            "softness": 0.0,
            "temperature": 0.3,
        }
    }

    def __init__(
        self,
        *,
        preset: str | None = None,
        pipeline: Any = None,
        pruning: Any = None,
        points: int | None = None,
        direction_weight: float | None = None,
        pen_weight: float | None = None,
        squared: bool | None = None,
        softness: float | None = None,
        temperature: float | None = None,
    ) -> None:
        super().__init__(preset=preset, pipeline=pipeline)
        self.pruning = pruning
        self.points = points
        self.direction_weight = direction_weight
        self.pen_weight = pen_weight
        self.squared = squared
        self.softness = softness
        self.temperature = temperature

    def _fit(self, inks: InkBatch, targets: Array) -> None:
        if self.settings_["points"] is not None:
            check_count("points", self.settings_["points"], 2, 10_000)
        for weight in ("direction_weight", "pen_weight"):
            check_number(weight, self.settings_[weight], 0, 1e6)
        check_choice("squared", self.settings_["squared"], (False, True))
        super()._fit(inks, targets)

    def _resampled(self, inks: InkBatch) -> InkBatch:
        points = self.settings_["points"]
        return inks if points is None else along_path(inks, points)

    def _describe(self, inks: InkBatch) -> tuple[Array, Array]:
        inks = self._resampled(inks)
        directions = point_directions(inks) * self.settings_["direction_weight"]
        rows = np.column_stack(
            [inks.points, directions, inks.pen_down * self.settings_["pen_weight"]]
        )
        return rows.astype(np.float32), inks.point_offsets

    def _distances(self, inks: InkBatch, allowed: Array | None) -> Array:
        (queries, offsets), distances = self._describe(self._rounded(inks)), self._unmatched(inks)
        for index, query in enumerate(np.split(queries, offsets[1:-1])):
            chosen = self._chosen(allowed, index)
            distances[index, chosen] = self._walk(query, chosen, np.empty((0, 2), dtype=np.int64))
        return distances

    def _walk(self, query: Array, chosen: Array, path: Array) -> Array:
        rows, offsets = self._described
        return _greedy(query, rows, offsets, chosen, self.settings_["squared"], path)

    def _match(self, ink: Ink, template: int) -> GreedyMatch:
        inks, (rows, offsets) = self._rounded(ink), self._described
        own, theirs = self._describe(inks)[0], rows[offsets[template] : offsets[template + 1]]
        costs = ((own[:, None] - theirs).astype(float) ** 2).sum(axis=2)
        costs = costs if self.settings_["squared"] else np.sqrt(costs)
        path = np.full((len(own) + len(theirs), 2), -1, dtype=np.int64)
        self._walk(own, np.array([template]), path)
        path, best_path = path[path[:, 0] >= 0], _best_path(costs)[::-1]
        path_costs = costs[tuple(path.T)]
        return GreedyMatch(
            ink=self._resampled(inks)[0],
            template=self._resampled(InkBatch.of([self.template(template)]))[0],
            distance=float(path_costs.sum()),
            point_scores=-np.bincount(path[:, 0], path_costs),
            costs=costs,
            path=path,
            best_path=best_path,
            best_distance=float(costs[tuple(best_path.T)].sum()),
        )


@fast_kernel
def _square(query: Array, i: int, rows: Array, j: int) -> float:
    total = np.float32(0)
    for k in range(5):
        difference = query[np.uint64(i), k] - rows[np.uint64(j), k]
        total += difference * difference
    return total  # type: ignore[return-value]


@fast_kernel
def _greedy(
    query: Array, rows: Array, offsets: Array, chosen: Array, squared: bool, path: Array
) -> Array:
    """The distance to each chosen template. If ``path`` has rows, it gets the pairs."""
    distances, last_i = np.empty(len(chosen), dtype=np.float32), len(query) - 1
    for t in range(len(chosen)):
        first, last_j = offsets[chosen[t]], offsets[chosen[t] + 1] - 1
        i, j, step, total, cost = 0, first, 0, 0.0, _square(query, 0, rows, first)
        while True:
            total += cost if squared else math.sqrt(cost)
            if len(path):
                path[step, 0], path[step, 1] = i, j - first
                step += 1
            if i < last_i and j < last_j:
                own = _square(query, i + 1, rows, j)
                both = _square(query, i + 1, rows, j + 1)
                theirs = _square(query, i, rows, j + 1)
                cost = min(own, both, theirs)
                # Kirsch breaks ties for the ink's step first, then for the template's.
                i, j = i + ((own == cost) | (theirs != cost)), j + (own != cost)
            elif i < last_i or j < last_j:
                i, j = min(i + 1, last_i), min(j + 1, last_j)
                cost = _square(query, i, rows, j)
            else:
                break
        distances[t] = total
    return distances


@kernel
def _best_path(costs: Array) -> Array:
    """Dynamic time warping, with the last pair first."""
    n, m = costs.shape
    table = np.full((n + 1, m + 1), np.inf)
    table[0, 0] = 0.0
    for i in range(n):
        for j in range(m):
            table[i + 1, j + 1] = costs[i, j] + min(table[i, j], table[i, j + 1], table[i + 1, j])
    path, length, i, j = np.empty((n + m, 2), dtype=np.int64), 0, n - 1, m - 1
    while i >= 0:
        path[length, 0], path[length, 1] = i, j
        length += 1
        if table[i, j] <= min(table[i, j + 1], table[i + 1, j]):
            i, j = i - 1, j - 1
        elif table[i, j + 1] <= table[i + 1, j]:
            i -= 1
        else:
            j -= 1
    return path[:length]
