from dataclasses import replace

import numpy as np
import pytest
from sklearn.pipeline import make_pipeline

import inkbench as ib
from inkbench.dataset import Dataset
from inkbench.formula import (
    NGrams,
    learn_context,
    load_context,
    practice_expressions,
    predict_in_context,
    save_context,
    score_lines,
)
from inkbench.formula.context.model import BUNDLED
from inkbench.pictures.context import trie_scene, votes_scene
from inkbench.pictures.drawing.items import Text

CLASSES = ["2", "3", "c", "C", "x", r"\times", ",", "1", "+", "mine"]
DIGIT = (0, 0, 0.6, 1)
TWO, PLUS = ("2", DIGIT), ("+", (0, 0.3, 0.6, 0.9))


def row(*symbols):
    """Each symbol is its equally likely labels and its box; they are set one unit apart."""
    table = [
        [(c in labels.split()) / len(labels.split()) for c in CLASSES] for labels, _ in symbols
    ]
    boxes = [np.add(box, (at, 0, at, 0)) for at, (_, box) in enumerate(symbols)]
    return table, CLASSES, boxes


@pytest.fixture(scope="module")
def model():
    return ib.load("math/elastic")


@pytest.fixture(scope="module")
def data():
    return practice_expressions([r"2\times3=6", "x+c=10", "a,b"])


@pytest.mark.parametrize(
    ("beside", "labels", "box", "expected"),
    [
        (PLUS, "c C", (0, 0.5, 0.45, 1), "c"),
        (PLUS, "c C", (0, -0.15, 0.85, 1.05), "C"),
        (TWO, ", 1", (0, 0.9, 0.1, 1.25), ","),
        (TWO, ", 1", (0, 0, 0.1, 1), "1"),
    ],
)
def test_size_and_position_settle_what_shape_cannot(beside, labels, box, expected):
    context = load_context().with_options(ngram_weight=0)
    votes = context.votes(*row(("3", DIGIT), beside, (labels, box), beside))
    assert votes.labels[2] == expected
    assert not votes.ngrams.any()


@pytest.mark.parametrize("combination", [None, "sum", "product", "exponential"])
@pytest.mark.parametrize(("text", "expected"), [(r"2\times3", r"\times"), ("2x3", "x")])
def test_the_users_latex_settles_a_tie(combination, text, expected):
    context = load_context().with_options(
        ngrams=NGrams().fit([text, text, r"x+\times"]), layout_weight=0, combination=combination
    )
    votes = context.votes(*row(("2", DIGIT), (r"x \times", DIGIT), ("3", DIGIT)))
    assert votes.labels == ["2", expected, "3"]


def test_the_papers_sum_by_hand():
    context = load_context().with_options(
        ngrams=NGrams().fit(["2x", "2x", "2c"]), layout_weight=0, combination="sum", alpha=2, beta=1
    )
    shares = context.votes(*row(("2", DIGIT), ("x C", DIGIT))).probabilities[1]
    # x: 2 * 0.5 + 1; C: 2 * 0.5 + 0; c: 0 + 0.5.
    np.testing.assert_allclose(shares[[4, 3, 2]], np.array([2, 1, 0.5]) / 3.5, rtol=1e-6)


def test_a_correction_reaches_its_neighbours():
    context = load_context().with_options(ngrams=NGrams().fit(["2x", "3c"] * 9), layout_weight=0)
    unsure = row(("2 3", DIGIT), ("x c", DIGIT))
    assert context.votes(*unsure, known={0: "2"}).labels[1] == "x"
    assert context.votes(*unsure, known={0: "3"}).labels[1] == "c"


def test_an_unknown_class_gets_no_vote_and_the_picture_shows_the_votes():
    votes = load_context().votes(*row(("2", DIGIT), ("mine c", DIGIT), ("3", DIGIT)))
    assert not votes.layout[:, -1].any() and not votes.ngrams[:, -1].any()
    second, best = np.sort(votes.probabilities[1])[-2:]
    texts = [item.text for item in votes_scene(votes, 1).items if isinstance(item, Text)]
    assert texts[-2:] == ["together", f"{np.log(best / second):+.1f}"]


def test_the_trie_is_drawn_with_its_counts():
    scene = trie_scene(NGrams().fit(["x+1", "x+1", "x^2"]), "x")
    texts = {item.text for item in scene.items if isinstance(item, Text)}
    assert texts == {"x  (3)", "+  (2)", "1  (2)", "2  (1)", "superscript  (1)"}


def test_no_label_and_no_latex_is_read(model, data):
    class Blind:
        def __init__(self, place):
            self.expression, self.index = place.expression, place.index

    blind = Dataset(data.inks, places=map(Blind, data.places))
    del blind.labels, blind.writers, blind.files
    answers = predict_in_context(model, blind)
    np.testing.assert_array_equal(answers, predict_in_context(model, data))
    assert np.abs(answers - model.predict_proba(data.inks)).max() > 0.01


def test_the_order_of_samples_does_not_matter_and_lone_ones_keep_their_answer(model, data, toy):
    mixed = data + toy[:3]
    own = model.predict_proba(mixed.inks)
    answers = predict_in_context(model, mixed, own)
    order = np.random.default_rng(0).permutation(len(mixed))
    np.testing.assert_array_equal(
        predict_in_context(model, mixed[order], own[order]), answers[order]
    )
    np.testing.assert_array_equal(answers[-3:], own[-3:])
    np.testing.assert_allclose(answers.sum(axis=1), 1)


def test_the_scale_and_origin_do_not_matter():
    table, classes, boxes = row(("2", DIGIT), ("c C", (0, 0.3, 0.5, 1)), ("3", DIGIT))
    first, second = (
        load_context().votes(table, classes, moved).probabilities
        for moved in (boxes, np.multiply(boxes, 1e4) - 777)
    )
    np.testing.assert_allclose(first, second, atol=1e-4)


def test_a_context_is_learned_saved_and_loaded(tmp_path, model):
    rng = np.random.default_rng(0)
    texts = ["+".join(rng.choice(list("cC27"), 3)) for _ in range(60)]
    lessons = practice_expressions(texts[:30]) + practice_expressions(texts[30:], seed=1)
    context = learn_context(lessons, ib.make("elastic"), epochs=40)
    save_context(context, tmp_path / "own.inkcontext")
    loaded = load_context(tmp_path / "own.inkcontext")
    test = practice_expressions(["c+C+2", "7+C+c"], seed=2)
    undecided = model.predict_proba(test.inks)
    twins = np.isin(model.classes_, ["c", "C"])
    undecided[np.isin(test.labels, ["c", "C"])] = twins / 2
    answers = predict_in_context(model, test, undecided, context=loaded)
    assert model.classes_[answers.argmax(axis=1)].tolist() == test.labels
    np.testing.assert_array_equal(
        answers, predict_in_context(model, test, undecided, context=context)
    )
    assert score_lines(model, test, context=loaded).grouped == 1


def test_bad_input_names_its_cause(tmp_path, model, data, toy):
    context, (table, classes, boxes) = load_context(), row(("2", DIGIT), ("3", DIGIT))
    ib.save(model, tmp_path / "model")
    for action, cause in [
        (lambda: context.with_options(weight=1), "no option 'weight'"),
        (lambda: context.with_options(ngrams=["x"]), "must be NGrams"),
        (lambda: context.with_options(ngrams=NGrams()), "not trained"),
        (lambda: replace(context, combination="C4"), "combination"),
        (lambda: context.votes(table, classes, boxes[:1]), "a row for each of 1 symbols"),
        (lambda: context.votes(table, classes, [(1, 1, 0, 0)] * 2), "left, top"),
        (lambda: predict_in_context(model, data.inks), "expected a Dataset"),
        (lambda: predict_in_context("math", data), "expected a recognizer"),
        (lambda: load_context(tmp_path / "model"), "not an Inkbench context"),
        (lambda: learn_context(toy), "expressions"),
    ]:
        with pytest.raises(ib.InkError, match=cause):
            action()


def test_any_classifier_of_inks_is_read_in_context(model, data):
    vars(model := model.copy()).pop("priors_")  # A pipeline would hide the prior for formulas.
    wrapped = make_pipeline(model)
    np.testing.assert_array_equal(
        predict_in_context(wrapped, data), predict_in_context(model, data)
    )
    assert score_lines(wrapped, data) == score_lines(model, data)


def test_a_context_is_learned_from_labels_where_there_is_no_latex():
    rows = practice_expressions(["2+3", "3+7", "7-2", "2-2"])
    places = [replace(place, truth=None) for place in rows.places]
    partly_labelled = Dataset(rows.inks, [*rows.labels[:-1], None], places=places)
    context = learn_context(partly_labelled, ib.make("elastic"), epochs=1)
    assert [context.ngrams.count(run) for run in ("2+3", "7-", "2-")] == [1, 1, 0]


def test_the_bundled_context_is_small_and_has_its_card():
    assert BUNDLED.stat().st_size <= 2e6
    assert "inkbench rebuild context" in BUNDLED.with_suffix(".md").read_text(encoding="utf-8")


def test_real_expressions_are_grouped_and_read(crohme, model):
    whole = crohme("test2013")
    some = set(sorted({place.expression for place in whole.places})[::10])
    scores = score_lines(model, whole[[place.expression in some for place in whole.places]])
    assert scores.grouped > 0.92 and scores.right > 0.8
