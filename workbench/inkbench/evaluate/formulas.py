"""Measuring how well whole formulas are read from their strokes."""

from collections import Counter
from dataclasses import dataclass, replace
from typing import Any

from inkbench._support.progress import progress
from inkbench.dataset import Dataset, counted
from inkbench.errors import InkError, check_choice, check_count
from inkbench.evaluate.formula_errors import CAUSES, Mistake, latex_mistakes, tree_mistakes
from inkbench.evaluate.statistics import wilson_interval
from inkbench.evaluate.table import Rate, Table
from inkbench.formula.context.model import check_model
from inkbench.formula.layout.model import LayoutModel, as_layout
from inkbench.formula.reading import METHODS, read_formula
from inkbench.formula.result import Formula
from inkbench.formula.truth import WrittenFormula, formulas_of
from inkbench.recognizer import Recognizer


@dataclass(frozen=True, eq=False)
class FormulaResult:
    """One formula, its reading and its mistakes. If it was refused, ``read`` is None."""

    written: WrittenFormula
    read: Formula | None
    mistakes: list[Mistake]
    refusal: str = ""

    @property
    def is_right(self) -> bool:
        return self.read is not None and not self.mistakes

    @property
    def causes(self) -> set[str]:
        return {mistake.cause for mistake in self.mistakes}


@dataclass(frozen=True, eq=False, repr=False)
class FormulaReport:
    """What `evaluate_formulas` found. Rates run from 0 to 1. Lesson: 18-formulas.

    Attributes
    ----------
    results
        A `FormulaResult` for each formula that has a truth.
    options
        The ``model``, ``layout`` and ``method`` that read them.
    """

    results: list[FormulaResult]
    options: dict[str, Any]
    true_symbols: bool = False
    without_truth: int = 0

    @property
    def expression_rate(self) -> float:
        """The share of formulas with every group, label, parent and relation right."""
        return self.within(0)

    @property
    def structure_rate(self) -> float:
        """The share whose groups and tree are right, whatever their labels."""
        return sum(r.causes <= {"label"} for r in self.results if r.read) / len(self)

    def within(self, errors: int) -> float:
        """The share of formulas with at most so many mistakes. Lesson: 18-formulas."""
        check_count("errors", errors, 0)
        return sum(len(r.mistakes) <= errors for r in self.results if r.read) / len(self)

    def summary(self) -> Table:
        """The rates. Lesson: 18-formulas."""
        rates = [
            ("Expression rate", self.expression_rate),
            ("Within one error", self.within(1)),
            ("Within two errors", self.within(2)),
            ("Structure rate", self.structure_rate),
        ]
        title = f"{counted(len(self), 'formula')}, by the method “{self.options['method']}”"
        title += ", given the true symbols" * self.true_symbols
        return Table(title, ("Measure", "Rate"), [(n, Rate(r)) for n, r in rates], self._note())

    def causes(self) -> Table:
        """The errors put down to grouping, label and relation. Lesson: 18-formulas."""
        rows = [
            (
                cause,
                sum(mistake.cause == cause for r in self.results for mistake in r.mistakes),
                sum(cause in result.causes for result in self.results),
                sum(result.causes == {cause} for result in self.results),
            )
            for cause in CAUSES
        ]
        return Table("Causes", ("Cause", "Errors", "Formulas", "As the only cause"), rows)

    def confusions(self) -> Table:
        """Each kind of mistake, the most common first. Lesson: 19-learning-layout."""
        counts = Counter(mistake[:3] for result in self.results for mistake in result.mistakes)
        rows = [(*kind, count) for kind, count in counts.most_common()]
        return Table("Mistakes", ("Cause", "Truth", "Read as", "Times"), rows)

    def tables(self) -> list[Table]:
        """All of the above. Lesson: 19-learning-layout."""
        return [self.summary(), self.causes(), self.confusions()]

    def to_dict(self) -> dict[str, Any]:
        """The report as JSON values, with each wrong formula. Lesson: 19-learning-layout."""
        return {
            "expressions": len(self),
            "expression_rate": self.expression_rate,
            "within_one_error": self.within(1),
            "within_two_errors": self.within(2),
            "structure_rate": self.structure_rate,
            "method": self.options["method"],
            "true_symbols": self.true_symbols,
            "scored_by_latex": self._by_latex(),
            "without_truth": self.without_truth,
            "errors": {cause: errors for cause, errors, _, _ in self.causes().rows},
            "note": self._note(),
            "wrong": [
                {
                    "file": result.written.file,
                    "truth": result.written.latex,
                    "latex": result.read and result.read.latex,
                    "mistakes": [mistake._asdict() for mistake in result.mistakes],
                    "refusal": result.refusal,
                }
                for result in self.results
                if not result.is_right
            ],
        }

    def _by_latex(self) -> int:
        return sum(not result.written.has_tree for result in self.results)

    def _note(self) -> str:
        low, high = wilson_interval(sum(result.is_right for result in self.results), len(self))
        damaged = sum(r.written.has_tree and not r.written.is_sound for r in self.results)
        remarks = {
            "Scored by normalised LaTeX for want of a tree, which forgives a wrong grouping": (
                self._by_latex()
            ),
            "With a damaged tree, and scored against it as it is": damaged,
            "Refused, and counted as wrong": sum(not result.read for result in self.results),
            "Left out for want of a truth": self.without_truth,
        }
        return f"The expression rate's 95% interval is {low:.1%} to {high:.1%}." + "".join(
            f" {remark}: {counted(count, 'formula')}." for remark, count in remarks.items() if count
        )

    def __len__(self) -> int:
        return len(self.results)

    def __repr__(self) -> str:
        return f"{self.summary()}\n\n{self.causes()}"

    def _repr_html_(self) -> str:
        return self.summary()._repr_html_() + self.causes()._repr_html_()


def evaluate_formulas(
    model: Recognizer | None,
    data: Dataset,
    *,
    method: str = "learned",
    layout: LayoutModel | None = None,
    true_symbols: bool = False,
) -> FormulaReport:
    """Read each formula from its strokes, and compare with its tree, or else with its LaTeX.

    Lesson: 18-formulas.

    Parameters
    ----------
    model, method, layout
        As for `read_formula`.
    true_symbols
        Give the true groups and labels, to measure the layout alone.
    """
    check_choice("method", method, METHODS)
    if model is not None:
        check_model(model)
    options: dict[str, Any] = {"model": model, "method": method, "layout": as_layout(layout)}
    formulas = formulas_of(data)
    known = [
        formula
        for formula in formulas
        if (formula.has_tree or formula.latex) and (formula.symbols or not true_symbols)
    ]
    if not known:
        needed = "labelled symbols" if true_symbols else "a layout tree or LaTeX"
        raise InkError(f"none of the {counted(len(formulas), 'formula')} has {needed} to score by")
    results = [_judged(f, options, true_symbols) for f in progress(known, "Reading formulas")]
    return FormulaReport(results, options, true_symbols, len(formulas) - len(known))


def _judged(written: WrittenFormula, options: dict[str, Any], true_symbols: bool) -> FormulaResult:
    given = {symbol.strokes: symbol.label for symbol in written.symbols if true_symbols}
    try:
        read = read_formula(written.ink, corrections=given, **options)
        if written.has_tree:
            mistakes = tree_mistakes(written.symbols, read.symbols)
        else:
            mistakes = latex_mistakes(written.latex, read.latex)
    except InkError as error:
        return FormulaResult(written, None, [], str(error))
    # The tables of rivals are many times the size of the ink, and can be made again.
    return FormulaResult(written, replace(read, alternatives=[], _doubts=[]), mistakes)
