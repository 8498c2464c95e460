"""Curvature-based decomposition: a stroke cut wherever its kind of line or curve changes."""

import numpy as np

from inkbench._support.arrays import Array
from inkbench.batch import InkBatch
from inkbench.decompose.elements import CURVATURE_ELEMENTS, Decomposition, compass_direction
from inkbench.errors import check_number
from inkbench.ink import Ink, as_ink
from inkbench.preprocess import Pipeline, Resample

_DOT = len(CURVATURE_ELEMENTS) - 1
# At this spacing a circle as large as the symbol turns by 9 degrees, and must count as curved.
_SPACING, _STRAIGHT = 0.04, 7.0


def curvature_elements(
    ink: Ink, *, spacing: float = _SPACING, straight: float = _STRAIGHT
) -> Decomposition:
    """Cut each stroke into lines and curves, of 13 kinds in all (Xie, 2007).

    Strokes are resampled at ``spacing`` times the ink's size. Each point is judged with the
    points two before and two after it: a line if the pen turns there by less than ``straight``
    degrees, else a curve. An element starts where three points running agree on a new kind.
    A stroke of fewer than five points is a dot. Lesson: 04-decomposition-and-allomorphs.

    Examples
    --------
    >>> curvature_elements(Ink([[(0, 5), (10, 5)], [(5, 0), (5, 10)], [(9, 9)]])).names
    ['level line', 'upright line', 'dot']
    """
    check_number("spacing", spacing, 0.005, 0.5)
    check_number("straight", straight, 0, 180)
    even = Pipeline([Resample("spacing", spacing=spacing)]).transform([as_ink(ink)])
    firsts, lasts, elements = _runs(even, straight)
    return Decomposition(
        method="curvature",
        ink=even[0],
        elements=elements,
        spans=np.column_stack([firsts, lasts]),
        pen_down=even.pen_down[firsts],
    )


def element_counts(inks: InkBatch) -> Array:
    """Into how many elements each preprocessed ink falls; a move in the air is one."""
    even = Resample("spacing", spacing=_SPACING).apply(inks)
    return np.diff(np.searchsorted(_runs(even, _STRAIGHT)[0], even.point_offsets))


def _runs(inks: InkBatch, straight: float) -> tuple[Array, Array, Array]:
    """The first point, last point and kind of every element."""
    offsets, sizes = inks.stroke_offsets, np.diff(inks.stroke_offsets)
    kinds = _kinds(inks, straight)
    strokes = np.repeat(np.arange(len(sizes)), sizes)

    # A kind that does not last is a corner or a tremor, and joins the element before it.
    same = (kinds[1:] == kinds[:-1]) & (strokes[1:] == strokes[:-1])
    steady = np.zeros(len(kinds), dtype=bool)
    steady[:-2] = same[1:] & same[:-1]
    steady[offsets[:-1]] = True
    settled = kinds[np.maximum.accumulate(np.where(steady, np.arange(len(kinds)), 0))]

    starts = np.diff(settled, prepend=-1) != 0
    starts[offsets[:-1]] = True
    firsts = np.flatnonzero(starts)
    lasts = np.minimum(np.append(firsts[1:], len(kinds)), offsets[strokes[firsts] + 1] - 1)
    return firsts, lasts, settled[firsts]


def _kinds(inks: InkBatch, straight: float) -> Array:
    """The element that each point and its neighbours look like."""
    offsets, sizes = inks.stroke_offsets, np.diff(inks.stroke_offsets)
    first, last = np.repeat(offsets[:-1], sizes), np.repeat(offsets[1:] - 1, sizes)
    middle = np.clip(
        np.arange(len(first)), np.minimum(first + 2, last), np.maximum(last - 2, first)
    )
    before = inks.points[middle] - inks.points[np.maximum(middle - 2, first)]
    after = inks.points[np.minimum(middle + 2, last)] - inks.points[middle]

    turn = np.arctan2(before[:, 1], before[:, 0]) - np.arctan2(after[:, 1], after[:, 0])
    turn = (np.degrees(turn) + 180) % 360 - 180
    direction = compass_direction(before + after)
    # A left turn, run backwards, is a right turn.
    turn = np.where(direction < 4, turn, -turn) * (last - first >= 4)
    kinds = 3 * (direction % 4) + (turn > straight) + 2 * (turn < -straight)
    return np.where((last - first < 4) & inks.pen_down, _DOT, kinds)
