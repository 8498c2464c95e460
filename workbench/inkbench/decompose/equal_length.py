"""Equal-length decomposition: the path cut into equal pieces, each one of 25 elements."""

from typing import NamedTuple

import numpy as np

from inkbench._support.arrays import Array
from inkbench.batch import InkBatch
from inkbench.decompose.elements import EQUAL_LENGTH_ELEMENTS, Decomposition, compass_direction
from inkbench.errors import check_count, check_number
from inkbench.ink import Ink, as_ink
from inkbench.preprocess import AddHiddenStrokes, Pipeline, Resample
from inkbench.preprocess.path import FARTHEST

# A piece is measured at this many steps along it.
_STEPS = 6
STRAIGHT = 0.08


class Pieces(NamedTuple):
    """What is measured of each piece of each ink. A bend is positive if the pen turns left."""

    elements: Array
    pen_down: Array
    chords: Array
    bends: Array


def equal_length_elements(
    ink: Ink, segments: int = 10, *, straight: float = STRAIGHT
) -> Decomposition:
    """Cut the pen's whole path into equal pieces and name each (Xie, 2007).

    A piece gets the nearest of eight directions. It is straight unless it strays from its chord
    by more than ``straight`` times its length. Moves between strokes are part of the path.
    Lesson: 04-decomposition-and-allomorphs.

    Examples
    --------
    >>> equal_length_elements(Ink([[(0, 0), (0, 2), (1, 2)]]), 3).names
    ['south', 'south', 'east']
    """
    check_count("segments", segments, 1, 1000)
    check_number("straight", straight, 0, 1)
    path = Pipeline([AddHiddenStrokes(), _cutter(segments)]).transform([as_ink(ink)])
    pieces = _measure(path.points, path.pen_down, segments, straight)
    firsts = np.arange(segments) * _STEPS
    return Decomposition(
        method="equal-length",
        ink=path[0],
        elements=pieces.elements[0],
        spans=np.column_stack([firsts, firsts + _STEPS]),
        pen_down=pieces.pen_down[0],
    )


def equal_pieces(inks: InkBatch, segments: int) -> Pieces:
    """The same for many preprocessed inks at once."""
    path = _cutter(segments).apply(inks)
    return _measure(np.clip(path.points, -FARTHEST, FARTHEST), path.pen_down, segments, STRAIGHT)


def _cutter(segments: int) -> Resample:
    return Resample("path", segments * _STEPS + 1)


def _measure(points: Array, pen_down: Array, segments: int, straight: float) -> Pieces:
    count = segments * _STEPS + 1
    members = np.arange(segments)[:, None] * _STEPS + np.arange(_STEPS + 1)
    pieces = points.reshape(-1, count, 2)[:, members]
    pieces = pieces - pieces[:, :, :1]
    steps = np.diff(pieces, axis=2)
    lengths = np.hypot(steps[..., 0], steps[..., 1]).sum(axis=2)
    chords = pieces[:, :, -1]
    chords = chords / np.maximum(np.hypot(chords[..., :1], chords[..., 1:]), 1e-300)

    # With y downward, a piece that turns left lies on the positive side of its chord.
    aside = pieces[..., 1] * chords[..., :1] - pieces[..., 0] * chords[..., 1:]
    farthest = np.take_along_axis(aside, np.abs(aside).argmax(axis=2)[..., None], 2)[..., 0]
    bends = farthest / np.maximum(lengths, 1e-300)

    elements = 3 * compass_direction(chords) + (bends > straight) + 2 * (bends < -straight)
    elements[lengths == 0] = len(EQUAL_LENGTH_ELEMENTS) - 1
    down = pen_down.reshape(-1, count)[:, members].mean(axis=2) > 0.5
    return Pieces(elements, down, chords, bends)
