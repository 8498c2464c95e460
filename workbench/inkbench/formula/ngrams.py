"""A trie of symbol sequences that predicts the next symbol (Smirnova and Watt; Xie 13.4)."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Self, TypeAlias

import numpy as np

from inkbench._support.arrays import Array
from inkbench._support.estimators import BaseEstimator
from inkbench._support.progress import progress
from inkbench._support.storable import storable
from inkbench.errors import InkError, check_choice, check_count
from inkbench.explanation import Candidate
from inkbench.formula.latex import Written, from_latex
from inkbench.labels import canonical

# A token is a symbol or one of these marks, which are numbers so that no label can equal them.
Token: TypeAlias = str | int
START, END, SUBSCRIPT, SUPERSCRIPT = MARKS = (0, 1, 2, 3)
POSITIONS = {"next": (), "subscript": (SUBSCRIPT,), "superscript": (SUPERSCRIPT,)}
NORMALISATIONS = ("root", "parent", "sibling")
LONGEST = 5


@dataclass(slots=True)
class Node:
    """How often the sequence that leads here was seen, and what followed it."""

    count: int
    children: dict[Token, "Node"] = field(default_factory=dict)


@storable("combine/ngrams")
class NGrams(BaseEstimator):
    r"""Counts of short sequences of symbols, kept in a trie.

    Parameters
    ----------
    length
        The longest sequence, from 1 to 5.
    cutoff
        A sequence of two or more symbols is kept only if it was seen more often than this.

    Attributes
    ----------
    symbols_
        Every symbol seen, sorted.

    Notes
    -----
    Lesson: 14-context.

    Examples
    --------
    >>> ngrams = NGrams().fit([r"\sum_i a", r"\sum_{i=1}^n b", r"\sum_k c"])
    >>> [(c.label, c.probability) for c in ngrams.predict(r"\sum", position="subscript",
    ...                                                   normalisation="sibling")]
    [('i', 1.0), ('k', 0.5)]
    """

    symbols_: list[str]
    # One row for each node, parents first: its parent's row (-1 for none), token and count.
    nodes_: Array

    def __init__(self, length: int = LONGEST, cutoff: int = 0) -> None:
        self.length = length
        self.cutoff = cutoff

    def fit(self, expressions: Any) -> Self:
        """Count the sequences in LaTeX expressions, lists of labels, or a `Dataset`'s expressions.

        A dataset's formula counts once, however many people wrote it. Lesson: 14-context.
        """
        check_count("length", self.length, 1, LONGEST)
        check_count("cutoff", self.cutoff, 0)
        counts: Counter[tuple[Token, ...]] = Counter()
        for written in progress(_expressions(expressions), "Counting sequences"):
            counts.update(_sequences(written, self.length))
        symbols = sorted({key[0] for key in counts if isinstance(key[0], str)})
        if not symbols:
            raise InkError("there is nothing to learn from: the expressions hold no symbols")
        number = {token: index for index, token in enumerate([*MARKS, *symbols])}
        kept = [key for key, count in counts.items() if count > self.cutoff or len(key) == 1]
        kept.sort(key=lambda key: (len(key), [number[token] for token in key]))
        row = {key: index for index, key in enumerate(kept)}
        nodes = [(row.get(key[:-1], -1), number[key[-1]], counts[key]) for key in kept]
        self.symbols_, self.nodes_ = symbols, np.array(nodes, dtype=np.int32)
        self.__dict__.pop("root", None)
        return self

    @cached_property
    def root(self) -> Node:
        """The top of the trie. Its count is the number of symbols seen."""
        if not hasattr(self, "nodes_"):
            raise InkError("these n-grams are not trained: call fit first")
        tokens: list[Token] = [*MARKS, *self.symbols_]
        root, nodes = Node(0), list[Node]()
        for parent, token, count in self.nodes_.tolist():
            nodes.append(Node(count))
            (root if parent < 0 else nodes[parent]).children[tokens[token]] = nodes[-1]
        root.count = sum(root.children[symbol].count for symbol in self.symbols_)
        return root

    def count(self, sequence: str | Sequence[str]) -> int:
        """How often a sequence was seen; 0 if it was cut off. Lesson: 14-context."""
        node = self._find(_written(sequence).symbols)
        return node.count if node else 0

    def predict(
        self,
        history: str | Sequence[str],
        *,
        position: str = "next",
        normalisation: str = "parent",
        top: int = 5,
    ) -> list[Candidate]:
        """The symbols most often written after ``history``, which is LaTeX or a list of labels.

        The longest end of the history that anything has followed decides. Lesson: 14-context.

        Parameters
        ----------
        position
            "next" in reading order, or first in the last symbol's "subscript" or "superscript".
            The list is empty if that symbol was never seen with such a script.
        normalisation
            A symbol's count is divided by that of the sequence's first symbol ("root"), of the
            sequence before it ("parent"), or of the most frequent follower ("sibling").
        """
        check_choice("position", position, POSITIONS)
        check_choice("normalisation", normalisation, NORMALISATIONS)
        check_count("top", top)
        symbols = _written(history).symbols
        for first in range(max(len(symbols) - self.length + 1, 0), len(symbols) + 1):
            parent = self._find([*symbols[first:], *POSITIONS[position]])
            followers = parent.children.items() if parent else ()
            counts = {token: node.count for token, node in followers if isinstance(token, str)}
            if parent and counts:
                whole = {
                    "root": (self._find(symbols[first : first + 1]) or parent).count,
                    "parent": parent.count,
                    "sibling": max(counts.values()),
                }[normalisation]
                best = sorted(counts, key=lambda symbol: -counts[symbol])[:top]
                return [Candidate(symbol, counts[symbol] / whole) for symbol in best]
        return []

    def sequences(self) -> Iterator[tuple[tuple[Token, ...], int]]:
        """Each sequence in reading order with its count; 0 and 1 mark a start and an end.

        Lesson: 14-context.
        """
        waiting: list[tuple[tuple[Token, ...], Node]] = [((), self.root)]
        while waiting:
            path, node = waiting.pop()
            for token, child in node.children.items():
                if token not in (SUBSCRIPT, SUPERSCRIPT):
                    yield (*path, token), child.count
                    waiting.append(((*path, token), child))

    def _find(self, path: Iterable[Token]) -> Node | None:
        node = self.root
        for token in path:
            if token not in node.children:
                return None
            node = node.children[token]
        return node


def _sequences(written: Written, length: int) -> Iterator[tuple[Token, ...]]:
    if not written.symbols:
        return
    tokens: list[Token] = [START, *written.symbols, END]
    for size in range(1, length + 1):
        yield from (tuple(tokens[at : at + size]) for at in range(len(tokens) - size + 1))
    for base, position, first in written.scripts:
        for size in range(1, min(length - 1, base + 1) + 1):
            recent = written.symbols[base + 1 - size : base + 1]
            history: tuple[Token, ...] = (*recent, *POSITIONS[position])
            yield history
            yield (*history, written.symbols[first])


def _written(expression: Any) -> Written:
    if isinstance(expression, str) or not isinstance(expression, Iterable):
        return from_latex(expression)
    labels = list(expression)
    if not all(isinstance(label, str) for label in labels):
        raise InkError("an expression must be LaTeX text, or a list of labels that are text")
    return Written([canonical(str(label)) for label in labels])


def _expressions(expressions: Any) -> list[Written]:
    if hasattr(expressions, "places"):
        truths = dict.fromkeys(place.truth for place in expressions.places if place and place.truth)
        if not truths:
            raise InkError("the dataset has no expressions with LaTeX to learn from")
        return list({repr(written): written for written in map(from_latex, truths)}.values())
    if isinstance(expressions, str | bytes) or not isinstance(expressions, Iterable):
        raise InkError("expected a list of expressions or a Dataset; for one, write [expression]")
    return [_written(expression) for expression in expressions]
