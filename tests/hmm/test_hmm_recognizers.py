"""What the two HMM recognizers do beyond the contract of every recognizer."""

import threading

import numpy as np
import pytest

import inkbench as ib
from inkbench.batch import InkBatch
from inkbench.decompose.elements import chain_code
from inkbench.decompose.equal_length import equal_pieces
from inkbench.hmm import prerecognize
from inkbench.hmm import stream as streams
from inkbench.hmm.features import Features
from inkbench.hmm.grids import ink_grids
from support.shapes import AWKWARD, SHAPES, line, toy_samples, written

INKS, LABELS, _ = toy_samples()
NEW_INKS, NEW_LABELS, _ = toy_samples(each=3, seed=1)


@pytest.fixture(scope="module")
def discrete():
    return ib.make("hmm", codes=64).fit(INKS, LABELS)


@pytest.fixture(scope="module")
def winkler():
    return ib.make("semicontinuous-hmm", preset="winkler", codes=32).fit(INKS, LABELS)


def backwards(ink):
    return ib.Ink([stroke[::-1] for stroke in ink.strokes[::-1]])


@pytest.mark.parametrize(
    "options",
    [
        {"features": "positional", "states": 3, "start": "uniform"},
        {"features": "chain-code", "states": "decomposition"},
        {"features": "chain-code", "quantize_chain": True, "start": "random"},
        {"features": "joint", "start": "gaussian", "reach": 1},
        {"features": "combined", "pinned": False},
        {"points": 4, "states": 40},
    ],
    ids=str,
)
def test_each_variation_reads_explains_and_writes(options):
    model = ib.make("hmm", codes=32, **options).fit(INKS, LABELS)
    assert model.score(NEW_INKS, NEW_LABELS) >= 0.85
    for ink in (NEW_INKS[0], AWKWARD["dot"]):
        explanation = model.explain(ink, "+")
        assert explanation.evidence.total == pytest.approx(explanation.score, rel=1e-5)
    assert np.ptp(model.write("7").points, axis=0).max() == pytest.approx(1)


def test_combined_is_the_root_of_the_product_of_two_models():
    def scores(features):
        model = ib.make("hmm", features=features, codes=16, priors=False).fit(INKS, LABELS)
        return model.class_scores(NEW_INKS)

    np.testing.assert_allclose(
        scores("combined"), (scores("positional") + scores("chain-code")) / 2
    )


def test_a_direct_chain_code_is_the_elements_own_code():
    model = ib.make("hmm", features="chain-code").fit(INKS, LABELS)
    for ink in [*NEW_INKS, AWKWARD["dot"]]:
        pieces = equal_pieces(model.pipeline_.transform([ink]), 10)
        assert model.read(ink).codes.tolist() == chain_code(*pieces[:2])[0].tolist()


def test_positional_features_by_hand():
    features = Features(kind="positional", frames=5)
    there_and_back = InkBatch.of([[[(0, 0), (1, 0), (2, 0), (2, -1), (1, -1)]]])
    angle, _, dx, dy, pen, rightmost = (features.vectors(there_and_back)[0] / features.weights).T
    np.testing.assert_allclose(np.abs(np.degrees(angle)), [0, 0, 45, 135, 180], atol=1e-4)
    assert (dx.tolist(), dy.tolist()) == ([2, 1, 1, 1, -1], [0, -1, -1, -1, -1])
    assert (pen.tolist(), rightmost.tolist()) == ([1] * 5, [1, 1, 1, 1, 0])


def test_states_can_follow_the_decomposition():
    inks = [SHAPES["+"], SHAPES["3"], [line((0, 0), (0, 1))]]
    model = ib.make("hmm", states="decomposition").fit(inks, ["+", "3", "1"])
    states = {k: model.explain(inks[0], k).evidence.streams["path"].states[0] for k in "+31"}
    assert (states["1"], states["+"]) == (1, 3)
    assert states["3"] > 5


def test_each_allomorph_gets_a_path_between_a_shared_start_and_end():
    zeros = [ink for ink, label in zip(INKS, LABELS, strict=True) if label == "0"]
    model = ib.make("hmm").fit([*INKS, *map(backwards, zeros[:4])], [*LABELS, *"0000"])
    ways = model.allomorphs_of("0")
    assert [(way.count, len(way.examples)) for way in ways] == [(12, 12), (4, 4)]
    assert ways[1].traits == ("drawn the other way",)

    for path, ink in enumerate([NEW_INKS[0], backwards(NEW_INKS[0])]):
        stream = model.explain(ink, "0").evidence.streams["path"]
        assert stream.winner == path
        assert stream.whole.start[[0, 12]].tolist() == [0.75, 0.25]
        assert np.flatnonzero(stream.whole.end).tolist() == [11, 23]
        assert not stream.whole.transitions[:12, 12:].any()
        each = [stream.alignment(k).trellis.log_likelihood for k in (0, 1)]
        assert stream.log_likelihood == pytest.approx(np.logaddexp(*each + np.log(stream.shares)))


def test_priors_can_be_switched_off():
    inks, labels = [INKS[0]] * 4, ["common"] * 3 + ["rare"]
    with_priors, without = (ib.make("hmm", priors=on).fit(inks, labels) for on in (True, False))
    gained = (with_priors.class_scores(inks) - without.class_scores(inks))[0]
    np.testing.assert_allclose(gained, 3 * np.log([0.75, 0.25]))


@pytest.mark.parametrize("name", ["hmm", "semicontinuous-hmm"])
def test_constant_features_and_unseen_codes_give_finite_scores(name):
    model = ib.make(name, smoothing=0).fit([AWKWARD["dot"]] * 2, ["a", "b"])
    np.testing.assert_allclose(model.predict_proba([AWKWARD["5,000 points"]]), [[0.5, 0.5]])


def test_five_thousand_frames_do_not_underflow():
    model = ib.make("hmm", points=5000, codes=16, iterations=1).fit(INKS[:3], LABELS[:3])
    explanation = model.explain(AWKWARD["5,000 points"])
    assert -1e5 < explanation.score < -1000
    assert model.predict(NEW_INKS[:3]).tolist() == NEW_LABELS[:3]


def test_a_long_class_is_trained_where_an_interrupt_can_reach_it(monkeypatch):
    learn, on_main_thread = streams.learn_paths, {}

    def noting(inks, owner, *rest):
        on_main_thread[owner] = threading.current_thread() is threading.main_thread()
        return learn(inks, owner, *rest)

    monkeypatch.setattr(streams, "learn_paths", noting)
    with ib.threads(2):
        model = ib.make("hmm", codes=8, iterations=20_000).fit(INKS[:14], [*"bbbbbbbbbbaacc"])
    assert on_main_thread == {0: False, 1: True, 2: False}
    assert model.streams_["path"].paths.owners[[0, 1, -1]].tolist() == [0, 1, 2]


def test_a_model_reads_what_it_writes(discrete):
    for label in SHAPES:
        inks = [discrete.write(label, seed=seed) for seed in range(3)]
        assert discrete.predict(inks).tolist() == [label] * 3
        assert inks[0] == discrete.write(label) != inks[1]


def test_a_replay_of_kept_samples_is_the_training_that_ran(discrete):
    replay = discrete.replay("3")
    assert replay.exact
    np.testing.assert_allclose(replay.curve, replay.recorded, rtol=1e-6)
    assert not discrete.replay("3", start="uniform").exact
    assert not discrete.replay("3", inks=NEW_INKS).exact


def test_winklers_fusion_and_topology(winkler):
    scores = winkler.stream_scores(NEW_INKS)
    fused = scores["online"] / 2 + scores["columns"] / 4 + scores["rows"] / 4
    np.testing.assert_allclose(winkler.class_scores(NEW_INKS), fused)
    for stream in winkler.explain(NEW_INKS[0], "+").evidence.streams.values():
        route = stream.alignment().best.states
        assert (route[0], route[-1]) == (0, stream.states[0] - 1)
        assert set(np.diff(route)) <= {0, 1, 2}


def test_a_stream_alone_is_the_same_however_it_is_obtained(winkler):
    alone = ib.make("semicontinuous-hmm", preset="winkler", codes=32, streams="rows")
    expected = alone.fit(INKS, LABELS).class_scores(NEW_INKS)
    np.testing.assert_allclose(
        winkler.with_weights({"rows": 0.25}).class_scores(NEW_INKS), expected
    )
    assert alone.explain(NEW_INKS[0]).evidence.total == pytest.approx(expected[0].max())
    with pytest.raises(ib.InkError, match="only off-line"):
        alone.write("3")


def test_the_off_line_streams_ignore_order_and_direction(winkler):
    forwards, turned = map(winkler.stream_scores, (NEW_INKS, list(map(backwards, NEW_INKS))))
    for name in ("columns", "rows"):
        np.testing.assert_allclose(turned[name], forwards[name], rtol=1e-3)
    assert (turned["online"].max(axis=1) < forwards["online"].max(axis=1)).all()


def test_an_off_line_reading_shows_no_move_in_the_air(winkler):
    reading = winkler.read(SHAPES["="], "rows")
    assert reading.ink.hidden == (False, False)
    assert reading.grid[reading.frame_of_points].sum(axis=1).all()
    assert winkler.read(SHAPES["="], "online").ink.hidden == (False, True, False)


def test_a_grid_holds_each_orientation_where_it_was_drawn():
    level, _, upright, _ = np.moveaxis(ink_grids(InkBatch.of([SHAPES["+"]]), 11)[0], 2, 0)
    assert level[5].sum() == pytest.approx(10) == level.sum()
    assert upright[:, 5].sum() == pytest.approx(10) == upright.sum()


def test_the_rules_for_dot_minus_and_fraction_bar():
    inks = [[[(0, 0), (2, 1)]], [[(0, 0), (30, 2)]], [[(0, 0), (99, 2)]], SHAPES["7"]]
    inks += [[[(0, 0), (30, 1), (0, 2)]], [[(0, 0), (30, 0)], [(0, 2), (30, 2)]]]
    inks[3] = [inks[3][0] * 40]
    assert prerecognize(inks, 40) == ["dot", "minus", "fraction bar", None, None, None]
    assert prerecognize([*inks[:3], AWKWARD["dot"]]) == [None, "minus", "minus", "dot"]


def test_a_rule_answers_first_is_explained_and_yields_to_teaching():
    # The samples of the bars are upright, so that only a rule can give these answers.
    upright = written([line((0, 0), (0, 1))], np.random.default_rng(0))
    model = ib.make("semicontinuous-hmm", codes=16, prerecognition=True, symbol_size=100)
    model.fit([*INKS, upright, upright], [*LABELS, "-", "\\frac"])
    short, long = [[(0, 0), (80, 1)]], [[(0, 0), (300, 1)]]
    assert model.predict([short, long]).tolist() == ["-", "\\frac"]
    explanation = model.explain(long)
    assert explanation.candidates[:5] == model.recognize(long)
    assert explanation.evidence.other_scores["pre-recognition"] > 0
    assert explanation.evidence.total == pytest.approx(explanation.score)
    assert model.teach([short], ["\\_"]).predict([short, long]).tolist() == ["\\_", "\\frac"]


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("hmm", {"features": "ink"}),
        ("hmm", {"states": "many"}),
        ("hmm", {"states": 0}),
        ("hmm", {"reach": 3}),
        ("hmm", {"start": "flat"}),
        ("hmm", {"priors": "yes"}),
        ("semicontinuous-hmm", {"streams": []}),
        ("semicontinuous-hmm", {"fusion": (1, 2)}),
        ("semicontinuous-hmm", {"symbol_size": -1}),
    ],
)
def test_a_bad_option_is_named(name, options):
    with pytest.raises(ib.InkError, match=next(iter(options))):
        ib.make(name, **options).fit(INKS[:2], LABELS[:2])


def test_the_bundled_model_is_small_and_holds_no_sample(tmp_path):
    model = ib.load("math/hmm")
    paths = model.streams_["path"].paths
    assert not len(paths.rows)
    assert paths.sizes.min() >= 3
    ib.save(model, tmp_path / "hmm")
    assert (tmp_path / "hmm").stat().st_size < 2.5e6
    assert model.predict([SHAPES["3"], SHAPES["\\pi"]]).tolist() == ["3", "\\pi"]


def test_one_taught_sample_overrules_a_common_class():
    model = ib.load("math/hmm").teach([SHAPES["7"]], ["\\neg"]).teach([SHAPES["3"]], ["z"])
    assert model.predict([SHAPES["7"], SHAPES["3"], SHAPES["+"]]).tolist() == ["\\neg", "z", "+"]


def test_the_bundled_model_on_crohme_2014(crohme):
    data = crohme("test2014")
    assert ib.load("math/hmm").score(data.inks, data.labels) >= 0.86
