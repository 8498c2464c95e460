"""A list whose items lie in blocks of flat arrays, and become objects only when asked for."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, MutableSequence, Sequence
from typing import Any, TypeVar

import numpy as np

from inkbench._support.arrays import Array, offsets_of

_Item = TypeVar("_Item")


class FlatList(MutableSequence[_Item]):
    """Chosen rows of some blocks. Slicing and joining copy no block.

    A block is a plain list, or has ``len``, ``block[row]`` and ``block.take(rows)``, which gives a
    smaller block. Changing a FlatList turns its contents into a plain list first.
    """

    def __init__(self, blocks: Iterable[Any], rows: Array | None = None) -> None:
        self._blocks = list(blocks)
        self._starts = offsets_of([len(block) for block in self._blocks])
        self._rows = np.arange(self._starts[-1]) if rows is None else rows
        self._changed: list[_Item] | None = None

    @property
    def is_flat(self) -> bool:
        return self._changed is None

    def take(self, indices: Array | Sequence[int]) -> Any:
        """The listed items, in that order."""
        if self._changed is not None:
            return [self._changed[index] for index in indices]
        return FlatList(self._blocks, self._rows[np.asarray(indices, dtype=np.int64)])

    def packed(self) -> tuple[list[Any], Array]:
        """Blocks that hold only this list's items, and where each item lies among their rows."""
        if self._changed is not None:
            return [list(self._changed)], np.arange(len(self))
        order = np.argsort(self._rows, kind="stable")
        rows = self._rows[order]
        cuts, blocks = np.searchsorted(rows, self._starts), []
        for number in np.flatnonzero(np.diff(cuts)):
            block = self._blocks[number]
            own = rows[cuts[number] : cuts[number + 1]] - self._starts[number]
            blocks.append([block[row] for row in own] if type(block) is list else block.take(own))
        return blocks, np.argsort(order)

    def __len__(self) -> int:
        return len(self._rows if self._changed is None else self._changed)

    def __getitem__(self, index: Any) -> Any:
        if self._changed is not None:
            return self._changed[index]
        if isinstance(index, slice):
            return FlatList(self._blocks, self._rows[index])
        row = self._rows[range(len(self))[index]]
        number = self._starts.searchsorted(row, side="right") - 1
        return self._blocks[number][int(row - self._starts[number])]

    def __iter__(self) -> Iterator[_Item]:
        if self._changed is not None:
            return iter(self._changed)
        numbers = self._starts.searchsorted(self._rows, side="right") - 1
        places = zip(numbers.tolist(), (self._rows - self._starts[numbers]).tolist(), strict=True)
        blocks = self._blocks
        return (blocks[number][row] for number, row in places)

    def __setitem__(self, index: Any, value: Any) -> None:
        self._plain()[index] = value

    def __delitem__(self, index: Any) -> None:
        del self._plain()[index]

    def insert(self, index: int, value: _Item) -> None:
        self._plain().insert(index, value)

    def sort(self, **options: Any) -> None:
        self._plain().sort(**options)

    def copy(self) -> Any:
        return self[:]

    def __add__(self, other: Any) -> Any:
        return joined([self, other]) if isinstance(other, list | FlatList) else NotImplemented

    def __radd__(self, other: Any) -> Any:
        return joined([other, self]) if isinstance(other, list) else NotImplemented

    def __mul__(self, times: int) -> Any:
        return self.take(np.tile(np.arange(len(self)), max(times, 0)))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, list | FlatList):
            return NotImplemented
        return len(self) == len(other) and all(a == b for a, b in zip(self, other, strict=True))

    def __reduce__(self) -> tuple[Any, ...]:
        # A few samples must not take a whole corpus with them to another process.
        return (FlatList, self.packed()) if self.is_flat else (list, (self._changed,))

    def __repr__(self) -> str:
        shown = [*map(repr, self[:3]), *[f"... {len(self):,} in all"] * (len(self) > 3)]
        return f"[{', '.join(shown)}]"

    def _plain(self) -> list[_Item]:
        if self._changed is None:
            self._changed, self._blocks = list(self), []
        return self._changed


def is_flat(values: Any) -> bool:
    return isinstance(values, FlatList) and values.is_flat


def joined(lists: Sequence[Any]) -> Any:
    """One list after another: a FlatList if any of them is flat, and otherwise a plain list."""
    if not any(map(is_flat, lists)):
        return [item for items in lists for item in items]
    parts: list[Any] = [items if is_flat(items) else FlatList([list(items)]) for items in lists]
    shifts = offsets_of([part._starts[-1] for part in parts])
    return FlatList(
        [block for part in parts for block in part._blocks],
        np.concatenate([part._rows + shift for part, shift in zip(parts, shifts, strict=False)]),
    )


def taken(values: Any, indices: Array | Sequence[int]) -> Any:
    """The listed items of a plain or a flat list, as a list of the same kind."""
    if isinstance(values, FlatList):
        return values.take(indices)
    return [values[i] for i in (indices.tolist() if isinstance(indices, np.ndarray) else indices)]
