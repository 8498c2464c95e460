"""Choosing groups, labels and tree together, for one line.

Several groupings go through the network. Each gives several labellings and trees, which the grammar
judges. The network then looks again at the best, with their labels fixed.
"""

from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from itertools import islice

import numpy as np

from inkbench._support.arrays import Array
from inkbench.formula.grouping.lattice import Lattice
from inkbench.formula.layout.grammar import rule_scores
from inkbench.formula.layout.model import log_softmax
from inkbench.formula.layout.trees import Tree, best_trees
from inkbench.formula.page import Page
from inkbench.formula.tree import Group

# How many are kept alive: groupings; labellings and trees of each; readings for the second look.
_GROUPINGS, _LABELLINGS, _TREES, _FINALISTS = 6, 48, 3, 6
# How far behind the best a grouping may be, before and after the network has seen it.
_MARGIN = 9.0
# The network sees about this many pairs of symbols in each look, so a long line has fewer rivals.
_PAIRS = 25_000
_INSIDE = 5


@dataclass(frozen=True, eq=False)
class Grouping:
    """Groups that cover a line, and the first look at them. The tables are log-probabilities.

    ``ink`` and ``context`` are (symbol, label), and ``edges`` is (child, parent, relation).
    """

    groups: list[Group]
    ink: Array
    context: Array
    edges: Array
    evidence: dict[str, float]


@dataclass(frozen=True, eq=False)
class Reading:
    """A line's labels and tree. ``edges`` are the scores that the tree was chosen by."""

    grouping: Grouping
    labels: Array
    tree: Tree
    edges: Array
    parts: dict[str, float]

    @property
    def score(self) -> float:
        return sum(self.parts.values())


class Search:
    def __init__(self, page: Page) -> None:
        self.page, self.weights = page, page.layout.weights
        self._looked: dict[tuple[Group, ...], Grouping] = {}

    def first_grouping(self, strokes: Collection[int]) -> list[Group]:
        """The best groups by the joiner and the recognizer, before any layout."""
        lattice, fixed = self.page.lattice(strokes)
        runs = next(lattice.groupings(self._promise(lattice), _MARGIN))
        return [lattice.groups[run] for run in runs] + fixed

    def readings(self, strokes: Collection[int]) -> list[Reading]:
        """The live readings of these strokes, best first."""
        lattice, fixed = self.page.lattice(strokes)

        def read(runs: list[int]) -> list[Reading]:
            groups = [lattice.groups[run] for run in runs] + fixed
            return self._drafts(self.look(groups), float(lattice.joins[runs].sum()))

        paths = lattice.groupings(self._promise(lattice), _MARGIN)
        first = next(paths)
        room = max(_PAIRS // (len(first) + len(fixed)) ** 2, 1)
        rivals = list(islice(paths, min(room, _GROUPINGS) - 1))
        own, drafts = read(first), [read(runs) for runs in rivals]
        # Two doubts in different places may both be settled against the first guess.
        ranked = sorted(zip(drafts, rivals, strict=True), key=lambda pair: -pair[0][0].score)
        better = [runs for found, runs in ranked if found[0].score > own[0].score]
        if (merged := lattice.merged(first, better)) not in [first, *rivals]:
            drafts.append(read(merged))
        finalists = _best_first([reading for found in (own, *drafts) for reading in found])
        return _best_first(self._second_look(finalists[: min(room, _FINALISTS)]))

    def look(self, groups: list[Group]) -> Grouping:
        """The network's first look, in which each label is still in doubt."""
        if tuple(groups) not in self._looked:
            page, vocabulary = self.page, self.page.vocabulary
            probabilities = page.probabilities(groups)
            beliefs = vocabulary.beliefs(probabilities)[None]
            votes, whole, edges = page.layout._opinion(page.glyphs(groups), beliefs)
            ink = vocabulary.logarithms(probabilities)
            known = np.array([page.fixed.get(group) is not None for group in groups])
            ink[known] = np.where(probabilities[known], 0, -np.inf)
            context = log_softmax(ink + votes[0][:, vocabulary.stand_ins])
            free = [group not in page.fixed for group in groups]
            evidence = {"whole": float(whole[0][free].sum()), "symbols": float(len(groups))}
            found = Grouping(groups, ink, context, self._as_told(groups, edges[0]), evidence)
            self._looked[tuple(groups)] = found
        return self._looked[tuple(groups)]

    def _promise(self, lattice: Lattice) -> Array:
        """A quick score for each candidate group: do its strokes join, and make a clear shape?"""
        return lattice.joins + np.log(self.page.probabilities(lattice.groups).max(axis=1))

    def _as_told(self, groups: list[Group], edges: Array) -> Array:
        """The scores of edges, where none but the user's own is left for a corrected symbol."""
        for child, (parent, relation) in self.page.told.items():
            if child in groups and parent in groups:
                edges[groups.index(child)] = edges[:, groups.index(parent), relation] = -np.inf
                edges[groups.index(child), groups.index(parent), relation] = 0
        return edges

    def _drafts(self, grouping: Grouping, joins: float) -> list[Reading]:
        """The best labellings of one grouping, each with the tree that suits it best."""
        grouping.evidence["joins"] = joins
        labellings, trees = _labellings(grouping.context), best_trees(grouping.edges, _TREES)
        parts = [self._parts(grouping, labellings, tree) for tree in trees]
        totals = np.array([sum(part.values()) for part in parts])
        drafts = []
        for row in np.argsort(-totals.max(axis=0), kind="stable")[:_FINALISTS]:
            best = totals[:, row].argmax()
            own = _row(parts[best], row)
            drafts.append(Reading(grouping, labellings[row], trees[best], grouping.edges, own))
        return drafts

    def _second_look(self, drafts: list[Reading]) -> list[Reading]:
        """Choose the trees again, from edges that were scored with the labels given."""
        page, by_grouping, readings = self.page, defaultdict(list), []
        for draft in drafts:
            by_grouping[draft.grouping].append(draft.labels)
        for grouping, labellings in by_grouping.items():
            classes = page.vocabulary.stand_ins[np.array(labellings)]
            beliefs = np.eye(len(page.layout.classes), dtype=np.float32)[classes]
            opinion = page.layout._opinion(page.glyphs(grouping.groups), beliefs)
            for labels, fit in zip(labellings, opinion.edges, strict=True):
                not_roots = np.array(page.vocabulary.labels)[labels] != r"\sqrt"
                fit[:, not_roots, _INSIDE] = -np.inf
                fit = self._as_told(grouping.groups, fit)
                edges = log_softmax((fit + grouping.edges).reshape(len(fit), -1) / 2)
                edges = edges.reshape(fit.shape)
                for tree in best_trees(edges, _TREES):
                    parts = _row(self._parts(grouping, labels[None], tree), 0)
                    parts["fit"] = self.weights["fit"] * tree.score(fit)
                    readings.append(Reading(grouping, labels, tree, edges, parts))
        return readings

    def _parts(self, grouping: Grouping, labellings: Array, tree: Tree) -> dict[str, Array]:
        """The weighted parts of the score, for one tree under each labelling."""
        vocabulary, symbols = self.page.vocabulary, np.arange(len(grouping.groups))
        evidence = {
            **grouping.evidence,
            "ink": grouping.ink[symbols, labellings].sum(axis=1),
            "context": grouping.context[symbols, labellings].sum(axis=1),
            "relations": tree.score(grouping.edges),
            **self.page.layout.grammar.scores(vocabulary.stand_ins[labellings], *tree),
            **rule_scores(np.array(vocabulary.labels)[labellings], *tree),
        }
        ones = np.ones(len(labellings))
        return {name: self.weights[name] * value * ones for name, value in evidence.items()}


def _labellings(context: Array) -> Array:
    """The likeliest rows of labels, by beam search."""
    rows, totals = context.argmax(axis=1)[None], np.zeros(1)
    losses = context - context.max(axis=1, keepdims=True)
    live = losses >= -_MARGIN
    for symbol in np.flatnonzero(live.sum(axis=1) > 1):
        labels = np.flatnonzero(live[symbol])
        grown = (totals[:, None] + losses[symbol, labels]).ravel()
        kept = np.argsort(-grown, kind="stable")[:_LABELLINGS]
        rows, totals = rows[kept // len(labels)], grown[kept]
        rows[:, symbol] = labels[kept % len(labels)]
    return rows


def _row(parts: Mapping[str, Array], row: int) -> dict[str, float]:
    return {name: float(values[row]) for name, values in parts.items()}


def _best_first(readings: list[Reading]) -> list[Reading]:
    return sorted(readings, key=lambda reading: -reading.score)
