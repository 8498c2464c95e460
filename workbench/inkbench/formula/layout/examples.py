"""A corpus as examples for the layout network: true formulas, and near misses in grouping."""

from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from sklearn.model_selection import GroupKFold

from inkbench._support.arrays import Array, offsets_of
from inkbench._support.estimators import clone
from inkbench._support.progress import progress
from inkbench.batch import InkBatch
from inkbench.dataset import RELATIONS
from inkbench.formula.grouping.joiner import MOST_STROKES, Chain, Joiner
from inkbench.formula.grouping.pairs import Strokes
from inkbench.formula.layout.features import Glyphs
from inkbench.formula.tree import Group
from inkbench.formula.truth import WrittenFormula
from inkbench.recognizer import Recognizer

FOLDS = 3
# In place of a class or a parent: strokes that are no symbol, and what is not to be learned.
JUNK, UNKNOWN = -1, -2
_NEAR_MISSES = 4


class Example(NamedTuple):
    """One formula, with a row for each group. A line's first symbol is its own parent."""

    outlines: Array
    strokes: Array
    turns: Array
    guesses: Array
    labels: Array
    parents: Array
    relations: Array

    @property
    def glyphs(self) -> Glyphs:
        return Glyphs(self.outlines, self.strokes, self.turns)

    def take(self, rows: Array) -> "Example":
        """Some of the rows. A symbol that loses its parent teaches nothing about parents."""
        part = Example(*(values[rows] for values in self))
        renumbered = np.full(len(self.labels) + 2, UNKNOWN)
        renumbered[rows] = np.arange(len(rows))
        return part._replace(parents=renumbered[part.parents])


@dataclass(frozen=True)
class Source:
    """All the groups of one formula, and the rows that make each grouping; the true one first."""

    groups: Example
    groupings: list[Array]
    latex: str


def sources(
    formulas: list[WrittenFormula],
    classes: list[str],
    joiner: Joiner,
    recognizer: Recognizer,
    seed: int,
) -> list[Source]:
    rng, found, inks = np.random.default_rng(seed), [], []
    for formula in progress(formulas, "Measuring formulas"):
        symbols = formula.symbols
        true = [symbol.strokes for symbol in symbols]
        groupings = [true, *_near_misses(joiner.chain(formula.ink), true, rng)]
        groups = list(dict.fromkeys(group for grouping in groupings for group in grouping))
        targets = np.tile([JUNK, UNKNOWN, 0], (len(groups), 1))
        for at, symbol in enumerate(symbols):
            parent = at if symbol.parent is None else symbol.parent
            relation = RELATIONS.index(symbol.relation or "right")
            targets[at] = classes.index(symbol.label), parent, relation
        guesses = np.zeros((len(groups), len(classes)), np.float32)
        glyphs = Glyphs.of(Strokes.of(formula.ink).paths, groups)
        rows = [np.array([*map(groups.index, grouping)]) for grouping in groupings]
        found.append(Source(Example(*glyphs, guesses, *targets.T), rows, formula.latex))
        whole = InkBatch.of([formula.ink])
        inks.append(whole.take_strokes(np.concatenate(groups), offsets_of(glyphs.strokes)))
    hands = [formula.writer or str(number) for number, formula in enumerate(formulas)]
    _guess(found, inks, hands if len(set(hands)) >= FOLDS else [*range(len(hands))], recognizer)
    return found


def _guess(found: list[Source], inks: list[InkBatch], hands: list, recognizer: Recognizer) -> None:
    """Fill in log-probabilities from copies of the recognizer that have not seen the writer.

    A recognizer is hardly ever wrong on its training ink, which would leave nothing to learn.
    """
    for seen, unseen in GroupKFold(FOLDS).split(found, groups=hands):
        labels = np.concatenate([found[at].groups.labels for at in seen])
        real = np.flatnonzero(labels != JUNK)
        model = clone(recognizer).fit(
            InkBatch.joined([inks[at] for at in seen]).take(real), labels[real]
        )
        table = model.predict_proba(InkBatch.joined([inks[at] for at in unseen]))
        offsets = offsets_of([len(inks[at]) for at in unseen])
        for at, (start, end) in zip(unseen, pairwise(offsets), strict=True):
            guesses = found[at].groups.guesses
            guesses[:, model.classes_.astype(int)] = table[start:end]
            np.log(guesses + 1e-7, out=guesses)


def _near_misses(chain: Chain, true: list[Group], rng: np.random.Generator) -> list[list[Group]]:
    """Groupings with one wrong cut or join, or with a cut moved, where the joiner doubts most."""
    if len(chain.strokes) < 2:
        return []
    owner = {stroke: group for group in true for stroke in group}
    joined = np.array([owner[a] is owner[b] for a, b in pairwise(chain.strokes)])
    # The root flattens the odds, since the joiner is too sure of the ink that it learned from.
    odds = (np.abs(joined - chain.joins) + 1e-6) ** 0.4
    misses = []
    for at in rng.choice(len(odds), min(_NEAR_MISSES, len(odds)), False, odds / odds.sum()):
        joins = joined.copy()
        joins[at] ^= True
        beside = (at + rng.choice([-1, 1])) % len(joins)
        if joined[beside] != joined[at] and rng.random() < 0.25:
            joins[beside] ^= True
        runs = np.split(np.array(chain.strokes), np.flatnonzero(~joins) + 1)
        if max(map(len, runs)) <= MOST_STROKES:
            misses.append([tuple(sorted(run.tolist())) for run in runs])
    return misses
