"""Each stage against a case worked by hand."""

import numpy as np
import pytest

from inkbench import Ink, InkError
from inkbench import preprocess as pre
from support.shapes import AWKWARD, line

EVERY_STAGE = [
    pre.RemoveWildPoints(),
    pre.ReduceDots(),
    *map(pre.Dehook, ("xie", "thoma")),
    *map(pre.Smooth, ("average", "gaussian", "weighted")),
    *map(pre.Resample, ("path", "stroke", "spacing")),
    pre.DouglasPeucker(),
    pre.RedirectStrokes(),
    pre.ReorderStrokes(),
    pre.CorrectSlant(),
    pre.AddHiddenStrokes(),
    *map(pre.NormalizeSize, ("square", "width", "percentile")),
]


def assert_gives(stage, strokes, expected):
    result = stage(Ink(strokes)).strokes
    assert len(result) == len(expected)
    for found, wanted in zip(result, expected, strict=True):
        np.testing.assert_allclose(found, wanted, atol=1e-6)


@pytest.mark.parametrize("place", [0, 5, 12])
def test_a_wild_point_goes_wherever_it_is(place):
    straight = [(x, 0) for x in range(12)]
    wild = [*straight[:place], (5, 400), *straight[place:]]
    assert_gives(pre.RemoveWildPoints(), [wild], [straight])


def test_a_quick_move_is_not_wild():
    stroke = [(x, 0) for x in range(8)] + [(x, 60) for x in range(8)]
    assert_gives(pre.RemoveWildPoints(), [stroke], [stroke])


def test_a_smear_becomes_its_mean():
    stem = [(1, 30), (1, 100)]
    assert_gives(pre.ReduceDots(), [stem, [(0, 0), (2, 0), (1, 3)]], [stem, [(1, 1)]])


def test_xie_cuts_hooks_at_both_ends_but_not_a_corner_in_the_middle():
    body = [(0, 0), (50, 0), (100, 0), (50, 10), (0, 20)]
    assert_gives(pre.Dehook("xie"), [[(5, 3), *body, (6, 22)]], [body])


def test_a_resting_pen_does_not_hide_a_hook():
    for method in ("xie", "thoma"):
        ink = pre.Dehook(method)(Ink([[(0, 0), (50, 0), (100, 0), (100, 0), (95, 3), (95, 3)]]))
        assert ink.points[-1].tolist() == [100, 0]


def test_thoma_unwinds_the_end_while_it_turns():
    body = [(5, 3), (0, 0), (50, 0), (100, 0)]
    assert_gives(pre.Dehook("thoma"), [[*body, (95, 3), (99, 6)]], [body])


@pytest.mark.parametrize(
    ("stage", "heights"),
    [
        (pre.Smooth("average", 1), [0, 0, 4, 4, 4, 0, 0]),
        (pre.Smooth("average", 3), [0, 0, 12 / 5, 12 / 7, 12 / 5, 0, 0]),
        (pre.Smooth("gaussian", 1), [0, 0, 3, 6, 3, 0, 0]),
        (pre.Smooth("weighted", weights=(1, 4, 1)), [0, 0, 2, 8, 2, 0, 0]),
    ],
)
def test_smoothing_spreads_a_spike(stage, heights):
    assert_gives(stage, [list(enumerate([0, 0, 0, 12, 0, 0, 0]))], [list(enumerate(heights))])


def test_resampling_takes_equal_steps_and_interpolates_time():
    corner = [(0, 0, 0), (0.5, 0, 50), (3, 0, 100), (3, 3, 400)]
    expected = [[(0, 0), (2, 0), (3, 1), (3, 3)]]
    assert_gives(pre.Resample("stroke", 4), [corner], expected)
    assert_gives(pre.Resample("spacing", spacing=2 / 3), [corner], expected)
    ink = pre.Resample("stroke", 4)(Ink([corner]))
    np.testing.assert_allclose(ink.times[0], [0, 80, 200, 400])
    np.testing.assert_allclose(ink.origins, [0, 1.6, 2 + 1 / 3, 3])


def test_the_whole_path_includes_the_move_in_the_air():
    joined = pre.AddHiddenStrokes()(Ink([[(0, 0), (3, 0)], [(7, 0), (10, 0)]]))
    assert joined.strokes[1].tolist() == [[3, 0], [7, 0]]
    assert pre.AddHiddenStrokes()(joined) == joined
    features = pre.path_features([joined], 6)[0]
    assert features[:, 0].tolist() == [0, 2, 4, 6, 8, 10]
    assert features[:, 2:].tolist() == [[1, 0, pen] for pen in (1, 1, 0, 0, 1, 1)]


def simplified(points, limit):
    """Douglas-Peucker as it is usually written."""
    a, b = points[0], points[-1]
    shares = np.clip((points - a) @ (b - a) / ((b - a) @ (b - a)), 0, 1)
    away = np.linalg.norm(points - a - shares[:, None] * (b - a), axis=1)
    if away.max() <= limit:
        return [a, b]
    k = away.argmax()
    return simplified(points[: k + 1], limit)[:-1] + simplified(points[k:], limit)


def test_douglas_peucker_agrees_with_the_recursive_form():
    for seed in range(20):
        walk = np.random.default_rng(seed).normal(size=(60, 2)).cumsum(axis=0)
        expected = simplified(walk, 0.05 * np.ptp(walk, axis=0).max())
        assert_gives(pre.DouglasPeucker(0.05), [walk], [expected])


def test_strokes_end_up_rightward_and_downward_unless_closed():
    leftward, upward, rising = [(9, 0), (0, 1)], [(0, 9), (1, 0)], [(0, 9), (9, 0)]
    closed, downward = [(1, 1), (9, 0), (9, 9), (0, 0)], [(1, 0), (0, 9)]
    assert_gives(
        pre.RedirectStrokes(),
        [leftward, upward, rising, closed, downward],
        [leftward[::-1], upward[::-1], rising[::-1], closed, downward],
    )


def test_pi_is_reordered_bar_then_right_leg_then_left_leg():
    left, right, bar = [(3, 0), (3, 9)], [(7, 0), (7, 9)], [(0, 0), (10, 0)]
    assert_gives(pre.ReorderStrokes(), [left, right, bar], [bar, right, left])


def test_a_slanted_stem_is_stood_up_and_a_bar_keeps_its_length():
    strokes = [[(2, 0), (0, 10)], [(0, 0), (4, 0)]]
    assert_gives(pre.CorrectSlant(), strokes, [[(1, 0), (1, 10)], [(-1, 0), (3, 0)]])


def test_the_three_size_normalisations():
    slope = [[(10, 20), (14, 22)]]
    assert_gives(pre.NormalizeSize("square"), slope, [[(0, 0.25), (1, 0.75)]])
    assert_gives(pre.NormalizeSize("width", 50), slope, [[(0, 0), (50, 25)]])
    assert_gives(pre.NormalizeSize("percentile"), slope, [[(-0.125, -0.125), (1.125, 1.125)]])
    # Half of an L's length lies at x = 0, so its 10 % line is there, and its 90 % line at 8.
    ell = [[(0, 0), (0, 10), (10, 10)]]
    assert_gives(pre.NormalizeSize("percentile"), ell, [[(0, -0.25), (0, 1), (1.25, 1)]])


def test_an_upright_bar_and_a_dot_have_no_width_to_scale():
    assert_gives(pre.NormalizeSize("width", 50), [[(3, 0), (3, 1)]], [[(0, 0), (0, 400)]])
    assert_gives(pre.NormalizeSize("square"), [[(3, 4)]], [[(0.5, 0.5)]])


@pytest.mark.parametrize("stage", EVERY_STAGE, ids=repr)
def test_a_stage_treats_each_ink_of_a_batch_as_it_would_alone(stage, toy):
    inks = [*toy.inks[:7], *map(Ink, AWKWARD.values()), Ink([line((0, 0), (1, 1))])]
    together = pre.Pipeline([stage]).transform(inks)
    assert np.isfinite(together.points).all()
    assert list(together) == [stage(ink) for ink in inks]


@pytest.mark.parametrize(
    ("stage", "cause"),
    [
        (pre.Smooth(radius=-1), "smooth: radius must be a whole number"),
        (pre.Smooth("median"), "smooth: method must be one of"),
        (pre.Smooth("weighted", weights=(1, 1)), "odd in number"),
        (pre.Resample(points=2.5), "resample: points"),
        (pre.Dehook(angle=float("nan")), "dehook: angle must be a finite number"),
    ],
)
def test_a_bad_parameter_is_named(stage, cause):
    with pytest.raises(InkError, match=cause):
        stage(Ink([[(0, 0), (1, 1)]]))
