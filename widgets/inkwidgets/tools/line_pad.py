"""A pad for a row of symbols: grouped, recognised in context, and given as LaTeX."""

from collections.abc import Callable
from typing import Any

import anywidget
import ipywidgets as w
import numpy as np
import traitlets as t

from inkbench.errors import InkError, check_count
from inkbench.formula.context.model import Context, as_context
from inkbench.formula.line.practice import practice_line
from inkbench.formula.line.reading import Group, Line, read_line
from inkbench.ink import Ink
from inkbench.labels import canonical, to_unicode
from inkbench.pictures.context import votes_scene
from inkbench.pictures.drawing.scene import Scene
from inkbench.pictures.line import WIDTH, grouping_at, groupings_scene, line_scene, symbol_at
from inkbench.pictures.typeset import typeset
from inkwidgets.parts.assets import asset
from inkwidgets.parts.base import InkWidget, Words, row
from inkwidgets.parts.board import Board
from inkwidgets.parts.candidates import CandidateList
from inkwidgets.parts.controls import Controls
from inkwidgets.parts.pad import Pad
from inkwidgets.parts.state import InkTrait, ModelTrait

_SAMPLE = r"2 \times 3 = 6"
_SPACE = "\N{EM SPACE}"  # A page would shrink a run of plain spaces to one.
_PLACES = {"next": "Often next", "subscript": "In a subscript", "superscript": "In a superscript"}


class _Result(anywidget.AnyWidget):
    """See static/line.js. ``on_select`` gets the index of the symbol that was clicked."""

    _esm = asset("line.js")
    symbols: t.List[dict[str, str]] = t.List().tag(sync=True)
    latex = t.Unicode().tag(sync=True)
    selected = t.Int().tag(sync=True)

    def __init__(self, on_select: Callable[[Any], None]) -> None:
        super().__init__()
        self.on_msg(lambda _, message, __: on_select(message.get("index")))


class LinePad(InkWidget):
    """Write several symbols in a row. Click one to see why it was read so, or to correct it.

    Parameters
    ----------
    ink
        What to start with; by default a generated sample, which the first stroke replaces.
    model
        A recognizer, the name of a bundled one, or a path.
    context
        The bundled one by default.

    Attributes
    ----------
    ink, model
        Both can be read, set and observed.
    latex
        The line as LaTeX; it can be observed.
    line
        The `Line` on show, or None.
    selected
        The index of the symbol whose candidates are on show.

    Notes
    -----
    Lesson: 14-context.
    """

    ink = InkTrait()
    model = ModelTrait()
    latex = t.Unicode(read_only=True)

    def __init__(
        self, ink: Any = None, model: Any = "math", *, context: Context | None = None
    ) -> None:
        super().__init__(model=model)
        self.line: Line | None = None
        self.selected = 0
        self._context = as_context(context)
        self._corrections: dict[Group, str | None] = {}
        self.pad = Pad(width=WIDTH, height=160, hint="Write a few symbols in a row")
        self._controls = Controls(self.guard, self._read)
        self.use_layout = self._controls.switch("Size and position", True)
        self.use_ngrams = self._controls.switch("N-grams", True)
        self.pad.buttons.children += (self.use_layout, self.use_ngrams)
        self._result = _Result(self.guard()(self.select))
        self._next = Words(kind="caption")
        self._symbols = Board(on_click=self.guard()(self._symbol_clicked))
        self._groupings = Board(on_click=self.guard()(self._grouping_clicked))
        self._why = Board()
        self._heading = Words(kind="title")
        self.candidates = CandidateList(self.guard()(self.correct))
        self._other = self._controls.menu("Or", [], action=self._other_chosen)
        self._details = self._arrange_details()
        self.arrange(self.pad, self._result, self._next, self._details)
        self.layout.max_width = f"{WIDTH + 4}px"

        if ink is None:
            self.pad.offer(practice_line(_SAMPLE))
        else:
            self.pad.ink = ink
        t.link((self.pad, "ink"), (self, "ink"))
        self.observe(self._changed, ["ink", "model"])
        with self.guard():
            self._read()
            if self.line:  # It opens on a symbol that context changed, if there is one.
                self.select(int(np.argmax([s.label != s.alone for s in self.line.symbols])))

    def select(self, index: int) -> None:
        """Show the candidates and the votes of one symbol, counted from 0."""
        self.selected = check_count("the symbol", index, 0, len(self._line().symbols) - 1)
        self._show()

    def correct(self, label: str | None) -> None:
        """Give the selected symbol this label, or with None leave its label to the model."""
        if label is not None and canonical(label) not in self._known():
            raise InkError(f"this model does not know the symbol {label}")
        self._fix({self._line().symbols[self.selected].strokes: label})

    def join(self) -> None:
        """Make one symbol of the selected one and the next."""
        pair = self._line().symbols[self.selected : self.selected + 2]
        if len(pair) < 2:
            raise InkError("the last symbol has no next one to join: select the one before it")
        self._fix({tuple(sorted(pair[0].strokes + pair[1].strokes)): None})

    def split(self) -> None:
        """Make a symbol of each stroke of the selected one."""
        strokes = self._line().symbols[self.selected].strokes
        if len(strokes) < 2:
            raise InkError("the selected symbol is a single stroke, which cannot be split")
        self._fix({(stroke,): None for stroke in strokes})

    def forget(self) -> None:
        """Take back every correction."""
        self._corrections = {}
        self._read()

    def scenes(self) -> list[Scene]:
        if self.line is None:
            return []
        why = votes_scene(self.line.votes, self.selected)
        return [line_scene(self.line, self.selected), why, groupings_scene(self.line)]

    def _arrange_details(self) -> w.VBox:
        choices = w.VBox([self._heading, self.candidates, self._other], layout={"width": "320px"})
        regroup = row(
            self.button("Join with next", self.join, "Make one symbol of this and the next"),
            self.button("Split", self.split, "Make a symbol of each of this one's strokes"),
            self.button("Forget corrections", self.forget),
        )
        hint = Words("Click a dashed bar to choose that grouping instead.", "caption")
        panels = row(choices, w.VBox([self._why, regroup]), kind="panels")
        return w.VBox([self._symbols, panels, self._groupings, hint])

    def _line(self) -> Line:
        if self.line is None:
            raise InkError("the pad is empty: write something first")
        return self.line

    def _known(self) -> set[str]:
        return {canonical(str(label)) for label in self.model.classes_}

    def _fix(self, corrections: dict[Group, str | None]) -> None:
        taken = {stroke for strokes in corrections for stroke in strokes}
        kept = {group: to for group, to in self._corrections.items() if taken.isdisjoint(group)}
        self._corrections = kept | corrections
        self._read(focus=min(taken))

    def _changed(self, change: Any) -> None:
        same = _shared_strokes(change.old, change.new) if change.name == "ink" else np.inf
        known = self._known()
        self._corrections = {
            group: label if label and canonical(label) in known else None
            for group, label in self._corrections.items()
            if max(group) < same
        }
        with self.guard():
            self._read(focus=len(self.ink.hidden) - 1 if self.ink else None)

    def _read(self, focus: int | None = None) -> None:
        """Read the line anew, and select the symbol that has the stroke ``focus``."""
        switches = {"layout_weight": self.use_layout, "ngram_weight": self.use_ngrams}
        off = {name: 0.0 for name, switch in switches.items() if not switch.value}
        context = self._context.with_options(**off) if off else self._context
        self.line = None
        try:
            if self.ink is not None:
                self.line = read_line(
                    self.model,
                    self.ink,
                    context=context,
                    corrections=self._corrections,
                    finished=False,
                )
                symbols = self.line.symbols
                holders = (at for at, symbol in enumerate(symbols) if focus in symbol.strokes)
                self.selected = next(holders, min(self.selected, len(symbols) - 1))
        finally:
            self._show()

    def _show(self) -> None:
        line = self.line
        labels = line.labels if line else []
        with self._result.hold_sync():
            self._result.symbols = [{"label": label, "symbol": typeset(label)} for label in labels]
            self._result.latex, self._result.selected = line.latex if line else "", self.selected
        self._next.text = self._prediction(labels) if line else ""
        self._details.layout.display = None if line else "none"
        if line:
            boards = (self._symbols, self._why, self._groupings)
            for board, scene in zip(boards, self.scenes(), strict=True):
                board.show([scene])
            self._heading.text = f"Symbol {self.selected + 1}: click a candidate to correct it"
            self.candidates.show(line.candidates(self.selected, 4), labels[self.selected])
            options = [("another symbol…", ""), *((_menu_name(c), c) for c in line.votes.classes)]
            self._controls.update(self._other, options=options, index=0)
        self.set_trait("latex", self._result.latex)

    def _prediction(self, labels: list[str]) -> str:
        ngrams = self._context.ngrams
        offers = {name: ngrams.predict(labels, position=at, top=3) for at, name in _PLACES.items()}
        return (2 * _SPACE).join(
            f"{name}: {_SPACE.join(to_unicode(candidate.label) for candidate in offered)}"
            for name, offered in offers.items()
            if offered
        )

    def _other_chosen(self) -> None:
        self.correct(self._other.value or None)

    def _symbol_clicked(self, _: int, x: float, y: float) -> None:
        self.select(symbol_at(self._line(), x, y))

    def _grouping_clicked(self, _: int, x: float, y: float) -> None:
        if grouping := grouping_at(self._line(), x, y):
            self._fix({grouping.strokes: self._corrections.get(grouping.strokes)})


def _menu_name(label: str) -> str:
    shown = to_unicode(label)
    return label if shown == label else f"{shown}   {label}"


def _shared_strokes(old: Ink | None, new: Ink | None) -> int:
    """How many strokes the two inks have in common from their start."""
    pairs = zip(old.strokes, new.strokes, strict=False) if old and new else ()
    return [*(np.array_equal(a, b) for a, b in pairs), False].index(False)
