import math

import numpy as np
import pytest

import inkbench as ib
from support.shapes import SHAPES


def distance(query, template, **options):
    model = ib.make("elastic", pipeline=[], **options).fit([template], ["t"])
    match = model.explain(query).evidence
    assert -model.class_scores([query])[0, 0] == pytest.approx(match.distance)
    return match.distance


def test_xies_cost_is_squared_distance_plus_angle_over_the_models_length():
    # The ends pair up, at squared distances 0 and 8, each with a quarter turn between them.
    found = distance(
        [[(0, 0), (2, 0)]], [[(0, 0), (0, 1), (0, 2)]], preset="xie", direction_weight=2
    )
    assert found == pytest.approx((8 + 2 * 2 * math.pi / 2) / 3)


def test_xies_angles_wrap_around():
    query, template = [[(0, 0), (-10, 1)]], [[(0, 0), (-10, -1)]]
    found = distance(query, template, preset="xie", direction_weight=1)
    assert found == pytest.approx((4 + 2 * 2 * math.atan(0.1)) / 2)


def test_macleans_cost_is_height_and_degrees_averaged_over_strokes():
    query = [[(0, 0), (0, 10)], [(0, 5), (4, 5)]]
    template = [[(7, 0), (7, 10)], [(0, 5), (1, 6)]]
    # x plays no part. The second stroke is 45 degrees off twice, and a tenth of the height once.
    assert distance(query, template, preset="maclean") == pytest.approx(
        (0 + (45 + 45 + 36) / 2) / 2
    )


def test_maclean_compares_only_equal_stroke_counts(toy):
    model = ib.make("elastic", preset="maclean").fit(toy.inks, toy.labels)
    ranked = model.recognize(SHAPES["+"], top=3)
    assert [c.label for c in ranked[:2]] == ["+", "="]
    assert ranked[2].probability < 1e-9


def test_macleans_weights_favour_the_points_that_tell_classes_apart():
    stem = [(0, y) for y in range(4)]
    left, right = [[*stem, (-1, 4), (-2, 5)]], [[*stem, (1, 4), (2, 5)]]
    model = ib.make("elastic", preset="maclean-weighted", pipeline=[])
    weights = model.fit([left, left, right, right], list("llrr")).runs_.weights.reshape(4, 6)
    np.testing.assert_allclose(weights.sum(axis=1), 1)
    assert (weights[:, -1] > 10 * weights[:, 0]).all()


def test_the_drawn_path_is_the_cheapest_and_its_costs_are_the_distance(toy):
    model = ib.make("elastic", softness=0).fit(toy.inks[7:], toy.labels[7:])
    explanation = model.explain(toy.inks[0], "7")
    match = explanation.evidence
    along = match.costs[tuple(match.path.T)].sum()
    assert along == pytest.approx(match.table[-1, -1])
    assert along / 32 == pytest.approx(-explanation.score, rel=1e-5)


def test_averaged_templates_each_stand_for_several_samples(toy):
    model = ib.make("elastic", templates=20).fit(toy.inks, toy.labels)
    assert len(model.template_classes_) <= 21
    assert model.template_weights_.min() >= 3
    assert model.score(toy.inks, toy.labels) == 1


def test_the_bundled_templates_hold_nobodys_ink():
    model = ib.load("math/elastic")
    assert model.template_weights_.min() >= 3
    assert len(model.classes_) == len(set(model.template_classes_)) == len(ib.load("math").classes_)


def test_the_bundled_templates_read_crohme_2014(crohme):
    data = crohme("test2014")
    assert ib.load("math/elastic").score(data.inks, data.labels) >= 0.865
