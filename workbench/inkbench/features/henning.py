"""Henning's features of words, applied to symbols as Xie (2007) does for comparison.

A symbol has no ruled lines, so its body is taken from the ink: the band of heights at which a
level line cuts more strokes than it does on average.
"""

import numpy as np

from inkbench._support.arrays import Array
from inkbench.batch import InkBatch
from inkbench.errors import check_number
from inkbench.features._basics import Measure, owners, steps_into

_LEVELS = 16


def henning_measures(inks: InkBatch, overhang: float = 0.3) -> dict[str, Measure]:
    """An ascender or descender reaches beyond the body by over ``overhang`` of the height."""
    check_number("overhang", overhang, 0, 1)
    top, height = inks.bounds[:, 1], inks.bounds[:, 3] - inks.bounds[:, 1]
    steps, owner, y = steps_into(inks), owners(inks), inks.points[:, 1]
    y_before = np.where(steps[:, 1] != 0, np.roll(y, 1), y)

    def level(share: float | Array) -> Array:
        return inks.per_point(top + share * height)

    def cut_by(line: Array) -> Array:
        return (y < line) != (y_before < line)

    def count(chosen: Array) -> Array:
        return np.bincount(owner[chosen], minlength=len(inks))

    cuts = np.column_stack([count(cut_by(level((k + 0.5) / _LEVELS))) for k in range(_LEVELS)])
    body = cuts >= cuts.mean(axis=1, keepdims=True)
    above, below = body.argmax(axis=1) / _LEVELS, body[:, ::-1].argmax(axis=1) / _LEVELS
    ascends, descends = above > overhang, below > overhang

    centre = level(0.5)
    crossing = cut_by(centre)
    back = (y - centre)[crossing] / steps[crossing, 1]
    lengths = np.bincount(owner, np.hypot(*steps.T)) / np.where(inks.sizes > 0, inks.sizes, 1)
    return {
        "ascender": Measure(ascends, inks.points[ascends[owner] & (y < level(above))]),
        "descender": Measure(descends, inks.points[descends[owner] & (y > level(1 - below))]),
        "length": Measure(lengths, inks.points),
        "centre_line_crossings": Measure(
            count(crossing), inks.points[crossing] - back[:, None] * steps[crossing]
        ),
    }
