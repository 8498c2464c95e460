"""Cusps and the writing angle (Xie, 2007)."""

import numpy as np

from inkbench._support.arrays import Array
from inkbench.batch import InkBatch
from inkbench.errors import check_count, check_number
from inkbench.features._basics import angles_at, drawn_alone, neighbours
from inkbench.ink import Ink


def find_cusps(ink: Ink, *, angle: float = 90.0, straight: float = 140.0, reach: int = 2) -> Array:
    """The places where a stroke turns sharply between two nearly straight arms.

    The points should be evenly spaced. Lesson: 09-features.

    Parameters
    ----------
    angle
        The arms of a cusp meet at no more than this many degrees.
    straight
        Each arm's own angle is at least this; 180 is a ruler. Xie takes 170.
    reach
        How many points apart the five points of the test lie. Xie takes 1.

    Examples
    --------
    >>> find_cusps([[(0, 0), (1, 2), (2, 4), (3, 2), (4, 0)]], reach=1).tolist()
    [[2.0, 4.0]]
    """
    inks = drawn_alone(ink)
    return inks.points[cusp_mask(inks, angle, straight, reach)]


def cusp_mask(inks: InkBatch, angle: float, straight: float, reach: int) -> Array:
    """For each point, whether it is a cusp."""
    check_number("the cusp's angle", angle, 0, 180)
    check_number("the straightness of a cusp's arms", straight, 0, 180)
    check_count("the reach of a cusp's arms", reach, 1, 1000)
    before, after = neighbours(inks.stroke_offsets, reach)
    angles = writing_angles(inks, reach)
    sharp = (angles <= angle) & (angles < 180)
    sharp &= (angles[before] >= straight) & (angles[after] >= straight)
    # One corner can pass the test at several points in a row: the sharpest stands for it.
    ranked, index = np.where(sharp, angles, np.inf), np.arange(len(angles))
    for distance in range(1, reach + 1):
        before, after = neighbours(inks.stroke_offsets, distance)
        sharp &= ((ranked < ranked[before]) | (before == index)) & (ranked <= ranked[after])
    return sharp


def writing_angles(inks: InkBatch, reach: int = 2) -> Array:
    """For each point, the angle in degrees between the points ``reach`` before and after it."""
    before, after = neighbours(inks.stroke_offsets, reach)
    return angles_at(inks.points, before, np.arange(len(before)), after)
