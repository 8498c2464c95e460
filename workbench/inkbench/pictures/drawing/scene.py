"""A small picture as data, which matplotlib and a live canvas draw alike."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from inkbench._support.arrays import Array
from inkbench.ink import Ink
from inkbench.pictures.drawing.colors import Color
from inkbench.pictures.drawing.ink_marks import draw_ink
from inkbench.pictures.drawing.items import Cells, Item, Lines, Link, Markers, Polygons, Sheet, Text


class Scene(Sheet):
    """Lines, markers, polygons, cells and text. Each method adds to the scene and returns it.

    Places are in any units, with y downward as in ink; the scene is scaled to hold them all.
    Widths, radii and text sizes are in pixels. ``color`` is one colour (see `colors`) or one for
    each thing, and ``legend`` adds an entry to the key below the picture.

    Parameters
    ----------
    title, caption
        Plain text above and below. The caption says what to read from the picture.
    size
        Width and height in pixels.
    equal
        Whether a unit is as long across as down, as ink needs.
    y_up
        Whether y grows upward, as in a chart.
    bounds
        The least x, least y, greatest x and greatest y to show, instead of all that is drawn.
    margins
        Pixels kept free at the left, top, right and bottom, for text that sticks out.
    """

    def line(self, points: ArrayLike, color: Color = "ink", **style: Any) -> Self:
        """One line through ``points``; the style is as for `lines`."""
        return self.lines([points], color, **style)

    def lines(
        self,
        paths: Iterable[ArrayLike],
        color: Any = "ink",
        *,
        width: float = 2.0,
        alpha: float = 1.0,
        dashed: bool = False,
        legend: str = "",
    ) -> Self:
        """Many lines at once, which is far quicker to draw than one call for each."""
        return self._add(Lines(list(map(_points, paths)), color, width, alpha, dashed), legend)

    def polygons(
        self,
        paths: Iterable[ArrayLike],
        color: Any = "faint",
        *,
        alpha: float = 1.0,
        legend: str = "",
    ) -> Self:
        """Filled polygons."""
        return self._add(Polygons(list(map(_points, paths)), color, alpha), legend)

    def boxes(self, boxes: ArrayLike, color: Any = "faint", **style: Any) -> Self:
        """Filled rectangles, each given as x0, y0, x1, y1."""
        corners = np.reshape(boxes, (-1, 4))[:, [0, 1, 2, 1, 2, 3, 0, 3]]
        return self.polygons(corners, color, **style)

    def markers(
        self,
        points: ArrayLike,
        color: Any = "ink",
        *,
        radius: Any = 2.5,
        shape: str = "dot",
        alpha: float = 1.0,
        legend: str = "",
    ) -> Self:
        """A "dot", "ring", "square", "diamond", "triangle" or "cross" at each point."""
        return self._add(Markers(_points(points), color, radius, alpha, shape), legend)

    def arrowheads(
        self, points: ArrayLike, directions: ArrayLike, color: Any = "ink", *, radius: float = 6.0
    ) -> Self:
        """An arrowhead at each point, pointing along its direction."""
        return self._add(Markers(_points(points), color, radius, 1.0, "arrow", _points(directions)))

    def cells(
        self,
        values: ArrayLike,
        color: Color = "model",
        *,
        box: tuple[float, float, float, float] | None = None,
        span: tuple[float, float] | None = None,
        negative: Color | None = None,
    ) -> Self:
        """A table as shades: blank at the low end of ``span``, full at its high end.

        Cell ``[row, column]`` is centred at x = column, y = row, unless the grid is laid over
        ``box`` (x0, y0, x1, y1). With a ``negative`` colour, zero is blank and values below it
        take that colour. NaN and infinite cells are left out.
        """
        table = np.array(values, dtype=float, ndmin=2)
        table[~np.isfinite(table)] = np.nan
        shown = table[~np.isnan(table)]
        low, high = span or ((shown.min(), shown.max()) if shown.size else (0, 1))
        if negative is None:
            strengths = np.clip((table - low) / ((high - low) or 1), 0, 1)
        else:
            strengths = np.clip(table / (max(-low, high) or 1), -1, 1)
        box = box or (-0.5, -0.5, table.shape[1] - 0.5, table.shape[0] - 0.5)
        return self._add(Cells(strengths, box, color, color if negative is None else negative))

    def text(
        self,
        point: ArrayLike,
        text: str,
        color: Color = "ink",
        *,
        size: float = 12,
        align: str = "center",
        offset: tuple[float, float] = (0, 0),
        bold: bool = False,
    ) -> Self:
        """Plain text, aligned "left", "center" or "right", and moved by ``offset`` pixels."""
        return self._add(Text(_points(point)[0], str(text), color, size, align, offset, bold))

    def ink(
        self,
        ink: Ink,
        color: Any = "ink",
        *,
        width: float = 2.5,
        alpha: float = 1.0,
        points: bool = False,
        order: bool = False,
        link: bool = True,
        legend: str = "",
    ) -> Self:
        """Draw an ink, with its moves in the air dashed. ``color`` may be one for each point.

        ``points`` shows the points, and ``order`` each stroke's number and direction.
        ``link`` ties the points to the hovered one: turn it off for ink that is not the user's.
        """
        draw_ink(self, ink, color, width, alpha, points, order, legend)
        return self.link(ink.points, ink.origins) if link else self

    def link(self, points: ArrayLike, origins: ArrayLike, *, mark: str = "ring") -> Self:
        """Say that these places stand for the points of the ink that have these `Ink.origins`.

        Hovering near one marks it, and its fellows in every other picture, with a "ring", or with
        a band over its "column" or "row".
        """
        self.links.append(Link(_points(points), np.asarray(origins, dtype=float), mark))
        return self

    def axes(
        self,
        x: str | None = None,
        y: str | None = None,
        *,
        x_ticks: Mapping[float, str] | None = None,
        y_ticks: Mapping[float, str] | None = None,
    ) -> Self:
        """Name the axes that are to be drawn. Ticks are round numbers unless they are given."""
        self.x_axis = None if x is None else (x, x_ticks)
        self.y_axis = None if y is None else (y, y_ticks)
        return self

    def draw(self, ax: Any = None, *, theme: str = "light") -> Any:
        """Draw on a matplotlib ``ax``, or on a new one, and return it."""
        from inkbench.pictures.drawing.figures import draw_on_axes

        return draw_on_axes(self, ax, theme)

    def _add(self, item: Item, legend: str = "") -> Self:
        self.items.append(item)
        if legend:
            many = isinstance(item.color, list | tuple | np.ndarray)
            self.key[legend] = replace(item, color="muted") if many else item
        return self

    def __repr__(self) -> str:
        return f"Scene({self.title!r})"

    def _repr_png_(self) -> bytes:
        from inkbench.pictures.drawing.figures import to_png

        return to_png([self])


def _points(values: ArrayLike) -> Array:
    return np.asarray(values, dtype=float).reshape(-1, 2)
