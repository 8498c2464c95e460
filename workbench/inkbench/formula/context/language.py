"""What the n-grams say of each symbol, given its recognised neighbours on both sides."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from inkbench._support.arrays import Array
from inkbench.formula.ngrams import END, START, NGrams, Token

# A neighbour's reading is followed up only if it is at least this probable.
_LIKELY = 0.05
_Readings = list[list[tuple[Token, float]]]


class Language:
    """Smoothed predictions from `NGrams`, forward and backward.

    A history's own counts are mixed with the prediction of the history one symbol shorter, as
    Witten and Bell do: the more kinds of symbol have followed it, the less it is trusted.
    ``smoothing`` is the number of imagined sightings that each kind adds to the shorter history.
    """

    def __init__(self, ngrams: NGrams, smoothing: float) -> None:
        self._smoothing = smoothing
        self._counts = dict(ngrams.sequences())
        tokens: list[Token] = [*ngrams.symbols_, START, END]
        self._column = {token: index for index, token in enumerate(tokens)}
        counts = np.array([self._counts[token,] for token in tokens], dtype=np.float64)
        self._prior = counts / counts[:-1].sum()  # Looking one way, only one end can come.
        # By direction and history, the nearest symbol first: the counts of what came next.
        self._followers: dict[int, dict[tuple[Token, ...], dict[int, int]]] = {
            step: defaultdict(dict) for step in (-1, 1)
        }
        for sequence, count in self._counts.items():
            if len(sequence) > 1:
                self._followers[-1][sequence[-2::-1]][self._column[sequence[-1]]] = count
                self._followers[1][sequence[1:]][self._column[sequence[0]]] = count

    def votes(self, probabilities: Array, classes: Sequence[str], finished: bool = True) -> Array:
        """For each symbol of one expression and each class: log P(class | side) / P(class), summed
        over the two sides. A class that the n-grams never saw gets 0.

        Unless the expression is ``finished``, its last symbol is not expected to end it.
        """
        readings: _Readings = [[(START, 1.0)]]
        for row in probabilities:
            likely = np.flatnonzero(row >= _LIKELY).tolist()
            readings.append([(classes[c], row[c]) for c in likely])
        readings.append([(END, 1.0)] if finished else [])
        votes = np.zeros((len(probabilities), len(self._prior) + 1))
        for at in range(len(probabilities)):
            for step in (-1, 1):
                expected = self._expect(readings, at + 1 + step, step, (), self._prior)
                votes[at, :-1] += np.log(expected / self._prior)
        return votes[:, [self._column.get(label, -1) for label in classes]]

    def _expect(
        self, readings: _Readings, at: int, step: int, history: tuple[Token, ...], so_far: Array
    ) -> Array:
        """The prediction ``so_far`` from ``history``, refined by each reading of symbol ``at``."""
        expected = so_far
        for token, weight in readings[at] if 0 <= at < len(readings) else ():
            longer = (*history, token)
            if followers := self._followers[step].get(longer):
                counts = np.zeros(len(so_far))
                counts[list(followers)] = list(followers.values())
                whole = self._counts[longer[::step]] + self._smoothing * len(followers)
                # What the cut-off removed goes to the shorter history too.
                refined = (counts + (whole - sum(followers.values())) * so_far) / whole
                refined = self._expect(readings, at + step, step, longer, refined)
                expected = expected + weight * (refined - so_far)
        return expected
