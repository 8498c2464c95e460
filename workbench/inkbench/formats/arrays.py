"""NumPy's .npy, and so .npz: sketch-rnn's stroke-3 and stroke-5, and other rows of points."""

from __future__ import annotations

import io
import math
from collections.abc import Callable
from tokenize import TokenError
from typing import Any

import numpy as np

from inkbench._support.arrays import Array
from inkbench._support.progress import progress
from inkbench.errors import InkError
from inkbench.formats._file import InkFile
from inkbench.formats._flags import is_binary
from inkbench.formats._guesses import is_smooth_path, look_like_positions, report_doubts
from inkbench.formats._pickles import as_array, pickled_items
from inkbench.formats._points import layout_for, samples_of

MAGIC = b"\x93NUMPY"
_WIDEST = 16


def read(file: InkFile, content: bytes) -> None:
    items, convert = _drawings(content)
    layout: list[str] = []
    for number, item in enumerate(progress(items, f"Reading {file.shown}"), start=1):
        with file.record(f"drawing {number}"):
            values = convert(item)
            if values.ndim != 2 or not 2 <= values.shape[1] <= _WIDEST or not len(values):
                raise InkError(f"its shape {values.shape} is not that of rows of points")
            file.limits.check("points", len(values))
            values = _unpadded(values.astype(np.float64), file)
            if len(layout) != values.shape[1]:
                layout = _layout(values, file)
            starts = None
            if "stroke" in layout:
                starts = [0, *np.flatnonzero(np.diff(values[:, layout.index("stroke")])) + 1]
            unit = file.options.columns.milliseconds
            for strokes in samples_of(values, layout, file, starts, unit):
                file.add(strokes)


def _drawings(content: bytes) -> tuple[Any, Callable[[Any], Array]]:
    """The drawings, and what makes each an array."""
    stream, npy = io.BytesIO(content), np.lib.format
    try:
        first = npy.read_magic(stream) == (1, 0)
        header = npy.read_array_header_1_0 if first else npy.read_array_header_2_0
        shape, fortran, kind = header(stream)
    except (ValueError, TypeError, SyntaxError, TokenError, RecursionError) as error:
        raise InkError(f"its NumPy header is damaged ({str(error)[:60]})") from error
    if kind.kind == "O":
        items = pickled_items(content[stream.tell() :])
        if len(shape) == 1:
            return items, as_array
        # Drawings of one length make a block of plain numbers, even as objects.
        if math.prod(shape) != len(items) or not all(isinstance(v, int | float) for v in items):
            raise InkError(f"its objects of shape {shape} are not rows of points")
        content, kind, fortran = as_array([[v] for v in items]).tobytes(), np.dtype(float), False
        stream.seek(0)
    if kind.kind not in "iuf" or len(shape) not in (2, 3) or not 2 <= shape[-1] <= _WIDEST:
        raise InkError(f"is an array of {kind.name} of shape {shape}, and not rows of points")
    if min(shape) < 1 or math.prod(shape) * kind.itemsize > len(content) - stream.tell():
        raise InkError(f"is empty or cut short, for an array of shape {shape}")
    block = np.frombuffer(content, kind, math.prod(shape), stream.tell())
    block = block.reshape(shape, order="F" if fortran else "C")
    return block if block.ndim == 3 else [block], np.asarray


def _unpadded(values: Array, file: InkFile) -> Array:
    """Drawings are brought to one length by rows of zeros."""
    filled = np.flatnonzero(values.any(axis=1))
    if not len(filled) or filled[-1] >= len(values) - (2 if values.shape[1] == 2 else 1):
        return values
    file.assumptions.add("rows of zeros at the end of an array are padding")
    return values[: filled[-1] + 1]


def _layout(values: Array, file: InkFile) -> list[str]:
    flags = values[:, 2:]
    if not file.options.columns.in_turn and is_binary(flags):
        offsets = not look_like_positions(values[:, :2])
        if (
            offsets
            and flags.shape[1] == 1
            and not flags[0, 0] > flags[-1, 0]
            and flags.mean() <= 0.5
        ):
            file.assumptions.add("an array of three columns is stroke-3: dx, dy and a pen lift")
            layout = ["dx", "dy", "stroke_end"]
            if is_smooth_path(values[:, :2]):
                report_doubts(file, ["its offsets might be positions (x and y)"], layout)
            return layout
        if offsets and flags.shape[1] == 3 and (flags.sum(axis=1) == 1).all():
            file.assumptions.add("an array of five columns is stroke-5: dx, dy and the pen's state")
            return ["dx", "dy", "", "stroke_end", "sample_end"]
    return layout_for(values, file)
