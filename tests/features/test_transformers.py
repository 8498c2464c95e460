import numpy as np
import pytest
from sklearn.base import clone
from sklearn.neighbors import KNeighborsClassifier
from sklearn.pipeline import make_pipeline, make_union
from sklearn.preprocessing import StandardScaler

import inkbench as ib
from inkbench.features import (
    COMPASS,
    DENSITIES,
    QUADRANTS,
    RATIOS,
    GlobalFeatures,
    HenningFeatures,
    PointFeatures,
    XieFeatures,
)
from support.shapes import AWKWARD, SHAPES, arc, line

ALL = [XieFeatures(), XieFeatures.preset(), HenningFeatures(), PointFeatures(), GlobalFeatures()]
B = [line((0, 0), (0, 2), count=40), arc(0.4, 1.6, 0.4, 0.4, 180, -180, 50)]
P = [stroke * (1, -1) for stroke in B]


def values(transformer, strokes):
    return {name: found.value for name, found in transformer.locate(strokes).items()}


def test_xie_features_of_a_seven():
    seven = values(XieFeatures(), [line((0, 0), (1, 0), (0.2, 1.2))])
    ways = ("initial", "end", "initial_to_end")
    assert [COMPASS[int(seven[f"{way}_direction"])] for way in ways] == ["E", "NE", "S"]
    assert [QUADRANTS[int(seven[f"{end}_quadrant"])] for end in ways[:2]] == ["NW", "SW"]
    assert [seven[name] for name in ("cusps", "loops", "intersections", "strokes")] == [1, 0, 0, 1]
    # The bar and 40 % of the diagonal, of the whole length.
    assert seven["upper_share"] == pytest.approx((1 + 0.4 * 1.442) / 2.442, abs=0.02)


def test_density_and_width_to_height():
    def name_of(feature, names, strokes):
        return names[int(values(XieFeatures(), strokes)[feature])]

    assert [name_of("density", DENSITIES, ink) for ink in (SHAPES["0"], P, B)] == ["o", "p", "b"]
    bars = [[[(0, 0), end]] for end in ((1, 3), (3, 1), (1, 1))]
    assert [name_of("width_to_height", RATIOS, bar) for bar in bars] == list(RATIOS)


def test_features_are_located_on_the_ink():
    plus = [line((0, 4), (10, 4)), line((3, 0), (3, 10))]
    np.testing.assert_allclose(
        XieFeatures(pipeline=[]).locate(plus)["intersections"].places, [(3, 4)]
    )
    cuts = HenningFeatures(pipeline=[]).locate([[(0, 0), (2, 4), (4, 0)]])["centre_line_crossings"]
    assert (cuts.value, cuts.places.tolist()) == (2, [[1, 2], [3, 2]])


def test_henning_features():
    b, p, zero = (values(HenningFeatures(), ink) for ink in (B, P, [arc(0, 0, 1, 1, 90, 450, 90)]))
    assert [(f["ascender"], f["descender"]) for f in (b, p, zero)] == [(1, 0), (0, 1), (0, 0)]
    assert zero["length"] == pytest.approx(np.pi, rel=0.02)


def test_point_features_by_hand():
    # Right for two steps and down for two, at a step every 100 ms.
    corner = [[(0, 0, 0), (1, 0, 100), (2, 0, 200), (2, 1, 300), (2, 2, 400)]]
    chosen = ["coordinates", "speed", "direction", "curvature", "writing_angle", "bitmap"]
    found = values(PointFeatures(chosen, points=5, pipeline=[]), corner)
    at_corner = {name[:-2]: value for name, value in found.items() if name.endswith("_2")}
    filled = {name for name in list(at_corner) if "bitmap" in name and at_corner.pop(name)}
    assert filled == {"bitmap_w", "bitmap_centre", "bitmap_s"}
    assert at_corner == pytest.approx(
        {"x": 2, "y": 0, "speed": 5, "direction_cos": 0.5**0.5, "direction_sin": 0.5**0.5}
        | {"curvature_cos": 0, "curvature_sin": 1, "writing_angle": 90}
    )


def test_the_hat_is_the_late_stroke_above_and_the_pen_is_up_between():
    stem, bar = line((0, 0.3), (0, 1)), line((-0.2, 0), (0.2, 0))
    pen, hat = PointFeatures(["pen", "hat"]).transform([[stem, bar]]).reshape(-1, 2).T
    assert (pen[0], pen[10], pen[-1]) == (1, 0, 1)
    assert hat.tolist() == (pen * (np.arange(20) > 10)).tolist()
    assert not PointFeatures("hat").transform([[bar, stem], SHAPES["+"]]).any()


def test_global_features_by_hand():
    strokes = [[(0, 0), (0, 4.5), (0, 9), (4.5, 9), (9, 9), (9, 4.5), (9, 0)], [(4, 4), (5, 4)]]
    found = values(GlobalFeatures(strokes=3, sequence=9, pipeline=[]), strokes)
    assert [found[f"zone{k}"] for k in range(1, 10)] == [0, 3, 6, 7, 8, 5, 2, 4, -1]
    assert [found[f"direction{k}"] for k in range(1, 6)] == [6, 0, 2, 0, -1]
    assert [found[f"stroke{k}_length"] for k in (1, 2, 3)] == [27, 1, 0]
    assert (found["stroke1_recurvature"], found["stroke2_centre_x"], found["strokes"]) == (
        1,
        4.5,
        2,
    )


@pytest.mark.parametrize("transformer", ALL, ids=repr)
def test_a_batch_gives_each_ink_its_own_named_finite_values(transformer, toy):
    inks = [*toy.inks[:7], *AWKWARD.values()]
    table, names = clone(transformer).fit_transform(inks), transformer.get_feature_names_out()
    assert np.isfinite(table).all()
    for ink, row in zip(inks, table, strict=True):
        assert values(transformer, ink) == pytest.approx(dict(zip(names, row, strict=True)))
    assert transformer.transform([]).shape == (0, len(names))


def test_they_fit_before_a_scikit_learn_classifier(toy):
    features = make_union(XieFeatures(), HenningFeatures(), GlobalFeatures(sequence=0))
    model = make_pipeline(features, StandardScaler(), KNeighborsClassifier(1))
    assert model.fit(toy.inks[:56], toy.labels[:56]).score(toy.inks[56:], toy.labels[56:]) > 0.9
    assert "loops" in XieFeatures().set_output(transform="pandas").transform(toy.inks[:2]).columns


def test_only_speed_needs_times_and_bad_options_are_named():
    for cause, transformer in {
        "has no times": PointFeatures(["speed"]),
        "a feature must be one of": PointFeatures(["colour"]),
        "one or more": PointFeatures([]),
        "LoopThresholds": XieFeatures(loops=3),
        "overhang": HenningFeatures(overhang=2),
        "sequence": GlobalFeatures(sequence=-1),
    }.items():
        with pytest.raises(ib.InkError, match=cause):
            transformer.transform([SHAPES["7"]])
