"""What every recognizer promises, under its defaults and under each of its presets."""

import json
import zipfile
from concurrent.futures import ThreadPoolExecutor
from functools import cache

import numpy as np
import pytest
from sklearn.base import clone

import inkbench as ib
from inkbench.registry import RECOGNIZERS
from support.shapes import AWKWARD, SPIRAL, toy_samples, written

INKS, LABELS, _ = toy_samples()
NEW_INKS, NEW_LABELS, _ = toy_samples(each=3, seed=1)


def presets_of(name):
    try:
        return [None, *ib.make(name).presets]
    except ib.InkError:  # The tests of that name will fail with this error.
        return [None]


CASES = [(name, preset) for name in RECOGNIZERS for preset in presets_of(name)]


@cache
def trained(name, preset):
    return ib.make(name, preset=preset).fit(INKS, LABELS)


@pytest.fixture(params=CASES, ids=lambda case: f"{case[0]}.{case[1] or 'default'}")
def model(request):
    return trained(*request.param).copy()


def test_it_reads_ink_that_it_has_not_seen(model):
    assert list(model.classes_) == sorted(set(LABELS))
    assert model.score(NEW_INKS, NEW_LABELS) >= (0.9 if model.preset is None else 0.6)


def test_every_way_of_asking_agrees(model):
    probabilities = model.predict_proba(NEW_INKS)
    assert probabilities.min() >= 0
    np.testing.assert_allclose(probabilities.sum(axis=1), 1)
    for ink, row, best in zip(NEW_INKS[:7], probabilities, model.predict(NEW_INKS), strict=False):
        candidates = model.recognize(ink, top=3)
        assert candidates[0].label == best == model.classes_[row.argmax()]
        np.testing.assert_allclose(
            [c.probability for c in candidates], -np.sort(-row)[:3], atol=1e-4
        )
        assert model.explain(ink).candidates[:3] == candidates
    assert model.predict([]).shape == (0,)


def test_the_parts_of_an_explanation_add_up_to_the_score(model):
    for ink in NEW_INKS[2:4]:
        for label, score in zip(model.classes_, model.class_scores([ink])[0], strict=True):
            explanation = model.explain(ink, label)
            evidence = explanation.evidence
            assert (explanation.label, explanation.score) == (label, score)
            assert evidence.total == pytest.approx(score, rel=1e-3, abs=1e-3)
            if evidence.point_scores is not None:
                assert len(evidence.point_scores) == len(evidence.ink.points)


def test_size_and_place_do_not_change_the_answer(model):
    moved = [ink.with_points(ink.points * 4 - 1024) for ink in NEW_INKS]
    assert list(model.predict(moved)) == list(model.predict(NEW_INKS))


def test_awkward_ink_gets_an_answer(model):
    for name, strokes in AWKWARD.items():
        explanation = model.explain(ib.Ink(strokes))
        assert np.isfinite(explanation.evidence.total), name
        assert sum(c.probability for c in explanation.candidates) == pytest.approx(1), name


def test_it_answers_with_every_stage_switched_off(model):
    switches = {
        f"{name}__enabled": False for part in model.parts() for name in part.pipeline_.named_stages
    }
    bare = model.with_stages(**switches)
    for ink in [NEW_INKS[3], *(AWKWARD[name] for name in ("dot", "huge", "far away"))]:
        assert np.isfinite(bare.explain(ink).evidence.total)


def test_it_can_learn_from_awkward_ink_with_one_sample_of_each_class(model):
    fitted = clone(model).fit(list(AWKWARD.values()), list(AWKWARD))
    np.testing.assert_allclose(fitted.predict_proba(NEW_INKS[:3]).sum(axis=1), 1)


def test_a_new_symbol_is_learned_at_once_and_only_by_that_model(model):
    rng = np.random.default_rng(5)
    spirals = [written(SPIRAL, rng) for _ in range(4)]
    untaught, before = model.copy(), model.class_scores(NEW_INKS)
    accuracy = model.score(NEW_INKS, NEW_LABELS)

    assert model.teach(spirals[:3], ["@"] * 3) is model

    assert model.explain(spirals[3]).label == "@"
    assert model.score(NEW_INKS, NEW_LABELS) >= accuracy - 0.1
    np.testing.assert_array_equal(untaught.class_scores(NEW_INKS), before)


def test_a_saved_model_answers_the_same_and_can_be_taught(model, tmp_path):
    spiral = written(SPIRAL, np.random.default_rng(5))
    ib.save(model.teach([spiral], ["<b>$é"]), tmp_path / "model")
    loaded = ib.load(tmp_path / "model")

    np.testing.assert_array_equal(loaded.predict_proba(NEW_INKS), model.predict_proba(NEW_INKS))
    assert loaded.explain(spiral).evidence.total == model.explain(spiral).evidence.total
    assert list(loaded.teach([NEW_INKS[0]], ["o"]).classes_) == sorted([*model.classes_, "o"])
    with zipfile.ZipFile(tmp_path / "model") as archive:
        assert json.loads(archive.read("content.json"))["version"] >= 1


def test_training_is_the_same_on_any_number_of_threads(model):
    with ib.threads(1):
        again = clone(model).fit(INKS, LABELS)
    np.testing.assert_array_equal(again.class_scores(NEW_INKS), model.class_scores(NEW_INKS))


def test_threads_can_share_it(model):
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(model.recognize, NEW_INKS)) == list(map(model.recognize, NEW_INKS))


def test_bad_input_is_named_and_loses_nothing(model):
    before = model.recognize(NEW_INKS[0])
    for cause, attempt in {
        "empty": lambda: model.recognize([]),
        "NaN": lambda: model.recognize([[(0, np.nan)]]),
        "shape": lambda: model.predict([[[(1, 2, 3, 4, 5)]]]),
        "does not know": lambda: model.explain(NEW_INKS[0], "unheard of"),
        "2 inks but 1 labels": lambda: model.teach(INKS[:2], ["a"]),
        "no label": lambda: model.fit(INKS[:2], ["a", None]),
        "nothing to learn": lambda: model.fit([], []),
        "not trained": lambda: clone(model).predict(INKS),
        "preset": lambda: clone(model).set_params(preset="nobody").fit(INKS, LABELS),
    }.items():
        with pytest.raises(ib.InkError, match=cause):
            attempt()
    assert model.recognize(NEW_INKS[0]) == before
