"""The error explorer: from a confusion matrix to a sample, and from there to every view."""

import os
from typing import Any

import ipywidgets as w
import numpy as np

from inkbench._support.arrays import Array
from inkbench.dataset import Dataset
from inkbench.errors import InkError, check_choice
from inkbench.evaluate import Comparison, Report, compare, evaluate
from inkbench.evaluate.formulas import FormulaReport, evaluate_formulas
from inkbench.evaluate.look_alikes import Merge
from inkbench.evaluate.scoring import name_of
from inkbench.pictures.confusion import confusion_pages, matrix_scene
from inkbench.pictures.drawing.scene import Scene
from inkbench.pictures.inks import sheet_scene
from inkbench.registry import RECOGNIZERS
from inkwidgets.parts.base import InkWidget, Words, close_all, row
from inkwidgets.parts.controls import Controls
from inkwidgets.parts.picker import Picker, picker_style
from inkwidgets.parts.state import State
from inkwidgets.tools.error_markup import show_gallery, show_matrix, show_pairs
from inkwidgets.tools.formula_errors import FormulaErrors
from inkwidgets.workbench import Workbench

_LABELS, _PAIRS, _SAMPLES = 16, 15, 22
_CELL = "Chosen cell"
_OUTDATED = "⚠ The model, its stages or the samples have changed since: press Evaluate again."
_LISTS = {
    _CELL: "The most confident come first.",
    "Confident mistakes": "Every error, the most confident first.",
    "Likely wrong labels": "The model all but rules these labels out, and it may be wrong.",
    "Broken": "The other model had these right; the symbols that lost most come first.",
    "Fixed": "The other model had these wrong, as shown; the symbols that gained most come first.",
}


class ErrorExplorer(InkWidget):
    """Click a cell for its samples, and a sample to open it. Lesson: 16-debugging-a-recognizer.

    Parameters
    ----------
    model
        A trained recognizer, a bundled model's name, or a path. A `Report` is shown as it is,
        and a `FormulaReport` gives a list of the wrong formulas, which open in a `FormulaPad`.
    data
        Samples that the model was not trained on; by default, generated practice ink.
    against
        An earlier model or `Report`, to list what ``model`` fixed and what it broke.
    merge
        As in `evaluate`.
    state
        A state to take the model and data from and to open samples in, such as ``bench.state``.
        Without it the explorer has a `Workbench` of its own, ``explorer.bench``.

    Attributes
    ----------
    report, comparison
        The evaluation, and the paired test if there is a second model.
    rows
        The report's rows that are listed.
    """

    report: Report

    def __new__(
        cls,
        model: Any = None,
        data: Any = None,
        *others: Any,
        against: Any = None,
        merge: Merge = False,
        state: Any = None,
        **options: Any,
    ) -> Any:
        if not isinstance(model, FormulaReport):
            return super().__new__(cls)
        if others or options or merge or any(given is not None for given in (data, against, state)):
            raise InkError("a report on formulas is shown as it is, and takes no other arguments")
        return FormulaErrors(model)

    def __init__(
        self,
        model: Any = None,
        data: Dataset | None = None,
        *,
        against: Any = None,
        merge: Merge = False,
        state: State | None = None,
    ) -> None:
        super().__init__()
        given = model if isinstance(model, Report) else None
        if state is not None and (data is not None or (model is not None and given is None)):
            raise InkError("give the explorer either a state or its own model and data, not both")
        if given is not None:
            model, data = None, given.data
        self.state = state or State(model="math" if model is None else model, data=data)
        self.comparison: Comparison | None = None
        self.rows: Array = np.empty(0, dtype=int)
        self._merge = merge
        self._others: dict[str, Any] = {"no other model": None}
        if against is not None:
            self._others["the one given"] = against
        self._others |= {n: n for n in self.state.model_names() if n not in RECOGNIZERS}
        self._other: Any = None  # The model behind the comparison.
        # The views' model and stage changes: as evaluated, and while the other model is open.
        self._evaluated: tuple[Any, dict[str, Any]] | None = None
        self._put_aside: tuple[Any, dict[str, Any]] | None = None
        self._cell: tuple[Any, Any] | None = None
        self._opened, self._start = -1, 0
        self._build(list(self._others)[against is not None])
        self._evaluate(given)
        self.state.observe(self._warn_if_outdated, "revision")
        if len(self.rows) and state is None:
            self.open_sample(int(self.rows[0]))
        self.bench = Workbench(state=self.state, tab="Why") if state is None else None
        if self.bench is not None:
            self.children = (*self.children, self.bench)

    def select(self, label: Any, answer: Any) -> None:
        """List the samples of ``label`` read as ``answer``. Lesson: 16-debugging-a-recognizer."""
        self._cell = (label, answer)
        self.show(_CELL)

    def show(self, which: str) -> None:
        """List "Confident mistakes", "Likely wrong labels", "Broken" or "Fixed".

        Lesson: 16-debugging-a-recognizer.
        """
        check_choice("the list", which, self._lists.options)
        self._controls.update(self._lists, value=which)
        self.rows, self._start = self._listed(which), 0
        for picker in (self._matrix, self._pairs):
            picker.mark(self._cell if which == _CELL else None)
        self._turn(0)

    def open_sample(self, row: int) -> None:
        """Open a row of the report in the views. Lesson: 16-debugging-a-recognizer."""
        index, data = int(self.report.indices[row]), self.report.data
        self.state.open(data.inks[index], data.labels[index])
        self._opened = row
        self._gallery.mark(row)
        origin = [data.files[index], data.writers[index] and f"written by {data.writers[index]}"]
        opened = f"Opened sample {index} in the workbench"
        self._source.text = ", ".join(filter(None, [opened, *origin])) + "."
        if self._evaluated is None:
            self._source.text += " A report holds no model: the views use the one chosen there."

    def show_formulas(self) -> None:
        """Read the expressions as formulas, and list the wrong ones. Lesson: 18-formulas."""
        report = evaluate_formulas(self.state.model, self.report.data)
        earlier, self._formulas.children = self._formulas.children, [FormulaErrors(report, self)]
        for widget in earlier:
            close_all(widget)

    def scenes(self) -> list[Scene]:
        rows = self.rows[self._start : self._start + 12]
        inks = [self.report.ink(row) for row in rows]
        sheet = sheet_scene(inks, title=self._heading(), columns=4, cell=80)
        return [matrix_scene(self.report, self._labels), *([sheet] if inks else [])]

    def _build(self, against: str) -> None:
        self._controls = controls = Controls(self.guard)
        self._summary, self._verdict, self._outdated = Words(kind="title"), Words(), Words()
        self._notes, self._coverage, self._source = (Words(kind="caption") for _ in range(3))
        self._against = controls.menu("Against", list(self._others), against, action=self._compare)
        self._around = controls.menu("Symbol", [], action=self._paginate)
        self._page = controls.slider("Page", 1, 1, 1, action=self._draw_matrix)
        self._matrix, self._pairs = (Picker(self.guard()(lambda c: self.select(*c))) for _ in "ab")
        self._gallery, self._listing = Picker(self.guard()(self.open_sample)), Words()
        self._lists = w.ToggleButtons(options=[_CELL], style={"button_width": "auto"})
        self._lists.add_class("ink-tabs")
        controls.watch(self._lists, lambda: self.show(self._lists.value))
        self._earlier = controls.switch("Open in the other model", action=self._swap_models)
        self._back = self.button("Previous samples", lambda: self._turn(-1))
        self._on = self.button("Next samples", lambda: self._turn(1))
        again = self.button("Evaluate again", self._evaluate, "With the views' model and stages")
        self._whole = self.button("Whole formulas", self.show_formulas, "Read them from strokes")
        self._formulas = w.VBox()
        self.arrange(
            picker_style(),
            *(self._summary, self._notes, self._verdict, self._outdated),
            row(self._around, self._page, self._against, again, self._whole),
            self._formulas,
            row(
                w.VBox([Words("Confusion matrix", "title"), self._matrix, self._coverage]),
                w.VBox([Words("Worst pairs", "title"), self._pairs]),
                kind="panels",
            ),
            *(self._lists, self._listing, self._gallery),
            row(self._back, self._on, self._earlier, self._source),
        )

    def _evaluate(self, given: Report | None = None) -> None:
        self._earlier.value = False
        state, name = self.state, self.state.model_name
        trained_here = given is None and name in RECOGNIZERS
        if given is None:
            model, changed = state.active_model, " with changed stages" * bool(state.stage_changes)
            name = (name or name_of(model)) + changed
            given = evaluate(model, state.data, merge=self._merge, name=name)
            self._evaluated = state.model, state.stage_changes
        self.report = report = given
        self._opened, self._outdated.text = -1, ""
        has_formulas = any(place and place.relation for place in report.data.places)
        self._whole.layout.display = None if has_formulas else "none"
        low, high = report.interval()
        self._summary.text = (
            f"{report.name}: {report.top():.1%} right (95% interval {low:.1%} to {high:.1%}), "
            f"{(~report.right).sum():,} errors in {len(report):,} samples"
        )
        leak = "The model was trained on these very samples. " * trained_here
        self._notes.text = leak + report.summary().note
        symbols = [(f"{x[0]}  ({x[3]:.0%} of {x[1]})", x[0]) for x in report.per_class().rows]
        self._controls.update(self._around, options=[("the most confused", ""), *symbols])
        self._paginate()
        self._compare()

    def _compare(self) -> None:
        other = self._others[self._against.value]
        self._earlier.value = False
        self.comparison, self._other, self._verdict.text = None, None, ""
        try:
            if other is not None:
                self.comparison = compare(self._report_of(other), self.report)
                self._verdict.text = (
                    f"{self.comparison.before.name} has {self.comparison.before.top():.1%} right. "
                    + self.comparison.verdict()
                )
        finally:
            paired = self.comparison is not None
            self._controls.update(self._lists, options=list(_LISTS)[: 5 if paired else 3])
            self._earlier.layout.display = None if paired and self._other is not None else "none"
            self.show("Broken" if paired else _CELL)

    def _report_of(self, other: Any) -> Report:
        if isinstance(other, Report):
            return other
        name = os.fspath(other) if isinstance(other, str | os.PathLike) else None
        model = self._other = other if name is None else self.state.recognizer(name)
        if name is None and getattr(model, "name", None) == self.report.name:
            name = f"the other {self.report.name}"
        return evaluate(model, self.report.data, merge=self._merge, name=name)

    def _paginate(self) -> None:
        around = self._around.value if self._around.index else None
        self._pages = list(confusion_pages(self.report, _LABELS, around))
        self._controls.update(self._page, value=1, max=len(self._pages))
        self._page.layout.display = None if len(self._pages) > 1 else "none"
        pairs = [x for x in self.report.confusions().rows if around is None or around in x[:2]]
        show_pairs(self._pairs, pairs[:_PAIRS])
        self._draw_matrix()
        self.select(*(pairs[0][:2] if pairs else self._labels[:1] * 2))

    def _draw_matrix(self) -> None:
        self._labels = self._pages[self._page.value - 1]
        show_matrix(self._matrix, self.report, self._labels)
        self._matrix.mark(self._cell if self._lists.value == _CELL else None)
        _, counts = self.report.matrix(self._labels)
        held = counts.sum() - counts.trace()
        self._coverage.text = (
            f"Page {self._page.value} of {len(self._pages)} holds {held:,} "
            f"of the {(~self.report.right).sum():,} errors. Click a number for its samples."
        )

    def _listed(self, which: str) -> Array:
        report = self.report
        if which == "Likely wrong labels":
            return report.suspect_labels()
        if which in ("Broken", "Fixed") and self.comparison is not None:
            net = {label: change for label, _, _, change in self.comparison.per_class().rows}
            sign, rows = (
                (1, self.comparison.broken) if which == "Broken" else (-1, self.comparison.fixed)
            )
            keys = [(sign * net[label], str(label)) for label in report.labels[rows]]
            return rows[sorted(range(len(rows)), key=keys.__getitem__)]
        rows = report.confident_mistakes()
        if which != _CELL or self._cell is None:
            return rows
        if self._cell[1] is not None:
            return report.cell(*self._cell)
        elsewhere = [guess not in self._labels for guess in report.guesses[rows]]
        return rows[(report.labels[rows] == self._cell[0]) & np.array(elsewhere, dtype=bool)]

    def _turn(self, pages: int) -> None:
        self._start += pages * _SAMPLES
        end, which = min(self._start + _SAMPLES, len(self.rows)), self._lists.value
        source = self.comparison.before if self.comparison and which == "Fixed" else self.report
        show_gallery(self._gallery, source, self.rows[self._start : end].tolist())
        self._gallery.mark(self._opened)
        self._back.disabled, self._on.disabled = not self._start, end == len(self.rows)
        count = f"{self._start + 1} to {end} of {len(self.rows):,}"
        advice = f"{count}. {_LISTS[which]} Click one to open it."
        self._listing.text = f"{self._heading()}: {advice if end else 'none.'}"

    def _heading(self) -> str:
        if self._lists.value != _CELL or self._cell is None:
            return str(self._lists.value)
        label, answer = self._cell
        return f"{label} read as {'another symbol' if answer is None else answer}"

    def _swap_models(self) -> None:
        """What the views had, teaching and changed stages included, comes back afterwards."""
        state, opening = self.state, self._earlier.value
        current = state.model, state.stage_changes
        chosen = (self._other, {}) if opening else self._put_aside or current
        self._put_aside = current if opening else None
        with state.together():
            state.model, state.stage_changes = chosen

    def _warn_if_outdated(self, _: Any) -> None:
        state = self.state
        seen = self._put_aside or (state.model, state.stage_changes)
        outdated = self._evaluated not in (None, seen) or state.data is not self.report.data
        self._outdated.text = _OUTDATED if outdated and self._evaluated else ""
