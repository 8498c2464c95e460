"""What formulas are like, whoever writes them: counts over their trees, and two rules."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from inkbench._support.arrays import Array
from inkbench._support.storable import storable
from inkbench.dataset import RELATIONS
from inkbench.formula.context.placement import KINDS
from inkbench.formula.tree import FormulaSymbol

# How many observations the counts of a symbol's kind are worth beside its own.
_SMOOTHING = 30
_PAIRS = (("(", ")"), ("[", "]"), (r"\{", r"\}"))
_TWINS = [(letter, letter.upper()) for letter in "cfkmopsuvwxyz"] + [("x", r"\times")]


@storable("formula/grammar")
@dataclass(frozen=True, eq=False, repr=False)
class Grammar:
    """Log-probabilities over the classes of a layout model.

    Attributes
    ----------
    children
        (parent, relation, child): the child's label, against how common that label is anywhere.
        The last parent stands for the beginning of a line.
    slots
        (symbol, set of relations as bits): in which relations a symbol has children.
    """

    children: Array
    slots: Array

    @classmethod
    def count(cls, trees: Iterable[Sequence[FormulaSymbol]], classes: list[str]) -> "Grammar":
        size, number = len(classes), {label: at for at, label in enumerate(classes)}
        children = np.zeros((size + 1, len(RELATIONS), size))
        slots = np.zeros((size + 1, 2 ** len(RELATIONS)))
        for tree in trees:
            labels, used = [number[symbol.label] for symbol in tree], [0] * len(tree)
            for symbol, label in zip(tree, labels, strict=True):
                relation = RELATIONS.index(symbol.relation or "right")
                children[
                    size if symbol.parent is None else labels[symbol.parent], relation, label
                ] += 1
                if symbol.parent is not None:
                    used[symbol.parent] |= 1 << relation
            np.add.at(slots, (labels, used), 1)
        kind_of = {label: kind for kind, labels in KINDS.items() for label in labels.split()}
        kinds = np.array([*(kind_of.get(label, label) for label in classes), ""])
        alike = kinds[:, None] == kinds
        anywhere = _shares(children.sum(axis=(0, 1)), 1 / size)
        tables = _smoothed(children, alike, anywhere) - np.log(anywhere), _smoothed(slots, alike, 0)
        return cls(*(table.astype(np.float16) for table in tables))

    def scores(self, classes: Array, parents: Array, relations: Array) -> dict[str, Array]:
        """For one tree and several rows of ``classes``. A line's first symbol is its own parent."""
        first = parents == np.arange(len(parents))
        used = np.bincount(parents[~first], 1 << relations[~first], len(parents)).astype(int)
        above = np.where(first, -1, classes[:, parents])
        return {
            "pairs": self.children[above, relations, classes].sum(axis=1, dtype=float),
            "slots": self.slots[classes, used].sum(axis=1, dtype=float),
        }


def rule_scores(labels: Array, parents: Array, relations: Array) -> dict[str, Array]:
    """For rows of ``labels``: less one for each odd bracket, and each letter in two cases."""
    rows = np.where(relations == 0, parents, np.arange(len(parents)))
    for _ in range(len(rows).bit_length()):
        rows = rows[rows]
    in_row = (rows[:, None] == np.unique(rows)).astype(float)
    present = set(labels.ravel().tolist())
    odd, mixed = np.zeros((2, len(labels)))
    if "|" in present:
        odd += ((labels == "|") @ in_row % 2).sum(axis=1)
    # An interval may open with one kind of bracket and close with another, so that costs less.
    surplus = [
        (labels == opening) @ in_row - (labels == closing) @ in_row
        for opening, closing in _PAIRS
        if opening in present or closing in present
    ]
    if surplus:
        odd += (np.abs(surplus).sum(axis=0) + np.abs(np.sum(surplus, axis=0))).sum(axis=1) / 2
    for small, capital in _TWINS:
        if small in present and capital in present:
            mixed += (labels == small).any(axis=1) & (labels == capital).any(axis=1)
    return {"brackets": -odd, "case": -mixed}


def _smoothed(counts: Array, alike: Array, anywhere: Array | float) -> Array:
    """Fall back from a symbol to its kind, and from that to all symbols."""
    overall = _shares(counts.sum(axis=0), anywhere + 1e-4)
    return np.log(_shares(counts, _shares(np.tensordot(alike, counts, 1), overall)))


def _shares(counts: Array, fallback: Array | float) -> Array:
    return (counts + _SMOOTHING * fallback) / (counts.sum(axis=-1, keepdims=True) + _SMOOTHING)
