"""Pictures of a symbol's ways of being written, and of writers' habits."""

import textwrap
from collections.abc import Sequence

import numpy as np

from inkbench.dataset import counted
from inkbench.decompose import Allomorph, WriterStyles
from inkbench.ink import Ink
from inkbench.labels import to_unicode
from inkbench.pictures.drawing.colors import Shade
from inkbench.pictures.drawing.scene import Scene
from inkbench.pictures.inks import fitted

# A card of the gallery, in pixels, which are the scene's units.
_COLUMNS, _WIDE, _HIGH = 8, 115, 176


def gallery_scene(
    ways: Sequence[Allomorph], label: str, *, chosen: int | None = None, nearest: int | None = None
) -> Scene:
    """A card for each allomorph: its representative, its share, and what sets it apart."""
    size = _COLUMNS * _WIDE, -(-len(ways) // _COLUMNS) * _HIGH
    shown = "its most typical sample" if all(way.examples for way in ways) else "its learned mean"
    scene = Scene(
        f"{counted(len(ways), 'way')} of writing {to_unicode(label)}",
        f"Each card shows {shown}, with strokes numbered in order and an arrow at each one's end. "
        "The words say how a way differs from way 0, the commonest, unless they name another.",
        size=size,
        bounds=(0, 0, *size),
        margins=(0, 0, 0, 0),
    )
    for number, way in enumerate(ways):
        left, top = number % _COLUMNS * _WIDE, number // _COLUMNS * _HIGH
        tint = Shade("model", 0.16) if number == chosen else Shade("faint", 0.25)
        scene.boxes([left + 2, top + 2, left + _WIDE - 2, top + _HIGH - 2], tint)
        placed = fitted(way.representative, (left + _WIDE / 2, top + 66), 66)
        scene.ink(placed, "ink" if way.examples else "model", width=2, order=True, link=False)
        scene.text((left + 8, top + 12), f"way {number}", "muted", size=10, align="left")
        if number == nearest:
            scene.text(
                (left + _WIDE - 7, top + 12),
                "★ this ink",
                "accent",
                size=10,
                align="right",
                bold=True,
            )
        bar = np.array([left + 8, top + 114, left + _WIDE - 8, top + 118], dtype=float)
        scene.boxes(bar, "faint").boxes(bar - (0, 0, (1 - way.share) * (_WIDE - 16), 0), "model")
        share = f"{way.share:.0%}" if way.share >= 0.005 else "<1%"
        scene.text(
            (left + 8, top + 128), f"{share} ({way.count:,})", size=11, align="left", bold=True
        )
        lines = textwrap.wrap(", ".join(way.traits), 18, max_lines=3, placeholder="…")
        for row, line in enumerate(lines):
            scene.text((left + 8, top + 142 + 12 * row), line, "muted", size=10, align="left")
    return scene


def card_at(x: float, y: float) -> int:
    """The number of the card at a place in `gallery_scene`."""
    return int(max(y, 0) // _HIGH) * _COLUMNS + min(int(max(x, 0) // _WIDE), _COLUMNS - 1)


def examples_scene(inks: Sequence[Ink], title: str, caption: str) -> Scene:
    """Up to twelve inks in a row, each with a dot where it starts."""
    scene = Scene(
        title, caption, size=(_COLUMNS * _WIDE, 84), bounds=(0, 0, 12, 1), margins=(2, 2, 2, 2)
    )
    for number, ink in enumerate(inks[:12]):
        placed = fitted(ink, (number + 0.5, 0.5), 0.74)
        scene.ink(placed, width=1.6, link=False).markers(placed.points[0], "accent", radius=3)
    return scene


def habits_scene(styles: WriterStyles, first: str, second: str) -> Scene:
    """How many writers pair each way of one symbol with each way of another."""
    table = styles.table(first, second)
    rows, columns = to_unicode(first), to_unicode(second)
    scene = Scene(
        f"Writers' ways with {rows} and with {columns}",
        f"Each of {table.sum()} writers is counted once, under their favourites. "
        f"Rows that are shaded differently mean that one's {rows} foretells one's {columns}.",
        margins=(8, 8, 8, 8),
        bounds=(-1.5, -1.5, table.shape[1] - 0.5, table.shape[0] - 0.5),
    )
    scene.cells(
        table / np.maximum(table.sum(axis=1, keepdims=True), 1), Shade("model", 0.6), span=(0, 1)
    )
    for (row, column), count in np.ndenumerate(table):
        scene.text((column, row), str(count), size=14, bold=True)
    for label, side in ((first, 1), (second, -1)):
        for number, way in enumerate(styles.allomorphs[label]):
            x, y = (-1, number)[::side]
            scene.ink(fitted(way.representative, (x, y), 0.6), width=1.8, order=True, link=False)
    return scene
