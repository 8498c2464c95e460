"""What a preprocessing stage is."""

from collections.abc import Callable, Mapping
from typing import Any, ClassVar, NamedTuple

import numpy as np

from inkbench._support.estimators import BaseEstimator
from inkbench._support.storable import storable
from inkbench.batch import InkBatch
from inkbench.errors import InkError, check_choice, check_count, check_number
from inkbench.ink import ORIGIN, Ink, as_ink

# Squares of lengths stay finite and non-zero when the largest coordinate is within 2**±100.
_SAFE_EXPONENT = 100


class Span(NamedTuple):
    """The range of a parameter: ``low`` to ``high`` is allowed, and a slider stops at ``usual``."""

    low: float
    usual: float
    high: float = np.inf


class Stage(BaseEstimator):
    """One step of preprocessing. Call it on an ink, or put it into a `Pipeline`.

    Every stage has the parameter ``enabled``; a stage that is off passes the ink on unchanged.
    """

    # How a pipeline names the stage, as in ``smooth__radius``.
    name: str
    title: str
    # For each parameter, a Span (of whole numbers, if its low end is an int) or its choices.
    controls: ClassVar[Mapping[str, Span | tuple[Any, ...]]] = {}
    enabled: bool

    def __call__(self, ink: Ink) -> Ink:
        return self.apply(in_safe_range(InkBatch.of([as_ink(ink)])))[0]

    def apply(self, inks: InkBatch) -> InkBatch:
        """Run the stage on many inks."""
        if not self.enabled or not len(inks):
            return inks
        for parameter, allowed in self.controls.items():
            name, value = f"{self.name}: {parameter}", getattr(self, parameter)
            if not isinstance(allowed, Span):
                check_choice(name, value, allowed)
            elif isinstance(allowed.low, int):
                check_count(name, value, allowed.low, allowed.high)
            else:
                check_number(name, value, allowed.low, allowed.high)
        return self._apply(inks)

    def relevant_controls(self) -> list[str]:
        """The parameters that have an effect, given the others."""
        return list(self.controls)

    def _apply(self, inks: InkBatch) -> InkBatch:
        raise NotImplementedError


@storable("preprocess/function")
class FunctionStage(Stage):
    """A function from an `Ink` to an `Ink`, or to plain strokes, as a stage.

    Lesson: 02-preprocessing.
    """

    def __init__(self, function: Callable[[Ink], Any], *, enabled: bool = True) -> None:
        self.function = function
        self.enabled = enabled

    @property
    def name(self) -> str:  # type: ignore[override]
        name = getattr(self.function, "__name__", "")
        return name.strip("_").replace("__", "_") if name.isidentifier() else "function"

    @property
    def title(self) -> str:  # type: ignore[override]
        return self.name.replace("_", " ").capitalize()

    def _apply(self, inks: InkBatch) -> InkBatch:
        return in_safe_range(InkBatch.of([self._run(ink) for ink in inks]))

    def _run(self, ink: Ink) -> Ink:
        try:
            result = as_ink(self.function(ink))
        except InkError as error:
            raise InkError(f"the stage {self.name} did not return ink: {error}") from error
        # The function cannot say where its points came from, so that is inferred.
        rows = result._rows.copy()
        if len(rows) == len(ink.points):
            rows[:, ORIGIN] = ink.origins
        else:
            from scipy.spatial import KDTree

            nearest = KDTree(ink.points).query(result.points)[1]
            rows[:, ORIGIN] = ink.origins[np.minimum(nearest, len(ink.points) - 1)]
        return Ink._from_rows(rows, result._offsets, result.hidden)


def in_safe_range(inks: InkBatch) -> InkBatch:
    """Scale absurdly large or small ink by a power of two, which changes no digit of its shape."""
    if not len(inks):
        return inks
    exponents = np.frexp(np.abs(inks.bounds).max(axis=1))[1]
    exponents[np.abs(exponents) <= _SAFE_EXPONENT] = 0
    if not exponents.any():
        return inks
    return inks.with_points(np.ldexp(inks.points, -inks.per_point(exponents)[:, None]))
