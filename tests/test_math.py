"""The bundled ``math`` and its alphabet."""

import numpy as np
import pytest

import inkbench as ib
from inkbench.alphabet import ALPHABETS, shape_of, shapes
from inkbench.combine.priors import in_formulas
from inkbench.formula import practice_line, read_line
from inkbench.labels import canonical
from inkbench.recipes.math_ink import one_label, thinned
from inkbench.recipes.math_priors import alphabet_priors, fitted_factors
from support.shapes import SHAPES, line

BAR = ib.Ink([line((0.5, 0), (0.5, 1))])


@pytest.fixture(scope="module")
def math():
    return ib.load("math")


def test_it_knows_every_shape_and_each_symbol_once(math):
    known = math.classes_.tolist()
    assert {shape_of(label) for label in known} == {labels[0] for labels in shapes()}
    assert set(ALPHABETS["crohme"] + ALPHABETS["latin"] + ALPHABETS["greek"]) <= set(known)
    assert known == sorted(map(canonical, known))
    assert not {"#", "'", "*", r"\sqrt{}", r"\mathds{R}", r"\dots", r"\with"} & set(known)


def test_every_member_votes_and_knows_the_same_symbols(math):
    assert list(math.members()) == ["tdnn", "cnn", "mlp", "elastic", "hmm"]
    assert math.weights_.min() > 0.25
    for name in math.members():
        member = ib.load(f"math/{name}")
        assert member.classes_.tolist() == math.classes_.tolist()
        told = member.only("greek").explain(SHAPES["0"], r"\sigma")
        assert told.evidence.total == pytest.approx(told.score, rel=1e-3, abs=1e-3)


def test_an_alphabet_sets_the_prior(math, tmp_path):
    assert [math.only(name).predict([BAR])[0] for name in ("crohme", "digits")] == ["1", "1"]
    assert math.only("latin").predict([BAR])[0] in "lI"

    def odds(model):
        chances = dict(model.recognize(BAR, top=400))
        return chances["1"] / chances["|"]

    listed = math.only(list(ALPHABETS["crohme"]))
    assert odds(listed) == pytest.approx(odds(math), rel=0.01)
    assert odds(math.only("crohme")) > 1.1 * odds(math)
    ib.save(math.only("crohme"), tmp_path / "held")
    assert odds(ib.load(tmp_path / "held")) == pytest.approx(odds(math.only("crohme")))


def test_changing_the_prior_afterwards_is_as_scoring_with_it(math):
    inks = list(map(ib.Ink, SHAPES.values()))
    direct = math._within(math.classes_.tolist(), "formulas").predict_proba(inks)
    after = in_formulas(math, math.predict_proba(inks))
    np.testing.assert_allclose(after, direct, atol=5e-3)
    assert np.abs(after - math.predict_proba(inks)).max() > 0.05


def test_a_line_may_hold_symbols_that_crohme_lacks(math):
    wanted = [r"\partial", "Q", "=", r"\nabla", "J"]
    assert read_line(math, practice_line(" ".join(wanted))).labels == wanted


def test_the_recipe_gives_one_symbol_one_label_and_drops_noise():
    labels = ["#", "'", r"\mathds{R}", r"\textless", r"\upalpha", r"\@", r"\mid", "word"]
    data = one_label(ib.Dataset([BAR] * len(labels), labels))
    assert data.labels == [r"\#", r"\prime", r"\mathbb{R}", r"\lt", r"\alpha", r"\mid"]
    many = ib.Dataset([BAR] * 6, list("aaaaab"), list("xxxyyx"))
    assert sorted(thinned(many, 1).labels) == list("aab")
    assert sorted(thinned(many, 4, of_a_writer=False).labels) == list("aaaab")


def test_the_priors_add_up_and_the_factors_are_recovered(math):
    priors = alphabet_priors(math.classes_.tolist(), ["1", "1", "1", "x"])
    assert [np.exp(prior).sum() for prior in priors.values()] == pytest.approx([1] * len(priors))
    assert np.exp(priors["crohme"].max()) == pytest.approx(0.75)

    rng = np.random.default_rng(0)
    tables = rng.normal(size=(2, 4000, 5))
    drawn = (2 * tables[0] + 0.5 * tables[1] + rng.gumbel(size=(4000, 5))).argmax(axis=1)
    assert fitted_factors([tables], [drawn], [None, None]) == pytest.approx([2, 0.5], abs=0.12)
