"""Ink coloured and numbered by what each stretch of it belongs to: a code, a state, an element."""

from collections.abc import Sequence

import numpy as np

from inkbench._support.arrays import Array
from inkbench.hmm.evidence import Reading
from inkbench.hmm.features import OFF_LINE
from inkbench.ink import Ink
from inkbench.pictures.drawing.colors import Shade
from inkbench.pictures.drawing.scene import Scene

# The room that a label needs, and how far it stands from the ink, in pixels.
_ROOM, _ASIDE = np.array([7.0, 12.0]), 15.0


def numbered_frames(scene: Scene, reading: Reading, numbers: Array) -> Scene:
    """Colour each frame by its number, and write the number beside each run of equal ones."""
    if reading.grid is None or reading.box is None:
        return _numbered_ink(scene, reading.ink, numbers[reading.frame_of_points])
    grid, box, centres = np.sqrt(reading.grid), reading.box, band_centres(reading)
    scene.cells(grid, Shade("ink", 0.3), box=tuple(box), span=(0, grid.max()))
    # Rows are drawn as columns are, with x and y exchanged.
    turn = slice(None, None, 1 if reading.features.kind == "columns" else -1)
    low, high = box[:2][turn], box[2:][turn]
    edges, outer = np.linspace(low[0], high[0], len(numbers) + 1), 2 * centres[0, turn][1] - low[1]
    rules = [np.array([(edge, low[1]), (edge, high[1])])[:, turn] for edge in edges]
    rules += [np.array([(low[0], side), (high[0], side)])[:, turn] for side in (low[1], high[1])]
    scene.lines(rules, "muted", width=0.7)
    firsts = np.flatnonzero(np.diff(numbers, prepend=-1))
    ends = np.append(firsts[1:], len(numbers))
    for first, end, number in zip(firsts, ends, numbers[firsts].tolist(), strict=True):
        band = np.array([(edges[first], outer), (edges[end], low[1])])[:, turn]
        scene.boxes(band, Shade(number, 0.6))
    for first, end in zip(firsts, ends, strict=True):
        scene.text(centres[first:end].mean(axis=0), str(numbers[first]), size=10, bold=True)
    return scene.ink(reading.ink, numbers[reading.frame_of_points].tolist(), width=4)


def band_centres(reading: Reading) -> Array:
    """A place just outside the grid for each column or row."""
    low, high = np.reshape(reading.box, (2, 2))  # type: ignore[arg-type]
    count, axis = len(reading.vectors), OFF_LINE.index(reading.features.kind)
    centres = np.tile(low - (high - low).max() / 22, (count, 1))
    centres[:, axis] = low[axis] + (np.arange(count) + 0.5) / count * (high - low)[axis]
    return centres


def _numbered_ink(scene: Scene, ink: Ink, numbers: Array) -> Scene:
    scene.ink(ink, numbers.tolist(), width=5)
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
