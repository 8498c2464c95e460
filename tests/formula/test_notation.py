"""Layout trees to LaTeX and MathML, and LaTeX to trees."""

from xml.etree import ElementTree

import numpy as np
import pytest
from matplotlib.mathtext import MathTextParser

import inkbench as ib
from inkbench.dataset import RELATIONS
from inkbench.formula import FormulaSymbol, latex_of, mathml_of, normal_form, tree_of
from inkbench.pictures.typeset_formula import typeset_formula


def random_tree(rng, labels, size):
    symbols, taken = [FormulaSymbol((), str(rng.choice(labels)))], set()
    while len(symbols) < size:
        edge = int(rng.integers(len(symbols))), str(rng.choice([*RELATIONS, "right", "right"]))
        if edge not in taken:
            taken.add(edge)
            symbols.append(FormulaSymbol((), str(rng.choice(labels)), *edge))
    return symbols


@pytest.mark.parametrize(
    "latex",
    [
        r"x^2 + 2x - 1 = 0",
        r"\frac{-b \pm \sqrt{b^2 - 4ac}}{2a}",
        r"\sum_{i=1}^n a_i^{10}",
        r"\sqrt[3]{x} < \ln 2.5",
        r"f'(x) = \sin x",
        r"\int_0^1 e^{-x^2}dx",
        r"\lim_{x\rightarrow 0} \frac{1}{x}",
        r"\{a, b\}",
        r"\begin{gathered} a = 1 \\ b = -2 \end{gathered}",
    ],
)
def test_latex_is_spelt_as_a_person_types_it(latex):
    assert latex_of(tree_of(latex)) == latex


def test_a_tree_worked_by_hand():
    edges = [(s.label, s.parent, s.relation) for s in tree_of(r"\sqrt[n]{a_1}+b")]
    assert edges == [
        (r"\sqrt", None, None),
        ("n", 0, "above"),
        ("a", 0, "inside"),
        ("1", 2, "sub"),
        ("+", 0, "right"),
        ("b", 4, "right"),
    ]
    mathml = mathml_of(tree_of(r"\frac{12.5}{x^2}<\sqrt{y}"))
    assert mathml.partition(">")[2] == (
        "<mrow><mfrac><mn>12.5</mn><msup><mi>x</mi><mn>2</mn></msup></mfrac>"
        "<mo>&lt;</mo><msqrt><mi>y</mi></msqrt></mrow></math>"
    )


def test_any_tree_gives_latex_that_another_parser_accepts_and_sound_xml():
    labels = ["x", "2", "-", r"\sqrt", r"\sum", r"\prime", "]", r"\{", r"\alpha", r"\lt", "%"]
    rng, parser = np.random.default_rng(0), MathTextParser("path")
    arity = {"mfrac": 2, "mroot": 2, "msub": 2, "msup": 2, "msubsup": 3, "munderover": 3}
    for _ in range(60):
        tree = random_tree(rng, labels, rng.integers(1, 8))
        # That parser wants something in every argument.
        parser.parse("$" + latex_of(tree).replace("{}", "{o}") + "$")
        for element in ElementTree.fromstring(mathml_of(tree)).iter():
            assert len(element) == arity.get(element.tag.partition("}")[2], len(element))
        assert len(ElementTree.fromstring(typeset_formula(tree))) == len(tree)


def test_nesting_has_no_limit():
    tower = [FormulaSymbol((), "x"), *(FormulaSymbol((), "x", at, "sup") for at in range(1500))]
    assert latex_of(tower).count("^") == mathml_of(tower).count("<msup>") == 1500


def test_a_label_that_is_text_stays_text():
    tree = [FormulaSymbol((), r"<b>\input{a_b}")]
    assert latex_of(tree) == r"\text{<b>\textbackslash{}input\{a\_b\}}"
    assert "<b>" not in mathml_of(tree) + typeset_formula(tree)


@pytest.mark.parametrize(
    ("one", "other", "same"),
    [
        (r"x^{2}_{i}", r"x_i^2", True),
        (r"\left(\dfrac12\right)\le 1", r"(\frac{1}{2}) \leq 1", True),
        (r"f^{\prime}", "f'", True),
        (r"sin x", r"\sin{x}", True),
        (r"\int\limits_a^b", r"\int^b_a", True),
        (r"x^{ab}", r"x^ab", False),
        (r"\frac{a}{b}c", r"\frac{a}{bc}", False),
        (r"\begin{matrix}a\\b\end{matrix}", r"a\\b", False),
    ],
)
def test_the_normal_form_ignores_spelling_and_nothing_else(one, other, same):
    assert (normal_form(one) == normal_form(other)) == same


@pytest.mark.parametrize(
    ("edges", "cause"),
    [
        ([(1, "sup"), (0, "sub")], "circle"),
        ([(), (0, "sup"), (0, "sup")], "two children"),
        ([(), (0, "near")], "relation"),
    ],
)
def test_what_is_no_tree_is_refused(edges, cause):
    with pytest.raises(ib.InkError, match=cause):
        latex_of([FormulaSymbol((), "x", *edge) for edge in edges])
