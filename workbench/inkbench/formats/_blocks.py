"""Samples in flat arrays, as a columnar file gives them: the blocks of a `FlatList`."""

from __future__ import annotations

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import BinaryIO

import numpy as np

from inkbench._support.arrays import Array
from inkbench.batch import InkBatch, gather
from inkbench.dataset import Place
from inkbench.errors import InkError
from inkbench.ink import COLUMNS, ORIGIN, Ink


@dataclass(frozen=True, eq=False)
class InkBlock:
    """As an `InkBatch`, but with an array for each column of points, and none for an empty one."""

    channels: dict[int, Array]
    stroke_offsets: Array
    ink_offsets: Array
    hidden: Array

    def __len__(self) -> int:
        return len(self.ink_offsets) - 1

    def __getitem__(self, row: int) -> Ink:
        first, last = self.ink_offsets[row : row + 2].tolist()
        offsets = self.stroke_offsets[first : last + 1].tolist()
        start, end = offsets[0], offsets[-1]
        return Ink._from_rows(
            self._table(slice(start, end), np.arange(end - start)),
            tuple([offset - start for offset in offsets]),
            tuple(self.hidden[first:last].tolist()),
        )

    def take(self, rows: Array) -> InkBatch:
        strokes, ink_offsets = gather(self.ink_offsets, rows)
        points, stroke_offsets = gather(self.stroke_offsets, strokes)
        table = self._table(points, counted_within(stroke_offsets[ink_offsets]))
        return InkBatch(table, stroke_offsets, ink_offsets, self.hidden[strokes])

    def _table(self, points: slice | Array, origins: Array) -> Array:
        table = np.full((len(origins), COLUMNS), np.nan)
        for column, values in self.channels.items():
            table[:, column] = values[points]
        # A point with no stored origin is as it was drawn.
        stored = table[:, ORIGIN]
        table[:, ORIGIN] = np.where(stored == stored, stored, origins)
        return table


@dataclass(frozen=True, eq=False)
class PlaceBlock:
    """The fields of `Place`: those with one value, and those with a run of values and offsets."""

    single: dict[str, list]
    runs: dict[str, tuple[list, Array]]

    def __len__(self) -> int:
        return len(self.single["expression"])

    def __getitem__(self, row: int) -> Place | None:
        if self.single["expression"][row] is None:
            return None
        fields = {name: values[row] for name, values in self.single.items()}
        for name, (values, offsets) in self.runs.items():
            fields[name] = tuple(values[offsets[row] : offsets[row + 1]])
        return Place(**fields)

    def take(self, rows: Array) -> list[Place | None]:
        return [self[row] for row in rows.tolist()]


class PointStore:
    """Keeps arrays of floats in a nameless temporary file, which is mapped into memory.

    The system then holds only the parts in use, so a corpus may be larger than the memory.
    """

    def __init__(self, file: BinaryIO, capacity: int) -> None:
        file.truncate(8 * capacity)
        self._file, self._used = file, 0
        self._mapped = np.asarray(np.memmap(file, np.float64, "r", shape=(capacity,)))
        file.seek(0)

    def keep(self, values: Array) -> Array:
        start, self._used = self._used, self._used + len(values)
        if self._used > len(self._mapped):
            raise InkError("is damaged: it holds more points than it declares")
        with _blaming_the_disk():
            self._file.write(np.ascontiguousarray(values).data)
            self._file.flush()
        return self._mapped[start : self._used]


@contextmanager
def point_store(capacity: int) -> Iterator[PointStore]:
    """A store for so many numbers. Its file goes when the last of its arrays does."""
    with tempfile.TemporaryFile(prefix="inkbench-") as file:
        with _blaming_the_disk():
            store = PointStore(file, capacity)
        yield store


@contextmanager
def _blaming_the_disk() -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InkError(
            f"is too large for the temporary folder ({error.strerror}); TMPDIR names another"
        ) from error


def counted_within(offsets: Array) -> Array:
    """0, 1, 2, ... afresh in each run."""
    return np.arange(offsets[-1]) - np.repeat(offsets[:-1], np.diff(offsets))
