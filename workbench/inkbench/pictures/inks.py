"""Pictures of ink itself."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from inkbench._arrays import Array, offsets_of
from inkbench.ink import Ink
from inkbench.labels import to_unicode
from inkbench.pictures.scene import Scene


def ink_scene(ink: Ink, title: str = "", *, size: tuple[int, int] = (300, 300)) -> Scene:
    """One ink, with the order and direction of its strokes."""
    return Scene(title, size=size).ink(fitted(ink), order=True)


def sheet_scene(
    inks: Sequence[Ink],
    labels: Sequence[str | None] | None = None,
    *,
    title: str = "",
    columns: int = 12,
    cell: int = 64,
) -> Scene:
    """Many inks in a grid of unit squares, row by row, each with its label."""
    rows = max(-(-len(inks) // columns), 1)
    size, bounds = (columns * cell, rows * cell), (0, 0, columns, rows)
    scene = Scene(title, size=size, bounds=bounds, margins=(0, 0, 0, 0))
    strokes: list[Array] = []
    for index, ink in enumerate(inks):
        row, column = divmod(index, columns)
        placed = fitted(ink, (column + 0.5, row + 0.58), 0.62)
        strokes += [s for s, hidden in zip(placed.strokes, ink.hidden, strict=True) if not hidden]
        if labels is not None and (label := labels[index]) is not None:
            name = to_unicode(label)[: cell // 7]
            scene.text((column + 0.05, row + 0.13), name, "muted", size=10, align="left")
    return scene.lines(strokes, width=1.6).markers(_dots(strokes), radius=1.6)


def fitted(ink: Ink, centre: tuple[float, float] = (0.5, 0.5), side: float = 1.0) -> Ink:
    """The ink moved and scaled into a square, for drawing it beside other things."""
    halves = ink.points / 2  # The extent of halves cannot overflow.
    low, high = halves.min(axis=0), halves.max(axis=0)
    return ink.with_points((halves - (low + high) / 2) / ((high - low).max() or 1) * side + centre)


def draw_ink(
    scene: Scene,
    ink: Ink,
    color: Any,
    width: float,
    alpha: float,
    points: bool,
    order: bool,
    legend: str,
) -> None:
    """The work of `Scene.ink`."""
    xy, down = ink.points, ink.pen_down
    runs = list(pairwise(offsets_of([len(stroke) for stroke in ink.strokes])))
    drawn = [xy[a:b] for a, b in runs if down[a]]
    each = isinstance(color, list | tuple | np.ndarray)

    # A move in the air reaches from the stroke before it to the stroke after it.
    moves = [xy[max(a - 1, 0) : b + 1] for a, b in runs if not down[a]]
    scene.lines(moves, "muted" if each else color, width=1.2, alpha=alpha * 0.8, dashed=True)
    if each:
        # Each point colours the path from halfway before it to halfway after it.
        own = [(i, max(i - 1, a), min(i + 1, b - 1)) for a, b in runs for i in range(a, b)]
        here, before, after = xy[np.array(own).T]
        pieces = np.stack([(before + here) / 2, here, (here + after) / 2], axis=1)[down]
        colors = [color[i] for i in np.flatnonzero(down)]
        scene.lines(pieces, colors, width=width, alpha=alpha, legend=legend)
    else:
        scene.lines(drawn, color, width=width, alpha=alpha, legend=legend)

    starts = [a for a, b in runs if down[a] and (xy[a:b] == xy[a]).all()]
    dot_colors = [color[i] for i in starts] if each else color
    scene.markers(xy[starts], dot_colors, radius=width * 0.6 + 1.5, alpha=alpha)
    if points:
        scene.markers(xy, color, radius=np.where(down, width / 2 + 1.3, 1.8), alpha=alpha)
    if order:
        _draw_order(scene, drawn, "ink" if each else color)


def _draw_order(scene: Scene, strokes: list[Array], color: Any) -> None:
    """An arrowhead at each stroke's end, and its number just before its start."""
    ends, headings = [], []
    for number, stroke in enumerate(strokes, start=1):
        leaving, arriving = _heading(stroke), -_heading(stroke[::-1])
        if arriving.any():
            ends.append(stroke[-1])
            headings.append(arriving)
        dx, dy = -11 * leaving if leaving.any() else (-11, 0)
        offset = (dx, -dy if scene.y_up else dy)
        scene.text(stroke[0], str(number), color, size=11, offset=offset, bold=True)
    scene.arrowheads(ends, headings, color)


def _heading(stroke: Array) -> Array:
    """The unit vector along which a stroke sets out, ignoring its first tremor."""
    away = stroke / 2 - stroke[0] / 2
    reach = np.hypot(*away.T)
    if not reach.any():
        return np.zeros(2)
    first = np.argmax(reach > reach.max() / 12)
    return away[first] / reach[first]


def _dots(strokes: list[Array]) -> list[Array]:
    return [stroke[0] for stroke in strokes if (stroke == stroke[0]).all()]
