"""Ink as the arrays that outside recognizers usually read. Moves in the air are left out."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from inkbench._support.arrays import Array
from inkbench.batch import as_inks
from inkbench.errors import check_count, check_number
from inkbench.ink import Ink

# Images are drawn this many times too large and then shrunk, which smooths their edges.
_OVERSAMPLING = 4


def padded_points(inks: Iterable[Any], length: int = 64, *, normalize: bool = True) -> Array:
    """Rows of x, y and 1, and then rows of zeros: float32 of the shape (inks, length, 3).

    An ink with more than ``length`` points is thinned evenly, and never cut short.
    ``normalize`` centres it in the unit square, keeping its shape. Lesson: 17-building-your-own.

    Examples
    --------
    >>> padded_points([[[(0, 0), (4, 2)]]], 3).tolist()
    [[[0.0, 0.25, 1.0], [1.0, 0.75, 1.0], [0.0, 0.0, 0.0]]]
    """
    checked = as_inks(inks)
    table = np.zeros((len(checked), check_count("length", length, 2), 3), np.float32)
    for rows, ink in zip(table, checked, strict=True):
        points, _ = _thinned(drawn_strokes(ink, normalize), length)
        rows[: len(points), :2], rows[: len(points), 2] = points, 1
    return table


def pen_offsets(inks: Iterable[Any], length: int = 64, *, normalize: bool = True) -> Array:
    """Rows of dx, dy and a flag that is 1 where the pen then lifts, and then rows of zeros.

    The first offset is zero. The shape and the options are those of `padded_points`.
    Lesson: 17-building-your-own.

    Examples
    --------
    >>> pen_offsets([[[(1, 1), (4, 2)], [(0, 0)]]], 3, normalize=False).tolist()
    [[[0.0, 0.0, 0.0], [3.0, 1.0, 1.0], [-4.0, -2.0, 1.0]]]
    """
    checked = as_inks(inks)
    table = np.zeros((len(checked), check_count("length", length, 2), 3), np.float32)
    for rows, ink in zip(table, checked, strict=True):
        points, owners = _thinned(drawn_strokes(ink, normalize), length)
        rows[1 : len(points), :2] = np.diff(points, axis=0)
        rows[: len(points), 2] = np.diff(owners, append=-1) != 0
    return table


def ink_images(inks: Iterable[Any], size: int = 32, *, width: float = 2.0) -> Array:
    """Each ink centred in a square, 1 on 0: float32 of the shape (inks, 1, size, size).

    The first row is the top. ``width`` is the pen's, in pixels. Lesson: 17-building-your-own.
    """
    from PIL import Image, ImageDraw

    checked, side = as_inks(inks), check_count("size", size, 4, 1024) * _OVERSAMPLING
    pen = check_number("width", width, 0.25, size / 4) * _OVERSAMPLING
    images = np.empty((len(checked), 1, size, size), np.float32)
    for image, ink in zip(images, checked, strict=True):
        large = Image.new("L", (side, side))
        draw = ImageDraw.Draw(large)
        for stroke in drawn_strokes(ink, normalize=True):
            places = stroke * (side - 2 * pen - 1) + pen
            draw.line(places.ravel().tolist(), 255, round(pen))
            for end in (places[0], places[-1]):
                draw.ellipse([*(end - pen / 2), *(end + pen / 2)], 255)
        image[0] = np.asarray(large.reduce(_OVERSAMPLING)) / 255
    return images


def drawn_strokes(ink: Ink, normalize: bool) -> list[Array]:
    """The strokes made on the surface; if ``normalize``, centred in the unit square."""
    strokes = [s for s, hidden in zip(ink.strokes, ink.hidden, strict=True) if not hidden]
    strokes = strokes or list(ink.strokes)
    if not normalize:
        return strokes
    halves = np.concatenate(strokes) / 2  # The extent of halves cannot overflow.
    low, high = halves.min(axis=0), halves.max(axis=0)
    return [(s / 2 - (low + high) / 2) / ((high - low).max() or 1) + 0.5 for s in strokes]


def _thinned(strokes: list[Array], length: int) -> tuple[Array, Array]:
    """At most ``length`` points, and the stroke of each. The ends of strokes go last."""
    points, counts = np.concatenate(strokes), [len(stroke) for stroke in strokes]
    owners = np.repeat(np.arange(len(strokes)), counts)
    if len(points) <= length:
        return points, owners
    is_end = (np.diff(owners, prepend=-1) != 0) | (np.diff(owners, append=-1) != 0)
    ends, inner = np.flatnonzero(is_end), np.flatnonzero(~is_end)
    kept = np.union1d(_spread(ends, length), _spread(inner, length - len(ends)))
    return points[kept], owners[kept]


def _spread(indices: Array, most: int) -> Array:
    count = max(min(most, len(indices)), 0)
    return indices[((np.arange(count) + 0.5) * len(indices) / max(count, 1)).astype(int)]
