"""The search for the `Placement` that suits a recognizer: coarse candidates, then a climb."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product

import numpy as np

from inkbench.debug.auditing.placement import ANCHORS, ORIGIN, TURNS, Placement
from inkbench.debug.auditing.trials import Trials, answers_of

_COMPASS = [(1, 1), (1, 0), (0, 1), (-1, -1), (-1, 0), (0, -1), (1, -1), (-1, 1)]
# Programmers like these numbers, so frames and factors often have them.
_ROUND = sorted(
    {m * 10.0**k for m in (1, 2, 3, 5) for k in range(-1, 5)} | {2.0**k for k in range(13)}
)
_BOXES = (1, 2, 4, 10, 20, 28, 50, 100, 160, 256, 500, 1000)
# A move of the climb: in doublings of x and y, and in sizes of the ink across and down.
_BOTH, _WIDER, _TALLER = (1, 1, 0, 0), (1, 0, 0, 0), (0, 1, 0, 0)
_SHIFTS = [(0, 0, 1, 0), (0, 0, 0, 1)]
_MOST_STEPS = 14


class PlacementSearch:
    """Each method gives the best of one family. ``far`` also looks far from the ink as it is."""

    def __init__(self, trials: Trials) -> None:
        self.trials, inks = trials, trials.inks
        self.size = float(np.median(inks.sizes)) or 1.0
        middles = inks.bounds[:, :2] / 2 + inks.bounds[:, 2:] / 2
        self.centre = _pair(np.median(middles, axis=0))
        self.frame = _pair(inks.points.min(axis=0) / 2 + inks.points.max(axis=0) / 2)
        shifts = [_pair(np.multiply(way, self.size)) for way in ((0.6, -0.4), (-5, 7))]
        self.sees_place = not all(self._ignores(Placement(shift=shift)) for shift in shifts)
        sizes = [Placement(pivot="middle", scale=(k, k)) for k in (0.25, 5.0)]
        self.sees_size = self.sees_place or not all(map(self._ignores, sizes))

    def turns(self) -> list[Placement]:
        pivots = self._pivots("middle", ORIGIN, self.frame, "centroid")
        return self.trials.race([Placement(*pair) for pair in product(TURNS, pivots)], 2)

    def turns_about_any_centre(self, starts: Sequence[Placement], far: bool) -> list[Placement]:
        if not self.sees_place:
            return []
        if far:
            starts = [*starts, *self.trials.race(list(self._far_turns()), 2)]
        return [self._climb(start, _SHIFTS) for start in self.trials.race(starts, 2)]

    def positions(self, far: bool) -> list[Placement]:
        if not self.sees_place:
            return []
        places = [self.centre, ORIGIN, (self.size / 2, self.size / 2)]
        gathered = [Placement("", a, shift=p, gather=True) for a, p in product(ANCHORS, places)]
        near = [Placement(shift=self._times(way, r)) for r in (0.3, 0.8) for way in _COMPASS]
        shifted = self.trials.race(near)
        if far:
            shifts = [Placement(shift=shift) for shift in self._far_shifts()]
            shifted = self.trials.race([*shifted, *self.trials.race(shifts, 3)], 2)
        return [self._climb(start, _SHIFTS) for start in shifted + self.trials.race(gathered)]

    def proportions(self, far: bool) -> list[Placement]:
        """Even a recognizer that ignores size can be given one axis in other units."""
        powers = [0.7, 1.5, *([2.3, 3.3, 4.5, 6.6, 8, 10] if far else [])]
        factors = [2.0 ** (sign * power) for power in powers for sign in (1, -1)]
        scales = [(k, 1.0) for k in factors] + [(1.0, k) for k in factors if self.sees_size]
        pivots = self._pivots(ORIGIN, "middle")
        (start,) = self.trials.race([Placement("", *pair) for pair in product(pivots, scales)])
        return [self._climb(start, [_WIDER if start.scale[0] != 1 else _TALLER])]

    def scales(self, far: bool) -> list[Placement]:
        if not self.sees_size:
            return []
        factors = [2 ** (k / 2) for k in range(1, 23 if far else 4)]
        factors += [k for k in _ROUND if 2 < k <= 10_000 and far]
        factors = [k**sign for k in factors for sign in (1, -1)]
        pivots = self._pivots(ORIGIN, "middle", "top left corner")
        scaled = [Placement("", pivot, (k, k)) for k, pivot in product(factors, pivots)]
        fitted = self.trials.race(list(self._fits(_BOXES if far else ())))
        moves = [_BOTH, *_SHIFTS] if self.sees_place else [_BOTH]
        climbed = [self._climb(start, [_BOTH]) for start in self.trials.race(scaled)]
        return climbed + [self._climb(start, moves) for start in fitted]

    def everything_at_once(self, starts: Sequence[Placement]) -> list[Placement]:
        if not self.sees_size or not starts:
            return []
        (start,) = self.trials.best(starts, self.trials.large)
        moves = [_BOTH, *_SHIFTS] if self.sees_place else [_BOTH]
        return [self._climb(start.about(self.centre), moves)]

    def _pivots(self, *pivots: str | tuple[float, float]) -> Sequence[str | tuple[float, float]]:
        return pivots if self.sees_place else pivots[:1]

    def _fits(self, sides: Sequence[float]) -> Iterator[Placement]:
        """The usual ways to normalize ink, for a recognizer that counts on one of them."""
        for fit in ("size", "box"):
            yield Placement("", "middle", (self.size, self.size), self.centre, fit, True)
            for side in map(float, sides):
                scale = (side, side)
                yield Placement("", "middle", scale, (side / 2, side / 2), fit, True)
                for anchor in ANCHORS if self.sees_place else ():
                    yield Placement("", anchor, scale, ORIGIN, fit, True)

    def _far_shifts(self) -> Iterator[tuple[float, float]]:
        rounds = [k / self.size for k in _ROUND if 0.5 < k / self.size < 10_000]
        reaches = [*rounds, *np.arange(1, 13), *(12 * 1.4 ** np.arange(1, 9))]
        yield from (self._times(way, reach) for reach in reaches for way in _COMPASS)
        yield from (self._times(cell, 1.0) for cell in product(range(-7, 8), repeat=2) if any(cell))

    def _far_turns(self) -> Iterator[Placement]:
        """Such as ``height - y``, for any height."""
        heights = [k for k in _ROUND if 0.5 < k / self.size < 1000]
        for turn, (matrix, *_) in TURNS.items():
            flipped = np.sum(matrix, axis=1) < 0
            for height in heights if flipped.any() else ():
                yield Placement(turn, shift=_pair(flipped * height))
        for step in np.arange(-15, 15.1, 0.5):
            yield Placement("y is flipped", self.centre, shift=self._times((0, 1), step))

    def _climb(self, start: Placement, moves: Sequence[Sequence[int]]) -> Placement:
        """Compass search: take the best move, go further while that pays, and then go finer."""
        best, step, trials = start, 0.5, self.trials
        for _ in range(_MOST_STEPS):
            if step < 0.05 or trials.exhausted:
                break
            near = [self._moved(best, move, sign * step) for move in moves for sign in (1, -1)]
            (chosen,) = trials.best([best, *near], trials.small)
            best, step = chosen, step / 3 if chosen == best else step * 1.5
        # The small panel is easily flattered.
        return trials.best([start, best], trials.large)[0]

    def _moved(self, start: Placement, move: Sequence[int], step: float) -> Placement:
        scale = np.multiply(start.scale, 2.0 ** np.multiply(move[:2], min(max(step, -1), 1)))
        size = max(start.scale) * (1 if start.fit else self.size)
        shift = np.add(start.shift, np.multiply(move[2:], step * size))
        return replace(start, scale=_pair(scale), shift=_pair(shift))

    def _times(self, way: Sequence[float], reach: float) -> tuple[float, float]:
        return _pair(np.multiply(way, reach * self.size))

    def _ignores(self, change: Placement) -> bool:
        """One answer for nearly every ink proves nothing: the ink may be out of its sight."""
        panel = self.trials.small
        before = self.trials.guesses[panel.rows]
        with np.errstate(all="ignore"):
            after = answers_of(self.trials.read(change.apply(panel.inks)))
        varied = np.unique(before, return_counts=True)[1].max() < 0.8 * len(before)
        return bool(varied and (before == after).mean() > 0.95)


def _pair(values: Sequence[float] | np.ndarray) -> tuple[float, float]:
    return float(values[0]), float(values[1])
