"""A dataset's symbols, put back together into the expressions that they were cut from."""

from collections import defaultdict

import numpy as np

from inkbench._support.arrays import Array
from inkbench.batch import InkBatch
from inkbench.dataset import Dataset
from inkbench.errors import InkError
from inkbench.ink import Ink


def expressions_of(data: Dataset) -> list[list[int]]:
    """For each expression, the indices of its samples in writing order."""
    if not isinstance(data, Dataset):
        raise InkError(f"expected a Dataset, as inkbench.read gives, not {type(data).__name__}")
    members = defaultdict(list)
    for sample, place in enumerate(data.places):
        if place is not None:
            members[place.expression].append((place.index, sample))
    return [[sample for _, sample in sorted(found)] for found in members.values()]


def whole_ink(data: Dataset, samples: list[int]) -> tuple[Ink, Array]:
    """An expression's strokes in writing order, and for each its symbol's index in ``samples``."""
    strokes, owners, turns = [], [], []
    for owner, sample in enumerate(samples):
        ink, place = data.inks[sample], data.places[sample]
        assert place is not None
        for number in np.flatnonzero(np.logical_not(ink.hidden)).tolist():
            strokes.append(ink.strokes[number])
            owners.append(owner)
            turns.append(place.strokes[min(number, len(place.strokes) - 1)] if place.strokes else 0)
    order = np.argsort(turns, kind="stable")
    return Ink([strokes[at] for at in order]), np.array(owners)[order]


def boxes_of(data: Dataset, samples: list[int]) -> Array:
    return InkBatch.of([data.inks[sample] for sample in samples]).bounds


def in_units(boxes: Array) -> Array:
    """One expression's boxes, moved to the origin and measured in their median size."""
    halves = boxes / 2  # The extent of halves cannot overflow.
    moved = halves - np.tile(halves[:, :2].min(axis=0), 2)
    moved /= moved.max() or 1
    sizes = (moved[:, 2:] - moved[:, :2]).max(axis=1)
    return moved / max(float(np.median(sizes)), sizes.mean() / 2, 1e-6)
