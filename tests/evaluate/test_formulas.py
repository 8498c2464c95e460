"""Errors in formulas are put down to their causes, and counted."""

import json
from dataclasses import replace

import pytest

import inkbench as ib
from inkbench.cli import main
from inkbench.evaluate import evaluate_formulas
from inkbench.evaluate.formula_errors import latex_mistakes, tree_mistakes
from inkbench.formula import FormulaSymbol as S
from inkbench.formula import practice_formula, practice_formulas

TRUTH = [S((0, 1), "x"), S((2,), "2", 0, "sup"), S((3,), "y", 0, "right")]


@pytest.mark.parametrize(
    ("read", "causes"),
    [
        ([S((3,), "y", 2, "right"), S((2,), "2", 2, "sup"), S((0, 1), "x")], []),
        ([TRUTH[0], S((2,), "z", 0, "sub"), TRUTH[2]], ["label", "relation"]),
        ([*TRUTH[:2], S((3,), "y", 1, "right")], ["relation"]),
        (
            [
                S((0,), ")"),
                S((1,), "(", 0, "right"),
                S((2,), "2", 1, "sup"),
                S((3,), "y", 1, "right"),
            ],
            ["grouping"],
        ),
    ],
)
def test_each_error_in_a_tree_has_one_cause(read, causes):
    assert [mistake.cause for mistake in tree_mistakes(TRUTH, read)] == causes


@pytest.mark.parametrize(
    ("read", "causes"),
    [
        ("x^{2} y", []),
        ("x^zy", ["label"]),
        ("x2y", ["relation", "relation"]),  # The 2 is not raised, and the y follows it.
        (")(^2y", ["grouping"]),
        ("x^{2y}", ["relation"]),
    ],
)
def test_so_has_each_error_in_latex(read, causes):
    assert [mistake.cause for mistake in latex_mistakes("x^2y", read)] == causes


@pytest.fixture(scope="module")
def data():
    """Four formulas that are read right, of which three are given another truth."""
    data = practice_formulas(["a + 2", "a^2 + 3", "b^2 + 3"])
    data.labels[3] = "q"
    data.labels[7], data.places[8] = "q", replace(data.places[8], relation="sub")
    return data + ib.Dataset([practice_formula(r"\frac{a}{2}")] * 2, [r"\frac a2", None])


def test_the_rates_count_every_formula_with_a_truth(data):
    report = evaluate_formulas(None, data)
    rates = report.expression_rate, report.within(1), report.within(2), report.structure_rate
    assert (len(report), rates) == (4, (0.5, 0.75, 1, 0.75))
    assert report.causes().rows == [
        ("grouping", 0, 0, 0),
        ("label", 2, 2, 1),
        ("relation", 1, 1, 0),
    ]
    assert "normalised LaTeX" in str(report) and "want of a truth: 1 formula" in str(report)
    with pytest.raises(ib.InkError, match="to score by"):
        evaluate_formulas(None, data[-1:])


def test_the_commands(data, tmp_path, capsys):
    def run(*arguments, status=0):
        with pytest.raises(SystemExit) as stop:
            main([*map(str, arguments)])
        assert stop.value.code == status
        return "".join(capsys.readouterr()[status : status + 1])

    path, graphs = tmp_path / "in.jsonl", tmp_path / "graphs"
    ib.write(data, path)
    figures = json.loads(run("evaluate", path, "--formula", "--json"))
    assert (figures["expressions"], figures["expression_rate"]) == (4, 0.5)
    read = json.loads(run("recognize", path, "--formula", "--json", "--lg", graphs))
    assert [formula["latex"] for formula in read[:2]] == ["a + 2", "a^2 + 3"]
    assert len(list(graphs.glob("*.lg"))) == len(read) == 5
    (graphs / "generated.lg").write_text("O, x_1, x, 1.0, 0")
    assert "not written by" in run("recognize", path, "--formula", "--lg", graphs, status=1)
    assert "needs --formula" in run("recognize", path, "--method", "cuts", status=1)
    assert "not go with" in run("evaluate", path, "--formula", "--merge", status=1)
