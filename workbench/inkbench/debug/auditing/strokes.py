"""Repairs for a recognizer that drops strokes, and a direct test of whether it does."""

from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from inkbench._support.arrays import Array, offsets_of
from inkbench.batch import InkBatch
from inkbench.debug.auditing.points import Resampling
from inkbench.debug.auditing.trials import Repair, Trials
from inkbench.ink import TIME, Ink

_WORDS = {
    "dot after": ("its last stroke", "a dot is added as a last stroke for it to lose"),
    "dot before": ("its first stroke", "a dot is added as a first stroke for it to lose"),
    "two dots after": ("its last strokes", "two dots are added as last strokes for it to lose"),
    "dots after": ("its later strokes", "a dot is added at the end for each stroke"),
    "dots before": ("its earlier strokes", "a dot is added at the start for each stroke"),
    "twice": ("some of its strokes", "each stroke is written twice"),
    "join": ("strokes", "{} are joined into one"),
    "retrace": ("strokes", "{} are joined, by going back over the ink"),
}
_FEWEST, _MOST = 8, 40


@dataclass(frozen=True)
class Restroking(Repair):
    """One of the methods in `_WORDS`. Joining leaves the first ``spared`` strokes alone."""

    method: str
    spared: int = 0

    @property
    def cause(self) -> str:
        return "dropped-strokes"

    def apply(self, inks: InkBatch) -> InkBatch:
        return InkBatch.of([self._changed(ink) for ink in inks])

    def words(self) -> tuple[str, str]:
        lost, done = _WORDS[self.method]
        which = f"the strokes from number {self.spared + 1} on" if self.spared else "its strokes"
        return f"The ink loses {lost} on the way in", done.format(which)

    def _changed(self, ink: Ink) -> Ink:
        strokes = list(zip(ink._by_stroke(ink._rows), ink.hidden, strict=True))
        if "dot" in self.method:
            count = {"dot": 1, "two": 2, "dots": len(strokes)}[self.method.split()[0]]
            if self.method.endswith("after"):
                strokes += [(ink._rows[[-1, -1]], False)] * count
            else:
                strokes[:0] = [(ink._rows[[0, 0]], False)] * count
        elif self.method == "twice":
            strokes = [stroke for stroke in strokes for _ in range(2)]
        elif len(strokes) > self.spared + 1:
            parts = [rows for rows, _ in strokes[self.spared :]]
            if self.method == "retrace":
                parts[1:] = [_reached(before, after) for before, after in pairwise(parts)]
            strokes[self.spared :] = [(np.concatenate(parts), False)]
        tables, hidden = zip(*strokes, strict=True)
        rows = np.concatenate(tables)
        # Time must still run forward.
        rows[1:, TIME] = rows[0, TIME] + np.cumsum(np.abs(np.diff(rows[:, TIME])))
        return Ink._from_rows(rows, tuple(offsets_of(list(map(len, tables))).tolist()), hidden)


def _reached(before: Array, after: Array) -> Array:
    """``after``, led into from the end of ``before`` with as little new ink as possible."""
    gaps, nearest = KDTree(before[:, :2]).query(after[:, :2])
    entry = int(gaps.argmin())
    return np.concatenate([before[nearest[entry] :][::-1], after[: entry + 1][::-1], after])


def best_restroking(trials: Trials) -> list[Repair]:
    if len(trials.inks.hidden) == len(trials.inks):
        return []
    field = [Restroking(method) for method in _WORDS]
    field += [Restroking(method, spared) for method in ("join", "retrace") for spared in (1, 2)]
    return list(trials.best(trials.best(field, trials.small, 4), trials.large))


class Blindness(NamedTuple):
    """The recognizer reads only ``seen``, such as "the first stroke"; ``rows`` have more."""

    seen: str
    rows: Array
    tested: int


def blindness(trials: Trials) -> Blindness | None:
    """Strokes whose deletion changes no score. Joining cannot always win those back."""
    counts = np.diff(trials.inks.ink_offsets)
    for kept, seen in (
        (slice(1), "the first stroke"),
        (slice(-1, None), "the last stroke"),
        (slice(2), "the first two strokes"),
        (slice(3), "the first three strokes"),
    ):
        rows = np.flatnonzero(counts > (kept.stop or 1))
        if len(rows) < _FEWEST:
            continue
        whole = trials.inks.take(rows[:: -(-len(rows) // _MOST)])
        # With few points to a stroke, a limit on the points cannot be what hides the strokes.
        if all(
            _blind(trials, inks, kept) for inks in (whole, Resampling("a stroke", 3).apply(whole))
        ):
            return Blindness(seen, rows, len(whole))
    return None


def _blind(trials: Trials, inks: InkBatch, kept: slice) -> bool:
    strokes = [np.arange(start, end)[kept] for start, end in pairwise(inks.ink_offsets)]
    fewer = inks.take_strokes(np.concatenate(strokes), offsets_of(list(map(len, strokes))))
    before, after = trials.read(inks), trials.read(fewer)
    varied = np.isclose(before, before[0], atol=1e-4).all(axis=1).mean() < 0.9
    return bool(varied and np.isclose(before, after, atol=1e-4).all(axis=1).all())
