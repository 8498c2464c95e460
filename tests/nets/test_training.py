import numpy as np
import pytest
from threadpoolctl import threadpool_info, threadpool_limits

import inkbench as ib
from inkbench.nets import watch_training
from inkbench.nets.training import hold_out, log_prior
from support.shapes import SPIRAL, written

SMALL = {"layers": (32,), "epochs": 8, "learning_rate": 0.01}


def mlp(**options):
    return ib.make("mlp", **(SMALL | options))


@pytest.fixture(scope="module")
def net(toy):
    return mlp().fit(toy.inks, toy.labels)


@pytest.mark.parametrize("activation", ["relu", "sigmoid", "tanh"])
@pytest.mark.parametrize("optimizer", ["adam", "sgd"])
def test_each_activation_and_optimizer_learns(toy, activation, optimizer):
    model = mlp(activation=activation, optimizer=optimizer, learning_rate=0.03)
    assert model.fit(toy.inks, toy.labels).score(toy.inks, toy.labels) > 0.9


def test_the_rate_decays_by_its_factor_each_epoch(toy):
    model = mlp(epochs=3, learning_rate_decay=0.5).fit(toy.inks, toy.labels)
    assert [epoch.learning_rate for epoch in model.history_] == [0.01, 0.005, 0.0025]


def test_early_stopping_keeps_the_best_epoch(toy):
    labels = np.random.default_rng(0).permutation(toy.labels)  # Nothing to learn but by heart.
    model = mlp(epochs=60, patience=3, validation=0.3, distortion=0, learning_rate_decay=1.0)
    losses = [epoch.held_out_loss for epoch in model.fit(toy.inks, labels).history_]
    assert len(losses) == np.argmin(losses) + 4 < 60
    targets = np.searchsorted(model.classes_, labels)
    held = hold_out(targets, 0.3, seed=0)[1]
    chances = model.predict_proba(toy[held].inks)[np.arange(len(held)), targets[held]]
    assert -np.log(chances).mean() == pytest.approx(min(losses), rel=1e-4)


def test_an_interrupt_is_raised_and_the_best_weights_so_far_stay(toy):
    def interrupt(history):
        if len(history) == 4:
            raise KeyboardInterrupt

    interrupted, stopped = mlp(), mlp()
    with watch_training(interrupt), pytest.raises(KeyboardInterrupt):
        interrupted.fit(toy.inks, toy.labels)
    with watch_training(lambda history: len(history) == 4):
        stopped.fit(toy.inks, toy.labels)
    assert len(interrupted.history_) == 4
    np.testing.assert_array_equal(*(m.class_scores(toy.inks) for m in (interrupted, stopped)))
    assert interrupted.score(toy.inks, toy.labels) > 0.9


def test_the_seed_fixes_the_model_whatever_blas_threads_there_are(toy):
    def scores(seed, threads):
        with threadpool_limits(threads):
            before = threadpool_info()
            model = ib.make("tdnn", epochs=1, seed=seed).fit(toy.inks, toy.labels)
            assert threadpool_info() == before
            return model.class_scores(toy.inks)

    np.testing.assert_array_equal(scores(1, 1), scores(1, 2))
    assert not np.allclose(scores(1, 1), scores(2, 1))


@pytest.mark.parametrize("balance", [0, 1])
@pytest.mark.parametrize(("prior", "expected"), [(1, 0.9), (0, 0.5)])
def test_prior_sets_the_odds_of_two_classes_that_look_the_same(toy, balance, prior, expected):
    model = mlp(balance=balance, prior=prior, smoothing=0, dropout=0, distortion=0, validation=0)
    model.set_params(activation="tanh", layers=(4,), epochs=30, batch_size=100, learning_rate=0.02)
    model.fit(toy.inks[:1] * 100, ["a"] * 90 + ["b"] * 10)
    assert model.predict_proba(toy.inks[:1])[0, 0] == pytest.approx(expected, abs=0.06)


def test_refining_adds_a_class_and_leaves_copies_alone(net, toy):
    rng, before = np.random.default_rng(0), net.class_scores(toy.inks)
    spirals = [written(SPIRAL, rng) for _ in range(9)]
    refined = net.copy().refine(toy.inks + spirals[1:], toy.labels + ["@"] * 8, epochs=6)
    assert refined.predict(spirals[:1]) == ["@"]
    assert refined.score(toy.inks, toy.labels) > 0.95
    np.testing.assert_array_equal(net.class_scores(toy.inks), before)
    with pytest.raises(ib.InkError, match="training option"):
        net.copy().refine(toy.inks, toy.labels, layers=(3,))


def test_a_correction_takes_at_once_and_the_last_one_counts(net, toy):
    model = net.copy()
    for label in ("7", "new", "=", toy.labels[0]):
        explanation = model.teach(toy.inks[:1], [label]).explain(toy.inks[0])
        assert explanation.label == label
        assert explanation.evidence.total == pytest.approx(explanation.score, abs=1e-3)
    assert model.score(toy.inks, toy.labels) > 0.9


def test_a_linear_network_is_explained_with_nothing_left_over(toy):
    evidence = mlp(layers=()).fit(toy.inks, toy.labels).explain(toy.inks[6]).evidence
    assert evidence.other_scores["between the steps"] == pytest.approx(0, abs=1e-3)


def test_the_stroke_that_tells_two_classes_apart_gets_the_credit(toy):
    plus = toy.filter("+").inks
    minus = [ib.Ink(ink.strokes[:1]) for ink in plus]
    model = mlp(points=0, epochs=20).fit(plus + minus, ["+"] * 12 + ["-"] * 12)
    evidence, rival = (model.explain(plus[0], label).evidence for label in "+-")
    lead, bar = evidence.point_scores - rival.point_scores, len(evidence.ink.strokes[0])
    assert lead[bar:].sum() > max(lead[:bar].sum(), 0)
    assert abs(evidence.other_scores["between the steps"]) < 0.05 * abs(evidence.point_scores).sum()


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"layers": 5}, "layers"),
        ({"layers": (0,)}, "layers"),
        ({"activation": "swish"}, "activation"),
        ({"dropout": 1}, "dropout"),
        ({"epochs": 0}, "epochs"),
        ({"grid": 1}, "grid"),
        ({"grid": 0, "points": 0}, "nothing to read"),
        ({"learning_rate_decay": "linear"}, "learning_rate_decay"),
        ({"optimizer": "sgd", "learning_rate": 1000}, "diverged"),
    ],
)
def test_bad_options_are_named(toy, options, cause):
    with pytest.raises(ib.InkError, match=cause):
        mlp(**options).fit(toy.inks, toy.labels)


def test_the_prior_mixes_the_frequencies_with_equal_ones():
    assert np.exp(np.diff(log_prior(np.array([10, 90]), 0.5))) == pytest.approx(70 / 30)


def test_teaching_in_two_lessons_gives_the_span_of_one(net):
    rng, memory = np.random.default_rng(0), net.memory_
    # Three directions in all, so that no lesson has to drop any.
    variants = rng.normal(size=(5, 4, 3)) @ rng.normal(size=(3, memory.landmarks.shape[1]))
    targets, places = np.zeros(5, int), np.vstack(variants)
    span = memory.with_samples(variants[:2], targets[:2]).with_samples(variants[2:], targets[2:])
    span = span.spans[0]
    np.testing.assert_allclose(span.T @ span, places.T @ places / len(places), atol=1e-9)
