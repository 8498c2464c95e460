"""A formula as it was read, with what else it might have been."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from inkbench._support.arrays import Array
from inkbench._support.display import Pictured
from inkbench.dataset import RELATIONS
from inkbench.errors import check_count
from inkbench.formats import label_graphs
from inkbench.formula.mathml import mathml_of
from inkbench.formula.spelling import latex_of
from inkbench.formula.tree import FormulaSymbol, Step
from inkbench.ink import Ink


class RivalLabel(NamedTuple):
    """A label's probability in context, and from the symbol's ink ``alone``."""

    label: str
    probability: float
    alone: float


class RivalParent(NamedTuple):
    """An edge that might lead to a symbol. With no parent, the symbol would begin the line."""

    parent: int | None
    relation: str | None
    probability: float


class Doubts(NamedTuple):
    """One symbol's log-probabilities. ``edges`` has a row for each of ``parents``."""

    labels: list[str]
    ink: Array
    context: Array
    parents: Array
    edges: Array


@dataclass(frozen=True, eq=False, repr=False)
class Formula(Pictured):
    """A layout tree over an ink. `read_formula` gives one. Lesson: 18-formulas.

    Attributes
    ----------
    symbols
        Each a `FormulaSymbol`, in reading order, line after line.
    parts
        What spoke for this reading, by name. They add up to `score`. A classical method has none.
    alternatives
        The next best whole readings, best first.
    steps
        The cuts or regions by which a classical method found the tree.
    """

    ink: Ink
    symbols: list[FormulaSymbol]
    method: str = "learned"
    parts: dict[str, float] = field(default_factory=dict)
    alternatives: list["Formula"] = field(default_factory=list)
    steps: list[Step] = field(default_factory=list)
    _doubts: list[Doubts] = field(default_factory=list)

    @cached_property
    def latex(self) -> str:
        """Well-formed LaTeX for math mode. Several lines are set in ``gathered``."""
        return latex_of(self.symbols)

    @cached_property
    def mathml(self) -> str:
        """Presentation MathML."""
        return mathml_of(self.symbols)

    @property
    def score(self) -> float:
        """Higher is better. Only readings of the same ink can be compared by it."""
        return sum(self.parts.values())

    @property
    def boxes(self) -> Array:
        """For each symbol: left, top, right, bottom."""
        strokes = self.ink.strokes
        clouds = (np.concatenate([strokes[s] for s in symbol.strokes]) for symbol in self.symbols)
        return np.array([[*points.min(axis=0), *points.max(axis=0)] for points in clouds])

    def rival_labels(self, index: int, top: int = 5) -> list[RivalLabel]:
        """The best labels for one of `symbols`. Lesson: 19-learning-layout."""
        if (doubts := self._doubts_of(index)) is None:
            return []
        return [
            RivalLabel(doubts.labels[c], *np.exp([doubts.context[c], doubts.ink[c]]).tolist())
            for c in _best(doubts.context, top)
        ]

    def rival_parents(self, index: int, top: int = 5) -> list[RivalParent]:
        """The best edges into one of `symbols`, by the network. Lesson: 19-learning-layout."""
        if (doubts := self._doubts_of(index)) is None:
            return []
        rivals = []
        for choice in _best(doubts.edges.ravel(), top):
            row, relation = divmod(choice, len(RELATIONS))
            parent, probability = int(doubts.parents[row]), float(np.exp(doubts.edges.flat[choice]))
            edge = (None, None) if parent == index else (parent, RELATIONS[relation])
            rivals.append(RivalParent(edge[0], edge[1], probability))
        return rivals

    def label_graph(self, traces: Iterable[str] | None = None) -> str:
        """The text of a CROHME ``.lg`` file. Lesson: 19-learning-layout.

        ``traces`` are the ids that the InkML file gives the strokes, if not 0, 1, 2 and so on.
        """
        ids = [*map(str, range(len(self.ink.hidden)) if traces is None else traces)]
        check_count("the number of traces", len(ids), len(self.ink.hidden), len(self.ink.hidden))
        return label_graphs.to_text(
            [
                label_graphs.GraphSymbol(
                    tuple(ids[stroke] for stroke in s.strokes), s.label, s.parent, s.relation
                )
                for s in self.symbols
            ]
        )

    def _doubts_of(self, index: int) -> Doubts | None:
        check_count("index", index, 0, len(self.symbols) - 1)
        return self._doubts[index] if self._doubts else None

    def __repr__(self) -> str:
        return f"Formula({self.latex})"


def _best(scores: Array, top: int) -> list[int]:
    order = np.argsort(-scores, kind="stable")[: check_count("top", top)]
    return order[scores[order] > -60].tolist()
