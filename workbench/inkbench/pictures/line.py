"""Pictures of a line of symbols: how it was read, and the groupings that were considered."""

from collections.abc import Iterable

import numpy as np

from inkbench._support.arrays import Array
from inkbench.formula.line.reading import Grouping, Line
from inkbench.labels import to_unicode
from inkbench.pictures.drawing.scene import Scene
from inkbench.pictures.inks import fitted

WIDTH = 720
# These scenes are laid out in pixels, so that text and bars keep their room.
_SIDE, _TOP, _INK_HEIGHT = 28, 12, 84
_LANE, _LANES = 27, 6
_DOUBTFUL = 0.5
_Bar = tuple[Grouping, tuple[float, float, float, float]]


def line_scene(line: Line, selected: int | None = None) -> Scene:
    """The symbols with their labels, and what context or the user changed."""
    height = _TOP + _INK_HEIGHT + 58
    scene = Scene(
        "The symbols",
        "“was” gives the answer from the ink alone, where context changed it. "
        "“?” marks a probability under one half.",
        size=(WIDTH, height),
        bounds=(0, 0, WIDTH, height),
        margins=(0, 0, 0, 0),
    )
    strokes = _placed(line)
    for index, symbol in enumerate(line.symbols):
        left, top, right, bottom = _box(strokes, symbol.strokes) + np.array([-3, -3, 3, 3])
        changed = symbol.label != symbol.alone
        color = "good" if symbol.corrected else "accent" if changed else "ink"
        frame = [(left, top), (right, top), (right, bottom), (left, bottom), (left, top)]
        if index == selected:
            scene.polygons([frame], "model", alpha=0.14).line(frame, "model", width=2)
        else:
            scene.line(frame, "faint", width=1)
        _draw(scene, [strokes[stroke] for stroke in symbol.strokes], color)
        below = ((left + right) / 2, _TOP + _INK_HEIGHT + 22)
        name = _short(symbol.label) + "?" * (symbol.probability < _DOUBTFUL)
        scene.text(below, name, color, size=17, bold=changed)
        if symbol.corrected or changed:
            remark = "yours" if symbol.corrected else f"was {_short(symbol.alone)}"
            scene.text(below, remark, color, size=12, offset=(0, 21))
    return scene


def groupings_scene(line: Line) -> Scene:
    """A bar under the strokes of each grouping: the chosen ones first, then their rivals."""
    strokes, bars = _placed(line), grouping_bars(line)
    height = round(max(bottom for _, (_, _, _, bottom) in bars)) + 4
    left_out = len(line.groupings) - len(bars)
    scene = Scene(
        f"Groupings considered: {len(line.groupings)}",
        "Each bar gives the best label for the strokes over it, and the probability that they "
        "are one symbol. Solid bars were chosen, and dashed ones lost."
        + f" There is no room for {left_out} more."
        * bool(left_out),
        size=(WIDTH, height),
        bounds=(0, 0, WIDTH, height),
        margins=(0, 0, 0, 0),
    )
    drawn = sorted(stroke for symbol in line.symbols for stroke in symbol.strokes)
    _draw(scene, [strokes[stroke] for stroke in drawn], "ink")
    for grouping, (start, top, end, bottom) in bars:
        left, _, right, _ = _box(strokes, grouping.strokes)
        color = "model" if grouping.chosen else "muted"
        bracket = [(left - 2, top), (left - 2, top + 5), (right + 2, top + 5), (right + 2, top)]
        scene.line(bracket, color, width=3 if grouping.chosen else 1.3, dashed=not grouping.chosen)
        scene.text(((start + end) / 2, bottom - 11), _bar_text(grouping), color, size=11)
    return scene


def grouping_bars(line: Line) -> list[_Bar]:
    """The groupings that `groupings_scene` has room for, each with the box that it takes."""
    strokes, bars = _placed(line), list[_Bar]()
    lanes: list[list[tuple[float, float]]] = [[] for _ in range(_LANES)]
    for grouping in sorted(line.groupings, key=lambda g: (not g.chosen, -g.probability)):
        left, _, right, _ = _box(strokes, grouping.strokes)
        half = max((right - left) / 2 + 3, 3.3 * len(_bar_text(grouping)))
        start, end = (left + right) / 2 - half, (left + right) / 2 + half
        for lane in range(0 if grouping.chosen else 1, _LANES):
            if all(end <= before or after <= start for before, after in lanes[lane]):
                lanes[lane].append((start, end))
                top = _TOP + _INK_HEIGHT + 10 + lane * _LANE
                bars.append((grouping, (start, top, end, top + _LANE)))
                break
    return bars


def symbol_at(line: Line, x: float, y: float) -> int:
    """The index of the symbol nearest to a place in `line_scene`."""
    strokes = _placed(line)
    boxes = np.array([_box(strokes, symbol.strokes) for symbol in line.symbols])
    outside = np.maximum(boxes[:, :2] - (x, y), (x, y) - boxes[:, 2:]).clip(min=0)
    # Under the ink stand the labels, so only x counts there. Of nested boxes the smaller wins.
    outside[:, 1] *= y < _TOP + _INK_HEIGHT
    return int((outside.sum(axis=1) + 0.01 * (boxes[:, 2] - boxes[:, 0])).argmin())


def grouping_at(line: Line, x: float, y: float) -> Grouping | None:
    """The grouping whose bar is at a place in `groupings_scene`."""
    bars = grouping_bars(line)
    return next((g for g, (x0, y0, x1, y1) in bars if x0 <= x <= x1 and y0 <= y <= y1), None)


def _placed(line: Line) -> list[Array]:
    ink = fitted(line.ink)
    low, high = np.reshape(ink.bounds, (2, 2))
    scale = 1 / (((high - low) / (WIDTH - 2 * _SIDE, _INK_HEIGHT)).max() or 1)
    middle = (WIDTH / 2, _TOP + _INK_HEIGHT / 2)
    return [(stroke - (low + high) / 2) * scale + middle for stroke in ink.strokes]


def _box(strokes: list[Array], group: Iterable[int]) -> Array:
    points = np.concatenate([strokes[stroke] for stroke in group])
    return np.concatenate([points.min(axis=0), points.max(axis=0)])


def _draw(scene: Scene, strokes: list[Array], color: str) -> None:
    dots = [stroke[0] for stroke in strokes if np.ptp(stroke, axis=0).max() < 2]
    scene.lines(strokes, color, width=2.2).markers(dots, color, radius=2.2)


def _bar_text(grouping: Grouping) -> str:
    share = "<1%" if grouping.probability < 0.005 else f"{grouping.probability:.0%}"
    return f"{_short(grouping.label)}\N{EN SPACE}{share}"


def _short(label: str) -> str:
    name = to_unicode(label)
    return name if len(name) <= 8 else name[:7] + "…"
