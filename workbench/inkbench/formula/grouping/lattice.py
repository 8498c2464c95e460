"""The ways to divide a formula's strokes into symbols that are worth a closer look."""

from collections.abc import Collection, Iterator, Sequence
from itertools import pairwise

import numpy as np

from inkbench._support.arrays import Array
from inkbench.formula.grouping.joiner import Chain
from inkbench.formula.tree import Group

# Under 1, so that more groups are tried than the joiner would try by itself.
_TRUST = 0.85
_LENGTHENED = 0.95


class Lattice:
    """Runs of a chain of strokes. ``groups`` has the strokes of each, ``joins`` its score."""

    def __init__(self, chain: Chain) -> None:
        joins, cuts = chain.joins**_TRUST, (1 - chain.joins) ** _TRUST
        runs = list(Chain(chain.strokes, joins / (joins + cuts)).runs())
        self.spans = [(start, end) for start, end, _ in runs]
        self.groups: list[Group] = [tuple(sorted(chain.strokes[a:b])) for a, b in self.spans]
        self.joins = np.array([score for _, _, score in runs])
        self.length = len(chain.strokes)

    def groupings(self, scores: Array, margin: float) -> Iterator[list[int]]:
        """For each run the best covering that uses it; best first, and within ``margin``."""
        before, after = np.full((2, self.length + 1), -np.inf)
        before[0] = after[-1] = 0
        arriving, leaving = {}, {}
        for run, (start, end) in enumerate(self.spans):
            if before[start] + scores[run] > before[end]:
                before[end], arriving[end] = before[start] + scores[run], run
        for run, (start, end) in reversed(list(enumerate(self.spans))):
            if scores[run] + after[end] > after[start]:
                after[start], leaving[start] = scores[run] + after[end], run
        through = np.array([before[a] + after[b] for a, b in self.spans]) + scores
        used: set[int] = set()
        if not self.length:
            yield []
        for run in np.argsort(-through, kind="stable").tolist():
            if run not in used and through[run] >= before[-1] - margin:
                path = [run]
                while start := self.spans[path[0]][0]:
                    path.insert(0, arriving[start])
                while (end := self.spans[path[-1]][1]) < self.length:
                    path.append(leaving[end])
                used.update(path)
                yield path

    def merged(self, base: Collection[int], rivals: Sequence[Collection[int]]) -> list[int]:
        """``base`` with the changes that each rival makes to it, where they do not collide."""
        runs = set(base)
        for rival in rivals:
            if (replaced := set(base) - set(rival)) <= runs:
                runs = (runs - replaced) | (set(rival) - set(base))
        return sorted(runs)


def lengthenings(paths: Array, strokes: Sequence[int]) -> list[tuple[int, int]]:
    """Pairs of a stroke that ends level, and a later dash that carries it on to the right."""
    own = paths[list(strokes)]
    rows, sides = np.arange(len(own)), np.ptp(own, axis=1)
    starts, ends = own[rows, own[..., 0].argmin(axis=1)], own[rows, own[..., 0].argmax(axis=1)]
    is_dash = (sides[:, 1] < 0.3 * sides[:, 0]) & (sides[:, 0] > 0.3)
    ends_on_top = ends[:, 1] - own[..., 1].min(axis=1) < 0.25 * sides[:, 1] + 0.15
    gaps = starts - ends[:, None]
    meets = (np.abs(gaps[..., 1]) < 0.22) & (gaps[..., 0] < 0.3) & (gaps[..., 0] > -0.8)
    meets &= ends[:, 0] > ends[:, :1] + 0.2
    meets &= (
        np.less.outer(strokes, strokes) & is_dash & (ends_on_top & (sides[:, 0] > 0.8))[:, None]
    )
    return [(strokes[first], strokes[dash]) for first, dash in np.argwhere(meets).tolist()]


def with_joins(chain: Chain, pairs: Sequence[tuple[int, int]]) -> Chain:
    """The chain with the second stroke of each pair moved to the first, and likely to join it."""
    joins = dict(zip(pairwise(chain.strokes), chain.joins.tolist(), strict=True))
    order = list(chain.strokes)
    for first, second in pairs:
        order.remove(second)
        order.insert(order.index(first) + 1, second)
        joins[first, second] = max(joins.get((first, second), 0), _LENGTHENED)
    return Chain(order, np.array([joins.get(pair, 0.0) for pair in pairwise(order)]))
