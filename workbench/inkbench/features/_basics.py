"""What all features start from: the drawn strokes, their steps, and eight directions."""

from typing import NamedTuple

import numpy as np

from inkbench._support.arrays import Array, offsets_of
from inkbench.batch import InkBatch
from inkbench.ink import Ink, as_ink
from inkbench.preprocess.stage import in_safe_range

# The chain codes 0 to 7 run anticlockwise on the page.
COMPASS = ("E", "NE", "N", "NW", "W", "SW", "S", "SE")


class Measure(NamedTuple):
    """A feature's value for each ink of a batch, and the places that it was read from."""

    values: Array
    places: Array


def drawn(inks: InkBatch) -> InkBatch:
    """The inks without their moves in the air. An ink that is all in the air is kept whole."""
    if not inks.hidden.any():
        return inks
    only_air = np.logical_and.reduceat(inks.hidden, inks.ink_offsets[:-1])
    kept = ~inks.hidden | inks.per_stroke(only_air)
    return inks.take_strokes(np.flatnonzero(kept), offsets_of(kept)[inks.ink_offsets])


def drawn_alone(ink: Ink) -> InkBatch:
    """The drawn strokes of one ink, as a batch that kernels can take."""
    return drawn(in_safe_range(InkBatch.of([as_ink(ink)])))


def in_unit_square(inks: InkBatch) -> InkBatch:
    """Each ink centred in the unit square, keeping its shape."""
    centres = inks.per_point((inks.bounds[:, :2] + inks.bounds[:, 2:]) / 2)
    sizes = inks.per_point(np.where(inks.sizes > 1e-300, inks.sizes, 1.0))
    return inks.with_points((inks.points - centres) / sizes[:, None] + 0.5)


def owners(inks: InkBatch) -> Array:
    """For each point, the index of its ink."""
    return inks.per_point(np.arange(len(inks)))


def steps_into(inks: InkBatch) -> Array:
    """For each point, the step that led to it; zero at the start of a stroke."""
    steps = np.diff(inks.points, axis=0, prepend=inks.points[:1])
    steps[inks.stroke_offsets[:-1]] = 0
    return steps


def neighbours(offsets: Array, reach: int) -> tuple[Array, Array]:
    """For each point, the points ``reach`` before and after it, stopping at the ends of its run."""
    counts, index = np.diff(offsets), np.arange(offsets[-1])
    first, last = np.repeat(offsets[:-1], counts), np.repeat(offsets[1:] - 1, counts)
    return np.maximum(index - reach, first), np.minimum(index + reach, last)


def angles_at(points: Array, before: Array, at: Array, after: Array) -> Array:
    """The angle between two arms in degrees: 180 on a straight line, or where an arm is missing."""
    (ux, uy), (vx, vy) = (points[at] - points[before]).T, (points[after] - points[at]).T
    # Adding zero turns -0.0, which arctan2 takes for a reversal, into 0.0.
    return 180 - np.abs(np.degrees(np.arctan2(ux * vy - uy * vx, ux * vx + uy * vy + 0.0)))


def chain_codes(steps: Array) -> Array:
    """The nearest of the eight directions to each step: 0 is right, 2 up, 4 left and 6 down."""
    angles = np.arctan2(-steps[..., 1], steps[..., 0] + 0.0)
    return np.floor((angles * 8 / np.pi + 1) / 2).astype(np.int64) % 8


def level_lines(inks: InkBatch, heights: Array) -> Array:
    """The two ends of a level line across each ink's box."""
    return np.column_stack([inks.bounds[:, 0], heights, inks.bounds[:, 2], heights]).reshape(-1, 2)
