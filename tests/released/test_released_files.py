"""What a release stored must open whole in every later one. Never make these files again."""

import json
from pathlib import Path

import numpy as np
import pytest

import inkbench as ib
from inkbench.debug import Case

HERE = Path(__file__).parent


def each(*patterns):
    paths = sorted(path for pattern in patterns for path in HERE.glob(f"*/{pattern}"))
    paths = [path for path in paths if path.stem != "own-class"]  # It has a test beside its class.
    assert paths
    return pytest.mark.parametrize("path", paths, ids=lambda p: f"{p.parent.name}/{p.name}")


def expected(path):
    return json.loads((path.parent / "expected.json").read_text())


@each("*.inkmodel")
def test_a_model_gives_the_answers_that_it_gave(path):
    model, then = ib.load(path), expected(path)
    answers = model.predict_proba(then["inks"])
    np.testing.assert_allclose(answers, then["answers"][path.stem], atol=2e-3)
    assert model.explain(then["inks"][0], "taught").label == "taught"
    assert "more" in model.teach(then["inks"][:1], ["more"]).classes_


@each("ink.jsonl", "ink.inkml", "ink.unipen", "ink.csv", "collected.jsonl")
def test_ink_reads_as_it_was_written(path):
    data, then = ib.read(path, strict=True), expected(path)
    assert [ink.tolist() for ink in data.inks] == then["inks"]
    assert (data.labels, data.writers) == (then["labels"], then["writers"])


@each("case.json")
def test_a_case_reopens(path):
    case, then = Case.from_bytes(path.read_bytes()), expected(path)
    assert (case.ink.tolist(), case.truth) == (then["inks"][0], then["labels"][0])
    assert case.stage_changes == {"smooth__radius": 2}
    assert case.explain().label == "7"


def test_a_taught_model_of_version_1_opens_with_sorted_classes():
    """Each was trained on 3, 7 and +, and then taught a wedge as "!" by the release."""
    then = json.loads((HERE / "0.1-taught" / "answers.json").read_text())
    assert len(then["models"]) >= 6
    for name, answers in then["models"].items():
        model = ib.load(HERE / "0.1-taught" / f"{name}.v1")
        assert model.classes_.tolist() == ["!", "+", "3", "7"]
        answers = np.roll(answers, 1, axis=1)
        np.testing.assert_allclose(model.predict_proba(then["inks"]), answers, atol=2e-3)


def test_a_released_context_and_layout_still_read():
    from inkbench import formula

    kept = Path(__file__).parent
    context = formula.load_context(kept / "0.1" / "crohme.inkcontext")
    line = formula.read_line(ib.load("math"), formula.practice_formula("2 + 3"), context=context)
    assert line.latex.replace(" ", "") == "2+3"
    layout = formula.load_layout(kept / "0.2" / "crohme.inklayout")
    read = formula.read_formula(formula.practice_formula(r"\frac{3}{7}"), layout=layout)
    assert read.latex == r"\frac{3}{7}"
