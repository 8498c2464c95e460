import numpy as np
import pytest

import inkbench as ib
from inkbench import combine
from inkbench.combine import Ensemble, Rejection
from inkbench.dataset import Place
from support.shapes import SHAPES, SPIRAL, toy_samples, written


class Reader(ib.Recognizer):
    """Reads its probabilities from the x of the ink's points."""

    defaults = {"pipeline": ()}  # noqa: RUF012

    def _fit(self, inks, targets):
        pass

    def _scores(self, inks):
        return np.log(inks.points[:, 0].reshape(len(inks), -1))


def saying(*rows):
    return [ib.Ink([[(p, 0) for p in row]]) for row in rows]


READER = Reader().fit(saying([1], [1]), ["a", "b"])


def test_calibration_error_by_hand():
    inks = saying(*[(0.95, 0.05)] * 4, (0.35, 0.65))
    result = combine.calibration(READER, inks, ["a", "a", "a", "never seen", "b"], bins=10)
    assert result.error == pytest.approx(0.8 * 0.2 + 0.2 * 0.35)
    assert result.counts.tolist() == [0] * 6 + [1, 0, 0, 4]


def test_calibrating_finds_the_temperature_that_made_the_labels():
    rng = np.random.default_rng(0)
    logits = rng.normal(0, 4, 3000)
    labels = np.where(rng.random(3000) < 1 / (1 + np.exp(-logits / 3)), "a", "b")
    inks = saying(*np.column_stack([np.exp(logits), np.ones(3000)]))
    calibrated = combine.calibrate(READER, inks, labels)
    assert calibrated.temperature_ == pytest.approx(3, rel=0.1)
    assert READER.temperature_ == 1
    errors = [combine.calibration(model, inks, labels).error for model in (calibrated, READER)]
    assert errors[0] < 0.03 < errors[1]


def test_a_few_right_answers_do_not_make_a_model_certain():
    inks = saying(*[(0.6, 0.4)] * 8)
    assert combine.calibrate(READER, inks, ["a"] * 8).recognize(inks[0])[0].probability < 0.91


def test_winklers_reliability_is_a_mean_over_classes():
    inks = saying((0.9, 0.1), (0.7, 0.3), (0.4, 0.6), (0.8, 0.2))
    result = combine.reliability(READER, inks, ["a", "a", "b", "b"])
    assert result == pytest.approx((0.6, 0.7, 0.2))


def test_threshold_and_margin():
    inks = saying((0.9, 0.1), (0.3, 0.7), (0.55, 0.45))
    for rejection, passes in [
        (Rejection(), [True, True, True]),
        (Rejection(threshold=0.8), [True, False, False]),
        (Rejection(margin=0.2), [True, True, False]),
    ]:
        assert rejection.accepts(READER, inks).tolist() == passes
        assert [rejection.reason(READER.explain(ink)) is None for ink in inks] == passes


def test_the_best_rejection_rate_agrees_with_brute_force():
    symbols, junk = np.random.default_rng(0).integers(0, 9, (2, 50)) + np.array([[3], [0]])
    rates = [((symbols >= t).mean() + (junk < t).mean()) / 2 for t in range(13)]
    assert combine.rejection_rate(symbols, junk).j == pytest.approx(max(rates))
    assert combine.rejection_rate(symbols, junk, threshold=2).j == pytest.approx(rates[2])


def test_parts_and_neighbours_are_cut_from_expressions():
    places = [Place("f", e, i, ()) for e, i in [("one", 1), ("one", 0), ("two", 2), ("one", 3)]]
    data = ib.Dataset([SHAPES[s] for s in ("\\pi", "7", "=", "0")], places=places)
    parts = combine.parts_of_symbols(data)
    assert [len(ink.strokes) for ink in parts.inks] == [1, 1, 1, 2, 2, 1, 1]
    assert combine.merged_neighbours(data).inks == [ib.Ink(SHAPES["7"] + SHAPES["\\pi"])]


def test_a_junk_class_rejects_scribbles_until_one_is_taught(toy, tmp_path):
    data = combine.with_junk(toy, share=1.0)
    assert data.generated
    junk = ib.make("mlp", layers=(64,), epochs=15).fit(data.inks, data.labels)
    plain = Ensemble.of_trained([ib.make("elastic").fit(toy.inks, toy.labels)])
    ib.save(plain.with_rejection(Rejection(junk=junk)), tmp_path / "model")
    model = ib.load(tmp_path / "model")
    assert model.rejection_.accepts(model, toy_samples(each=3, seed=1)[0]).all()
    assert model.rejection_.accepts(model, combine.scribbles(40, seed=9).inks).mean() < 0.2

    rng = np.random.default_rng(0)
    spirals = [written(SPIRAL, rng) for _ in range(4)]
    taught = model.copy().teach(spirals[:3], ["@"] * 3)
    assert taught.rejects(taught.explain(spirals[3])) is None
    assert "no symbol" in model.rejects(model.explain(spirals[3]))


def test_bad_input_is_named():
    for cause, attempt in {
        "threshold": lambda: Rejection(threshold=2),
        "with_junk": lambda: Rejection(junk=READER),
        "both": lambda: combine.rejection_rate([], [1]),
        "Dataset": lambda: combine.parts_of_symbols([SHAPES["+"]]),
        "none of these": lambda: combine.calibrate(READER, saying((1, 1)), ["c"]),
    }.items():
        with pytest.raises(ib.InkError, match=cause):
            attempt()
