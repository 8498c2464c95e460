"""The base of the matchers that keep their templates as ink, and derive the rest when asked."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from inkbench._support.arrays import Array
from inkbench._support.storable import storable
from inkbench.batch import InkBatch
from inkbench.errors import check_count
from inkbench.ink import COLUMNS, ORIGIN, Ink
from inkbench.matching.stroke_table import bounded
from inkbench.matching.templates import TemplateMatcher


@storable("matching/kept-inks")
@dataclass(frozen=True, eq=False)
class KeptInks:
    """An `InkBatch` with only its x and y, in single precision: a fifth of the size."""

    points: Array
    stroke_offsets: Array
    ink_offsets: Array
    hidden: Array

    @classmethod
    def of(cls, inks: InkBatch) -> "KeptInks":
        points = bounded(inks).points.astype(np.float32)
        return cls(points, inks.stroke_offsets, inks.ink_offsets, inks.hidden)

    def __add__(self, other: "KeptInks") -> "KeptInks":
        return KeptInks(
            np.concatenate([self.points, other.points]),
            np.concatenate([self.stroke_offsets, len(self.points) + other.stroke_offsets[1:]]),
            np.concatenate([self.ink_offsets, len(self.hidden) + other.ink_offsets[1:]]),
            np.concatenate([self.hidden, other.hidden]),
        )

    def batch(self) -> InkBatch:
        rows = np.full((len(self.points), COLUMNS), np.nan)
        rows[:, :2], rows[:, ORIGIN] = self.points, 0
        return InkBatch(rows, self.stroke_offsets, self.ink_offsets, self.hidden)

    def ink(self, index: int) -> Ink:
        first, last = self.ink_offsets[index : index + 2]
        offsets = self.stroke_offsets[first : last + 1]
        strokes = np.split(self.points[offsets[0] : offsets[-1]], offsets[1:-1] - offsets[0])
        return Ink(strokes, hidden=self.hidden[first:last].tolist())


class InkMatcher(TemplateMatcher):
    """A subclass writes `_describe`, and finds its templates so described in `_described`."""

    inks_: KeptInks

    def template(self, index: int) -> Ink:
        """One template as ink. Lesson: 10-matchers-compared."""
        self._check_fitted()
        check_count("the template's index", index, 0, len(self.template_classes_) - 1)
        return self.inks_.ink(index)

    def _describe(self, inks: InkBatch) -> Any:
        """The inks in the form in which they are compared."""
        raise NotImplementedError

    def _add_templates(self, inks: InkBatch, targets: Array) -> None:
        added = KeptInks.of(inks)
        self.inks_ = self.inks_ + added if len(self.template_classes_) else added

    def _template_inks(self) -> InkBatch:
        return self.inks_.batch()

    @cached_property
    def _described(self) -> Any:
        return self._describe(self._template_inks())

    def _rounded(self, inks: InkBatch | Ink) -> InkBatch:
        """Ink rounded as the templates are, so that a sample is at no distance from itself."""
        inks = InkBatch.of([inks]) if isinstance(inks, Ink) else inks
        return inks.with_points(KeptInks.of(inks).points)

    def _chosen(self, allowed: Array | None, index: int) -> Array:
        """The templates that one ink is compared with."""
        if allowed is None:
            return np.arange(len(self.template_classes_))
        return np.flatnonzero(allowed[index])

    def _unmatched(self, inks: InkBatch) -> Array:
        return np.full((len(inks), len(self.template_classes_)), np.inf, dtype=np.float32)
