"""Dividing a line's strokes into symbols: the groupings worth considering, and the best of them."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from inkbench._support.arrays import Array, softmax
from inkbench._support.storable import storable
from inkbench.formula.grouping.pairs import Strokes
from inkbench.formula.table_net import outputs
from inkbench.ink import Ink
from inkbench.nets.network import Network

MOST_STROKES = 6
# A join or a cut that is less probable than this is not considered, but for a line's two closest
# calls: even a neat line then shows what came nearest to winning.
_DOUBT, _CLOSEST_CALLS = 0.002, 2
_IMPOSSIBLE = 1e-12
_PAIRS_AT_ONCE = 512


@dataclass(frozen=True, eq=False)
class Chain:
    """Strokes in a row, and for each but the last the probability that the next one joins it.

    The order is the writing order, except that a stroke added late follows the one it completes.
    """

    strokes: list[int]
    joins: Array

    def without(self, taken: Collection[int]) -> "Chain":
        """The chain less some strokes. Nothing joins across the gap that they leave."""
        kept = [at for at, stroke in enumerate(self.strokes) if stroke not in taken]
        joins = [self.joins[a] if b == a + 1 else 0.0 for a, b in pairwise(kept)]
        return Chain([self.strokes[at] for at in kept], np.array(joins))

    def runs(self) -> Iterator[tuple[int, int, float]]:
        """Each plausible symbol: its start and end in the chain, and the log-probability that
        its strokes all join and the next does not."""
        # The floor lets a chain be cut somewhere even where every stroke seems to join.
        joins = np.concatenate([[0], self.joins.clip(0, 1 - _IMPOSSIBLE / 10), [0]])
        doubts = np.sort(np.minimum(joins, 1 - joins))
        doubt = np.clip(doubts[-_CLOSEST_CALLS], _IMPOSSIBLE, _DOUBT)
        may_cut = 1 - joins >= doubt
        for start in range(len(self.strokes)):
            if not may_cut[start]:
                continue
            ends = range(start + 1, min(start + MOST_STROKES, len(self.strokes)) + 1)
            may_cut[ends[-1]] |= not may_cut[ends].any()
            inside = 0.0
            for end in ends:
                if may_cut[end]:
                    yield start, end, inside + float(np.log1p(-joins[end]))
                if joins[end] < doubt:
                    break
                inside += float(np.log(joins[end]))


@storable("combine/joiner")
@dataclass(frozen=True, eq=False, repr=False)
class Joiner:
    """A network that says whether two strokes belong to one symbol. It needs no recognizer."""

    network: Network

    def chain(self, ink: Ink) -> Chain:
        """The strokes that touched the surface, with how strongly each joins the next."""
        drawn = np.flatnonzero(np.logical_not(ink.hidden))
        strokes = Strokes(Strokes.of(ink).paths[drawn])
        joins = self._probabilities(strokes, strokes.next_pairs())
        late = strokes.late_pairs()
        chances = self._probabilities(strokes, late)
        partners: dict[int, int] = {}
        for at in np.argsort(chances, kind="stable"):
            earlier, later = late[at]
            if chances[at] > max(0.5, joins[later - 1]):
                partners[later] = earlier
        if not partners:
            return Chain(drawn.tolist(), joins)
        order: list[int] = []
        for stroke in range(len(drawn)):
            moved = stroke in partners
            order.insert(order.index(partners[stroke]) + 1 if moved else stroke, stroke)
        mended = Strokes(strokes.paths[order])
        return Chain(drawn[order].tolist(), self._probabilities(mended, mended.next_pairs()))

    def _probabilities(self, strokes: Strokes, pairs: Array) -> Array:
        parts = (pairs[at : at + _PAIRS_AT_ONCE] for at in range(0, len(pairs), _PAIRS_AT_ONCE))
        scores = [outputs(self.network, strokes.features(part)) for part in parts]
        return softmax(np.concatenate([np.empty((0, 2)), *scores]))[:, 1]


def best_runs(runs: list[tuple[int, int, float]], length: int) -> tuple[list[int], Array]:
    """The runs that cover ``range(length)`` once with the highest total score.

    Each run is a start, an end and a score, and they are sorted by start. Also returns each run's
    probability: the share of ``exp(total)``, over all coverings, of those that use it.
    """
    best, before, after = np.full((3, length + 1), -np.inf)
    best[0] = before[0] = after[length] = 0
    arriving = {}
    for index, (start, end, score) in enumerate(runs):
        before[end] = np.logaddexp(before[end], before[start] + score)
        if best[start] + score > best[end]:
            best[end], arriving[end] = best[start] + score, index
    for start, end, score in reversed(runs):
        after[start] = np.logaddexp(after[start], score + after[end])
    chosen, at = [], length
    while at:
        chosen.append(arriving[at])
        at = runs[chosen[-1]][0]
    shares = [before[start] + score + after[end] - after[0] for start, end, score in runs]
    return chosen[::-1], np.exp(np.minimum(shares, 0))
