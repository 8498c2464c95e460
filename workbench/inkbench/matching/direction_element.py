"""The direction element method (Kanahori and others, 2000, as adapted by MacLean, 2007)."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, ClassVar

import numpy as np

from inkbench._support.arrays import Array
from inkbench._support.storable import storable
from inkbench.batch import InkBatch
from inkbench.errors import check_choice, check_count, check_number
from inkbench.ink import Ink
from inkbench.matching.direction_grids import Grid, direction_grids, fill_norms, grid_boxes
from inkbench.matching.kept import InkMatcher
from inkbench.matching.templates import Match


@dataclass(frozen=True, kw_only=True, eq=False)
class DirectionElementMatch(Match):
    """The two grids that were compared.

    Attributes
    ----------
    grid, template_grid
        The shape is (rows, columns, directions). Direction 0 is to the right, and the others
        follow anticlockwise.
    box, template_box
        What each grid covers: left, top, right, bottom.
    cell_costs
        Each cell's share of ``distance``, in proportion to its squared differences.
    """

    picture: ClassVar[str] = "direction_element"

    grid: Array = field(repr=False)
    template_grid: Array = field(repr=False)
    box: Array = field(repr=False)
    template_box: Array = field(repr=False)
    cell_costs: Array = field(repr=False)


@storable("matching/direction-element")
class DirectionElementRecognizer(InkMatcher):
    """The template whose ink runs the same ways in the same places. Lesson: 10-matchers-compared.

    Parameters
    ----------
    preset
        ``"maclean"``.
    cells, directions
        The cells along each side, and the directions in each cell; 4 and 8.
    adaptive
        As MacLean has it: the grid covers the ink's box, its shape follows the ink's, and the
        distance is divided by the number of points. By default it covers a square; False.
    soft
        Whether a step is shared between neighbouring cells; True.
    air
        What a move between strokes counts for, where drawn ink counts 1; 0.5.
    power
        Each entry is raised to this, so that a long bar does not drown a short one; 0.5.
    pruning, softness, temperature
        See `TemplateMatcher`.
    """

    name = "direction-element"
    defaults: ClassVar = {
        "cells": 4,
        "directions": 8,
        "adaptive": False,
        "soft": True,
        "air": 0.5,
        "power": 0.5,
        "softness": 0.04,
        "temperature": 0.06,
    }
    presets: ClassVar = {
        "maclean": {
            "pipeline": "maclean",
            "cells": 3,
            "directions": 10,
            "adaptive": True,
            "soft": False,
            "air": 0.0,
            "power": 1.0,
            "softness": 0.0,
            "temperature": 0.001,
        }
    }

    def __init__(
        self,
        *,
        preset: str | None = None,
        pipeline: Any = None,
        pruning: Any = None,
        cells: int | None = None,
        directions: int | None = None,
        adaptive: bool | None = None,
        soft: bool | None = None,
        air: float | None = None,
        power: float | None = None,
        softness: float | None = None,
        temperature: float | None = None,
    ) -> None:
        super().__init__(preset=preset, pipeline=pipeline)
        self.pruning = pruning
        self.cells = cells
        self.directions = directions
        self.adaptive = adaptive
        self.soft = soft
        self.air = air
        self.power = power
        self.softness = softness
        self.temperature = temperature

    def _fit(self, inks: InkBatch, targets: Array) -> None:
        settings = self.settings_
        check_count("cells", settings["cells"], 1, 32)
        check_count("directions", settings["directions"], 2, 64)
        for switch in ("adaptive", "soft"):
            check_choice(switch, settings[switch], (False, True))
        check_number("air", settings["air"], 0, 10)
        check_number("power", settings["power"], 0.01, 1)
        super()._fit(inks, targets)

    def _grids_for(self, inks: InkBatch) -> list[Grid]:
        grid = Grid(self.settings_["cells"], self.settings_["cells"], self.settings_["directions"])
        if not self.settings_["adaptive"]:
            return [grid] * len(inks)
        return [grid.adapted(*sides) for sides in inks.bounds[:, 2:] - inks.bounds[:, :2]]

    def _boxes(self, inks: InkBatch) -> Array:
        return grid_boxes(inks, square=not self.settings_["adaptive"])

    def _vectors(self, inks: InkBatch, grid: Grid) -> Array:
        soft, air, power = (self.settings_[name] for name in ("soft", "air", "power"))
        grids = direction_grids(inks, grid, self._boxes(inks), soft, float(air))
        return grids.reshape(len(inks), -1) ** float(power)

    def _divisors(self, inks: InkBatch) -> Array:
        return np.diff(inks.point_offsets) if self.settings_["adaptive"] else np.ones(len(inks))

    @cached_property
    def _vectors_by_grid(self) -> dict[Grid, Array]:
        return {}

    def _template_vectors(self, grid: Grid) -> Array:
        if grid not in self._vectors_by_grid:
            self._vectors_by_grid[grid] = self._vectors(self._template_inks(), grid)
        return self._vectors_by_grid[grid]

    def _distances(self, inks: InkBatch, allowed: Array | None) -> Array:
        inks, distances = self._rounded(inks), self._unmatched(inks)
        grids = self._grids_for(inks)
        wanted = np.ones(distances.shape, dtype=bool) if allowed is None else allowed
        for grid in set(grids):
            own = np.array([other == grid for other in grids])[:, None]
            queries = self._vectors(inks, grid)
            fill_norms(queries, self._template_vectors(grid), wanted & own, distances)
        distances /= self._divisors(inks).astype(np.float32)[:, None]
        return distances

    def _match(self, ink: Ink, template: int) -> DirectionElementMatch:
        inks, model = self._rounded(ink), self.template(template)
        grid = self._grids_for(inks)[0]
        own = self._vectors(inks, grid)[0].reshape(grid)
        theirs = self._template_vectors(grid)[template].reshape(grid)
        squares = ((own - theirs).astype(float) ** 2).sum(axis=2)
        cell_costs = squares / (np.sqrt(squares.sum()) or 1) / self._divisors(inks)[0]
        return DirectionElementMatch(
            ink=inks[0],
            template=model,
            distance=float(cell_costs.sum()),
            other_scores={"difference of the grids": -float(cell_costs.sum())},
            grid=own,
            template_grid=theirs,
            box=self._boxes(inks)[0],
            template_box=self._boxes(InkBatch.of([model]))[0],
            cell_costs=cell_costs,
        )
