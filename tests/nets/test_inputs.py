import numpy as np
import pytest

import inkbench as ib
from inkbench.batch import InkBatch
from inkbench.nets import Inputs, distort
from inkbench.nets.inputs import MAP_CHANNELS
from inkbench.preprocess import AddHiddenStrokes
from support.shapes import AWKWARD, line


def maps_of(strokes, grid=3):
    table = Inputs(0, 0, grid)(InkBatch.of([strokes]))[1]
    return dict(
        zip(MAP_CHANNELS, table.reshape(grid, grid, -1).transpose(2, 0, 1) ** 2, strict=True)
    )


def test_the_path_of_a_corner_with_a_lift_by_hand():
    ink = [[(0, 0), (1, 0)], [(1, 1), (0, 1)]]
    x, y, cos, sin, _, turn, up, _ = Inputs(3, 0, 0)(InkBatch.of([ink]))[0].reshape(3, 8).T
    np.testing.assert_allclose([x, y], [[0, 1.5, 0], [-1.5, 0, 1.5]], atol=1e-6)
    np.testing.assert_allclose([cos, sin], [[1, 0, -1], [0, 1, 0]], atol=1e-6)
    np.testing.assert_allclose([turn, up], [[0, 2, 2], [0, 2, 0]], atol=1e-6)


@pytest.mark.parametrize("turn", range(8))
def test_a_straight_stroke_fills_the_map_of_its_direction_with_its_length(turn):
    way = np.array([np.cos(turn * np.pi / 4), np.sin(turn * np.pi / 4)])
    maps = maps_of([line(0.5 - way / 2, 0.5 + way / 2)])
    expected = [6.0 * (k == turn) for k in range(8)] + [1, 1]
    np.testing.assert_allclose([cells.sum() for cells in maps.values()], expected, atol=1e-4)


def test_maps_ignore_stroke_order_and_moves_in_the_air_and_keep_dots():
    strokes = [line((0, 1), (1, 1)), [(0.5, 0)]]
    plain = maps_of(strokes)
    assert plain["stroke starts"][0, 1] == pytest.approx(1)
    for other in (strokes[::-1], AddHiddenStrokes()(ib.Ink(strokes))):
        np.testing.assert_allclose([*maps_of(other).values()], [*plain.values()], atol=1e-6)


def test_missing_strokes_read_as_zeros_and_further_ones_are_left_out():
    one, three = [[(0, 0), (1, 0)]], [[(0, 0), (1, 0)], [(1, 1)], [(0, 1)]]
    table = Inputs(1, 2, 0)(InkBatch.of([one, three]))[0]
    np.testing.assert_allclose(table, [[0, -1.5, 0, 0], [0, -1.5, 1.5, 1.5]])


def test_credit_goes_to_the_stroke_that_made_the_input_and_none_is_lost():
    inks, inputs = InkBatch.of([[line((0, 0), (1, 0)), line((0, 0.2), (0, 1))]]), Inputs(8, 0, 4)
    path, maps = inputs(inks)
    downward = (maps.reshape(16, 10) > 0) * (np.arange(10) == MAP_CHANNELS.index("↓"))
    shares = inputs.share_out(inks, [0 * path[0], downward.ravel()])
    assert not shares[:16].any()
    assert shares.sum() == pytest.approx(downward.sum(), rel=1e-5)
    assert inputs.share_out(inks, [path[0], 0 * maps[0]]).sum() == pytest.approx(
        path.sum(), rel=1e-5
    )


def test_distortion_is_seeded_and_keeps_size_place_and_points(toy):
    before, after = InkBatch.of(toy.inks), distort(toy.inks, seed=3)
    assert list(after) == list(distort(toy.inks, seed=3)) != list(distort(toy.inks, seed=4))
    np.testing.assert_allclose(after.sizes, before.sizes)
    np.testing.assert_allclose(*(b.bounds[:, :2] + b.bounds[:, 2:] for b in (before, after)))
    np.testing.assert_array_equal(after.point_offsets, before.point_offsets)
    np.testing.assert_allclose(distort(toy.inks, 0).points, before.points)


def test_distortion_copes_with_awkward_ink():
    assert np.isfinite(distort(list(AWKWARD.values()), 5).points).all()
    assert len(distort([])) == 0
