import json

import numpy as np
import pytest
from sklearn.decomposition import PCA

import inkbench as ib
from inkbench.corpora import inspect, shape_map, shape_vectors, strangeness


@pytest.fixture(scope="module")
def model(toy):
    return ib.make("elastic").fit(toy.inks, toy.labels)


def flipped(data):
    return ib.Dataset([ink.with_points(ink.points * (1, -1)) for ink in data.inks], data.labels)


def test_planted_faults_are_found_and_nothing_else(toy):
    clean = inspect(toy, model=None)
    assert (clean.duplicates, clean.wild_points, clean.backward_time) == ([], [], [])
    line = np.column_stack([np.arange(20.0), np.zeros(20), np.arange(20.0) * 10])
    leap, late = line.copy(), line * (1, 1, -1)
    leap[10, 1] = 500
    three, seven = toy.labels.index("3"), toy.labels.index("7")
    copy = toy.inks[three].with_points(toy.inks[three].points + np.array([64, -32]))
    restarting = [line + np.array([0, 5, 0]), line]
    planted = ib.Dataset([copy, [leap], [late], restarting], ["7", None, None, None])
    found, n = inspect(toy + planted, model=None), len(toy)
    assert found.duplicates == found.conflicts == [[three, n]]
    assert (found.wild_points, found.backward_time) == ([n + 1], [n + 2])
    assert found.far_from_class[0] == n and seven not in found.far_from_class
    assert f"#{three} 3 = #{n} 7" in found.report()
    plain = json.loads(json.dumps(found.to_dict()))
    assert (plain["classes"]["7"], plain["unlabelled"], plain["samples"]) == (13, 3, n + 4)


def test_dots_that_coincide_are_not_copies():
    assert inspect(ib.Dataset([[[(1, 1)]], [[(5, 2)]]]), model=None).duplicates == []


def test_upside_down_ink_gets_a_warning(toy, model):
    assert inspect(toy, model=model).warnings == []
    (warning,) = inspect(flipped(toy), model=model).warnings
    assert "upside down" in warning and "100% flipped" in warning


def test_the_bundled_model_tells_which_way_up_real_digits_are(corpora):
    path = corpora / "formats/unipen/uji1/UJIpenchars-w01"
    right, wrong = ib.read(path), ib.read(path, y_axis="up")
    assert not inspect(right).warnings and inspect(wrong).warnings
    assert not inspect(ib.Dataset(right.inks)).warnings


def test_odd_symbols_the_right_way_up_get_no_warning(corpora):
    for name in ("val/gresai29.dat", "imp/imp0/imp104.dat"):
        data = ib.read(corpora / "formats/unipen/train_r01_v07/data/1d" / name)
        assert not inspect(data).warnings, name


def test_strangeness_by_hand():
    # The third neighbours of 0, 1, 2, 3 and 13 are 3, 2, 2, 3 and 12 away: the median is 3.
    vectors = np.array([0, 1, 2, 3, 13, 99, 99.0])[:, None] * np.ones(32)
    scores = strangeness(vectors, [*"aaaaab", None])
    assert np.allclose(scores, [1, 2 / 3, 2 / 3, 1, 4, 0, 0])


def test_the_map_is_the_first_two_principal_components(toy):
    vectors = shape_vectors(toy.inks)
    assert np.allclose(np.abs(shape_map(vectors)), np.abs(PCA(2).fit_transform(vectors)))


def test_small_and_odd_corpora_get_a_report(model):
    odd = [[[(0, 0)]], [[(-1e300, 0), (1e300, 1e300)]], [[(0, 0), (1e-300, 0)]]]
    assert "0 samples" in inspect(ib.Dataset([]), model=model).report()
    assert "\x1b" not in inspect(ib.Dataset(odd * 2, ["\x1b[2J"] * 6), model=model).report()
    with pytest.raises(ib.InkError, match="expected a Dataset"):
        inspect("train.zip")
