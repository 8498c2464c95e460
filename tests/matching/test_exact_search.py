"""The search with lower bounds, against filling every table."""

import numpy as np
import pytest

import inkbench as ib
from inkbench.matching import elastic
from support.shapes import AWKWARD, SHAPES


def scribbles(count, seed):
    """Twelve overlapping classes of random walks, so that many ranks are close."""
    rng, walks = np.random.default_rng(seed), np.random.default_rng(0).normal(size=(12, 6, 2))
    kinds = rng.integers(12, size=count)
    inks = [[(walks[k] + rng.normal(0, 0.5, (6, 2))).cumsum(axis=0)] for k in kinds]
    return inks, [f"s{k}" for k in kinds]


@pytest.fixture(autouse=True)
def at_any_size(monkeypatch):
    monkeypatch.setattr(elastic, "_MANY", 0)


def trained(**options):
    return ib.make("elastic", **options).fit(*scribbles(1500, 1))


MODELS = {
    "soft": trained,
    "nearest": lambda: trained(softness=0.0),
    "few points": lambda: trained(points=7),
    "averaged": lambda: trained(templates=300),
    "taught": lambda: trained().teach([SHAPES["+"]], ["+"]),
    "two classes": lambda: trained().only(["s3", "s7"]),
    "with priors": lambda: ib.load("math/elastic"),
    "in an alphabet": lambda: ib.load("math/elastic").only("greek"),
}


@pytest.mark.parametrize("name", MODELS)
def test_the_best_five_are_those_of_every_table(name):
    model, inks = MODELS[name](), [*scribbles(60, 2)[0], *SHAPES.values(), *AWKWARD.values()]
    order = np.argsort(-model.class_scores(inks), axis=1, kind="stable")[:, :5]
    found = model.recognize_all(inks)
    assert [[c.label for c in row] for row in found] == model.classes_[order].tolist()
    chances = np.take_along_axis(model.predict_proba(inks), order, axis=1)
    np.testing.assert_allclose([[c.probability for c in row] for row in found], chances, atol=2e-3)
    assert model.predict(inks).tolist() == model.classes_[order[:, 0]].tolist()


def test_both_short_cuts_save_work_and_keep_the_answer():
    model = ib.load("math/elastic")
    funnel = model.funnel(SHAPES["3"])
    assert [cut.rule for cut in funnel.cuts] == ["lower bound", "early abandoning"]
    assert min(cut.removed for cut in funnel.cuts) > 0
    assert funnel.cuts[-1].left == len(funnel.survivors) < len(funnel.labels) / 2
    assert all(funnel.lost_at(best.label) is None for best in model.recognize(SHAPES["3"]))


def test_identical_templates_fill_several_blocks():
    model = ib.make("elastic").fit([SHAPES["7"]] * 40 + [SHAPES["0"]], ["7"] * 40 + ["0"])
    assert model.predict([SHAPES["7"], SHAPES["0"]]).tolist() == ["7", "0"]
