"""A pad for two-dimensional formulas, which shows how it read them and takes corrections."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from typing import Any

import ipywidgets as w
import numpy as np
import traitlets as t

from inkbench.batch import InkBatch
from inkbench.errors import InkError, check_choice, check_count
from inkbench.formula.layout.model import LayoutModel, as_layout
from inkbench.formula.layout.vocabulary import meant
from inkbench.formula.practice import practice_formula
from inkbench.formula.reading import default_model, read_classically, read_formula
from inkbench.formula.result import Formula
from inkbench.formula.tree import FormulaSymbol
from inkbench.pictures import formula as pictures
from inkbench.pictures.drawing.scene import Scene
from inkwidgets.parts.base import InkWidget, Words
from inkwidgets.parts.board import Board
from inkwidgets.parts.controls import Controls
from inkwidgets.parts.export import chapters_of
from inkwidgets.parts.state import InkTrait, ModelTrait
from inkwidgets.tools.formula_edits import Draft
from inkwidgets.tools.formula_inspector import Inspector
from inkwidgets.tools.formula_parts import Answer, ErasingPad, Remembering
from inkwidgets.workbench import Workbench

_SAMPLE = r"y = \frac{x^2 + 1}{\sqrt{2}}"
_CLASSICAL = {"X-Y cuts": "cuts", "Baselines": "baselines"}
_VIEWS = ("Relations", "Tree", "Score", *_CLASSICAL)
_UNDOABLE = 200


class FormulaPad(InkWidget):
    """Write a formula and see it typeset. Click a symbol to see its rivals, or to correct it.

    Parameters
    ----------
    ink
        What to start with; by default a generated sample, which the first stroke replaces.
    model
        A recognizer, the name of a bundled one, or a path. By default as for `read_formula`.
    layout_model
        The bundled one by default.
    view
        The first on show of "Relations", "Tree", "Score", "X-Y cuts" and "Baselines".
    bench
        The `Workbench` in which to open a symbol. Without it, one appears when it is asked for.

    Attributes
    ----------
    ink, model
        Both can be read, set and observed.
    latex
        The formula as LaTeX; it can be observed.
    formula
        The `Formula` on show, or None.
    selected
        The index of the symbol that was clicked, or None.

    Notes
    -----
    Lesson: 18-formulas.
    """

    ink = InkTrait()
    model = ModelTrait()
    latex = t.Unicode(read_only=True)

    def __init__(
        self,
        ink: Any = None,
        model: Any = None,
        *,
        layout_model: LayoutModel | None = None,
        view: str = "Relations",
        bench: Any = None,
    ) -> None:
        check_choice("view", view, _VIEWS)
        super().__init__(model=default_model() if model is None else model)
        self.formula: Formula | None = None
        self.selected: int | None = None
        self.bench, self._layout_model = bench, as_layout(layout_model)
        self._memory: Any = Remembering(self.model)
        self._wrong: Collection[int] = ()
        self.pad = ErasingPad(self.guard()(self.undo), self.guard()(self.erase))
        self._answer = Answer(self.guard()(self.select), self.guard()(self.choose))
        self.views = w.ToggleButtons(options=_VIEWS, value=view, style={"button_width": "auto"})
        self.views.add_class("ink-tabs")
        Controls(self.guard).watch(self.views, self._show_details)
        self._board, self._table = Board(on_click=self.guard()(self._clicked)), w.HTML()
        self._hint = Words("Click a symbol to see its rivals, or to correct it.", "caption")
        self._hint.add_class("ink-live")
        self._inspector = Inspector(self)
        self._details = w.VBox([self.views, self._board, self._table, self._hint, self._inspector])
        self._page = w.VBox([self.pad, self._answer, self._details], layout={"max_width": "724px"})
        self.arrange(self._page)

        if ink is None:
            self.pad.offer(practice_formula(_SAMPLE))
        else:
            self.pad.ink = ink
        t.link((self.pad, "ink"), (self, "ink"))
        self._draft, self._earlier, self._is_editing = Draft(self.ink), list[Draft](), False
        self.observe(self._changed, ["ink", "model"])
        with self.guard():
            self._read()

    def select(self, index: int) -> None:
        """Show the rival labels and parents of one symbol, counted from 0."""
        self.selected = check_count("the symbol", index, 0, len(self._formula().symbols) - 1)
        self._show_details()

    def correct(self, label: str | None) -> None:
        """Give the selected symbol this label, or with None leave its label to the model."""
        self._edit(self._draft.with_groups({self._symbol().strokes: label}))

    def relate(self, parent: int, relation: str) -> None:
        """Make the selected symbol a child of the one with the index ``parent``."""
        child, above = self._symbol(), self._another(parent)
        self._edit(self._draft.with_relation(child.strokes, above.strokes, relation))

    def join(self, other: int) -> None:
        """Make one symbol of the selected one and the one with the index ``other``."""
        strokes = self._symbol().strokes + self._another(other).strokes
        self._edit(self._draft.with_groups({tuple(sorted(strokes)): None}))

    def split(self) -> None:
        """Make a symbol of each stroke of the selected one."""
        if len(strokes := self._symbol().strokes) < 2:
            raise InkError("the selected symbol is a single stroke, which cannot be split")
        self._edit(self._draft.with_groups({(stroke,): None for stroke in strokes}))

    def choose(self, index: int) -> None:
        """Take one of ``formula.alternatives``, by correcting whatever differs."""
        others = self._formula().alternatives
        wanted = others[check_count("the alternative", index, 0, len(others) - 1)]
        self._edit(self._draft.with_reading(wanted, self._formula()))

    def erase(self, strokes: Collection[int]) -> None:
        """Remove the strokes with these indices. Corrections of the others stay."""
        last = len(self._formula().ink.hidden) - 1
        erased = {check_count("a stroke", stroke, 0, last) for stroke in strokes}
        with self._editing():
            self.pad.remove(erased)
        self.selected = None
        self._edit(self._draft.without_strokes(erased, self.ink))

    def forget(self) -> None:
        """Take back every correction."""
        self._edit(Draft(self.ink))

    def undo(self) -> None:
        """Take back the last stroke, erasure, correction or Clear."""
        if self._earlier:
            self._draft = self._earlier.pop()
            with self._editing():
                self.ink = self._draft.ink
            self._read()
        elif self.ink is not None:
            self.erase([len(self.ink.hidden) - 1])
            self._earlier.clear()

    def open_in_workbench(self) -> None:
        """Open the selected symbol's ink in the Workbench."""
        strokes = self._symbol().strokes
        ink = InkBatch.of([self.ink]).take_strokes(np.array(strokes), np.array([0, len(strokes)]))[
            0
        ]
        if self.bench is None:
            self.bench = Workbench(ink=ink, model=self.model)
            self.arrange(self._page, self.bench)
        else:
            self.bench.state.open(ink, None)

    def scenes(self) -> list[Scene]:
        if self.formula is None:
            return []
        if method := _CLASSICAL.get(self.views.value):
            return [pictures.steps_scene(read_classically(self.formula, method))]
        if self.views.value == "Tree":
            return [pictures.tree_scene(self.formula, self.selected)]
        return [pictures.relations_scene(self.formula, self.selected, self._wrong)]

    def _chapter(self) -> str:
        return str(self.views.value)

    def _chapters(self) -> Iterator[str]:
        return chapters_of(self.views, _VIEWS)

    def _examine(
        self, ink: Any, corrections: dict[Any, Any], wrong: Collection[int], method: str
    ) -> None:
        """Show an ink as an evaluation read it, and mark the ``wrong`` strokes until it changes."""
        with self._editing():
            self.ink = ink
        self._draft, self._earlier, self.selected = Draft(self.ink, corrections), [], None
        self._read(wrong)
        if self.formula and wrong:
            strokes = [symbol.strokes for symbol in self.formula.symbols]
            self.select(next(at for at, own in enumerate(strokes) if min(wrong) in own))
        self.views.value = next((v for v in _CLASSICAL if _CLASSICAL[v] == method), "Relations")

    def _formula(self) -> Formula:
        if self.formula is None:
            raise InkError("the pad is empty: write something first")
        return self.formula

    def _symbol(self) -> FormulaSymbol:
        symbols = self._formula().symbols
        if self.selected is None:
            raise InkError("no symbol is selected: click one first")
        return symbols[self.selected]

    def _another(self, index: int) -> FormulaSymbol:
        symbols = self._formula().symbols
        if index is None or index == self.selected:
            raise InkError("choose another symbol than the selected one")
        return symbols[check_count("the other symbol", index, 0, len(symbols) - 1)]

    @contextmanager
    def _editing(self) -> Iterator[None]:
        """The ink changes inside the block as a part of some edit, and is not one itself."""
        self._is_editing = True
        try:
            yield
        finally:
            self._is_editing = False

    def _edit(self, draft: Draft) -> None:
        """A correction that is refused leaves everything as it was."""
        before, selected, self._draft = self._draft, self.selected, draft
        self._earlier = [*self._earlier[-_UNDOABLE:], before]
        try:
            self._read()
        except InkError:
            if draft.ink is before.ink:
                self._draft = self._earlier.pop()
                self._read()
                if selected is not None:
                    self.select(selected)
            raise

    def _changed(self, change: Any) -> None:
        if self._is_editing:
            return
        with self.guard():
            if change.name == "ink":
                self.selected = None
                self._edit(self._draft.with_ink(self.ink))
                return
            self._memory, known = Remembering(self.model), self._known()
            lost = [g for g, label in self._draft.corrections.items() if label not in known]
            self._draft, self._earlier = self._draft.with_groups(dict.fromkeys(lost)), []
            self._read()

    def _known(self) -> list[str]:
        return sorted({*self._layout_model.classes, *map(meant, map(str, self.model.classes_))})

    def _read(self, wrong: Collection[int] = ()) -> None:
        """Read anew. The selection follows the first stroke of the symbol that had it."""
        stroke = None if self.selected is None or not self.formula else self._symbol().strokes[0]
        draft, self.formula, self.selected, self._wrong = self._draft, None, None, wrong
        try:
            if draft.ink is not None:
                options: dict[str, Any] = {
                    "relations": draft.relations,
                    "layout": self._layout_model,
                }
                self.formula = read_formula(draft.ink, self._memory, draft.corrections, **options)
                holders = (at for at, s in enumerate(self.formula.symbols) if stroke in s.strokes)
                self.selected = next(holders, None)
        finally:
            self._answer.show(self.formula)
            self._show_details()
            self.set_trait("latex", self.formula.latex if self.formula else "")

    def _show_details(self) -> None:
        self._answer.selected, is_table = self.selected, self.views.value == "Score"
        for part, is_shown in (
            (self._details, self.formula is not None),
            (self._board, not is_table),
            (self._table, is_table),
            (self._hint, self.selected is None),
            (self._inspector, self.selected is not None),
        ):
            part.layout.display = None if is_shown else "none"
        if self.formula is None:
            return
        if is_table:
            self._table.value = pictures.score_table(self.formula)._repr_html_()
        else:
            self._board.show(self.scenes())
        if self.selected is not None:
            self._inspector.show(self.formula, self.selected, self._known())

    def _clicked(self, _: int, x: float, y: float) -> None:
        self.select(pictures.symbol_at(self._formula(), x, y, in_tree=self.views.value == "Tree"))
