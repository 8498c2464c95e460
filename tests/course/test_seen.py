"""Each fold "What you should have seen" of lessons 1 to 15 is true. A test is named for its lesson.

Where the reader draws, a few generated inks stand in.
"""

from functools import cache

import numpy as np
import pytest

import inkbench as ib
from inkbench import combine
from inkbench.corpora import shape_vectors, strangeness
from inkbench.decompose import curvature_elements, equal_length_elements
from inkbench.evaluate import cross_validate, unknown_writer
from inkbench.exercises.tasks import hmm as tables
from inkbench.exercises.tasks import shapes, vq
from inkbench.features import XieFeatures, find_intersections, find_loops
from inkbench.formula import load_context
from inkbench.matching import FeatureRules, dtw, warp
from inkbench.preprocess import Resample
from inkbench.vq.by_hand import moments
from support.course import LESSONS, sources

TURN = np.linspace(0, 2 * np.pi, 81)
ZERO = np.column_stack([-0.6 * np.sin(TURN), -np.cos(TURN)])
EIGHT = np.column_stack([-0.5 * np.sin(2 * TURN), -np.cos(TURN)])


def drawn(label, count=3):
    return ib.practice_ink([label], each=count).inks


def backwards(ink):
    return ib.Ink([stroke[::-1] for stroke in ink.strokes[::-1]])


@cache
def trained(name, labels, each, **options):
    data = ib.practice_ink(labels.split(), each=each)
    return ib.make(name, **options).fit(data.inks, data.labels)


def stream(ink, label):
    return ib.load("math/hmm").explain(ink, label).evidence.streams["path"]


def by_quarter(values):
    return np.reshape(values, (4, -1)).sum(axis=1)


@pytest.mark.parametrize("lesson", LESSONS[:15], ids=lambda path: path.stem)
def test_every_fold_has_its_test(lesson):
    folds = "".join(sources(lesson, "markdown")).count("What you should have seen")
    assert folds == sum(name.startswith(f"test_{lesson.name[:2]}_") for name in globals())


def test_01_a_backwards_9_is_lost_and_a_backwards_2_is_not():
    model = ib.load("math/elastic")
    for ink in drawn("9"):
        assert model.explain(ink, "9").rank == 1 < model.explain(backwards(ink), "9").rank
    assert all(model.explain(backwards(ink), "2").rank <= 3 for ink in drawn("2"))


def test_02_few_points_will_do_but_size_must_be_normalized():
    model = ib.load("math/elastic")

    def ranks(label, **changes):
        return [model.with_stages(**changes).explain(ink, label).rank for ink in drawn(label)]

    assert max(ranks(r"\alpha", resample__points=8)) <= 3
    assert min(ranks(r"\alpha", resample__points=4)) <= 3
    assert min(ranks(r"\alpha", resample__points=3)) > 3
    assert min(ranks("2", size__enabled=False)) > 1


def test_03_the_totals_under_each_choice():
    costs = np.subtract.outer([0, 3, 3, 5], [0, 1, 3, 4]) ** 2
    assert (warp(costs).total, dtw(costs).total, dtw(costs, band=0).total) == (1, 2, 5)
    assert [0, 1] in dtw(costs).path.tolist()


def test_03_a_6_pays_for_being_a_0_at_its_end_and_a_good_match_at_point_0():
    model = ib.load("math/elastic")
    as_zero = [model.explain(ink, "0").evidence.path_costs for ink in drawn("6")]
    assert by_quarter(np.mean(as_zero, axis=0)).argmax() == 3
    good = [model.explain(ink).evidence.path_costs for ink in ib.practice_ink(each=1).inks]
    costs = np.mean(good, axis=0)
    assert costs[0] > costs[-1] > 2 * np.median(costs)


def test_04_the_spelling_of_a_3():
    clean = ib.load("math/hmm").pipeline_
    for ink in drawn("3"):
        assert (equal_length_elements(ink, segments=2).elements % 3 == 2).all()
        assert equal_length_elements(ink, segments=1).elements.tolist() == [20]
        assert len(curvature_elements(clean(ink)).elements) > 1
    assert equal_length_elements([[(0, 0), (1, 2), (0, 4)]], segments=1).elements.tolist() == [20]
    assert len(curvature_elements(clean([[(0, 0), (0, 9)]])).elements) == 1


def test_04_another_order_is_another_allomorph():
    strokes = [(2, 0), (0, 4), (5, 4)], [(3, 1), (3, 7)]
    usual, other = stream(strokes, "4"), stream(strokes[::-1], "4")
    assert usual.shares[usual.winner] > other.shares[other.winner]


def test_05_the_8_changes_sides():
    vectors = np.array([[1.0], [2], [3], [4], [8], [24]])
    steps = list(moments(vectors, 2, vq.nearest.reference, vq.centroids.reference))
    assigned = [step for step in steps if step.action == "assign"]
    assert [step.cells[4] for step in assigned] == [0, 1, 1]
    assert [step.codes.ravel().tolist() for step in assigned[1:]] == [[16, 2.5], [24, 3.6]]
    assert (np.diff([np.square(vectors - s.codes[s.cells]).mean() for s in assigned]) < 0).all()


def test_05_the_two_visits_to_a_crossing_get_different_codes():
    reading = ib.load("math/hmm").read([EIGHT])
    places = reading.ink.points
    apart = np.hypot(*(places - places.mean(axis=0)).T)
    assert reading.codes[apart[:16].argmin()] != reading.codes[16 + apart[16:].argmin()]
    settled = {len(step): step.distortion for step in reading.codebook.steps}
    assert (np.diff(list(settled.values())) < 0).all()


def test_06_the_three_passes_meet_the_three_paths():
    start, a, b = map(np.array, ([1, 0], [[0.5, 0.5], [0, 1]], [[0.9, 0.1], [0.2, 0.8]]))
    alpha = tables.forward.reference(start, a, b, [0, 0, 1])
    beta = tables.backward.reference(a, b, [0, 0, 1])
    delta, path = tables.viterbi.reference(start, a, b, [0, 0, 1])
    found = alpha[-1].sum(), start * b[:, 0] @ beta[0], delta[-1].max(), alpha[1, 1], beta[1, 1]
    assert found == pytest.approx((0.25425, 0.25425, 0.162, 0.09, 0.8))
    assert path.tolist() == [0, 0, 1]


def test_06_chains_losses_and_the_spike_at_frame_0():
    assert stream([EIGHT], "8").winner != stream([EIGHT[::-1]], "8").winner
    losses = [stream(ink, "6").frame_scores - stream(ink, "0").frame_scores for ink in drawn("6")]
    assert by_quarter(np.mean(losses, axis=0)).argmax() == 3
    own = [stream(s.ink, s.label).frame_scores for s in ib.practice_ink(each=1)]
    assert np.mean(own, axis=0).argmin() == 0


def test_06_from_a_uniform_start_the_path_rushes_and_the_likelihood_climbs():
    model = trained("hmm", "2 3 6", 24, codes=64)
    replay, reading = model.replay("2", start="uniform"), model.read(drawn("2")[0])
    first, last = (replay.align(reading, at).best.states for at in (0, len(replay.curve) - 1))
    assert (first == 11).sum() > max(24, (last == 11).sum())
    assert (np.diff(replay.curve) > -1e-6).all()
    assert replay.curve[0] < model.replay("2", start="counts").curve[0] - 10


def test_07_only_the_on_line_stream_minds_a_backwards_plus():
    model = trained("semicontinuous-hmm", "+ 2 7", 12, codes=24)
    plus = [[(0, 5), (10, 5)], [(5, 0), (5, 10)]]
    turned = [stroke[::-1] for stroke in plus]
    one, other = (model.explain(ink, "+").evidence.streams for ink in (plus, turned))
    falls = {name: one[name].log_likelihood - other[name].log_likelihood for name in one}
    assert falls["online"] > 5 * max(abs(falls["columns"]), abs(falls["rows"]), 1)
    columns = one["columns"]
    x = columns.ink.points[:, 0]
    assert len(set(columns.frame_of_points[np.isclose(x, np.median(x))])) in (1, 2)


def test_08_a_mislabelled_sample_is_strange_and_direction_parts_the_crosses():
    twos = [*drawn("2", 24), drawn(r"\alpha")[0]]
    assert 24 in np.argsort(-strangeness(shape_vectors(twos), ["2"] * 25))[:3]
    first, *others = drawn("x", 24)
    own, turned, *rest = shape_vectors([first, backwards(first), *others])
    assert np.linalg.norm(own - turned) > 2 * np.linalg.norm(own - np.array(rest), axis=1).min()


def test_08_a_real_hand_is_strange_among_generated_ones(crohme):
    generated, real = drawn("2", 24), crohme("test2013").filter("2").inks[:30]
    scores = [strangeness(shape_vectors([ink, *generated]), ["2"] * 25)[0] for ink in real]
    assert np.mean(np.array(scores) > 1) > 0.5


def test_09_an_open_0_a_narrow_v_and_the_middle_of_a_3():
    zero, v = (XieFeatures().locate([s]).ink for s in (ZERO[2:-2], [(0, 0), (0.15, 1), (0.3, 0)]))
    assert "loop" in {pair.verdict for pair in find_loops(zero)}
    assert not len(find_intersections(zero))
    assert {pair.verdict for pair in find_loops(v)} == {"v"}
    for ink in drawn("3"):
        angles = shapes.angles.reference(Resample("path", 32)(ink).points, 2)
        assert 7 <= angles.argmin() <= 20
    assert 0 in [XieFeatures().locate(ink)["cusps"].value for ink in drawn("3", 6)]


def test_10_components_bring_any_class_nearer():
    model, ink = trained("subspace", "3 8", 4), drawn("3", 6)[5]
    three, eight = (model.explain(ink, label).evidence.residuals for label in "38")
    assert (np.diff(three) <= 0).all() and (np.diff(eight) <= 0).all()
    assert three[-1] < eight[-1]


def test_10_only_matchers_of_order_mind_where_a_0_begins():
    for name, minds in {"elastic": True, "greedy": True, "direction-element": False}.items():
        model = trained(name, "0 8", 4)
        top, bottom = (model.explain([ring], "0").evidence.distance for ring in (ZERO, -ZERO))
        assert bottom > 3 * top if minds else bottom < 1.3 * top


def test_11_the_stroke_count_removes_the_plain_zs():
    train, z = ib.practice_ink(each=8), [(0, 0), (4, 0), (0, 4), (4, 4)]
    model = ib.make("elastic", pruning="xie").fit(train.inks, train.labels)
    plain, barred = model.funnel([z]), model.funnel([z, [(1, 2), (3, 2)]])
    assert 0.15 < len(plain.survivors) / len(train) < 0.35
    assert max(barred.cuts, key=lambda cut: cut.removed).rule == "stroke count"
    assert {len(ink.strokes) for ink in train[barred.survivors].filter("z").inks} == {2}
    loose = model.with_pruning(FeatureRules(strokes=1)).funnel([z, [(1, 2), (3, 2)]])
    assert 1 in {len(ink.strokes) for ink in train[loose.survivors].filter("z").inks}
    assert len(loose.survivors) > 1.5 * len(barred.survivors)


def test_12_the_way_back_up_speaks_for_an_8():
    model = ib.load("math/tdnn")
    for ink in drawn("3"):
        three = ink.strokes[0]
        way = np.linspace(0, 1, 20)[:, None]
        bulge = np.sin(2 * np.pi * way) * (-np.ptp(three[:, 0]) / 3, 0)
        closed = np.vstack([three, three[-1] + way * (three[0] - three[-1]) + bulge])
        before, after = model.explain(ink, "8"), model.explain([closed], "8")
        assert after.probability > before.probability
        assert by_quarter(after.evidence.point_scores[-32:])[3] > 0


def test_13_each_rule_has_its_own_master():
    members = ib.load("math").members().values()
    inks = [*drawn("9"), *drawn("g")]
    opinions = np.array([member.predict_proba(inks) for member in members])
    assert len(opinions) == 5 and np.ptp(opinions.argmax(axis=2), axis=0).any()
    for at in range(len(inks)):
        own = opinions[:, at]
        totals = {
            r: combine.rule_shares(own[:, None], r).sum(axis=0)[0] for r in ("vote", "max", "min")
        }
        assert totals["vote"].max() == np.bincount(own.argmax(axis=1)).max()
        assert totals["max"].argmax() == own[own.max(axis=1).argmax()].argmax()
        assert totals["min"].argmax() == own.min(axis=0).argmax()


def test_14_size_alone_parts_c_from_capital_c():
    classes, undecided = ["2", "+", "c", "=", "5", "C"], np.eye(5, 6)
    undecided[2, [2, 5]] = 0.5

    def answer(context, height):
        boxes = [(0, 0, 0.6, 1), (1, 0.3, 1.6, 0.9), (2, 1 - height, 2 + 0.7 * height, 1)]
        boxes += [(3.2, 0.45, 3.8, 0.75), (4.2, 0, 4.8, 1)]
        return context.votes(undecided, classes, boxes).labels[2]

    context, blind = load_context(), load_context().with_options(layout_weight=0)
    assert (answer(context, 0.5), answer(context, 1.2)) == ("c", "C")
    assert answer(blind, 0.5) == answer(blind, 1.2)


def test_15_more_are_fixed_than_broken_and_the_broken_are_look_alikes():
    data = ib.practice_ink([*"0o6b9qg2zx", r"\times", r"\alpha", "a"])
    folds = unknown_writer(data, 4)
    coarse, fine = (cross_validate(ib.make("elastic", points=n), data, folds) for n in (4, 32))
    broken = np.array(fine.labels)[coarse.right & ~fine.right]
    assert 1.5 < (fine.right & ~coarse.right).sum() / len(broken) < 2.5
    assert np.isin(broken, ["0", "o", "x", r"\times"]).mean() > 0.4
