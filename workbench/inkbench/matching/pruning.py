"""Pruning: cheap rules that remove prototypes before a matcher compares them with the ink."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, Self

import numpy as np

from inkbench._support.arrays import Array, offsets_of
from inkbench._support.display import Pictured
from inkbench._support.estimators import BaseEstimator, clone
from inkbench._support.progress import progress
from inkbench.batch import InkBatch
from inkbench.errors import InkError
from inkbench.features._basics import drawn, in_unit_square
from inkbench.ink import Ink
from inkbench.preprocess import Pipeline

# Prototypes are updated one sample of each class at a time at first, then in growing sets.
_SINGLE_SETS, _GROWTH = 8, 1.25
_CHUNK = 256


class Cut(NamedTuple):
    """What one rule did. A rule is ``waived`` if it would have left no prototype at all."""

    rule: str
    condition: str
    removed: int
    left: int
    waived: bool


@dataclass(frozen=True, eq=False)
class Funnel(Pictured):
    """The way from all prototypes to the survivors, for one ink.

    Attributes
    ----------
    cuts
        The rules, in the order in which they ran.
    removed_by
        For each prototype, the index in ``cuts`` of the rule that removed it; -1 if it survived.
    labels
        For each prototype, its label.
    """

    ink: Ink = field(repr=False)
    cuts: tuple[Cut, ...]
    removed_by: Array = field(repr=False)
    labels: Array = field(repr=False)

    @property
    def survivors(self) -> Array:
        """The indices of the prototypes that are left. There is always one."""
        return np.flatnonzero(self.removed_by < 0)

    @property
    def pruned(self) -> float:
        """The share of the prototypes that was removed."""
        return float(np.mean(self.removed_by >= 0))

    def left_of(self, label: str) -> list[int]:
        """A class's prototypes at the start, and after each rule. Lesson: 11-pruning."""
        own = self.removed_by[self.labels == label]
        if not len(own):
            raise InkError(f"there is no prototype of the symbol {label}")
        return [len(own), *(int(np.sum((own < 0) | (own > k))) for k in range(len(self.cuts)))]

    def lost_at(self, label: str) -> str | None:
        """The rule that removed a class's last prototype, or None. Lesson: 11-pruning."""
        left = self.left_of(label)
        return None if left[-1] else self.cuts[left.index(0) - 1].rule


class Coverage(NamedTuple):
    """What pruning does over many labelled inks.

    Attributes
    ----------
    coverage
        The share of the inks for which a prototype of the right class survives.
    pruned
        The mean share of the prototypes that is removed.
    candidates
        The mean number of prototypes that is left.
    lost
        For each rule, how many inks lost their class to it. An ink of a class that has no
        prototype counts under "unknown class".
    """

    coverage: float
    pruned: float
    candidates: float
    lost: dict[str, int]


class Verdict(NamedTuple):
    """A rule, what it asks of a prototype for this ink, and which prototypes pass."""

    rule: str
    condition: str
    passed: Array


class Pruner(BaseEstimator):
    """The base of what a matcher takes as ``pruning=``. Lesson: 11-pruning.

    A pruner sees the drawn strokes of the ink that its matcher sees, in the unit square. With
    ``update``, training keeps a sample as a prototype only if the earlier prototypes misread it
    (Xie, 2007).
    """

    update: bool
    # What the rules need to know of each prototype, and its index in the matcher's classes.
    table_: Any
    targets_: Array

    def _check(self) -> None:
        """Raise `InkError` for a bad option."""
        raise NotImplementedError

    def _describe(self, inks: InkBatch) -> Any:
        """A table of the inks that does not depend on the options. Tables join with ``+``."""
        raise NotImplementedError

    def _verdicts(self, queries: Any, index: int, alive: Array) -> Iterator[Verdict]:
        """Each rule in turn, for one ink. The caller updates ``alive`` after each."""
        raise NotImplementedError

    def _extended(self, inks: InkBatch, targets: Array) -> Self:
        twin, table = clone(self), self._table(inks)
        known = hasattr(self, "table_")
        twin.table_ = self.table_ + table if known else table
        twin.targets_ = np.concatenate([self.targets_, targets]) if known else targets
        return twin

    def _knowing(self, other: Any) -> Self:
        twin = clone(self)
        twin.table_, twin.targets_ = other.table_, other.targets_
        return twin

    def _table(self, inks: InkBatch) -> Any:
        return self._describe(in_unit_square(drawn(inks)))

    def _sift(self, queries: Any, index: int, alive: Array) -> Iterator[Cut]:
        """Narrow ``alive``, which starts all true, and report after each rule."""
        before = len(alive)
        for rule, condition, passed in self._verdicts(queries, index, alive):
            left = int(np.count_nonzero(alive & passed))
            if left:
                alive &= passed
            yield Cut(rule, condition, before - (left or before), left or before, waived=not left)
            before = left or before

    def _survivors(self, inks: InkBatch) -> Array:
        queries, alive = self._table(inks), np.ones((len(inks), len(self.targets_)), dtype=bool)
        for index, row in enumerate(alive):
            list(self._sift(queries, index, row))
        return alive

    def _funnel(self, ink: Ink, classes: Array) -> Funnel:
        alive, removed_by = np.ones(len(self.targets_), dtype=bool), np.full(len(self.targets_), -1)
        cuts: list[Cut] = []
        for cut in self._sift(self._table(InkBatch.of([ink])), 0, alive):
            removed_by[~alive & (removed_by < 0)] = len(cuts)
            cuts.append(cut)
        return Funnel(ink, tuple(cuts), removed_by, classes[self.targets_])

    def _coverage(self, inks: Sequence[Ink], targets: Array, pipeline: Pipeline) -> Coverage:
        total, left = len(self.targets_), 0
        own = {target: np.flatnonzero(self.targets_ == target) for target in set(targets.tolist())}
        lost: dict[str, int] = {}
        for start in progress(range(0, len(inks), _CHUNK), "Pruning"):
            queries = self._table(pipeline.transform(inks[start : start + _CHUNK]))
            for index, target in enumerate(targets[start : start + _CHUNK]):
                alive = np.ones(total, dtype=bool)
                cause = None if len(own[target]) else "unknown class"
                for cut in self._sift(queries, index, alive):
                    if cause is None and not alive[own[target]].any():
                        cause = cut.rule
                left += int(np.count_nonzero(alive))
                if cause is not None:
                    lost[cause] = lost.get(cause, 0) + 1
        count = len(inks)
        return Coverage(
            1 - sum(lost.values()) / count, 1 - left / count / total, left / count, lost
        )


def sample_sets(targets: Array) -> list[Array]:
    """Indices of the first sample of every class, then of the second, and so on."""
    order = np.argsort(targets, kind="stable")
    ranks = np.empty(len(targets), dtype=np.int64)
    ranks[order] = np.arange(len(targets)) - offsets_of(np.bincount(targets))[targets[order]]
    growing = np.log(np.maximum(ranks / _SINGLE_SETS, 1)) // np.log(_GROWTH)
    sets = np.minimum(ranks, _SINGLE_SETS) + growing
    return [np.flatnonzero(sets == number) for number in np.unique(sets)]
