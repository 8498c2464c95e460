"""The error explorer for whole formulas: from a cause to a formula, and on to its rivals."""

import html
from typing import Any

import ipywidgets as w

from inkbench.dataset import counted
from inkbench.errors import check_count
from inkbench.evaluate.formula_errors import CAUSES
from inkbench.evaluate.formulas import FormulaReport, FormulaResult
from inkbench.formula.spelling import latex_of
from inkbench.pictures.drawing.scene import Scene
from inkbench.pictures.typeset_formula import typeset_formula
from inkwidgets.parts.base import InkWidget, Words, row
from inkwidgets.parts.controls import Controls
from inkwidgets.tools.formula_pad import FormulaPad

_LISTED, _TOLD = 500, 6


class FormulaErrors(InkWidget):
    """What `ErrorExplorer` gives for a `FormulaReport`. ``rows`` are the listed results."""

    def __init__(self, report: FormulaReport, bench: Any = None) -> None:
        super().__init__()
        self.report, self.rows = report, list[int]()
        self._controls = Controls(self.guard)
        counts = {cause: formulas for cause, _, formulas, _ in report.causes().rows}
        causes = [("any", ""), *((f"{cause} ({counts[cause]:,})", cause) for cause in CAUSES)]
        self.cause = self._controls.menu("Cause", causes, action=self._list)
        self._formulas = w.Select(rows=7, layout={"width": "720px", "max_width": "100%"})
        self._controls.watch(self._formulas, lambda: self.open_sample(self._formulas.value))
        self._count, self._truth, self._mistakes = Words(kind="caption"), w.HTML(), Words()
        options, summary = report.options, report.summary()
        self.pad = FormulaPad(model=options["model"], layout_model=options["layout"], bench=bench)
        rates = ", ".join(f"{name.lower()} {rate:.1%}" for name, rate in summary.rows)
        self.arrange(
            *(Words(f"{summary.title}: {rates}", "title"), Words(summary.note, "caption")),
            *(row(self.cause, self._count), self._formulas, self._truth, self._mistakes, self.pad),
        )
        with self.guard():
            self._list()

    def open_sample(self, row: int) -> None:
        """Open one of the report's results in the pad, with its wrong strokes marked."""
        result = self.report.results[check_count("the row", row, 0, len(self.report) - 1)]
        written, pad, method = result.written, self.pad, self.report.options["method"]
        picture = typeset_formula(written.symbols) if written.is_sound else ""
        truth = f"<b>Truth</b> <code>{html.escape(_truth(result))}</code>"
        self._truth.value = (
            f'<div class="tex2jax_ignore mathjax_ignore">{truth}'
            f'<div style="font-size:24px;padding-top:6px">{picture}</div></div>'
        )
        told = [f"{m.cause}: {m.truth} read as {m.answer}" for m in result.mistakes[:_TOLD]]
        more = ["…"] * (len(result.mistakes) > _TOLD)
        self._mistakes.text = result.refusal or "; ".join(told + more) or "It was read right."
        given = {s.strokes: s.label for s in written.symbols if self.report.true_symbols}
        wrong = {stroke for mistake in result.mistakes for stroke in mistake.strokes}
        pad._examine(written.ink, given, wrong, method)

    def scenes(self) -> list[Scene]:
        return self.pad.scenes()

    def _list(self) -> None:
        results, cause = self.report.results, self.cause.value
        rows = [at for at, r in enumerate(results) if not r.is_right and cause in {"", *r.causes}]
        self.rows = sorted(rows, key=lambda at: len(results[at].mistakes))
        options = [(_entry(results[at]), at) for at in self.rows[:_LISTED]]
        self._controls.update(self._formulas, options=options)
        shown = f"The first {_LISTED} are listed. " * (len(rows) > _LISTED)
        self._count.text = f"{len(rows):,} wrong, those with the fewest errors first. {shown}"
        if rows:
            self.open_sample(self._formulas.value)


def _entry(result: FormulaResult) -> str:
    errors = counted(len(result.mistakes), "error")
    return f"{errors} · {_truth(result)[:90]} · {result.written.file}"


def _truth(result: FormulaResult) -> str:
    written = result.written
    return latex_of(written.symbols) if written.is_sound else written.latex
