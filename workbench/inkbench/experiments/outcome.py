"""An experiment's tables, and the rule by which a paper's claim is judged."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from inkbench._support.arrays import Array
from inkbench.evaluate.statistics import mcnemar, p_in_words
from inkbench.evaluate.table import Change, Rate, Table

FORMAT_VERSION = 1


class Claim(NamedTuple):
    """``verdict`` is "holds", "holds in part" or "does not hold"."""

    claim: str
    verdict: str
    measured: str


# What an experiment returns: a description of its sample, its tables, and its claims.
Findings: TypeAlias = tuple[str, list[Table], list[Claim]]


@dataclass(frozen=True, repr=False)
class Outcome:
    """The paper's figures beside ours, and what became of its claims."""

    name: str
    title: str
    sample: str
    tables: Sequence[Table]
    claims: Sequence[Claim]

    def to_dict(self) -> dict[str, Any]:
        """For JSON; rates and gains run from 0 to 1. Lesson: 15-evaluating-honestly."""
        return {
            "format": "inkbench-experiment",
            "version": FORMAT_VERSION,
            "name": self.name,
            "sample": self.sample,
            "tables": [
                {"title": t.title, "rows": t.records(), "note": t.note} for t in self.tables
            ],
            "claims": [claim._asdict() for claim in self.claims],
        }

    def __repr__(self) -> str:
        claims = [f"{c.verdict.upper()}: {c.claim}\n    {c.measured}" for c in self.claims]
        parts = [f"== {self.title} ==\n{self.sample}", *map(repr, self.tables), "\n".join(claims)]
        return "\n\n".join(parts)


def top1(ranks: Array) -> Rate:
    return Rate(np.mean(ranks == 1))


def gain(better: Array, worse: Array) -> Change:
    """The difference in top-1 between two lists of ranks."""
    return Change(top1(better) - top1(worse))


def superior(claim: str, pairs: Sequence[tuple[Array, Array]], *, most: bool = False) -> Claim:
    """Judge that the first of each pair of ranks is the better, by McNemar's test at 0.05.

    It holds if every pair gains clearly; or, for a claim about ``most``, if most do and none
    clearly loses. It holds in part if clear gains outnumber clear losses.
    """
    clear = [gain(*pair) for pair in pairs if p_value(*pair) < 0.05]
    wins, losses = sum(x > 0 for x in clear), sum(x < 0 for x in clear)
    verdict = "holds in part" if wins > losses else "does not hold"
    if wins == len(pairs) or (most and 2 * wins > len(pairs) and not losses):
        verdict = "holds"
    gains = sorted(gain(*pair) for pair in pairs)
    if len(pairs) == 1:
        return Claim(claim, verdict, f"{gains[0]} points ({p_in_words(p_value(*pairs[0]))}).")
    counts = f"clearly better in {wins} of {len(pairs)} comparisons, clearly worse in {losses}"
    return Claim(claim, verdict, f"{gains[0]} to {gains[-1]} points; {counts}.")


def judged(claim: str, conditions: Sequence[Any], measured: str) -> Claim:
    """A claim that holds if all its conditions do, and in part if at least half do."""
    share = np.mean(conditions)
    verdict = "holds" if share == 1 else "holds in part" if share >= 0.5 else "does not hold"
    return Claim(claim, verdict, measured)


def p_value(first: Array, second: Array) -> float:
    only_first, only_second = (first == 1) & (second > 1), (first > 1) & (second == 1)
    return mcnemar(int(only_first.sum()), int(only_second.sum()))


class Printed(float):
    """A rate from a paper, shown with the digits that it has there."""

    def __str__(self) -> str:
        return f"{100 * self:.4g} %"


class PrintedGain(float):
    """A gain from a paper, shown with the digits that it has there."""

    def __str__(self) -> str:
        return f"{100 * self:+.1f}"
