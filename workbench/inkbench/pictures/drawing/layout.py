"""Where everything in a scene goes, in pixels: the plotting area, the axes and the key."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from inkbench._support.arrays import Array
from inkbench.pictures.drawing.items import Cells, Item, Lines, Markers, Polygons, Sheet, Text

_SMALL = 11
_LETTER = 6.3  # The usual width of a small letter.
_ROW = 16


class Layout:
    """The mapping between a scene's units and its pixels, and its items in pixels."""

    def __init__(self, scene: Sheet) -> None:
        self.scene = scene
        width, height = scene.size
        self._low, self._high = _extent(scene)
        self._x_ticks = self._ticks(scene.x_axis, 0, width / 70)
        self._y_ticks = self._ticks(scene.y_axis, 1, height / 55)
        self._key = list(_key_places(scene))

        left, top, right, bottom = scene.margins
        if scene.y_axis:
            widest = max(map(len, self._y_ticks.values()), default=0)
            left = max(left, 10 + _LETTER * widest + _ROW * bool(scene.y_axis[0]))
        if scene.x_axis:
            bottom = max(bottom, 6 + _ROW * (bool(self._x_ticks) + bool(scene.x_axis[0])))
        self._key_top = height - _ROW * (self._key[-1][1] + 1) - 4 if self._key else height
        start, end = np.array([left, top]), np.array([width - right, self._key_top - bottom])

        self._scale = np.maximum(end - start, 1) / (self._high - self._low)
        if scene.equal:
            self._scale[:] = self._scale.min()
        self._middle, half = (start + end) / 2, self._scale * (self._high - self._low) / 2
        # The pixels that the scene's bounds cover: left, top, right, bottom.
        self.area = np.concatenate([self._middle - half, self._middle + half])
        self._scale[1] *= -1 if scene.y_up else 1

    def to_pixels(self, points: Array) -> Array:
        return (points - (self._low + self._high) / 2) * self._scale + self._middle

    def from_pixels(self, pixels: Array) -> Array:
        return (pixels - self._middle) / self._scale + (self._low + self._high) / 2

    def items(self) -> list[Item]:
        return [*map(self._placed, self.scene.items), *self._axes(), *self._key_items()]

    def _placed(self, item: Item) -> Item:
        if isinstance(item, Lines | Polygons):
            return replace(item, paths=[self.to_pixels(path) for path in item.paths])
        if isinstance(item, Markers):
            directions = None if item.directions is None else item.directions * self._scale
            return replace(item, points=self.to_pixels(item.points), directions=directions)
        if isinstance(item, Cells):
            x0, y0, x1, y1 = self.to_pixels(np.reshape(item.box, (2, 2))).ravel()
            return replace(item, box=(x0, y0, x1, y1))
        return replace(item, point=self.to_pixels(item.point) + item.offset)

    def _ticks(self, axis: tuple | None, which: int, most: float) -> Mapping[float, str]:
        if axis is None or axis[1] is not None:
            return {} if axis is None else axis[1]
        low, high = self._low[which], self._high[which]
        rough = (high - low) / max(most, 2)
        power = 10.0 ** math.floor(math.log10(rough))
        step = next(power * k for k in (1, 2, 5, 10) if power * k >= rough * 0.75)
        steps = range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)
        return {k * step: f"{k * step:g}".replace("-", "−") for k in steps}

    def _axes(self) -> Iterator[Item]:
        left, top, right, bottom = self.area
        rules: list[list[tuple[float, float]]] = []
        if self.scene.x_axis:
            rules.append([(left, bottom), (right, bottom)])
            for value, name in self._x_ticks.items():
                x = self.to_pixels(np.array([value, 0]))[0]
                rules.append([(x, bottom), (x, bottom + 3)])
                yield _small(x, bottom + 11, name, "center")
            below = bottom + 11 + 14 * bool(self._x_ticks)
            yield _small((left + right) / 2, below, self.scene.x_axis[0], "center")
        if self.scene.y_axis:
            rules.append([(left, top), (left, bottom)])
            for value, name in self._y_ticks.items():
                y = self.to_pixels(np.array([0, value]))[1]
                rules.append([(left - 3, y), (left, y)])
                yield _small(left - 6, y, name, "right")
            beside = left - 16 - _LETTER * max(map(len, self._y_ticks.values()), default=0)
            title = _small(beside, (top + bottom) / 2, self.scene.y_axis[0], "center")
            yield replace(title, upright=True)
        yield Lines([np.array(rule) for rule in rules], "muted", 1.0, 1.0, False)

    def _key_items(self) -> Iterator[Item]:
        for (x, row), (name, item) in zip(self._key, self.scene.key.items(), strict=True):
            y = self._key_top + _ROW * (row + 0.5)
            if isinstance(item, Lines):
                yield replace(item, paths=[np.array([(x, y), (x + 16, y)])])
            elif isinstance(item, Markers):
                radius = min(float(np.max(item.radius, initial=2.5)), 5)
                yield replace(item, points=np.array([(x + 8, y)]), radius=radius)
            elif isinstance(item, Polygons):
                yield Markers(np.array([(x + 8, y)]), item.color, 6, item.alpha, "square")
            yield _small(x + 21, y, name, "left")


def _small(x: float, y: float, text: str, align: str) -> Text:
    return Text(np.array([x, y]), text, "muted", _SMALL, align, (0, 0), False)


def _key_places(scene: Sheet) -> Iterator[tuple[float, int]]:
    """The x and the row of each entry of the key, filled like lines of text."""
    x, row = 8.0, 0
    for name in scene.key:
        width = 21 + _LETTER * len(name)
        if x > 8 and x + width > scene.size[0]:
            x, row = 8.0, row + 1
        yield x, row
        x += width + 8


def _extent(scene: Sheet) -> tuple[Array, Array]:
    parts = [np.empty((0, 2))]
    for item in scene.items if scene.bounds is None else ():
        if isinstance(item, Lines | Polygons):
            parts += item.paths
        elif isinstance(item, Markers):
            parts.append(item.points)
        else:
            parts.append(np.reshape(item.box if isinstance(item, Cells) else item.point, (-1, 2)))
    points = np.concatenate(parts) if scene.bounds is None else np.reshape(scene.bounds, (2, 2))
    points = np.clip(points[np.isfinite(points).all(axis=1)], -1e307, 1e307)
    if not len(points):
        return np.zeros(2), np.ones(2)
    low, high = points.min(axis=0), points.max(axis=0)
    # A dot or a bar has no extent on some axis, and is given a little.
    longest = (high - low).max() if scene.equal else 0
    spare = np.maximum(longest / 100 if longest > 1e-300 else 0.5, np.abs(low) * 1e-12)
    spare[high - low > 1e-300] = 0
    return low - spare, high + spare
