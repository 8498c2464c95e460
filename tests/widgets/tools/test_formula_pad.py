"""The formula pad's edits, without a browser."""

import numpy as np
import pytest

import inkbench as ib
from inkbench.evaluate import evaluate_formulas
from inkbench.formula import practice_formula, practice_formulas
from inkwidgets import ErrorExplorer, FormulaPad


@pytest.fixture
def pad():
    return FormulaPad(practice_formula("a^2 + b"))


def draw(pad, points):
    pad.pad._take_stroke({"rows": [[x, y, time, 0.5] for time, (x, y) in enumerate(points)]})


def test_corrections_are_undone_one_by_one(pad):
    pad.select(1)
    pad.relate(0, "sub")
    pad.correct("n")
    assert pad.latex == "a_n + b"
    with pytest.raises(ib.InkError, match="does not know"):
        pad.correct("nonsense")
    pad.join(0)
    assert len(pad.formula.symbols) == 3
    pad.undo()
    assert pad.latex == "a_n + b"
    pad.forget()
    assert pad.latex == "a^2 + b"
    pad.pad.clear()
    assert (pad.latex, pad.formula) == ("", None)
    pad.pad.undo()
    assert pad.latex == "a^2 + b" and not pad.error


def test_a_new_relation_replaces_those_that_it_contradicts(pad):
    pad.select(1)
    pad.relate(0, "sub")
    pad.select(0)
    pad.relate(1, "sup")
    child = pad.formula.symbols[pad.selected]
    assert child.relation == "sup" and child.strokes[0] == 0


def test_the_eraser_takes_a_stroke_and_keeps_the_other_corrections(pad):
    pad.select(3)
    pad.correct("q")
    before, exponent = pad.ink, pad.formula.symbols[1].strokes
    left, top, right, _ = pad.pad._bounds
    pad.pad.eraser.value = True
    for stroke in exponent:
        draw(pad, (before.strokes[stroke][3:4] - (left, top)) * 720 / (right - left))
    assert pad.latex == "a + q"
    for _ in exponent:
        pad.undo()
    assert (pad.ink, pad.latex) == (before, "a^2 + q")


def test_another_reading_can_be_taken():
    pad = FormulaPad(practice_formula(r"c^2 \times 10", mess=0.8))
    other = pad.formula.alternatives[0].latex
    pad.choose(0)
    assert pad.latex == other


def test_every_view_has_its_picture_and_a_symbol_opens_in_the_workbench(pad):
    for view, title in [("Tree", "tree"), ("X-Y cuts", "a^2 + b"), ("Baselines", "a^2 + b")]:
        pad.views.value = view
        assert title in pad._board.scenes[0].title
    pad.views.value = "Score"
    assert f"{pad.formula.score:.2f}"[:3] in pad._table.value
    pad.select(2)
    pad.open_in_workbench()
    strokes = [pad.ink.strokes[stroke] for stroke in pad.formula.symbols[2].strokes]
    assert np.array_equal(pad.bench.ink.points, np.concatenate(strokes)) and not pad.error


def test_the_error_explorer_opens_wrong_formulas():
    data = practice_formulas(["a + 2", "b^2 + 3"])
    data.labels[-1] = "7"
    errors = ErrorExplorer(evaluate_formulas(None, data))
    assert errors.rows == [1] and errors.pad.latex == "b^2 + 3" and errors.pad.selected == 3
    assert errors._mistakes.text == "label: 7 read as 3"
    errors.cause.value = "relation"
    assert errors.rows == []
    explorer = ErrorExplorer("math", data)
    explorer.show_formulas()
    assert explorer._formulas.children[0].rows == [1] and not explorer.error
