"""Rules for three symbols that have too little shape for an HMM (Winkler, 1996)."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from inkbench.errors import check_number
from inkbench.preprocess import Pipeline

# As shares of a symbol's size: the largest dot, and the shortest fraction bar.
_DOT, _FRACTION_BAR = 0.12, 1.3
# A bar is at most this high for its width, and the pen does not double back along it.
_FLAT, _DETOUR = 0.125, 1.25


def prerecognize(inks: Iterable[Any], symbol_size: float | None = None) -> list[str | None]:
    """For each ink as drawn: ``"dot"``, ``"minus"``, ``"fraction bar"``, or None.

    ``symbol_size`` is the size of an ordinary symbol, in the ink's units. Without it, only ink
    of no extent is a dot, and every bar is a minus. Lesson: 07-on-line-with-off-line.

    Examples
    --------
    >>> prerecognize([[[(0, 0), (1, 1)]], [[(0, 0), (30, 1)]], [[(0, 0), (90, 2)]]], 40)
    ['dot', 'minus', 'fraction bar']
    """
    size = None if symbol_size is None else check_number("symbol_size", symbol_size, 1e-300)
    batch = Pipeline().transform(inks)
    if not batch:
        return []
    width, height = (batch.bounds[:, 2:] - batch.bounds[:, :2]).T
    across = np.abs(np.diff(batch.points[:, 0], prepend=0))
    across[batch.stroke_offsets[:-1]] = 0
    travelled = np.add.reduceat(across, batch.point_offsets[:-1])

    dot = batch.sizes <= (0 if size is None else _DOT * size)
    bar = (np.diff(batch.ink_offsets) == 1) & (height <= _FLAT * width)
    bar &= travelled <= _DETOUR * width
    long = width > (np.inf if size is None else _FRACTION_BAR * size)
    verdicts = (None, "dot", "fraction bar", "minus")
    return [verdicts[rule] for rule in np.select([dot, bar & long, bar], [1, 2, 3])]
