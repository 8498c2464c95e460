"""The features of whole strokes, and the sequences, that Thoma (2014) lists."""

import numpy as np

from inkbench._support.arrays import Array, offsets_of
from inkbench.batch import InkBatch
from inkbench.features._basics import Measure, chain_codes, in_unit_square, owners, steps_into

# A closed stroke's ends meet, so its re-curvature would be infinite.
_MOST_RECURVED = 20.0


def stroke_measures(inks: InkBatch, strokes: int) -> dict[str, Measure]:
    """Re-curvature, centre and length of each of the first strokes; 0 for a missing stroke."""
    points, first, last = inks.points, inks.stroke_offsets[:-1], inks.stroke_offsets[1:] - 1
    counts = np.diff(inks.stroke_offsets)
    heights = np.maximum.reduceat(points[:, 1], first) - np.minimum.reduceat(points[:, 1], first)
    spans = np.maximum(np.hypot(*(points[last] - points[first]).T), heights / _MOST_RECURVED)
    recurvature = np.divide(heights, spans, out=np.zeros_like(spans), where=spans > 0)
    centres = np.add.reduceat(points, first) / counts[:, None]
    lengths = np.add.reduceat(np.hypot(*steps_into(inks).T), first)
    numbers = np.arange(len(first)) - inks.per_stroke(inks.ink_offsets[:-1])

    found = {}
    for number in range(strokes):
        chosen, present = numbers == number, np.diff(inks.ink_offsets) > number
        for name, values, places in (
            ("recurvature", recurvature, points[np.append(first[chosen], last[chosen])]),
            ("centre_x", centres[:, 0], centres[chosen]),
            ("centre_y", centres[:, 1], centres[chosen]),
            ("length", lengths, points[np.repeat(chosen, counts)]),
        ):
            column = np.zeros(len(inks))
            column[present] = values[chosen]
            found[f"stroke{number + 1}_{name}"] = Measure(column, places)
    return found


def zone_sequence(inks: InkBatch, length: int) -> dict[str, Measure]:
    """The zones that the pen enters, of nine in the square around the ink, in reading order."""
    column, row = np.clip(in_unit_square(inks).points * 3, 0, 2).astype(np.int64).T
    return _sequence("zone", 3 * row + column, owners(inks), inks.points, len(inks), length)


def direction_sequence(inks: InkBatch, length: int) -> dict[str, Measure]:
    """The chain codes that the pen turns to."""
    steps = steps_into(inks)
    ends = np.flatnonzero(steps.any(axis=1))
    codes, owner = chain_codes(steps[ends]), owners(inks)[ends]
    return _sequence("direction", codes, owner, inks.points[ends - 1], len(inks), length)


def _sequence(
    name: str, codes: Array, owner: Array, places: Array, count: int, length: int
) -> dict[str, Measure]:
    """The first ``length`` codes of each ink, without repeats; -1 once there are no more."""
    new = (np.diff(codes, prepend=-1) != 0) | (np.diff(owner, prepend=-1) != 0)
    codes, owner, places = codes[new], owner[new], places[new]
    positions = np.arange(len(codes)) - offsets_of(np.bincount(owner, minlength=count))[owner]
    found = {}
    for position in range(length):
        column, chosen = np.full(count, -1), positions == position
        column[owner[chosen]] = codes[chosen]
        found[f"{name}{position + 1}"] = Measure(column, places[chosen])
    return found
