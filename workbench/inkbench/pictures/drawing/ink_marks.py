"""The marks that show an ink: its strokes, moves in the air, points and order."""

from itertools import pairwise
from typing import Any

import numpy as np

from inkbench._support.arrays import Array, offsets_of
from inkbench.ink import Ink


def draw_ink(
    scene: Any,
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


def _draw_order(scene: Any, strokes: list[Array], color: Any) -> None:
    """An arrowhead at each stroke's end, and its number just before its start."""
    ends, headings = [], []
    for number, stroke in enumerate(strokes, start=1):
        leaving, arriving = heading(stroke), -heading(stroke[::-1])
        if arriving.any():
            ends.append(stroke[-1])
            headings.append(arriving)
        dx, dy = -11 * leaving if leaving.any() else (-11, 0)
        offset = (dx, -dy if scene.y_up else dy)
        scene.text(stroke[0], str(number), color, size=11, offset=offset, bold=True)
    scene.arrowheads(ends, headings, color)


def heading(stroke: Array) -> Array:
    """The unit vector along which a stroke sets out, ignoring its first tremor."""
    away = stroke / 2 - stroke[0] / 2
    reach = np.hypot(*away.T)
    if not reach.any():
        return np.zeros(2)
    first = np.argmax(reach > reach.max() / 12)
    return away[first] / reach[first]
