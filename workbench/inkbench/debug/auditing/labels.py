"""Classes in the wrong order, told from classes that are merely confused."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy.optimize import linear_sum_assignment
from scipy.stats import binom

from inkbench._support.arrays import Array
from inkbench.alphabet import shape_of
from inkbench.debug.auditing.trials import Trials, ranks_of
from inkbench.evaluate.look_alikes import look_alike
from inkbench.evaluate.statistics import mcnemar

_CHANCE = 0.01


class Mixup(NamedTuple):
    """``columns[c]`` is the column in which class ``c`` really is. ``p`` allows for the search."""

    columns: Array
    p: float


def find_mixup(trials: Trials) -> Mixup | None:
    """Match labels to answers one to one, and keep the moves that confusion cannot explain."""
    size, answered = len(trials.model.classes_), trials.guesses >= 0
    counts = _counts(trials.targets[answered], trials.guesses[answered], size)
    moves, totals = _moves(counts), counts.sum(axis=1)
    ranks = ranks_of(trials.scores, trials.targets)

    def far_apart(label: int) -> bool:
        """A symbol that is mistaken for one like it stays near the top of the ranking."""
        crossed = (trials.targets == label) & (trials.guesses == moves[label])
        first, second = trials.model.classes_[[label, moves[label]]]
        alike = look_alike(first, second) or shape_of(first) == shape_of(second)
        return not alike and np.median(ranks[crossed]) > min(3, (size + 1) / 2)

    clear = {a: b for a, b in moves.items() if counts[a, b] >= max(2, 0.4 * totals[a])}
    kept: dict[int, int] = {}
    chances = []
    for chain in _chains(clear):
        crossed, stayed = counts[chain, [clear[a] for a in chain]].sum(), counts[chain, chain].sum()
        closed, strangers = clear[chain[-1]] == chain[0], all(map(far_apart, chain))
        # In a sound recognizer a class is read as itself at least as often as it is any other.
        p = binom.sf(crossed - 1, crossed + stayed, 1 / 3 if closed and strangers else 1 / 2)
        p *= max(np.count_nonzero(totals) / 2, 1)
        # A lone move has no way back to confirm it, so it must be nearly without exception.
        end = clear[chain[-1]]
        total = crossed >= 0.8 * totals[chain].sum() and not stayed + counts[end, end]
        if p < _CHANCE and (closed or (strangers and (len(chain) > 1 or total))):
            kept |= {a: clear[a] for a in chain}
            chances.append(float(p))

    # Many small classes can each be too small to convince, and yet be convincing together.
    strange = [a for a in moves if far_apart(a)]
    won = sum(counts[a, moves[a]] - counts[a, a] for a in strange) / len(ranks)
    if len(strange) > 2 and won > max(0.4 * (1 - trials.accuracy), 0.25 - trials.accuracy, 0.1):
        p = _held_out_chance(trials.targets[answered], trials.guesses[answered], size)
        if p < _CHANCE / 100:
            return Mixup(_permutation(moves, size), p)
    return Mixup(_permutation(kept, size), max(chances)) if kept else None


def _counts(targets: Array, guesses: Array, size: int) -> Array:
    return np.bincount(targets * size + guesses, minlength=size * size).reshape(size, size)


def _moves(counts: Array) -> dict[int, int]:
    """The Hungarian method's best matching, where it is better than leaving a class alone."""
    pairs = zip(
        *linear_sum_assignment(counts + np.eye(len(counts)) / 2, maximize=True), strict=True
    )
    return {int(a): int(b) for a, b in pairs if counts[a, b] > counts[a, a]}


def _chains(moves: dict[int, int]) -> Iterator[list[int]]:
    """The classes that move, in runs of a to b to c. Those with a beginning come first."""
    left = set(moves)
    for start in sorted(moves, key=lambda label: label in moves.values()):
        chain = []
        while start in left:
            left.remove(start)
            chain.append(start)
            start = moves[start]
        if chain:
            yield chain


def _permutation(moves: dict[int, int], size: int) -> Array:
    columns = np.arange(size)
    for chain in _chains(moves):
        columns[moves[chain[-1]]] = chain[0]  # Closes an open chain.
        columns[chain] = [moves[label] for label in chain]
    return columns


def _held_out_chance(targets: Array, guesses: Array, size: int) -> float:
    """Match on every other sample of each class, and test the matching on the rest."""
    order = np.argsort(targets, kind="stable")
    fitted, held = order[::2], order[1::2]
    columns = _permutation(_moves(_counts(targets[fitted], guesses[fitted], size)), size)
    before, after = guesses[held] == targets[held], guesses[held] == columns[targets[held]]
    fixed, broken = int((after & ~before).sum()), int((before & ~after).sum())
    return mcnemar(fixed, broken) if fixed > broken else 1.0
