"""Xie's (2007) features of a symbol as a whole: its ends, its box and where its ink lies."""

import numpy as np

from inkbench._support.arrays import Array
from inkbench.batch import InkBatch
from inkbench.errors import check_number
from inkbench.features._basics import Measure, chain_codes, level_lines, owners

# Quadrants are numbered so that neighbours differ by one, going round.
QUADRANTS = ("NE", "NW", "SW", "SE")
RATIOS = ("slim", "wide", "regular")
DENSITIES = ("o", "p", "b")
# The upper 40 %, the middle 20 % and the lower 40 % of the box.
BANDS = (0.0, 0.4, 0.6, 1.0)


def stroke_count(inks: InkBatch) -> Measure:
    return Measure(np.diff(inks.ink_offsets), inks.points[inks.stroke_offsets[:-1]])


def directions(inks: InkBatch) -> dict[str, Measure]:
    """The chain codes from the first point to the third, from the last back to the third last,
    and from the first to the last."""
    first, last = inks.point_offsets[:-1], inks.point_offsets[1:] - 1
    third = np.minimum(first + 2, inks.stroke_offsets[inks.ink_offsets[:-1] + 1] - 1)
    third_last = np.maximum(last - 2, inks.stroke_offsets[inks.ink_offsets[1:] - 1])
    arrows = {
        "initial_direction": (first, third),
        "end_direction": (last, third_last),
        "initial_to_end_direction": (first, last),
    }
    return {
        name: Measure(chain_codes(inks.points[b] - inks.points[a]), inks.points[np.append(a, b)])
        for name, (a, b) in arrows.items()
    }


def quadrants(inks: InkBatch) -> dict[str, Measure]:
    """The quadrants of the box in which the pen starts and ends, as indices of `QUADRANTS`."""
    centres = (inks.bounds[:, :2] + inks.bounds[:, 2:]) / 2
    ends = {"initial": inks.point_offsets[:-1], "end": inks.point_offsets[1:] - 1}
    found = {}
    for name, index in ends.items():
        east, south = (inks.points[index] > centres).T
        found[f"{name}_quadrant"] = Measure(np.where(south, 2 + east, 1 - east), inks.points[index])
    return found


def ratio_class(inks: InkBatch, ratio: float = 2.0) -> Measure:
    """An index of `RATIOS`. A box is slim or wide if one side exceeds ``ratio`` times the other."""
    check_number("ratio", ratio, 1, 1e6)
    width, height = (inks.bounds[:, 2:] - inks.bounds[:, :2]).T
    classes = np.select([height > ratio * width, width > ratio * height], [0, 1], 2)
    return Measure(classes, inks.bounds.reshape(-1, 2))


def density(inks: InkBatch, margin: float) -> dict[str, Measure]:
    """The share of the points in each band, and an index of `DENSITIES`.

    The class is "p" or "b" if the upper or the lower band leads the other by more than ``margin``.
    """
    check_number("the density's margin", margin, 0, 1)
    top, height = inks.bounds[:, 1], inks.bounds[:, 3] - inks.bounds[:, 1]
    below_top, heights = inks.points[:, 1] - inks.per_point(top), inks.per_point(height)
    band = 1 - (below_top < BANDS[1] * heights) + (below_top > BANDS[2] * heights)
    counts = np.bincount(3 * owners(inks) + band, minlength=3 * len(inks)).reshape(-1, 3)
    shares: Array = counts / counts.sum(axis=1, keepdims=True)
    lead = shares[:, 0] - shares[:, 2]
    borders = np.vstack([level_lines(inks, top + share * height) for share in BANDS[1:3]])
    found = {"density": Measure(np.select([lead > margin, lead < -margin], [1, 2], 0), borders)}
    for index, name in enumerate(("upper", "middle", "lower")):
        found[f"{name}_share"] = Measure(shares[:, index], inks.points[band == index])
    return found
