"""The small changes that can be made to one ink, each with its size and its words."""

from collections.abc import Iterator
from itertools import permutations
from typing import NamedTuple

import numpy as np

from inkbench._support.arrays import Array
from inkbench.batch import InkBatch
from inkbench.debug.edits import edit_ink
from inkbench.debug.sampling import at_rate, stroke_lengths, with_counts
from inkbench.ink import Ink

# Ink with more strokes is hardly one symbol. Only its longest are changed one by one.
_MOST_STROKES = 5
# To delete more of the ink than this makes another symbol, and explains nothing.
_MOST_DELETED = 0.3
_CORNERS, _LEAST_TURN = 2, np.radians(50)


class Variant(NamedTuple):
    """``words`` complete "It reads as 2 if …". A change that leaves the picture costs least."""

    kind: str
    cost: float
    words: str
    ink: Ink


def variants(ink: Ink) -> list[Variant]:
    """Every single change. Ink so large that its lengths overflow has none."""
    if np.abs(ink.points).max() > 1e150:
        return []
    lengths = stroke_lengths(InkBatch.of([ink]))
    chosen = sorted(np.argsort(-lengths, kind="stable")[:_MOST_STROKES].tolist())
    found = [
        *_orders(ink, chosen),
        *_directions(ink, chosen),
        *_joins(ink, chosen),
        *_splits(ink, chosen),
        *_deletions(ink, lengths),
        *_shapes(ink),
        *_samplings(ink),
    ]
    return [variant for variant in found if variant.ink != ink]


def _orders(ink: Ink, chosen: list[int]) -> Iterator[Variant]:
    count = len(ink.strokes)
    seen = {tuple(range(count))}
    for stroke, place in permutations(chosen, 2):
        order = list(range(count))
        order.insert(place, order.pop(stroke))
        if tuple(order) not in seen:
            seen.add(tuple(order))
            where = f"{'after' if place > stroke else 'before'} stroke {place + 1}"
            cost, words = 0.9 + 0.1 * abs(place - stroke), f"stroke {stroke + 1} is written {where}"
            yield Variant("order", cost, words, edit_ink(ink, order=order))
    if count > 2:
        backwards = edit_ink(ink, order=range(count)[::-1])
        yield Variant("order", 1.3, "the strokes come in the opposite order", backwards)


def _directions(ink: Ink, chosen: list[int]) -> Iterator[Variant]:
    for stroke in chosen:
        words = f"{_called(ink, stroke)} is written from its other end"
        yield Variant("direction", 1.3, words, edit_ink(ink, reverse=[stroke]))
    if len(chosen) > 1:
        words = "every stroke is written from its other end"
        yield Variant("direction", 1.7, words, edit_ink(ink, reverse=range(len(ink.strokes))))


def _joins(ink: Ink, chosen: list[int]) -> Iterator[Variant]:
    offsets, size = ink._offsets, np.ptp(ink.points, axis=0).max() or 1
    for first in chosen:
        if first + 1 < len(ink.strokes):
            cut = offsets[first + 1]
            gap = float(np.hypot(*(ink.points[cut] - ink.points[cut - 1])) / size)
            hidden = ink.hidden[: first + 1] + ink.hidden[first + 2 :]
            joined = Ink._from_rows(ink._rows, tuple(at for at in offsets if at != cut), hidden)
            words = f"the pen stays down between strokes {first + 1} and {first + 2}"
            yield Variant("join", 1.4 + 1.5 * gap, words, joined)


def _splits(ink: Ink, chosen: list[int]) -> Iterator[Variant]:
    for stroke in chosen:
        points, start = ink.strokes[stroke], ink._offsets[stroke]
        for corner in _corners(points):
            # Both halves get the corner.
            rows = np.insert(ink._rows, start + corner, ink._rows[start + corner], axis=0)
            later = (at + 1 for at in ink._offsets[stroke + 1 :])
            offsets = (*ink._offsets[: stroke + 1], start + corner + 1, *later)
            hidden = ink.hidden[: stroke + 1] + ink.hidden[stroke:]
            share = f"{corner / (len(points) - 1):.0%}"
            words = (
                f"the pen is lifted at the corner {share} of the way along {_called(ink, stroke)}"
            )
            yield Variant("split", 1.5, words, Ink._from_rows(rows, offsets, hidden))


def _corners(points: Array) -> Iterator[int]:
    """The sharpest turns, measured over a tenth of the stroke on each side."""
    reach = max(len(points) // 10, 1)
    steps = (points[reach:] - points[:-reach]) @ (1, 1j)
    turns = np.abs(np.angle(steps[reach:] * steps[:-reach].conj()))
    for _ in range(_CORNERS):
        if turns.max(initial=0) < _LEAST_TURN:
            return
        sharpest = int(turns.argmax())
        turns[max(sharpest - 2 * reach, 0) : sharpest + 2 * reach + 1] = 0
        yield sharpest + reach


def _deletions(ink: Ink, lengths: Array) -> Iterator[Variant]:
    shares = lengths / (lengths.sum() or 1)
    for stroke in np.argsort(shares, kind="stable")[:_MOST_STROKES].tolist():
        if len(shares) > 1 and shares[stroke] <= _MOST_DELETED:
            rest = edit_ink(ink, order=[k for k in range(len(shares)) if k != stroke])
            cost = 1.5 + 5 * float(shares[stroke])
            yield Variant("delete", cost, f"stroke {stroke + 1} is left out", rest)


def _shapes(ink: Ink) -> Iterator[Variant]:
    for angle in (5, 10, 15, 20):
        cost = 1.8 + angle / 20
        for sign, side, way in ((1, "right", "clockwise"), (-1, "left", "anticlockwise")):
            leaning, turned = (
                edit_ink(ink, slant=sign * angle),
                edit_ink(ink, rotation=sign * angle),
            )
            yield Variant("slant", cost, f"it leans {angle}° further to the {side}", leaning)
            yield Variant("rotation", cost + 0.1, f"it is turned {angle}° {way}", turned)
    middle = (ink.points.min(axis=0) + ink.points.max(axis=0)) / 2
    for factors, cost, words in (
        ((1.25, 1), 2.2, "a quarter wider"),
        ((1, 1.25), 2.2, "a quarter taller"),
        ((1.5, 1), 2.7, "half as wide again"),
        ((1, 1.5), 2.7, "half as tall again"),
        ((2, 2), 2.0, "twice as large"),
        ((0.5, 0.5), 2.0, "half as large"),
    ):
        resized = ink.with_points((ink.points - middle) * factors + middle)
        yield Variant("size", cost, f"it is {words}", resized)


def _samplings(ink: Ink) -> Iterator[Variant]:
    batch = InkBatch.of([ink])
    even = with_counts(batch, np.diff(batch.stroke_offsets), even=True)
    yield Variant("sampling", 1.7, "its points are evenly spaced", even[0])
    for factor, words in ((2, "twice"), (0.5, "half"), (0.25, "a quarter")):
        cost = 1.5 + 0.3 * abs(np.log2(factor))
        yield Variant("sampling", cost, f"it has {words} as many points", at_rate(batch, factor)[0])


def _called(ink: Ink, stroke: int) -> str:
    return f"stroke {stroke + 1}" if len(ink.strokes) > 1 else "the stroke"
