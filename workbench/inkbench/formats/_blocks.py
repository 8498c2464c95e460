"""Samples in flat arrays, as a columnar file gives them: the blocks of a `FlatList`."""

from __future__ import annotations

import os
import tempfile
import weakref
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from threading import Lock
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

    def __init__(self, capacity: int) -> None:
        self._capacity, self._used, self._owner = capacity, 0, os.getpid()

    def keep(self, values: Array) -> Array:
        if os.getpid() != self._owner:  # A forked process shares the file, and must not write it.
            return values
        start, self._used = self._used, self._used + len(values)
        if self._used > self._capacity:
            raise InkError("is damaged: it holds more points than it declares")
        with _blaming_the_disk():
            file, mapped = self._file
            file.seek(8 * start)
            file.write(np.ascontiguousarray(values).data)
            file.flush()
        return mapped[start : self._used]

    @cached_property
    def _file(self) -> tuple[BinaryIO, Array]:
        file = tempfile.TemporaryFile(prefix="inkbench-")  # noqa: SIM115
        weakref.finalize(self, file.close)
        file.truncate(8 * self._capacity)
        return file, np.asarray(np.memmap(file, np.float64, "r", shape=(self._capacity,)))


class LaterBlock:
    """An `InkBlock` that is unpacked when it is first used, and then kept."""

    def __init__(self, count: int, unpack: Callable[[], InkBlock], lock: Lock) -> None:
        self._count, self._unpack, self._lock = count, unpack, lock
        self._block: InkBlock | None = None

    def __len__(self) -> int:
        return self._count

    def __getitem__(self, row: int) -> Ink:
        return self._unpacked()[row]

    def take(self, rows: Array) -> InkBatch:
        return self._unpacked().take(rows)

    def _unpacked(self) -> InkBlock:
        with self._lock:
            if self._block is None:
                self._block = self._unpack()
            return self._block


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
