"""Arrow's arrays as NumPy's.

The usual types are read from their buffers. Arrow's own conversions import pandas and its compute
module, which takes longer than to read a hundred thousand samples.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
import pyarrow as pa

from inkbench._support.arrays import Array


def numbers(column: Any, null: float = np.nan, dtype: Any = np.float64) -> Array:
    """Numbers or flags, with ``null`` for each that is missing."""
    if not len(column):
        return np.empty(0, dtype)
    kind = column.type
    if not (pa.types.is_integer(kind) or pa.types.is_floating(kind) or kind == pa.bool_()):
        column, kind = column.cast(pa.float64()), pa.float64()
    known, stored = column.buffers()
    part = slice(column.offset, column.offset + len(column))
    if kind == pa.bool_():
        values = _bits(stored)[part]
    else:
        letter = "f" if pa.types.is_floating(kind) else "iu"[pa.types.is_unsigned_integer(kind)]
        values = np.frombuffer(stored, f"{letter}{kind.bit_width // 8}", part.stop)[part]
    if column.null_count:
        values = np.where(_bits(known)[part], values, null)
    return values.astype(dtype, copy=False)


def runs(lists: Any) -> tuple[Any, Array]:
    """All that a column of lists holds, and where each list starts. A null list is empty."""
    if isinstance(lists.type, pa.FixedSizeListType):
        lists = lists.cast(pa.list_(lists.type.value_type))
    offsets = numbers(lists.offsets, 0, np.int64) if len(lists) else np.zeros(1, np.int64)
    return lists.values.slice(offsets[0], offsets[-1] - offsets[0]), offsets - offsets[0]


def texts(column: Any, rows: Array, spell: Callable[[str], str] = str) -> list[str | None]:
    """The text in these rows. Rows with the same text share one string."""
    if column is None:
        return [None] * len(rows)
    if not pa.types.is_dictionary(column.type):
        column = column.cast(pa.large_string()).dictionary_encode()
    words = column.dictionary
    if words.type not in (pa.string(), pa.large_string()):
        words = words.cast(pa.large_string())
    used, codes = np.unique(numbers(column.indices, -1, np.int64)[rows], return_inverse=True)
    found = (words[code].as_py() if code >= 0 else None for code in used.tolist())
    return np.array([spell(word) if word else None for word in found], dtype=object)[codes].tolist()


def _bits(buffer: Any) -> Array:
    return np.unpackbits(np.frombuffer(buffer, np.uint8), bitorder="little").view(bool)
