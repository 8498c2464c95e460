"""Two models on the same samples: what one fixed and what it broke."""

from collections import Counter
from dataclasses import dataclass
from typing import Any

import numpy as np

from inkbench._support.arrays import Array
from inkbench.errors import InkError, check_choice
from inkbench.evaluate.report import ENOUGH_WRITERS, Report
from inkbench.evaluate.samples import samples
from inkbench.evaluate.statistics import grouped_interval, mcnemar, p_in_words
from inkbench.evaluate.table import Change, Rate, Table


@dataclass(frozen=True, eq=False, repr=False)
class Comparison:
    """The outcome of `compare`. Rows are those of either report."""

    before: Report
    after: Report

    @property
    def fixed(self) -> Array:
        """The rows that were wrong before and are right after."""
        return np.flatnonzero(~self.before.right & self.after.right)

    @property
    def broken(self) -> Array:
        """The rows that were right before and are wrong after."""
        return np.flatnonzero(self.before.right & ~self.after.right)

    @property
    def difference(self) -> float:
        """The gain in top-1."""
        return (len(self.fixed) - len(self.broken)) / len(self.before)

    @property
    def p_value(self) -> float:
        """How often equally good models would differ this much, by McNemar's exact test."""
        return mcnemar(len(self.fixed), len(self.broken))

    def interval(self, *, by: str = "sample", confidence: float = 0.95) -> tuple[float, float]:
        """A bootstrap interval for `difference` that draws samples, or whole writers.

        Lesson: 15-evaluating-honestly.
        """
        check_choice("by", by, ("sample", "writer"))
        if by == "writer" and not self.before.has_writers:
            raise InkError(f"an interval by writer needs at least {ENOUGH_WRITERS} named writers")
        gains = self.after.right.astype(float) - self.before.right
        groups = self.before.writer_groups if by == "writer" else np.arange(len(gains))
        return grouped_interval(gains, groups, confidence)

    def per_class(self) -> Table:
        """The symbols that changed, the greatest loss first. Lesson: 16-debugging-a-recognizer."""
        fixed, broken = (Counter(self.before.labels[rows]) for rows in (self.fixed, self.broken))
        rows = [(key, fixed[key], broken[key], fixed[key] - broken[key]) for key in fixed | broken]
        rows.sort(key=lambda row: (row[3], str(row[0])))
        return Table("Changes by symbol", ("label", "fixed", "broken", "net"), rows)

    def summary(self) -> Table:
        """Both rates, the difference and its test. Lesson: 15-evaluating-honestly."""
        rows: list[tuple[Any, ...]] = [
            (f"{when}: {report.name}", Rate(report.top()), *map(Rate, report.interval()))
            for when, report in (("before", self.before), ("after", self.after))
        ]
        for by in self._units():
            ends = map(Change, self.interval(by=by))
            rows.append((f"gain in points, by {by}", Change(self.difference), *ends))
        title = f"{self.after.name} against {self.before.name} on {samples(len(self.before))}"
        return Table(title, ("", "top-1", "95 % from", "to"), rows, self.verdict())

    def verdict(self) -> str:
        """The paired test in a sentence. Lesson: 15-evaluating-honestly."""
        chance = "could well be chance" if self.p_value >= 0.05 else "is unlikely to be chance"
        return (
            f"{self.after.name} fixed {len(self.fixed):,} and broke {len(self.broken):,}. "
            f"The difference {chance} (McNemar's exact test, {p_in_words(self.p_value)})."
        )

    def to_dict(self) -> dict[str, Any]:
        """For JSON; samples are indices in the data. Lesson: 15-evaluating-honestly."""
        return {
            "before": {"model": self.before.name, "top1": self.before.top()},
            "after": {"model": self.after.name, "top1": self.after.top()},
            "difference": self.difference,
            "intervals": {f"by_{by}": list(self.interval(by=by)) for by in self._units()},
            "p_value": self.p_value,
            "fixed": self.before.indices[self.fixed].tolist(),
            "broken": self.before.indices[self.broken].tolist(),
        }

    def _units(self) -> list[str]:
        return ["sample", "writer"] if self.before.has_writers else ["sample"]

    def __repr__(self) -> str:
        return repr(self.summary())

    def _repr_html_(self) -> str:
        return self.summary()._repr_html_()


def compare(before: Report, after: Report) -> Comparison:
    """A paired test between two reports on the same samples. Lesson: 15-evaluating-honestly."""
    if not isinstance(before, Report) or not isinstance(after, Report):
        raise InkError("compare takes two reports: call evaluate(model, data) for each model")
    same = np.array_equal(before.labels, after.labels) and (
        np.array_equal(before.indices, after.indices)
        if before.data is after.data
        else all(before.ink(row) == after.ink(row) for row in range(len(before)))
    )
    if not same:
        raise InkError("a paired test needs the same samples, order and merging in both reports")
    return Comparison(before, after)
