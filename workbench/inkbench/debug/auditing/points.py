"""Repairs for a recognizer that cuts the ink short, or expects another sampling rate."""

from dataclasses import dataclass, replace

import numpy as np

from inkbench._support.arrays import Array, offsets_of
from inkbench.batch import InkBatch
from inkbench.debug.auditing.trials import Repair, Trials
from inkbench.debug.sampling import at_rate, stroke_lengths, with_counts

_COUNTS = (4, 6, 8, 12, 16, 20, 24, 32, 48, 64, 100, 128, 256)
_AMOUNTS = {
    "at most": _COUNTS[:-1],
    "in all": _COUNTS,
    "a stroke": (3, 5, 8, 12, 20, 32, 64),
    "rate": (1 / 8, 1 / 4, 1 / 3, 1 / 2, 2, 3, 4, 8),
    "spacing": (0.02, 0.05, 0.1, 0.2),
    "rest at the end": (0.5, 1, 3),
    "rest at the start": (1,),
    "rest after each": (0.5, 1, 3),
}
_WORDS = {
    "at most": "each ink is thinned to at most {:.0f} points",
    "in all": "each ink is resampled to {:.0f} points",
    "a stroke": "each stroke is resampled to {:.0f} points",
    "rate": "the ink is sampled {:.2g} times as often",
    "spacing": "points are spaced at {:.2g} of the ink's size",
    "rest at the end": "the last point is repeated, to make the ink {:.0%} longer",
    "rest at the start": "the first point is repeated, to make the ink {:.0%} longer",
    "rest after each": "each stroke's last point is repeated, to make it {:.0%} longer",
}


@dataclass(frozen=True)
class Resampling(Repair):
    """One of the methods in `_WORDS`. A "rest" gives a recognizer spare points to cut off."""

    method: str
    amount: float

    @property
    def cause(self) -> str:
        return "point-count"

    def apply(self, inks: InkBatch) -> InkBatch:
        had, amount = np.diff(inks.stroke_offsets), self.amount
        if self.method == "rate":
            return at_rate(inks, amount)
        if self.method == "at most":
            too_long = inks.per_stroke(np.diff(inks.point_offsets) > amount)
            counts = np.where(too_long, np.minimum(self._shared(inks, had), had), had)
            return with_counts(inks, counts, even=False)
        if self.method.startswith("rest"):
            return self._rested(inks)
        if self.method == "in all":
            counts = self._shared(inks, stroke_lengths(inks))
        elif self.method == "spacing":
            steps = inks.per_stroke(np.maximum(inks.sizes * amount, 1e-300))
            counts = 1 + np.rint(np.minimum(stroke_lengths(inks) / steps, 2000))
        else:
            counts = np.full(len(had), round(amount))
        return with_counts(inks, counts, even=True)

    def words(self) -> tuple[str, str]:
        fault = "It cuts the ink short, or was trained on another sampling rate"
        if self.method.startswith("rest"):
            fault = "It reads only a part of the points"
        return fault, _WORDS[self.method].format(self.amount)

    def _shared(self, inks: InkBatch, claims: Array) -> Array:
        """Two points for each stroke, and the rest of ``amount`` in proportion to the claims."""
        claims, starts = claims + 1e-300, inks.ink_offsets[:-1]
        spare = np.maximum(round(self.amount) - 2 * np.diff(inks.ink_offsets), 0)
        shares = claims / inks.per_stroke(np.add.reduceat(claims, starts))
        return 2 + np.diff(np.rint(np.cumsum(shares * inks.per_stroke(spare))), prepend=0)

    def _rested(self, inks: InkBatch) -> InkBatch:
        runs = inks.stroke_offsets if self.method == "rest after each" else inks.point_offsets
        repeats = np.ones(len(inks.rows), dtype=np.int64)
        ends = runs[:-1] if self.method == "rest at the start" else runs[1:] - 1
        repeats[ends] += np.ceil(np.diff(runs) * self.amount).astype(np.int64)
        counts = np.diff(offsets_of(repeats)[inks.stroke_offsets])
        return inks.with_strokes(np.repeat(inks.rows, repeats, axis=0), counts)


def best_resampling(trials: Trials) -> list[Repair]:
    field = [Resampling(method, x) for method, amounts in _AMOUNTS.items() for x in amounts]
    leaders = trials.best(trials.best(field, trials.small, 4), trials.large, 1)
    near = [replace(leaders[0], amount=leaders[0].amount * k) for k in (0.75, 0.85, 1.12, 1.25)]
    return list(trials.best(leaders + trials.best(near, trials.small, 2), trials.large))
