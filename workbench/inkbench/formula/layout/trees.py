"""From a score for every possible edge to the best whole trees, by beam search."""

from typing import NamedTuple

import numpy as np

from inkbench._support.arrays import Array
from inkbench.dataset import RELATIONS

# A choice this far below a symbol's best possible one is not followed up.
_MARGIN = 7.0


class Tree(NamedTuple):
    """Each symbol's parent and the index of its relation. A first symbol is its own parent."""

    parents: Array
    relations: Array

    def score(self, edges: Array) -> float:
        return float(edges[np.arange(len(edges)), self.parents, self.relations].sum())


def best_trees(edges: Array, count: int, *, one_line: bool = True) -> list[Tree]:
    """Up to ``count`` trees, best first, from scores of (child, parent, relation).

    No parent has two children in one relation, and no symbol is its own ancestor. A score of
    minus infinity forbids an edge; if that leaves no tree, none is returned.
    """
    size, kinds = len(edges), len(RELATIONS)
    flat = edges.reshape(size, -1)
    ranked = np.argsort(-flat, axis=1)
    best, second = np.take_along_axis(flat, ranked[:, :2], axis=1).T
    # A partial tree: its score, each symbol's choice so far, and the places that are taken.
    beam: list[tuple[float, dict[int, int], frozenset[int]]] = [(0.0, {}, frozenset())]
    # Those who are surest choose first.
    for child in np.argsort(second - np.maximum(best, -1e9), kind="stable").tolist():
        grown = []
        for total, chosen, taken in beam:
            least, found = -np.inf, 0
            for choice in map(int, ranked[child]):
                score, parent = float(flat[child, choice]), choice // kinds
                if score <= least or found == count:
                    break
                place = choice
                if parent == child and not one_line:
                    place = -1 - child
                elif parent == child:
                    place = -1
                if place in taken or (parent != child and _top(parent, chosen) == child):
                    continue
                grown.append((total + score, chosen, taken, choice, place))
                least, found = max(least, score - _MARGIN), found + 1
        grown.sort(key=lambda step: -step[0])
        beam = [
            (total, chosen | {child: choice}, taken | {place})
            for total, chosen, taken, choice, place in grown[: 2 * count]
            if total > grown[0][0] - 2 * _MARGIN
        ]
    choices = (np.array([chosen[child] for child in range(size)]) for _, chosen, _ in beam[:count])
    return [Tree(*np.divmod(choice, kinds)) for choice in choices]


def _top(symbol: int, chosen: dict[int, int]) -> int:
    """The highest ancestor that is known so far."""
    while symbol in chosen and (parent := chosen[symbol] // len(RELATIONS)) != symbol:
        symbol = parent
    return symbol
