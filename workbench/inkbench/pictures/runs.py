"""Ink coloured and numbered by what each stretch of it belongs to: a code, a state, an element."""

from collections.abc import Sequence

import numpy as np

from inkbench._arrays import Array
from inkbench.ink import Ink
from inkbench.pictures.scene import Scene

# The room that a label needs, and how far it stands from the ink, in pixels.
_ROOM, _ASIDE = np.array([7.0, 12.0]), 15.0


def numbered_ink(scene: Scene, ink: Ink, numbers: Array, *, link: bool = True) -> Scene:
    """Colour each point by its number, and write the number beside each run of equal ones."""
    scene.ink(ink, numbers.tolist(), width=5, link=link)
    scene.markers(ink.points, numbers.tolist(), radius=np.where(ink.pen_down, 4.2, 3.0))
    scene.markers(ink.points[ink.pen_down], "paper", radius=1.3)
    firsts = np.flatnonzero(np.diff(numbers, prepend=-1))
    middles = (firsts + np.append(firsts[1:], len(numbers)) - 1) // 2
    label_points(scene, ink.points, middles, [str(number) for number in numbers[middles]])
    return mark_start(scene, ink.points[0])


def mark_start(scene: Scene, point: Array) -> Scene:
    # Not a ring, which is the mark of the hovered point.
    return scene.markers(point, "ink", radius=6, shape="triangle", legend="start")


def label_points(scene: Scene, points: Array, which: Array, texts: Sequence[str]) -> None:
    """Write each text beside its point, on the side that is clearest; leave out what cannot fit."""
    extent = (
        np.ptp(points, axis=0)
        if scene.bounds is None
        else np.ptp(np.reshape(scene.bounds, (2, 2)), axis=0)
    )
    scale = (np.array(scene.size) - 70) / np.maximum(extent, 1e-12)
    pixels = points * (scale.min() if scene.equal else scale) * (1, -1 if scene.y_up else 1)
    ink = np.vstack([pixels, (pixels[1:] + pixels[:-1]) / 2])
    angles = np.arange(8) * np.pi / 4
    offsets = _ASIDE * np.column_stack([1.15 * np.cos(angles), 0.9 * np.sin(angles)])
    taken = np.full((1, 2), np.inf)
    for index, text in zip(which, texts, strict=True):
        places = pixels[index] + offsets
        clear = np.hypot(*(places[:, None] - ink).T).min(axis=0)
        free = (np.abs(places[:, None] - taken) / (_ROOM * (len(text) + 0.5, 1))).max(2).min(1) >= 1
        if free.any():
            side = int(np.argmax(np.where(free, clear, -1)))
            taken = np.vstack([taken, places[side]])
            scene.text(points[index], text, size=11, offset=tuple(offsets[side]), bold=True)


def ink_panel(title: str, caption: str = "", size: tuple[int, int] = (300, 300)) -> Scene:
    """A scene with margins wide enough for labels."""
    return Scene(title, caption, size=size, margins=(30, 26, 30, 26))


def chart(title: str, caption: str, size: tuple[int, int] = (300, 300)) -> Scene:
    return Scene(title, caption, size=size, equal=False, y_up=True, margins=(18, 12, 14, 18))


def whole_ticks(count: int, most: int = 12) -> dict[float, str]:
    """Ticks for the numbers below ``count``, thinned to at most ``most``."""
    step = next((k for k in (1, 2, 5, 10, 20, 50) if count <= most * k), count // most)
    return {k: str(k) for k in range(0, count, step)}


def signed(value: float, digits: int = 1) -> str:
    return f"{value:.{digits}f}".replace("-", "−")
