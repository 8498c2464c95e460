import copy
import sys
import threading
import time

import numpy as np
import pytest
from sklearn.linear_model import LogisticRegression
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import FunctionTransformer
from sklearn.svm import LinearSVC

import inkbench as ib
from inkbench.combine import Ensemble, calibrate
from inkbench.debug import Case, why
from inkbench.evaluate import cross_validate, evaluate
from inkbench.external import ink_images, padded_points, pen_offsets
from support.shapes import AWKWARD, SHAPES

DOTS = [ib.Ink([[(k, 0)]]) for k in range(700)]


def always(row):
    return lambda inks: [row] * len(inks)


@pytest.fixture(scope="module")
def inner(toy):
    return ib.make("elastic").fit(toy.inks, toy.labels)


@pytest.fixture(scope="module")
def mine(inner):
    return ib.wrap(
        lambda inks: inner.predict_proba(inks)[:, ::-1], inner.classes_[::-1], name="mine"
    )


def test_columns_follow_the_given_order_and_probabilities_stay_as_they_are():
    model = ib.wrap(always([0.2, 0.7, 0.1, 0.0]), ["c", "a", "d", "b"])
    assert model.classes_.tolist() == ["a", "b", "c", "d"]
    assert model.predict_proba(DOTS[:1])[0] == pytest.approx([0.7, 0, 0.2, 0.1], abs=1e-9)
    assert model.only(["d", "c"]).predict_proba(DOTS[:1])[0] == pytest.approx([2 / 3, 1 / 3])


@pytest.mark.parametrize(
    ("row", "outputs", "expected"),
    [
        (np.log([1, 3, 4]), None, [1 / 8, 3 / 8, 4 / 8]),
        ([-np.inf, 0.0, -np.inf], None, [0, 1, 0]),
        ([0.0, 0.0, np.log(2)], "scores", [1 / 4, 1 / 4, 1 / 2]),
        ([10, 30, 60], "probabilities", [0.1, 0.3, 0.6]),
        ([0, 0, 0], None, [1 / 3] * 3),
        ({"c": 0.75, "a": 0.25}, None, [0.25, 0, 0.75]),
        ([("c", -1.0), ("b", -1.0)], None, [0, 0.5, 0.5]),
        (["c", "a", "b"], None, [2 / 7, 1 / 7, 4 / 7]),
        ([("c", 12), ("a", 90)], "ranking", [2 / 7, 1 / 7, 4 / 7]),
        ("b", None, [1 / 6, 4 / 6, 1 / 6]),
        ([], None, [1 / 3] * 3),
    ],
)
def test_every_form_of_answer(row, outputs, expected):
    model = ib.wrap(always(row), "abc", outputs=outputs)
    assert model.predict_proba(DOTS[:3])[2] == pytest.approx(expected, abs=1e-9)


def test_it_gets_the_ink_as_it_is_and_on_one_thread(toy):
    seen, threads = [], set()

    def spy(inks):
        assert type(inks) is list
        seen.extend(inks)
        threads.add(threading.get_ident())
        return np.ones((len(inks), 2))

    with ib.threads(4):
        ib.wrap(spy, "ab").predict(toy.inks * 8)
    assert (set(seen), len(seen), len(threads)) == (set(toy.inks), 8 * len(toy), 1)
    ib.wrap(spy, "ab", pipeline="default", timeout=None).explain(toy.inks[0])
    assert (len(seen[-1].points), threading.get_ident() in threads) == (32, True)


def spin():
    while True:
        time.sleep(0.01)


@pytest.mark.parametrize(
    ("mishap", "cause"),
    [
        (lambda: 1 / 0, "raised ZeroDivisionError"),
        (lambda: sys.exit(3), "raised SystemExit: 3"),
        (lambda: [np.nan, 1], "NaN"),
        (lambda: [np.inf, 1], "infinity"),
        (lambda: [0.2, 0.3, 0.5], "shape"),
        (lambda: None, "None"),
        (lambda: ["z"], "'z', which is not one of its classes"),
        (spin, "no answer in 1 s"),
    ],
)
def test_a_failure_names_the_recognizer_and_the_sample_and_it_lives_on(mishap, cause):
    def fragile(inks):
        return [mishap() if ink.points[0, 0] == 601 else [0.5, 0.5] for ink in inks]

    model = ib.wrap(fragile, "ab", timeout=1 if mishap is spin else 30)
    data = ib.Dataset(DOTS, [None] + ["a"] * 699, files=[f"{k}.inkml" for k in range(700)])
    with pytest.raises(ib.InkError, match=rf"fragile failed on sample 601 \(from 601.*{cause}"):
        evaluate(model, data)
    assert model.predict(DOTS[:2]).tolist() == ["a", "a"]


def test_a_table_that_ignores_the_number_of_inks_is_refused():
    model = ib.wrap(lambda inks: np.ones((1, 2)), "ab")
    with pytest.raises(ib.InkError, match=r"sample 1.*shape \(1, 2\), not \(4, 2\)"):
        model.predict(DOTS[:5])


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ((len,), "give the classes"),
        ((len, {"a", "b"}), "order"),
        ((len, "aba"), "a more than once"),
        ((len, ["a", 1]), "all text"),
        ((3, "ab"), "not a int"),
        ((LogisticRegression(),), "not a trained"),
        (("model.pt", "ab"), "not an .onnx"),
        ((["no-such-program"], "ab"), "there is no program"),
    ],
)
def test_bad_arguments(arguments, cause):
    with pytest.raises(ib.InkError, match=cause):
        ib.wrap(*arguments)


def test_estimators_and_pipelines(toy):
    rows = FunctionTransformer(lambda inks: pen_offsets(inks).reshape(len(inks), -1))
    whole = make_pipeline(rows, LogisticRegression()).fit(toy.inks, toy.labels)
    assert ib.wrap(whole).predict_proba(toy.inks) == pytest.approx(
        whole.predict_proba(toy.inks), abs=1e-5
    )
    with pytest.raises(ib.InkError, match="another order"):
        ib.wrap(whole, whole.classes_[::-1])

    two = toy.filter(labels=["0", "+"])
    pixels = ink_images(two.inks).reshape(len(two), -1)
    margins = LinearSVC().fit(pixels, [int(label == "0") for label in two.labels])
    assert ib.wrap(margins, ["+", "0"], inputs="image").predict(two.inks).tolist() == two.labels


def test_inputs_by_hand():
    bar, post = ink_images([[[(0, 7), (90, 7)]], [[(3, 0), (3, 1)], [(2.5, 0), (3.5, 0)]]], 16)[
        :, 0
    ]
    assert (bar[7:9, 3:13].min() > 0.7, bar[:6].max(), bar[10:].max()) == (True, 0, 0)
    assert post[:4].sum() > 2 * post[-4:].sum()  # A T, with its bar at the top.
    long = [[(x, 0) for x in range(100)], [(0, 9), (5, 9)]]
    offsets = pen_offsets([long], 8, normalize=False)[0]
    assert offsets[:, :2].cumsum(axis=0)[offsets[:, 2] == 1].tolist() == [[99, 0], [5, 9]]
    for make in (padded_points, pen_offsets, ink_images):
        assert np.abs(make(list(AWKWARD.values()))).max() <= 1


def test_it_goes_where_a_model_goes(mine, inner, toy):
    from inkbench.formula import practice_expressions, practice_line, read_line

    assert (evaluate(mine, toy).top(), evaluate(mine, toy).name) == (1, "mine")
    assert why(mine, SHAPES["+"]).winner.label == Case(SHAPES["+"], "").explain(mine).label == "+"
    assert Ensemble.of_trained([mine, inner]).predict(toy.inks).tolist() == toy.labels
    few = toy.filter(labels=["0", "7"])
    fitted = Ensemble(recognizers=[mine, "elastic"]).fit(few.inks, few.labels)
    assert (list(fitted.members()), fitted.score(few.inks, few.labels)) == (["mine", "elastic"], 1)
    assert copy.deepcopy(calibrate(mine, toy.inks, toy.labels)).predict([SHAPES["3"]])[0] == "3"
    with pytest.raises(ib.InkError, match="cannot train"):
        cross_validate(mine, toy)

    math = ib.load("math/elastic")
    outside, data = (
        ib.wrap(math.predict_proba, math.classes_),
        practice_expressions(["x^2+1", "a-b"]),
    )
    theirs, ours = (evaluate(model, data, context=True) for model in (outside, math))
    assert theirs.guesses.tolist() == ours.guesses.tolist()
    line = practice_line("2+3")
    assert read_line(outside, line).latex == read_line(math, line).latex
