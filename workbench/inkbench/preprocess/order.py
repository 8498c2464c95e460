"""Stages that change how the pen is said to have travelled, and not the picture."""

from dataclasses import replace
from typing import ClassVar

import numpy as np

from inkbench._support.arrays import offsets_of
from inkbench._support.storable import storable
from inkbench.batch import InkBatch
from inkbench.preprocess.stage import Span, Stage


@storable("preprocess/redirect")
class RedirectStrokes(Stage):
    """Make strokes run left to right or top to bottom (Nicholas, in Xie, 2007).

    A stroke is horizontal, vertical or diagonal according to which of the distances between its
    ends reach ``threshold`` times its diagonal. If neither does it is closed, and left alone.
    Lesson: 02-preprocessing.
    """

    name, title = "redirect", "Redirect strokes"
    controls: ClassVar = {"threshold": Span(0.0, 1.0, 1.0)}

    def __init__(self, threshold: float = 0.37, *, enabled: bool = True) -> None:
        self.threshold = threshold
        self.enabled = enabled

    def _apply(self, inks: InkBatch) -> InkBatch:
        points, first, last = inks.points, inks.stroke_offsets[:-1], inks.stroke_offsets[1:] - 1
        box = np.maximum.reduceat(points, first) - np.minimum.reduceat(points, first)
        travel = points[last] - points[first]
        across, down = (np.abs(travel) >= self.threshold * np.hypot(*box.T)[:, None]).T
        backwards = np.where(down, travel[:, 1] < 0, across & (travel[:, 0] < 0))

        counts, order = np.diff(inks.stroke_offsets), np.arange(len(points))
        mirrored = np.repeat(first + last, counts) - order
        order = np.where(np.repeat(backwards, counts), mirrored, order)
        return replace(inks, rows=inks.rows[order])


@storable("preprocess/reorder")
class ReorderStrokes(Stage):
    """Sort strokes by where they end (Nicholas, in Xie, 2007).

    The key is the angle, at the top left corner of the ink, between the top edge and the
    stroke's last point. Lesson: 02-preprocessing.
    """

    name, title = "reorder", "Reorder strokes"

    def __init__(self, *, enabled: bool = True) -> None:
        self.enabled = enabled

    def _apply(self, inks: InkBatch) -> InkBatch:
        ends = inks.points[inks.stroke_offsets[1:] - 1] - inks.per_stroke(inks.bounds[:, :2])
        owners = inks.per_stroke(np.arange(len(inks)))
        order = np.lexsort((np.arctan2(ends[:, 1], ends[:, 0]), owners))
        return inks.take_strokes(order, inks.ink_offsets)


@storable("preprocess/hidden-strokes")
class AddHiddenStrokes(Stage):
    """Join each stroke to the next by the straight move that the pen made in the air.

    After Winkler (1996). Lesson: 02-preprocessing.
    """

    name, title = "hidden_strokes", "Add hidden strokes"

    def __init__(self, *, enabled: bool = True) -> None:
        self.enabled = enabled

    def _apply(self, inks: InkBatch) -> InkBatch:
        needs_join = ~inks.hidden & ~np.roll(inks.hidden, 1)
        needs_join[inks.ink_offsets[:-1]] = False
        strokes = np.flatnonzero(needs_join)
        if not len(strokes):
            return inks
        starts = inks.stroke_offsets[strokes]
        ends = np.column_stack([starts - 1, starts]).ravel()
        order = np.insert(np.arange(len(inks.rows)), np.repeat(starts, 2), ends)
        return InkBatch(
            inks.rows[order],
            offsets_of(np.insert(np.diff(inks.stroke_offsets), strokes, 2)),
            inks.ink_offsets + offsets_of(needs_join)[inks.ink_offsets],
            np.insert(inks.hidden, strokes, True),
        )
