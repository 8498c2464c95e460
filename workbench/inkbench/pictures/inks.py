"""Pictures of ink itself."""

from collections.abc import Sequence

from inkbench._support.arrays import Array
from inkbench.ink import Ink
from inkbench.labels import to_unicode
from inkbench.pictures.drawing.scene import Scene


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


def _dots(strokes: list[Array]) -> list[Array]:
    return [stroke[0] for stroke in strokes if (stroke == stroke[0]).all()]
