"""Pictures of how two corpora differ."""

import numpy as np

from inkbench.corpora.difference import Difference, StyleGap
from inkbench.labels import to_unicode
from inkbench.pictures.drawing.scene import Scene
from inkbench.pictures.inks import fitted, sheet_scene

_CELL = 90


def difference_scenes(found: Difference, most: int = 3) -> list[Scene]:
    """The classes' shares, the classes that are written most differently, and near-duplicates."""
    scenes = [shares_scene(found), *(styles_scene(found, gap) for gap in found.styles[:most])]
    if leaks := found.leaks[:6]:
        inks = [ink for a, b, _ in leaks for ink in (found.first.inks[a], found.second.inks[b])]
        names = [f"#{index}" for leak in leaks for index in leak[:2]]
        title = f"Pairs of near-duplicates: {len(found.leaks):,}"
        scenes.append(sheet_scene(inks, names, title=title, columns=6))
    return scenes


def shares_scene(found: Difference, most: int = 12) -> Scene:
    """A pair of bars for each of the classes whose shares differ most."""
    shown = found.classes[:most]
    shares = np.array([counts[1:] for counts in shown]).reshape(-1, 2) * 100.0
    shares /= len(found.first), len(found.second)
    bounds = (-0.6, 0, max(len(shown), 1) - 0.4, 1.1 * shares.max(initial=1))
    title = "The classes whose shares differ most"
    scene = Scene(title, size=(480, 210), equal=False, y_up=True, bounds=bounds)
    for side, name in enumerate(found.names):
        lefts = np.arange(len(shown)) + 0.38 * (side - 1)
        bars = [_bar(left, 0, 0.38, top) for left, top in zip(lefts, shares[:, side], strict=True)]
        scene.polygons(bars, side, legend=name[:24])
    ticks = {float(place): to_unicode(counts.name)[:5] for place, counts in enumerate(shown)}
    return scene.axes("", "% of samples", x_ticks=ticks)


def styles_scene(found: Difference, gap: StyleGap) -> Scene:
    """A typical sample of each style of a class, over its share of the class in each corpus."""
    caption = f"Each style's share in {found.names[0]} (upper bar) and in {found.names[1]}."
    size, bounds = (4 * _CELL, 150), (0, 0, 4, 150 / _CELL)
    title = f"Styles of {gap.label[:30]}"
    scene = Scene(title, caption, size=size, bounds=bounds, margins=(0, 0, 0, 0))
    for place, (style, shares) in enumerate(zip(gap.styles, gap.shares(), strict=True)):
        side = int(shares.argmax())
        typical = (found.first, found.second)[side].inks[style[side][0]]
        scene.ink(fitted(typical, (place + 0.5, 0.58), 0.66), order=True, link=False)
        for side, share in enumerate(shares):
            top = 1.15 + 0.22 * side
            scene.polygons([_bar(place + 0.42, top, 0.54 * share, 0.14)], side)
            scene.text((place + 0.38, top + 0.07), f"{share:.0%}", size=11, align="right")
    return scene


def _bar(x: float, y: float, width: float, height: float) -> np.ndarray:
    return np.array([(x, y), (x + width, y), (x + width, y + height), (x, y + height)])
