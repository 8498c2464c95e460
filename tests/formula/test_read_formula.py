"""`read_formula` on generated ink, on odd ink, and with corrections."""

from dataclasses import replace

import numpy as np
import pytest

import inkbench as ib
from inkbench.evaluate import evaluate_formulas
from inkbench.formats import label_graphs
from inkbench.formula import (
    formulas_of,
    learn_layout,
    load_layout,
    practice_formulas,
    read_formula,
    save_layout,
)
from inkbench.formula.reading import METHODS
from support.shapes import SHAPES

FRACTION = r"\frac{x^2 + 3}{\sqrt{7}}"


def written(latex, **options):
    return formulas_of(practice_formulas([latex], **options))[0]


def truth_of(formula):
    return {symbol.strokes: symbol.label for symbol in formula.symbols}


def symbol(formula, label):
    return next(symbol for symbol in formula.symbols if symbol.label == label)


@pytest.mark.parametrize(
    "latex",
    [
        FRACTION,
        r"a_n = 2^{n+3}",
        r"\sqrt[3]{a + b}",
        r"\sum_{k=2}^n k^2",
        r"\frac{2}{3 + \frac{a}{b}} - 4",
        r"\begin{gathered} a + b = 7 \\ \frac{a}{2} = 3 \\ b^2 - 4 = a \end{gathered}",
    ],
)
def test_a_formula_is_read_from_its_strokes(latex):
    ink = written(latex).ink
    formula = read_formula(ink)
    assert formula.latex == latex
    assert sorted(sum((s.strokes for s in formula.symbols), ())) == list(range(len(ink.strokes)))
    assert read_formula(ink.with_points(ink.points * 1e-3 - 50)).latex == latex


@pytest.mark.parametrize("late", ["-", "2", r"\sqrt"])
def test_a_symbol_may_come_last(late):
    formula = written(FRACTION)
    strokes, last = formula.ink.strokes, symbol(formula, late).strokes
    order = sorted(range(len(strokes)), key=lambda stroke: stroke in last)
    assert read_formula([strokes[stroke] for stroke in order]).latex == FRACTION


def test_a_root_sign_may_be_lengthened_afterwards():
    formula = written(r"\sqrt{a + b + 3}")
    sign, *rest = formula.ink.strokes
    read = read_formula([sign[:25], *rest, sign[24:] + np.array([1, 1])])
    assert read.latex == formula.latex
    assert read.symbols[0].strokes == (0, len(rest) + 1)


def test_a_page_is_read_line_by_line():
    lines = [r"a + b = 27 - 3a + 4b", r"\frac{a + 2}{3} = b^2", "a = 4"] * 4
    formula = read_formula(written(r"\\".join(lines)).ink)
    assert formula.latex.count(r"\\") == len(lines) - 1


def test_the_parts_add_up_and_the_rivals_are_ranked():
    layout = load_layout()
    formula = read_formula(written(FRACTION, mess=0.8).ink)
    readings = [formula, *formula.alternatives]
    scores = [reading.score for reading in readings]
    assert len({tuple(reading.symbols) for reading in readings}) == len(readings) > 1
    assert scores == sorted(scores, reverse=True)
    for reading in readings[:2]:
        rivals = [
            next(r for r in reading.rival_labels(at, 400) if r.label == s.label)
            for at, s in enumerate(reading.symbols)
        ]
        for part, values in zip(("context", "ink"), np.log([r[1:] for r in rivals]).T, strict=True):
            assert reading.parts[part] == pytest.approx(layout.weights[part] * values.sum(), 1e-4)
    parents = formula.rival_parents(1, 999)
    assert sum(rival.probability for rival in parents) == pytest.approx(1, abs=1e-4)


def test_corrections_hold_and_the_rest_follows():
    formula = written("a^2 + b")
    a, two, plus = (symbol(formula, label).strokes for label in "a2+")
    assert read_formula(formula.ink, corrections={two: "z"}).latex == "a^z + b"
    assert read_formula(formula.ink, relations={two: (a, "sub")}).latex == "a_2 + b"
    joined = read_formula(formula.ink, corrections={a + two: "α"})
    assert joined.latex == r"\alpha + b"
    for relations, cause in [
        ({two: (a, "near")}, "must be one of"),
        ({two: (a, "sup"), a: (two, "sub")}, "own ancestor"),
        ({two: (a, "sup"), plus: (a, "sup")}, "two children"),
        ({two: ((99,), "sup")}, "stroke"),
        ({two: "sup"}, "such as"),
    ]:
        with pytest.raises(ib.InkError, match=cause):
            read_formula(formula.ink, relations=relations)
    with pytest.raises(ib.InkError, match="does not know"):
        read_formula(formula.ink, corrections={two: "nonsense"})


def test_any_recognizer_will_do_even_with_labels_that_the_layout_never_met():
    formula = written("a^2")
    base = symbol(formula, "a").strokes
    size = sum(len(formula.ink.strokes[stroke]) for stroke in base)
    first = formula.ink.points[0].tolist()

    def guess(inks):
        is_base = [len(ink.points) == size and ink.points[0].tolist() == first for ink in inks]
        return np.eye(2)[np.array(is_base, int)]

    assert read_formula(formula.ink, ib.wrap(guess, ["2", r"\omega"])).latex == r"\omega^2"


@pytest.mark.parametrize("method", METHODS)
def test_odd_ink_gets_an_answer(method):
    rng = np.random.default_rng(0)
    for strokes in (
        [[(3, 4)]],
        [[(3, 4)]] * 9,
        [rng.normal(size=(500, 2)).cumsum(axis=0)],
        list(rng.normal(size=(25, 6, 2))),
        [stroke * 1e300 for stroke in SHAPES["+"]],
    ):
        formula = read_formula(strokes, method=method)
        assert sorted(sum((s.strokes for s in formula.symbols), ())) == list(range(len(strokes)))
        assert formula.latex and formula.mathml
    assert read_formula(written(FRACTION).ink, method=method).latex == FRACTION


def test_moves_in_the_air_belong_to_no_symbol_and_no_ink_is_refused():
    strokes = list(written("a^2").ink.strokes)
    ink = ib.Ink([[(0, 0), (500, 900)], *strokes], hidden=[True] + [False] * len(strokes))
    assert read_formula(ink).latex == "a^2"
    for ink, cause in (([], "empty"), ([[(0, 0)]] * 1001, "1,001 strokes")):
        with pytest.raises(ib.InkError, match=cause):
            read_formula(ink)


def test_a_label_graph_names_the_files_own_traces():
    formula = written("2^3")
    names = [f"t{stroke}" for stroke in range(len(formula.ink.strokes))]
    read = read_formula(formula.ink, corrections=truth_of(formula))
    assert "R, 2_1, 3_1, Sup, 1.0" in read.label_graph(names)
    assert label_graphs.parse(read.label_graph(names))[0].traces[0] == "t0"


def test_a_layout_model_learns_a_convention_of_its_own_and_is_saved(tmp_path):
    pytest.importorskip("torch")
    rows = [f"{a}{script}{b}" for a in "abn" for b in "237" for script in ("^", "_", "")]
    data = practice_formulas(rows, mess=0.3)
    # In this corpus a raised symbol is called a subscript.
    swap = {"sup": "sub", "sub": "sup"}
    data.places = [replace(p, relation=swap.get(p.relation, p.relation)) for p in data.places]
    save_layout(learn_layout(data, epochs=60), tmp_path / "mine.inklayout")
    formula = written("a^2", seed=1)
    mine = load_layout(tmp_path / "mine.inklayout")
    assert read_formula(formula.ink, corrections=truth_of(formula), layout=mine).latex == "a_2"
    with pytest.raises(ib.InkError, match="layout trees"):
        learn_layout(ib.practice_ink(["a"], each=4))


def test_real_formulas_are_mostly_read_right(crohme):
    data = crohme("test2013")
    files = set(sorted(set(data.files))[::12])
    data = data[[file in files for file in data.files]]
    assert evaluate_formulas(None, data).expression_rate > 0.45
    assert evaluate_formulas(None, data, true_symbols=True).expression_rate > 0.8
