"""Ink: the strokes of one drawing."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import accumulate, pairwise
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from inkbench._support.archive import store_as_parts
from inkbench._support.arrays import Array, finite_array
from inkbench._support.display import Pictured
from inkbench.errors import InkError

# The columns of an ink's table of points. TIME and PRESSURE are NaN where the ink has none.
X, Y, TIME, PRESSURE, ORIGIN = range(5)
COLUMNS = 5


class Ink(Pictured):
    """The strokes of one drawing, in writing order. Immutable; y grows downward.

    Parameters
    ----------
    strokes
        For each stroke, rows of ``x, y[, time in ms[, pressure]]``.
    times, pressures
        For each stroke, one value for each point: an alternative to the extra columns.
    hidden
        For each stroke, whether the pen made it in the air.

    Examples
    --------
    >>> Ink([[(0, 5), (10, 5)], [(5, 0), (5, 10)]])
    Ink(2 strokes, 4 points)
    """

    __slots__ = ("_hidden", "_offsets", "_rows")
    _rows: Array
    _offsets: tuple[int, ...]
    _hidden: tuple[bool, ...]

    def __init__(
        self,
        strokes: Iterable[ArrayLike],
        *,
        times: Iterable[ArrayLike] | None = None,
        pressures: Iterable[ArrayLike] | None = None,
        hidden: Sequence[bool] | None = None,
    ) -> None:
        tables = _stroke_tables(strokes)
        sizes = [len(table) for table in tables]
        rows = np.full((sum(sizes), COLUMNS), np.nan)
        rows[:, : tables[0].shape[1]] = np.concatenate(tables)
        rows[:, ORIGIN] = np.arange(len(rows))
        if times is not None:
            rows[:, TIME] = _channel("times", times, sizes)
        if pressures is not None:
            rows[:, PRESSURE] = _channel("pressures", pressures, sizes)
        flags = (False,) * len(sizes) if hidden is None else tuple(map(bool, hidden))
        if len(flags) != len(sizes):
            raise InkError(f"hidden has {len(flags)} values for {len(sizes)} strokes")
        self._fill(rows, (0, *accumulate(sizes)), flags)

    def _fill(self, rows: Array, offsets: tuple[int, ...], hidden: tuple[bool, ...]) -> None:
        rows.flags.writeable = False
        object.__setattr__(self, "_rows", rows)
        object.__setattr__(self, "_offsets", offsets)
        object.__setattr__(self, "_hidden", hidden)

    @classmethod
    def _from_rows(cls, rows: Array, offsets: tuple[int, ...], hidden: tuple[bool, ...]) -> Ink:
        """Wrap a table that is known to be sound, without checking or copying it."""
        ink = object.__new__(cls)
        ink._fill(rows, offsets, hidden)
        return ink

    @property
    def strokes(self) -> tuple[Array, ...]:
        """An (n, 2) array of x and y for each stroke."""
        return self._by_stroke(self.points)

    @property
    def times(self) -> tuple[Array, ...] | None:
        """For each stroke, the time of each point in ms; None if the ink has no times."""
        return self._optional(TIME)

    @property
    def pressures(self) -> tuple[Array, ...] | None:
        """For each stroke, the pressure at each point; None if the ink has none."""
        return self._optional(PRESSURE)

    @property
    def hidden(self) -> tuple[bool, ...]:
        """For each stroke, whether the pen made it in the air."""
        return self._hidden

    @property
    def points(self) -> Array:
        """The points of all strokes in one (n, 2) array."""
        return self._rows[:, :2]

    @property
    def pen_down(self) -> Array:
        """For each of `points`, whether the pen touched the surface."""
        return ~np.repeat(self._hidden, np.diff(self._offsets))

    @property
    def origins(self) -> Array:
        """For each of `points`, its index in the ink as drawn, before any preprocessing.

        A point that was interpolated halfway between points 3 and 4 has the origin 3.5.
        """
        return self._rows[:, ORIGIN]

    @property
    def bounds(self) -> tuple[float, float, float, float]:
        """The bounding box: left, top, right, bottom."""
        (left, top), (right, bottom) = self.points.min(axis=0), self.points.max(axis=0)
        return float(left), float(top), float(right), float(bottom)

    def with_points(self, points: ArrayLike) -> Ink:
        """The same strokes, times and pressures with every point moved to a new place."""
        moved = finite_array("points", points, 2)
        if moved.shape != self.points.shape:
            raise InkError(f"points must have the shape {self.points.shape}, not {moved.shape}")
        rows = self._rows.copy()
        rows[:, :2] = moved
        return Ink._from_rows(rows, self._offsets, self._hidden)

    def tolist(self) -> list[list[list[float]]]:
        """Plain rows that `Ink` accepts. Pressure can only follow a time, so it needs one."""
        width = 2 if self.times is None else 3 if self.pressures is None else 4
        return [stroke.tolist() for stroke in self._by_stroke(self._rows[:, :width])]

    def _by_stroke(self, values: Array) -> tuple[Array, ...]:
        return tuple(values[start:end] for start, end in pairwise(self._offsets))

    def _optional(self, column: int) -> tuple[Array, ...] | None:
        return None if np.isnan(self._rows[0, column]) else self._by_stroke(self._rows[:, column])

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError("Ink is immutable: make a new one")

    def __reduce__(self) -> tuple[Any, ...]:
        return Ink._from_rows, (self._rows, self._offsets, self._hidden)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Ink):
            return NotImplemented
        return (self._offsets, self._hidden) == (other._offsets, other._hidden) and np.array_equal(
            self._rows[:, :ORIGIN], other._rows[:, :ORIGIN], equal_nan=True
        )

    def __hash__(self) -> int:
        # Adding zero turns -0.0 into 0.0, which it equals.
        return hash((self._offsets, (self.points + 0.0).tobytes()))

    def __repr__(self) -> str:
        strokes, points = len(self._hidden), len(self._rows)
        return f"Ink({strokes} stroke{'s' * (strokes != 1)}, {points} point{'s' * (points != 1)})"


store_as_parts("ink", Ink, lambda ink: [ink._rows, ink._offsets, ink.hidden], Ink._from_rows)


def as_ink(value: Ink | Iterable[ArrayLike]) -> Ink:
    """Accept plain strokes wherever an `Ink` is expected."""
    return value if isinstance(value, Ink) else Ink(value)


def _stroke_tables(strokes: Iterable[ArrayLike]) -> list[Array]:
    if isinstance(strokes, str | bytes) or not isinstance(strokes, Iterable):
        raise InkError(f"ink must be a list of strokes, not {type(strokes).__name__}")
    tables: list[Array] = []
    for number, stroke in enumerate(strokes, start=1):
        if isinstance(stroke, list | tuple) and not stroke:
            raise InkError(f"stroke {number} is empty: it has no points")
        table = finite_array(f"stroke {number} (rows of x, y[, time[, pressure]])", stroke, 2)
        if not len(table):
            raise InkError(f"stroke {number} is empty: it has no points")
        if not 2 <= table.shape[1] <= 4:
            raise InkError(
                f"stroke {number} has the shape {table.shape}; "
                "a row must be x, y[, time[, pressure]]"
            )
        if tables and table.shape[1] != tables[0].shape[1]:
            raise InkError(
                f"stroke {number} has {table.shape[1]} columns, "
                f"but stroke 1 has {tables[0].shape[1]}"
            )
        tables.append(table)
    if not tables:
        raise InkError("the ink is empty: it has no strokes")
    return tables


def _channel(name: str, values: Iterable[ArrayLike], sizes: list[int]) -> Array:
    parts = [finite_array(name, part, 1) for part in values]
    if [len(part) for part in parts] != sizes:
        raise InkError(f"{name} must hold one value for each point of each stroke")
    return np.concatenate(parts)
