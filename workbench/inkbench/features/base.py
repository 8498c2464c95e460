"""The base of the feature transformers."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple, Self

import numpy as np

from inkbench._support.arrays import Array
from inkbench._support.estimators import BaseEstimator, TransformerMixin
from inkbench._support.kernels import in_chunks, thread_count
from inkbench._support.progress import progress
from inkbench.batch import InkBatch, as_inks
from inkbench.features._basics import Measure
from inkbench.ink import Ink, as_ink
from inkbench.preprocess import NormalizeSize, ReduceDots, RemoveWildPoints, Resample, Smooth
from inkbench.preprocess.pipeline import Pipeline, as_pipeline

_CHUNK = 1024
# Any ink will do for reading off the names; this one has times, so that speed can be named too.
_ANY_INK = Ink([[(0, 0, 0), (1, 1, 10)]])


class Finding(NamedTuple):
    """A feature's value, and the (n, 2) places on the ink that it was read from."""

    value: float
    places: Array


@dataclass(frozen=True, eq=False, repr=False)
class Findings(Mapping[str, Finding]):
    """Every feature of one ink, by name. The places lie on ``ink``, the ink as it was measured."""

    ink: Ink
    by_name: dict[str, Finding]

    def __getitem__(self, name: str) -> Finding:
        return self.by_name[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self.by_name)

    def __len__(self) -> int:
        return len(self.by_name)

    def __repr__(self) -> str:
        return f"Findings({', '.join(f'{k}={v.value:.3g}' for k, v in self.items())})"


class InkFeatures(TransformerMixin, BaseEstimator):
    """A scikit-learn transformer from inks to a table of named features. It learns nothing.

    ``pipeline`` prepares the ink: a `Pipeline`, a list of stages, or the name of a preset. By
    default the ink is cleaned, put in the unit square and given evenly spaced points.
    """

    pipeline: Any

    def _measure(self, inks: InkBatch) -> dict[str, Measure]:
        raise NotImplementedError

    def fit(self, inks: Iterable[Any], labels: Any = None) -> Self:
        """Check the options. There is nothing to learn."""
        self.get_feature_names_out()
        return self

    def transform(self, inks: Iterable[Any]) -> Array:
        """A row for each ink, and a column for each name. Lesson: 09-features."""
        checked = as_inks(inks)
        table = np.empty((len(checked), len(self.get_feature_names_out())))
        step = _CHUNK * thread_count()
        for start in progress(range(0, len(checked), step), "Measuring features"):
            table[start : start + step] = self._rows(checked[start : start + step])
        return table

    def locate(self, ink: Ink) -> Findings:
        """Each feature of one ink, with its place as well as its value. Lesson: 09-features."""
        prepared = self._prepared([as_ink(ink)])
        measures = self._measure(prepared).items()
        return Findings(
            prepared[0], {k: Finding(float(m.values[0]), m.places) for k, m in measures}
        )

    def get_feature_names_out(self, input_features: Any = None) -> Array:
        """The names of the columns. Lesson: 09-features."""
        return np.array(list(self._measure(self._prepared([_ANY_INK]))), dtype=object)

    def _rows(self, inks: Any) -> Array:
        def measure(part: slice) -> Array:
            measures = self._measure(self._prepared(inks[part]))
            return np.column_stack([values for values, _ in measures.values()])

        return np.concatenate(in_chunks(measure, len(inks), _CHUNK))

    def _prepared(self, inks: Iterable[Any]) -> InkBatch:
        pipeline = self._default_pipeline() if self.pipeline is None else self.pipeline
        return as_pipeline(pipeline).transform(inks)

    def _default_pipeline(self) -> Pipeline | str:
        even = Resample("spacing", spacing=0.04)
        # Smoothing follows resampling, so that it rounds sparse ink no more than dense ink.
        return Pipeline([RemoveWildPoints(), ReduceDots(), even, Smooth(), NormalizeSize()])

    def __sklearn_is_fitted__(self) -> bool:
        return True
