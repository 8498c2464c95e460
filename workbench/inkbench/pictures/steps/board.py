"""What the step-by-step pictures share: a half-filled table, and lines of working."""

from collections.abc import Mapping, Sequence

import numpy as np

from inkbench._support.arrays import Array
from inkbench.pictures.drawing.colors import Shade
from inkbench.pictures.drawing.scene import Scene

Cell = tuple[int, int]
WIDTH = 612
# Cells are large enough to hold their numbers up to this many on a side.
_READABLE = 12


def number(value: float, digits: int = 4) -> str:
    return f"{value:.{digits}g}".replace("inf", "∞").replace("-", "−")


def working_scene(title: str, lines: Sequence[str]) -> Scene:
    """Up to four lines of a sum. The last, which is its result, stands out."""
    scene = Scene(title, size=(WIDTH, 124), equal=False, bounds=(0, -0.5, 1, 3.5))
    scene.margins = (6, 4, 6, 4)
    size = min(20, 1.65 * WIDTH / max(map(len, lines)))
    for row, line in enumerate(lines):
        last = row == len(lines) - 1
        scene.text((0, row), line, "accent" if last else "ink", size=size, align="left", bold=last)
    return scene


def table_scene(
    title: str,
    caption: str,
    values: Array,
    shades: Array,
    known: Array,
    size: tuple[int, int] = (WIDTH, 340),
) -> Scene:
    """The ``known`` cells, with ``values[i, j]`` at i across and j up. Shades run from 0 to 1."""
    across, up = values.shape
    scene = Scene(title, caption, size=size, equal=False, y_up=True, margins=(30, 10, 10, 18))
    scene.cells(np.where(known, shades, np.nan).T, Shade("model", 0.45), span=(0, 1))
    rules = [[(i - 0.5, -0.5), (i - 0.5, up - 0.5)] for i in range(across + 1)]
    rules += [[(-0.5, j - 0.5), (across - 0.5, j - 0.5)] for j in range(up + 1)]
    scene.lines(rules, "faint", width=1)
    room = (size[0] - 70) / across
    if up <= _READABLE and room >= 40:
        for i, j in np.argwhere(known):
            text = number(values[i, j], 4 if room > 70 else 3)
            scene.text((i, j), text, size=min(20, 1.4 * room / len(text), 170 / up))
    return scene


def outline(scene: Scene, cell: Cell, color: str = "accent", legend: str = "") -> None:
    corners = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1), (-1, -1)]) * 0.47
    scene.line(corners + cell, color, width=3, legend=legend)


def join(scene: Scene, pairs: Sequence[tuple[Cell, Cell]], color: str, legend: str = "") -> None:
    """A line between each pair of cells, kept clear of their numbers."""
    if len(pairs):
        ends = np.array(pairs, dtype=float)
        way = ends[:, 1] - ends[:, 0]
        inset = 0.3 * way / np.maximum(np.abs(way).max(axis=1, keepdims=True), 1)
        scene.lines(ends + np.stack([inset, -inset], axis=1), color, width=3, legend=legend)


def ticks(count: int, values: Array | None = None) -> Mapping[float, str]:
    """The index of each row or column, with its value in brackets if the table is small."""
    if values is not None and count <= 8:
        return {k: f"{k} ({number(value)})" for k, value in enumerate(values)}
    return {k: str(k) for k in range(0, count, 1 + count // 17)}
