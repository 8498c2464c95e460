import numpy as np
import pytest

import inkbench as ib
from inkbench.dataset import Place
from inkbench.formula import NGrams, combine_prediction, to_latex
from inkbench.formula.context.language import Language
from inkbench.formula.latex import from_latex

TEXTS = ["x+1", "x+1", "x+y", "x-1", "y+2"]


@pytest.mark.parametrize(
    ("latex", "symbols"),
    [
        (r"$\left( \frac a b \right.^x$", "( a - b x"),
        (r"\sqrt[3]{x} \le \mbox { tg }", r"\sqrt 3 x \leq t g"),
        (r"\sum\limits_{i=1}^{12} a<b % c", r"\sum i = 1 1 2 a \lt b"),
        (r"\iint \mathbb{R} \, \{ \}", r"\int \int \mathbb{R} \{ \}"),
        (r"\begin{array}{cc} a & b \\ c \end{array}", "a b c"),
        (r"}} x^{2 \frac", "x 2 -"),
        ("x^", "x"),
    ],
)
def test_latex_becomes_the_symbols_that_a_pen_writes(latex, symbols):
    assert from_latex(latex).symbols == symbols.split()


@pytest.mark.parametrize(
    ("labels", "latex"),
    [
        (r"\int \int f", r"\iint f"),
        (r"\int \int \int \int", r"\iiint \int"),
        (r"a \lt \lt b \lt \lt \lt c", r"a \ll b \lll c"),
        (r"a > > b \gt \gt \gt c \gt 0", r"a \gg b \ggg c > 0"),
        (r"\alpha x 3 . 1 4", r"\alpha x 3.14"),
        (r"f \prime \sqrt 5 % & _", r"f' \surd 5 \% \& \_"),
        ("", ""),
    ],
)
def test_a_row_becomes_latex_with_thomas_rewrites(labels, latex):
    assert to_latex(labels.split()) == latex


def test_rewrites_can_be_left_out():
    assert to_latex([r"\int", r"\int"], compounds=False) == r"\int \int"


def test_counts_agree_with_searching_the_text():
    rng = np.random.default_rng(0)
    texts = ["".join(rng.choice(list("ab+"), rng.integers(1, 12))) for _ in range(60)]
    whole, cut = NGrams().fit(texts), NGrams(cutoff=3).fit(texts)
    for size in range(1, 7):
        for wanted in {"".join(rng.choice(list("ab+"), size)) for _ in range(25)}:
            count = sum(text.startswith(wanted, at) for text in texts for at in range(len(text)))
            assert whole.count(wanted) == count * (size <= 5)
            assert cut.count(wanted) == whole.count(wanted) * (count > 3)
    assert len(cut.nodes_) < len(whole.nodes_)


@pytest.mark.parametrize(("normalisation", "whole"), [("root", 4), ("parent", 3), ("sibling", 2)])
def test_the_three_normalisations_by_hand(normalisation, whole):
    offered = NGrams().fit(TEXTS).predict("x+", normalisation=normalisation)
    assert offered == [("1", 2 / whole), ("y", 1 / whole)]


def test_an_unseen_history_is_shortened():
    ngrams = NGrams().fit(TEXTS)
    assert ngrams.predict(["q", "-"]) == [("1", 1.0)]
    assert ngrams.predict("q", top=2) == [("+", 4 / 15), ("x", 4 / 15)]


def test_scripts_are_predicted_from_their_base():
    ngrams = NGrams().fit([r"\sum_{i=1}^n x^2", r"\sum^n_k x_i", r"\sum_i y"])
    assert ngrams.predict(r"a\sum", position="subscript") == [("i", 2 / 3), ("k", 1 / 3)]
    assert ngrams.predict(r"\sum", position="superscript") == [("n", 1.0)]
    assert ngrams.predict("x", position="superscript") == [("2", 1.0)]
    assert ngrams.predict("y", position="superscript") == []


def test_a_datasets_formula_counts_once_and_fitting_again_forgets(toy):
    truths = ["$x+1$", "{x} + 1", "x+2"]
    places = [Place("f", str(n), 0, (0,), truth) for n, truth in enumerate(truths)]
    ngrams = NGrams().fit(ib.Dataset(toy.inks[:3], places=places))
    assert (ngrams.count("x+"), ngrams.count("x+1")) == (2, 1)
    assert ngrams.fit([["x", "<"]]).count(r"x\lt") == 1
    assert ngrams.count("x+") == 0


@pytest.mark.parametrize(
    ("combination", "expected"),
    [
        ("sum", [1.75, 3.5]),
        ("product", [0.25 / 64, 0.0625]),
        ("exponential", [2 * np.e**0.5 + 3 * np.e**0.25, 2 * np.e**0.25 + 3 * np.e]),
    ],
)
def test_the_three_combinations_by_hand(combination, expected):
    scores = combine_prediction([0.5, 0.25], [0.25, 1], combination, alpha=2, beta=3)
    np.testing.assert_allclose(scores, expected)


def test_smoothed_votes_by_hand():
    # 15 symbols and 5 ends. + is followed 4 times by 3 kinds; an end is preceded 5 times by 3.
    language, classes = Language(NGrams(2).fit(TEXTS), smoothing=1), ["+", "1", "new"]
    readings, prior = np.array([[0.6, 0, 0.4], [0, 1, 0]]), 3 / 20
    before = 0.6 * (2 + 3 * prior) / (4 + 3) + 0.4 * prior
    after = (3 + 3 * prior) / (5 + 3)
    open_ended = language.votes(readings, classes, finished=False)
    assert open_ended[1, 1] == pytest.approx(np.log(before / prior))
    assert language.votes(readings, classes)[1, 1] == pytest.approx(
        np.log(before * after / prior**2)
    )
    assert not open_ended[:, 2].any()


def test_a_longer_history_decides_on_either_side():
    language = Language(NGrams(3).fit(["abc", "xby"] * 5), smoothing=1)
    for text, at, rival in (("abc", 2, "y"), ("xby", 2, "c"), ("abc", 0, "x")):
        classes = list("abcxy")
        votes = language.votes(np.eye(5)[[classes.index(c) for c in text]], classes)[at]
        assert votes[classes.index(text[at])] > votes[classes.index(rival)] + 1


@pytest.mark.parametrize(
    ("action", "cause"),
    [
        (lambda: NGrams(6).fit(TEXTS), "length"),
        (lambda: NGrams(cutoff=-1).fit(TEXTS), "cutoff"),
        (lambda: NGrams().fit("x+1"), "list of expressions"),
        (lambda: NGrams().fit(["$ $"]), "no symbols"),
        (lambda: NGrams().fit([3]), "LaTeX text"),
        (lambda: NGrams().fit(["{" * 5000]), "nested"),
        (lambda: NGrams().fit(ib.Dataset([])), "no expressions"),
        (lambda: NGrams().predict("x"), "not trained"),
        (lambda: NGrams().fit(TEXTS).predict("x", position="above"), "position"),
        (lambda: combine_prediction([0.5], [0.5, 0.5]), "1 recognition scores but 2"),
        (lambda: combine_prediction([-1], [0.5]), "from 0 to 1"),
    ],
)
def test_bad_input_names_its_cause(action, cause):
    with pytest.raises(ib.InkError, match=cause):
        action()
