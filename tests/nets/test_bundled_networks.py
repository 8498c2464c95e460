"""The bundled ``math`` and ``latex``, as they ship."""

import json
import zipfile

import numpy as np
import pytest

import inkbench as ib
import inkdata
from inkbench import combine, symbols
from inkbench.alphabet import by_shape, shape_of
from inkbench.pictures.typeset import typeset
from inkbench.recipes._compact import compacted
from support.shapes import AWKWARD, SHAPES, SPIRAL, arc, line, written

# What the elastic and HMM members hold is checked beside their own tests.
ROOMS = ("nets", "combine", "preprocess", "matching", "hmm")
RARE = {
    "\\exists": [line((0.2, 0), (0.8, 0), (0.8, 1), (0.2, 1)), line((0.25, 0.5), (0.8, 0.5))],
    "\\forall": [line((0.1, 0), (0.5, 1), (0.9, 0)), line((0.27, 0.4), (0.73, 0.4))],
    "\\in": [arc(0.8, 0.5, 0.65, 0.4, 90, 270), line((0.15, 0.5), (0.8, 0.5))],
    "\\Delta": [line((0.5, 0), (0, 1), (1, 1), (0.5, 0))],
    "\\gt": [line((0.1, 0.1), (0.9, 0.5), (0.1, 0.9))],
}


def by_mouse(strokes, size, every):
    """Whole pixels, no times, and as few points as a quick hand leaves."""
    return ib.Ink([np.rint(np.vstack([s[:-1:every], s[-1]]) * size) for s in strokes])


@pytest.mark.parametrize(("size", "every"), [(40, 1), (200, 1), (200, 3)])
def test_math_reads_and_accepts_what_a_mouse_draws(size, every):
    model = ib.load("math")
    for label, strokes in (SHAPES | RARE).items():
        ink = by_mouse(strokes, size, every)
        explanation = model.only("crohme").explain(ink)
        assert (explanation.label, model.rejects(explanation)) == (label, None)
        # In the whole alphabet, a π of three straight lines is a Π as well.
        rows = [shape_of(row[0].label) for row in by_shape(model.recognize(ink, top=20))]
        assert shape_of(label) in rows[: 2 if label == "\\pi" else 1]


def test_math_turns_scribbles_down():
    model = ib.load("math")
    assert model.rejection_.accepts(model, combine.scribbles(100, seed=9).inks).mean() < 0.1


@pytest.mark.parametrize("name", ["math", "latex"])
def test_it_is_taught_saved_and_loaded_and_keeps_what_it_knew(name, toy, tmp_path):
    rng, model = np.random.default_rng(5), ib.load(name)
    spirals, before = [written(SPIRAL, rng) for _ in range(4)], model.predict(toy.inks)
    ib.save(model.teach(spirals[:3], ["spiral"] * 3), tmp_path / "mine")
    loaded = ib.load(tmp_path / "mine")

    explanation = loaded.explain(spirals[3])
    assert (explanation.label, loaded.rejects(explanation)) == ("spiral", None)
    assert list(loaded.predict(toy.inks)) == list(before)
    assert "spiral" not in ib.load(name).classes_


@pytest.mark.parametrize("name", ["math", "math/tdnn", "math/cnn", "math/mlp", "latex"])
def test_it_explains_awkward_ink(name):
    model = ib.load(name)
    for strokes in AWKWARD.values():
        explanation = model.explain(ib.Ink(strokes))
        assert explanation.evidence.total == pytest.approx(explanation.score, abs=1e-3)


@pytest.mark.parametrize("name", ["math", "latex"])
def test_it_has_a_card_and_holds_no_ink(name):
    path = inkdata.bundled_models()[name]
    assert f"inkbench rebuild {name}" in path.with_suffix(".md").read_text("utf-8")
    with zipfile.ZipFile(path) as archive:
        json.loads(archive.read("content.json"), object_hook=refuse_samples)


def refuse_samples(stored):
    assert "ink" not in stored
    assert stored.get("object", "nets/").split("/")[0] in ROOMS
    return stored


def test_every_latex_command_has_a_picture():
    labels = ib.load("latex").classes_.tolist()
    assert len(labels) == 1102
    assert all("<svg" in (symbols.picture(label) or typeset(label)) for label in labels)


def test_compacting_shrinks_the_file_and_keeps_the_answers(toy, tmp_path):
    model = ib.make("mlp", layers=(64,), epochs=3).fit(toy.inks, toy.labels)
    ib.save(model, full := tmp_path / "full")
    before, compact = model.predict_proba(toy.inks), compacted(model)
    ib.save(compact, small := tmp_path / "small")

    assert small.stat().st_size < 0.6 * full.stat().st_size
    np.testing.assert_allclose(compact.predict_proba(toy.inks), before, atol=0.01)
    np.testing.assert_array_equal(model.predict_proba(toy.inks), before)
