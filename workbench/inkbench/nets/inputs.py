"""The numbers that a network reads, and the way back from each of them to the ink's points."""

from dataclasses import dataclass

import numpy as np

from inkbench._support.arrays import Array
from inkbench._support.kernels import kernel
from inkbench._support.storable import storable
from inkbench.batch import InkBatch

PATH_CHANNELS = ("x", "y", "cos", "sin", "bend", "turn", "pen up", "step")
MAP_CHANNELS = ("→", "↘", "↓", "↙", "←", "↖", "↑", "↗", "stroke starts", "stroke ends")
# Ink that was not normalized is cut off this many frames away.
_FARTHEST = 4.0


@storable("nets/inputs")
@dataclass(frozen=True, eq=False)
class Inputs:
    """Turns preprocessed inks into two tables, the path and the maps. Lesson: 12-networks.

    Attributes
    ----------
    points
        The path is this many equal steps along the pen's way, each with `PATH_CHANNELS`.
    strokes
        If above 0, the path is instead x and y at ``points`` points of each of that many strokes.
    grid
        The maps are ``grid`` by ``grid`` cells, each with `MAP_CHANNELS`: how much ink runs each
        way there. They do not depend on the order of the strokes.
    frame
        The middle (x, y) and the size of a typical training ink.
    masks
        For each table, 1 for the columns in use and 0 for the rest; None if all are used.
    """

    points: int
    strokes: int
    grid: int
    frame: tuple[float, float, float] = (0.5, 0.5, 1.0)
    masks: list[Array] | None = None

    @property
    def shapes(self) -> list[tuple[int, ...]]:
        """The places and then the channels of each table."""
        path = (self.strokes * self.points, 2) if self.strokes else (self.points, 8)
        return [path, (self.grid, self.grid, len(MAP_CHANNELS))]

    def __call__(self, inks: InkBatch) -> list[Array]:
        places = self._framed(inks)
        tables = [self._path(inks, places)[0], np.sqrt(self._maps(inks, places)[0])]
        tables = [table.reshape(len(inks), -1) for table in tables]
        return tables if self.masks is None else list(map(np.multiply, tables, self.masks))

    def path_points(self, ink: InkBatch) -> Array:
        """For each place of one ink's path, the nearest point of the ink. Lesson: 12-networks."""
        return self._path(ink, self._framed(ink))[1][0]

    def share_out(self, ink: InkBatch, credits: list[Array]) -> Array:
        """Pass a credit for each input on to the points that made it. Lesson: 12-networks."""
        places, shares = self._framed(ink), np.zeros(len(ink.rows))
        if self.points:
            by_place = credits[0].reshape(self.shapes[0]).sum(axis=1)
            nearest = self.path_points(ink)
            # Each point joins the place nearest to it, and shares that place's credit.
            anchors, owner = np.unique(nearest, return_inverse=True)
            joined = np.searchsorted((anchors[1:] + anchors[:-1]) / 2, np.arange(len(shares)))
            shares += (np.bincount(owner, by_place) / np.bincount(joined))[joined]
        if self.grid:
            maps, deposits = self._maps(ink, places)
            per_unit = credits[1].reshape(maps[0].shape) / np.maximum(maps[0], 1e-30)
            cells = np.clip(places + 0.5, 0, 1)[..., None] * (self.grid - 1)
            across, down = np.maximum(1 - abs(cells - np.arange(self.grid)), 0).transpose(1, 0, 2)
            reached = np.einsum("py,px,yxc->pc", down, across, per_unit * (maps[0] > 0))
            shares += (reached * deposits).sum(axis=1)
        return shares

    def _framed(self, inks: InkBatch) -> Array:
        return _frame(inks.rows, *map(float, self.frame))

    def _path(self, inks: InkBatch, places: Array) -> tuple[Array, Array]:
        if not self.points:
            return np.empty((len(inks), 0, 8), np.float32), np.empty((len(inks), 0), np.int64)
        arrays = (places, inks.stroke_offsets)
        if not self.strokes:
            return _walk(*arrays, inks.ink_offsets, inks.hidden, self.points)
        count = len(inks.hidden)
        each, nearest = _walk(*arrays, np.arange(count + 1), inks.hidden, self.points)
        wanted = inks.ink_offsets[:-1, None] + np.arange(self.strokes)
        present = (wanted < inks.ink_offsets[1:, None])[..., None]
        wanted = np.minimum(wanted, count - 1)
        table = each[wanted][..., :2] * present[..., None]
        return table, (nearest[wanted] * present).reshape(len(inks), -1)

    def _maps(self, inks: InkBatch, places: Array) -> tuple[Array, Array]:
        if not self.grid:
            return np.empty((len(inks), 0), np.float32), np.empty(0)
        deposits = _deposits(places, inks.stroke_offsets, inks.hidden, float(self.grid))
        return _spread(places, deposits, inks.point_offsets, self.grid), deposits


def typical_frame(inks: InkBatch) -> tuple[float, float, float]:
    x, y = np.median(inks.bounds[:, :2] + inks.bounds[:, 2:], axis=0) / 2
    size = float(np.median(inks.sizes))
    return float(x), float(y), size if size > 1e-100 else 1.0


@kernel
def _frame(rows: Array, x: float, y: float, size: float) -> Array:
    places, reach = np.empty((len(rows), 2)), _FARTHEST * size
    for i in range(len(rows)):
        places[i, 0] = min(max(rows[i, 0] - x, -reach), reach) / size
        places[i, 1] = min(max(rows[i, 1] - y, -reach), reach) / size
    return places


@kernel
def _walk(
    places: Array, strokes: Array, inks: Array, hidden: Array, count: int
) -> tuple[Array, Array]:
    """The path's table, and the point nearest to each place. Between strokes the pen is up."""
    table = np.zeros((len(inks) - 1, count, 8), np.float32)
    nearest = np.empty((len(inks) - 1, count), np.int64)
    along, aloft = np.zeros(len(places)), np.zeros(len(places))
    ends = np.empty((count + 1, 3))  # Of the steps: x, y, and the way gone in the air so far.
    for ink in range(len(inks) - 1):
        first, last = strokes[inks[ink]], strokes[inks[ink + 1]] - 1
        for s in range(inks[ink], inks[ink + 1]):
            for i in range(max(strokes[s], first + 1), strokes[s + 1]):
                dx, dy = places[i, 0] - places[i - 1, 0], places[i, 1] - places[i - 1, 1]
                gap = np.sqrt(dx * dx + dy * dy)
                along[i] = along[i - 1] + gap
                aloft[i] = aloft[i - 1] + (gap if hidden[s] or i == strokes[s] else 0.0)
        step, a = along[last] / count, first
        for k in range(count + 1):
            while a + 1 < last and along[a + 1] < k * step:
                a += 1
            b = min(a + 1, last)
            share = min((k * step - along[a]) / max(along[b] - along[a], 1e-12), 1.0)
            ends[k, 0] = places[a, 0] + share * (places[b, 0] - places[a, 0])
            ends[k, 1] = places[a, 1] + share * (places[b, 1] - places[a, 1])
            ends[k, 2] = aloft[a] + share * (aloft[b] - aloft[a])
            if k < count:
                nearest[ink, k] = a if share < 0.5 else b
        old_cos = old_sin = 0.0
        for k in range(count):
            dx, dy = ends[k + 1, 0] - ends[k, 0], ends[k + 1, 1] - ends[k, 1]
            length = max(np.sqrt(dx * dx + dy * dy), 1e-9)
            cos, sin = dx / length, dy / length
            # The factors give every channel a spread near 1.
            table[ink, k, 0] = 3 * (ends[k, 0] + dx / 2)
            table[ink, k, 1] = 3 * (ends[k, 1] + dy / 2)
            table[ink, k, 2], table[ink, k, 3] = cos, sin
            if k > 0:
                table[ink, k, 4] = 1 - (cos * old_cos + sin * old_sin)
                table[ink, k, 5] = 2 * (sin * old_cos - cos * old_sin)
            table[ink, k, 6] = 2 * (ends[k + 1, 2] - ends[k, 2]) / max(step, 1e-9)
            table[ink, k, 7] = np.log(0.2 + along[last] / 3)
            old_cos, old_sin = cos, sin
    return table, nearest


@kernel
def _deposits(places: Array, strokes: Array, hidden: Array, scale: float) -> Array:
    """What each point adds to each map: half of the step before it and half of the one after.

    A step is the sum of one part along an axis and one along a diagonal.
    """
    deposits = np.zeros((len(places), 10), np.float32)
    for s in range(len(hidden)):
        if hidden[s]:
            continue
        deposits[strokes[s], 8] = deposits[strokes[s + 1] - 1, 9] = 1.0
        for i in range(strokes[s] + 1, strokes[s + 1]):
            dx, dy = places[i, 0] - places[i - 1, 0], places[i, 1] - places[i - 1, 1]
            axis = (0 if dx > 0 else 4) if abs(dx) > abs(dy) else (2 if dy > 0 else 6)
            diagonal = (1 if dy > 0 else 7) if dx > 0 else (3 if dy > 0 else 5)
            for point in range(i - 1, i + 1):
                deposits[point, axis] += scale * abs(abs(dx) - abs(dy))
                deposits[point, diagonal] += scale * min(abs(dx), abs(dy)) * np.sqrt(2.0)
    return deposits


@kernel
def _spread(places: Array, deposits: Array, offsets: Array, grid: int) -> Array:
    """Share each point's deposit among the four cells around it, the nearer getting more."""
    maps = np.zeros((len(offsets) - 1, grid, grid, 10), np.float32)
    for ink in range(len(offsets) - 1):
        for i in range(offsets[ink], offsets[ink + 1]):
            x = min(max(places[i, 0] + 0.5, 0.0), 1.0) * (grid - 1)
            y = min(max(places[i, 1] + 0.5, 0.0), 1.0) * (grid - 1)
            left, top = min(int(x), grid - 2), min(int(y), grid - 2)
            for row in range(top, top + 2):
                for column in range(left, left + 2):
                    weight = np.float32((1 - abs(x - column)) * (1 - abs(y - row)))
                    for channel in range(10):
                        maps[ink, row, column, channel] += weight * deposits[i, channel]
    return maps
