"""Cusps, loops and intersections, against shapes with known answers and against brute force."""

from fractions import Fraction
from itertools import combinations

import numpy as np
import pytest

import inkbench as ib
from inkbench.features import (
    LoopThresholds,
    find_cusps,
    find_intersections,
    find_loops,
    meeting_segments,
)
from support.shapes import arc, line


def share_a_point(first, second):
    """Solve for both parameters in exact fractions; parallel segments must hold an end."""
    (a, b), (c, d) = np.reshape(first, (2, 2)), np.reshape(second, (2, 2))

    def cross(u, v):
        return int(u[0] * v[1] - u[1] * v[0])

    def holds(p, q, point):
        return cross(q - p, point - p) == 0 and (point - p) @ (point - q) <= 0

    if determinant := cross(b - a, d - c):
        return all(0 <= Fraction(cross(c - a, way), determinant) <= 1 for way in (d - c, b - a))
    return holds(a, b, c) or holds(a, b, d) or holds(c, d, a) or holds(c, d, b)


@pytest.mark.parametrize("grid", [2, 3, 5, 1000])
def test_the_sweep_agrees_with_brute_force(grid):
    # On a small grid most segments are vertical, touching, overlapping or mere points.
    rng = np.random.default_rng(grid)
    for _ in range(15):
        segments = rng.integers(0, grid, (rng.integers(0, 25), 4))
        pairs = combinations(range(len(segments)), 2)
        expected = [[i, j] for i, j in pairs if share_a_point(segments[i], segments[j])]
        assert meeting_segments(segments).tolist() == expected


@pytest.mark.parametrize(
    ("strokes", "places"),
    [
        ([[(0, 1), (1, 1), (2, 1)], [(1, 0), (1, 1), (1, 2)]], [(1, 1)]),
        ([[(0, 0), (4, 0)], [(2, 0), (2, 5)]], [(2, 0)]),
        ([[(0, 1), (2, 1)], [(1, 0), (1, 2)], [(0, 0), (2, 2)]], [(1, 1)]),
        ([[(0, 0), (0, 2), (0, 4), (0, 6)], [(0, 1), (0, 3), (0, 5)]], [(0, 1)]),
        ([[(0, 0), (2, 2), (2, 0), (0, 2)]], [(1, 1)]),
        ([[(0, 0), (2, 0), (2, 2), (0, 0)]], [(0, 0)]),
        ([[(0, 0), (1, 0), (1, 0), (1, 0), (2, 3)]], []),
        ([[(0, 0), (4, 0)], [(0, 1), (4, 1)]], []),
        ([[(0, 0), (6, 0)], [(1, -1), (2, 1), (3, -1)]], [(1.5, 0), (2.5, 0)]),
    ],
    ids=["vertex", "T", "star", "retraced", "itself", "closed", "repeats", "parallel", "twice"],
)
def test_each_meeting_counts_once(strokes, places):
    assert sorted(map(tuple, find_intersections(strokes).tolist())) == places


def test_a_move_in_the_air_crosses_nothing():
    strokes = [[(0, 1), (2, 1)], [(1, 0), (1, 2)]]
    assert len(find_intersections(ib.Ink(strokes, hidden=[False, True]))) == 0


@pytest.mark.parametrize("options", [{}, {"reach": 1, "straight": 170}])
def test_cusps_are_the_sharp_corners(options):
    w = line((0, 0), (1, 3), (2, 0), (3, 3), (4, 0))
    np.testing.assert_allclose(find_cusps([w], **options), [(1, 3), (2, 0), (3, 3)])
    for smooth in (arc(0, 0, 1, 1, 0, 360, 60), line((0, 0), (3, 1), (6, 0)), [(1, 1)] * 9):
        assert len(find_cusps([smooth], **options)) == 0


def test_a_cusp_needs_straight_arms_and_one_stroke():
    bent = [(1, 0), (1, 2), (2, 4), (3, 2), (3, 0)]  # Each arm bends by 26.6 degrees.
    assert len(find_cusps([bent], reach=1, straight=150)) == 1
    assert len(find_cusps([bent], reach=1, straight=170)) == 0
    assert len(find_cusps([line((0, 0), (1, 3)), line((1, 3), (2, 0))])) == 0


def verdicts(stroke, **thresholds):
    return [pair.verdict for pair in find_loops([stroke], LoopThresholds(**thresholds))]


def test_closed_and_open_loops_are_found():
    eight = np.vstack(
        [arc(0, -1, 1, 1, 90, 270), arc(0, 1, 1, 1, 90, -270, 60), arc(0, -1, 1, 1, -90, 90)]
    )
    assert verdicts(arc(0, 0, 1, 1, 0, 360, 60)).count("loop") == 1
    assert verdicts(arc(0, 0, 1, 1, 0, 335, 60)).count("loop") == 1
    assert verdicts(eight).count("loop") == 2
    assert verdicts(arc(0, 0, 1, 1, 0, 270, 60)) == verdicts(line((0, 0), (5, 5))) == []


def test_each_filter_drops_its_own_kind_of_pair():
    narrow = line((0, 0), (1, 10), (2, 0), count=30)
    assert set(verdicts(narrow)) == {"v"}
    assert "loop" in verdicts(narrow, expansion=0)

    circle = arc(0, 0, 1, 1, 0, 360, 60)
    # A circle covers pi / 4 of its box.
    assert "loop" in verdicts(circle, area=0.76)
    assert "loop" not in verdicts(circle, area=0.81)
    assert "area" in verdicts(circle, area=0.81)

    assert verdicts(circle, index=0).count("loop") == 1 + verdicts(circle).count("index") > 1


def test_bad_options_are_named():
    for cause, attempt in {
        "area": lambda: LoopThresholds(area=-1),
        "angle": lambda: find_cusps([[(0, 0)]], angle=200),
        "x0, y0, x1, y1": lambda: meeting_segments([(0, 0, 1)]),
    }.items():
        with pytest.raises(ib.InkError, match=cause):
            attempt()
