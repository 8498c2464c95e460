"""Reduces a laid-out scene to the four things that any painter can draw."""

from typing import Protocol

import numpy as np

from inkbench._support.arrays import Array
from inkbench.errors import check_choice
from inkbench.pictures.drawing.colors import THEMES, mix, rgb, rgb_rows
from inkbench.pictures.drawing.items import Cells, Lines, Markers, Polygons, Text
from inkbench.pictures.drawing.layout import Layout

_ANGLES = np.linspace(0, 2 * np.pi, 25)
_FILLED = {
    "square": np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) * 0.9,
    "diamond": np.array([(0, -1), (1, 0), (0, 1), (-1, 0)]) * 1.25,
    "triangle": np.array([(0, -1.25), (1.15, 0.8), (-1.15, 0.8)]),
    "arrow": np.array([(1, 0), (-0.9, 0.8), (-0.45, 0), (-0.9, -0.8)]),
}
_OUTLINED = {
    "ring": np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)]),
    "cross": np.array([(-1, -1), (1, 1), (0, 0), (-1, 1), (1, -1)]) * 0.85,
}


class Painter(Protocol):
    """Everything is in pixels, and ``colors`` has one row of red, green and blue for each thing."""

    def lines(
        self, paths: list[Array], colors: Array, alpha: float, width: float, dashed: bool
    ) -> None: ...
    def polygons(self, paths: list[Array] | Array, colors: Array, alpha: float) -> None: ...
    def dots(self, points: Array, radii: Array, colors: Array, alpha: float) -> None: ...
    def text(self, item: Text, color: tuple[int, ...], paper: tuple[int, ...]) -> None: ...


def paint(layout: Layout, painter: Painter, theme: str) -> None:
    check_choice("theme", theme, THEMES)
    for item in layout.items():
        if isinstance(item, Text):
            if item.text:
                painter.text(item, rgb(item.color, theme), rgb("paper", theme))
        elif isinstance(item, Cells):
            _paint_cells(item, painter, theme)
        elif isinstance(item, Markers):
            _paint_markers(item, painter, theme)
        else:
            _paint_paths(item, painter, theme)


def _paint_paths(item: Lines | Polygons, painter: Painter, theme: str) -> None:
    fewest = 2 if isinstance(item, Lines) else 3
    shown = [index for index, path in enumerate(item.paths) if len(path) >= fewest]
    if not shown:
        return
    paths = [item.paths[index] for index in shown]
    colors = rgb_rows(item.color, len(item.paths), theme)[shown]
    if isinstance(item, Lines):
        painter.lines(paths, colors, item.alpha, item.width, item.dashed)
    else:
        painter.polygons(paths, colors, item.alpha)


def _paint_markers(item: Markers, painter: Painter, theme: str) -> None:
    check_choice("a marker's shape", item.shape, ["dot", *_FILLED, *_OUTLINED])
    count = len(item.points)
    if not count:
        return
    colors = rgb_rows(item.color, count, theme)
    radii = np.broadcast_to(np.asarray(item.radius, dtype=float), count)
    if item.shape == "dot":
        painter.dots(item.points, radii, colors, item.alpha)
        return
    # As complex numbers, one product both scales and turns an outline.
    outlines = radii[:, None] * ((_FILLED | _OUTLINED)[item.shape] @ (1, 1j))
    if item.directions is not None:
        outlines = outlines * np.exp(1j * np.angle(item.directions @ (1, 1j)))[:, None]
    paths = item.points[:, None] + np.stack([outlines.real, outlines.imag], axis=-1)
    if item.shape in _FILLED:
        painter.polygons(paths, colors, item.alpha)
    else:
        painter.lines(list(paths), colors, item.alpha, 1.6, False)


def _paint_cells(item: Cells, painter: Painter, theme: str) -> None:
    rows, columns = np.nonzero(~np.isnan(item.strengths))
    if not len(rows):
        return
    strengths = item.strengths[rows, columns]
    above, below = mix(item.color, strengths, theme), mix(item.negative, -strengths, theme)
    x0, y0, x1, y1 = item.box
    xs = np.linspace(x0, x1, item.strengths.shape[1] + 1)
    ys = np.linspace(y0, y1, item.strengths.shape[0] + 1)
    # Whole pixels leave no seams between cells that are large enough to show them.
    if min(abs(xs[1] - xs[0]), abs(ys[1] - ys[0])) >= 2:
        xs, ys = np.rint(xs), np.rint(ys)
    corners = np.stack([xs[columns[:, None] + (0, 1, 1, 0)], ys[rows[:, None] + (0, 0, 1, 1)]], -1)
    painter.polygons(corners, np.where(strengths[:, None] < 0, below, above), 1.0)
