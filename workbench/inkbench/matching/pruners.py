"""The pruners of the papers: Xie's feature rules, Henning's, and MacLean's shortlist."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, ClassVar, NamedTuple

import numpy as np

from inkbench._support.arrays import Array
from inkbench._support.estimators import clone
from inkbench._support.storable import storable
from inkbench.batch import InkBatch
from inkbench.errors import InkError, check_choice, check_count, check_number
from inkbench.features import COMPASS, QUADRANTS, shape
from inkbench.features.henning import henning_measures
from inkbench.matching.pruning import Pruner, Verdict
from inkbench.matching.stroke_table import StrokeTable

# What another number of strokes costs in the shortlist: little, so that such prototypes can stay.
_MISMATCH = 0.3


class _Rule(NamedTuple):
    """``names`` are those of the feature's values, and ``circular`` ones wrap around."""

    option: str
    title: str
    names: tuple[str, ...] = ()
    circular: bool = False


@storable("matching/feature-table")
@dataclass(frozen=True, eq=False)
class _FeatureTable:
    """A row for each rule, and a column for each ink."""

    values: Array

    def __add__(self, other: "_FeatureTable") -> "_FeatureTable":
        return _FeatureTable(np.hstack([self.values, other.values]))


class _Rules(Pruner):
    """A prototype passes a rule if its feature is within a tolerance of the ink's."""

    _rules: ClassVar[tuple[_Rule, ...]]

    def _check(self) -> None:
        for rule in self._rules:
            if (tolerance := getattr(self, rule.option)) is not None:
                check_number(f"the tolerance {rule.option}", tolerance, 0, 1e6)

    def _verdicts(self, queries: _FeatureTable, index: int, alive: Array) -> Iterator[Verdict]:
        rows = zip(self._rules, queries.values[:, index], self.table_.values, strict=True)
        for rule, own, theirs in rows:
            if (tolerance := getattr(self, rule.option)) is None:
                continue
            apart = np.abs(theirs - own)
            if rule.circular:
                apart = np.minimum(apart, len(rule.names) - apart)
            value = rule.names[int(own)] if rule.names else f"{own:.3g}"
            condition = f"{value} ± {tolerance:g}" if tolerance else value
            yield Verdict(rule.title, condition, apart <= tolerance)


@storable("matching/feature-rules")
class FeatureRules(_Rules):
    """Xie's (2007) five rules; the defaults are her tolerances. Lesson: 11-pruning.

    Each option is how far a prototype's feature may lie from the ink's, and None drops the rule.
    A step is one stroke; one class of slim, regular and wide; one quadrant; or 45 degrees.
    For ``update``, see `Pruner`.
    """

    _rules = (
        _Rule("strokes", "stroke count"),
        _Rule("ratio", "width to height", ("slim", "regular", "wide")),
        _Rule("start", "initial quadrant", QUADRANTS, circular=True),
        _Rule("overall_direction", "initial-to-end direction", COMPASS, circular=True),
        _Rule("end_direction", "end direction", COMPASS, circular=True),
    )

    def __init__(
        self,
        *,
        strokes: int | None = 0,
        ratio: int | None = 0,
        start: int | None = 1,
        overall_direction: int | None = 1,
        end_direction: int | None = 2,
        update: bool = False,
    ) -> None:
        self.strokes = strokes
        self.ratio = ratio
        self.start = start
        self.overall_direction = overall_direction
        self.end_direction = end_direction
        self.update = update

    def _describe(self, inks: InkBatch) -> _FeatureTable:
        directions = shape.directions(inks)
        rows = [
            shape.stroke_count(inks).values,
            np.array([0, 2, 1])[shape.ratio_class(inks).values],  # Regular lies between the others.
            shape.quadrants(inks)["initial_quadrant"].values,
            directions["initial_to_end_direction"].values,
            directions["end_direction"].values,
        ]
        return _FeatureTable(np.array(rows, dtype=np.float32))


@storable("matching/henning-rules")
class HenningRules(_Rules):
    """Henning's features as rules, with which Xie (2007) compares her own. Lesson: 11-pruning.

    The options are tolerances, as in `FeatureRules`. ``length`` is in units of the ink's size.
    """

    _rules = (
        _Rule("ascender", "ascender", ("no", "yes")),
        _Rule("descender", "descender", ("no", "yes")),
        _Rule("length", "length"),
        _Rule("crossings", "centre-line crossings"),
    )

    def __init__(
        self,
        *,
        ascender: int | None = 0,
        descender: int | None = 0,
        length: float | None = 0.5,
        crossings: int | None = 0,
        update: bool = False,
    ) -> None:
        self.ascender = ascender
        self.descender = descender
        self.length = length
        self.crossings = crossings
        self.update = update

    def _describe(self, inks: InkBatch) -> _FeatureTable:
        rows = [measure.values for measure in henning_measures(inks).values()]
        return _FeatureTable(np.array(rows, dtype=np.float32))


@storable("matching/shortlist")
class Shortlist(Pruner):
    """Keep the prototypes that are nearest by stroke features (MacLean, 2007). Lesson: 11-pruning.

    Parameters
    ----------
    keep
        The share of all prototypes to keep. Those that tie with the last are kept too.
    least, most
        Bounds on that number; None sets no upper one.
    strokes
        If given, first remove prototypes whose stroke count differs by more than this.
    update
        See `Pruner`.
    """

    def __init__(
        self,
        keep: float = 0.05,
        *,
        least: int = 10,
        most: int | None = None,
        strokes: int | None = None,
        update: bool = False,
    ) -> None:
        self.keep = keep
        self.least = least
        self.most = most
        self.strokes = strokes
        self.update = update

    def _check(self) -> None:
        check_number("keep", self.keep, 0, 1)
        check_count("least", self.least)
        if self.most is not None:
            check_count("most", self.most, self.least)
        if self.strokes is not None:
            check_count("the tolerance strokes", self.strokes, 0, 1e6)

    def _describe(self, inks: InkBatch) -> StrokeTable:
        return StrokeTable.of(inks)

    def _verdicts(self, queries: StrokeTable, index: int, alive: Array) -> Iterator[Verdict]:
        distances = self.table_.distances(queries, index, _MISMATCH)
        if self.strokes is not None:
            own = queries.counts[index]
            condition = f"{own} ± {self.strokes}" if self.strokes else str(own)
            yield Verdict("stroke count", condition, abs(self.table_.counts - own) <= self.strokes)
            distances[~alive] = np.inf
        wanted = max(math.floor(self.keep * len(alive) + 1e-9), self.least)
        count = min(wanted, self.most or wanted, int(np.count_nonzero(alive)))
        limit = np.partition(distances, count - 1)[count - 1]
        yield Verdict("stroke features", f"the nearest {count:,}", distances <= limit)


_NAMED = {"xie": FeatureRules(), "maclean": Shortlist(), "henning": HenningRules()}


def as_pruner(value: Any) -> Pruner | None:
    """A fresh, checked pruner from a pruner or a name; None from None or False."""
    if value is None or value is False:
        return None
    pruner = _NAMED.get(value) if isinstance(value, str) else value
    if not isinstance(pruner, Pruner):
        names = ", ".join(map(repr, _NAMED))
        raise InkError(f"pruning must be one of {names}, a pruner, or False, not {value!r}")
    check_choice("update", pruner.update, (False, True))
    pruner._check()
    return clone(pruner)
