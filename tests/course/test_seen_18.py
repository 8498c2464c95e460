"""What lessons 18 and 19 say that a student will see."""

import numpy as np
import pytest

from inkbench.formula import formulas_of, practice_formula, practice_formulas, read_formula
from inkwidgets import FormulaPad


@pytest.mark.parametrize("method", ["cuts", "baselines"])
def test_a_short_bar_loses_the_ends_of_its_numerator(method):
    written = formulas_of(practice_formulas([r"\frac{a + b}{2}"]))[0]
    known = {symbol.strokes: symbol.label for symbol in written.symbols}
    assert read_formula(written.ink, None, known, method=method).latex == written.latex
    strokes = list(written.ink.strokes)
    ((bar,),) = (group for group, label in known.items() if label == "-")
    middle = strokes[bar].mean(axis=0)
    strokes[bar] = middle + (strokes[bar] - middle) * np.array([0.35, 1])
    assert r"\frac{+}{2}" in read_formula(strokes, None, known, method=method).latex


def test_a_climbing_row_becomes_a_tower():
    row = practice_formula("2a3b4")
    assert read_formula(row, method="baselines").latex == "2a3b4"
    climbing = row.with_points(row.points @ [[1, -0.6], [0, 1]])
    assert read_formula(climbing, method="baselines").latex.count("^") >= 2


def test_a_corrected_edge_is_certain():
    pad = FormulaPad(practice_formula("a^2 + b"))
    pad.select(1)
    pad.relate(0, "sub")
    assert pad.latex == "a_2 + b" and pad.formula.rival_parents(1) == [(0, "sub", 1.0)]


def test_a_square_of_numbers_is_two_lines():
    assert r"23 \\ 47" in read_formula(practice_formula(r"2 3 \\ 4 7")).latex
