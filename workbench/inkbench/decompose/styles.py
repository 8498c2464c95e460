"""Whether a writer's way of making one symbol foretells their way of making another."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np

from inkbench._support.arrays import Array
from inkbench._support.progress import progress
from inkbench.batch import as_inks
from inkbench.decompose.allomorphs import Allomorph, find_allomorphs
from inkbench.errors import InkError, check_count


class Link(NamedTuple):
    """Cramér's V between the choices for two symbols, over the writers who wrote both."""

    first: str
    second: str
    strength: float
    writers: int


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class WriterStyles:
    """Each writer's habits (Xie, 2007). Lesson: 04-decomposition-and-allomorphs.

    Attributes
    ----------
    allomorphs
        For each label, its ways of being written.
    writers
        Everyone who is named.
    choices
        For each label, the way that each of ``writers`` uses most; -1 if they never wrote it.
    """

    allomorphs: dict[str, list[Allomorph]]
    writers: list[str]
    choices: dict[str, Array]

    def table(self, first: str, second: str) -> Array:
        """How many writers pair each way of ``first`` (rows) with each way of ``second``."""
        for label in (first, second):
            if label not in self.choices:
                raise InkError(f"no named writer wrote the symbol {label}")
        a, b = self.choices[first], self.choices[second]
        both = (a >= 0) & (b >= 0)
        table = np.zeros((len(self.allomorphs[first]), len(self.allomorphs[second])), dtype=int)
        np.add.at(table, (a[both], b[both]), 1)
        return table

    def links(self, label: str | None = None, *, fewest_writers: int = 8) -> list[Link]:
        """Every pair of symbols, or those that begin with ``label``, strongest first.

        A strength of 0 is independence, and 1 a perfect forecast. It has Bergsma's correction,
        without which few writers look like a strong link. Lesson: 04-decomposition-and-allomorphs.
        """
        check_count("fewest_writers", fewest_writers, 2)
        varied = [name for name, ways in self.allomorphs.items() if len(ways) > 1]
        pairs = [pair[::-1] if pair[1] == label else pair for pair in combinations(varied, 2)]
        tables = {pair: self.table(*pair) for pair in pairs if label in (None, pair[0])}
        found = [
            Link(*pair, _cramers_v(table), int(table.sum()))
            for pair, table in tables.items()
            if table.sum() >= fewest_writers
        ]
        return sorted(found, key=lambda link: -link.strength)


def writer_styles(
    inks: Iterable[Any], labels: Iterable[Any], writers: Iterable[Any], *, most: int = 3
) -> WriterStyles:
    """Find up to ``most`` allomorphs of each symbol, and each writer's favourite.

    Samples with no label or no writer are left out. Lesson: 04-decomposition-and-allomorphs.
    """
    checked, labels, writers = as_inks(inks), list(labels), list(writers)
    if not len(checked) == len(labels) == len(writers):
        raise InkError(f"{len(checked)} inks, {len(labels)} labels and {len(writers)} writers")
    samples: dict[str, list[int]] = {}
    for index, (label, writer) in enumerate(zip(labels, writers, strict=True)):
        if label is not None and writer is not None:
            samples.setdefault(label, []).append(index)
    if not samples:
        raise InkError("no sample has both a label and a writer")

    named = list(dict.fromkeys(writers[i] for indices in samples.values() for i in indices))
    numbers = {writer: number for number, writer in enumerate(named)}
    allomorphs, choices = {}, {}
    for label in progress(list(samples), "Finding allomorphs"):
        ways = allomorphs[label] = find_allomorphs([checked[i] for i in samples[label]], most=most)
        hands = np.array([numbers[writers[index]] for index in samples[label]])
        uses = np.array([np.bincount(hands[way.members], minlength=len(named)) for way in ways])
        choices[label] = np.where(uses.any(axis=0), uses.argmax(axis=0), -1)
    return WriterStyles(allomorphs=allomorphs, writers=named, choices=choices)


def _cramers_v(table: Array) -> float:
    table = table[table.any(axis=1)][:, table.any(axis=0)]
    total, sides = table.sum(), np.array(table.shape) - 1
    expected = np.outer(table.sum(axis=1), table.sum(axis=0)) / total
    excess = ((table - expected) ** 2 / expected).sum() / total - sides.prod() / (total - 1)
    room = (sides - sides**2 / (total - 1)).min()
    return float(np.sqrt(np.clip(excess / room, 0, 1))) if room > 0 else 0.0
