"""Pictures of two direction grids and their difference."""

import numpy as np

from inkbench._support.arrays import Array
from inkbench.ink import Ink
from inkbench.labels import to_unicode
from inkbench.matching.direction_element import DirectionElementMatch
from inkbench.pictures._matches import score_sentence
from inkbench.pictures.drawing.colors import Shade
from inkbench.pictures.drawing.scene import Scene


def scenes(match: DirectionElementMatch, label: str) -> list[Scene]:
    """Each ink under its grid, and what one grid has that the other lacks."""
    longest = float(max(match.grid.max(), match.template_grid.max())) or 1.0
    caption = "Spokes point outward from each dot. The longer one is, the more ink runs that way."
    own = _ruled(Scene("The ink's grid", caption), match.grid)
    own.ink(_on_grid(match.ink, match.box, match.grid), "muted", width=5, alpha=0.35)
    _spokes(own, match.grid / longest, "ink")

    theirs = _ruled(Scene(f"The grid of the nearest {to_unicode(label)}"), match.grid)
    template = _on_grid(match.template, match.template_box, match.grid)
    theirs.ink(template, "muted", width=5, alpha=0.35, link=False)
    _spokes(theirs, match.template_grid / longest, "model")

    caption = f"Spokes are enlarged. The fuller a cell, the more it costs. {score_sentence(match)}"
    apart, (rows, columns) = Scene("Their difference", caption), match.cell_costs.shape
    span = (0, match.cell_costs.max())
    apart.cells(match.cell_costs, Shade("accent", 0.4), box=(0, 0, columns, rows), span=span)
    difference = match.grid - match.template_grid
    difference = difference / (np.abs(difference).max() or 1)
    _spokes(_ruled(apart, match.grid), difference, "ink", "more in the ink")
    ends = _spokes(apart, -difference, "model")
    apart.markers(ends, "model", radius=2.2, shape="square", legend="more in the template")
    return [own, theirs, apart]


def _on_grid(ink: Ink, box: Array, grid: Array) -> Ink:
    return ink.with_points((ink.points - box[:2]) / (box[2:] - box[:2]) * grid.shape[1::-1])


def _ruled(scene: Scene, grid: Array) -> Scene:
    rows, columns = grid.shape[:2]
    level = [[(0, y), (columns, y)] for y in range(rows + 1)]
    upright = [[(x, 0), (x, rows)] for x in range(columns + 1)]
    return scene.lines(level + upright, "faint", width=1)


def _spokes(scene: Scene, lengths: Array, color: str, legend: str = "") -> Array:
    """Draw a spoke for each length that would show, and return their ends."""
    row, column, direction = np.nonzero(lengths > 0.1)
    angles = 2 * np.pi * direction / lengths.shape[2]
    centres = np.column_stack([column, row]) + 0.5
    reach = 0.48 * lengths[row, column, direction, None]
    ends = centres + reach * np.column_stack([np.cos(angles), -np.sin(angles)])
    scene.lines(np.stack([centres, ends], axis=1), color, width=2, legend=legend)
    scene.markers(np.unique(centres, axis=0), "muted", radius=3.5)
    return ends
