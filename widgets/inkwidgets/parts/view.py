"""The base of every view."""

from collections.abc import Callable, Sequence
from typing import Any, ClassVar

import ipywidgets as w
import traitlets as t

from inkbench.dataset import Dataset
from inkbench.errors import InkError
from inkbench.pictures.drawing.scene import Scene
from inkbench.recognizer import Recognizer
from inkwidgets.parts import voters
from inkwidgets.parts.base import InkWidget, row, style_sheet
from inkwidgets.parts.board import Board
from inkwidgets.parts.controls import Controls
from inkwidgets.parts.desk import Desk
from inkwidgets.parts.help import Help, Note
from inkwidgets.parts.state import State
from inkwidgets.parts.traits import InkTrait


class StateWidget(InkWidget):
    """A widget over a `State`, whose ``ink`` can be read, set and observed on the widget too."""

    ink = InkTrait()

    def __init__(self, state: State) -> None:
        super().__init__(ink=state.ink)
        self.state = state
        w.dlink((state, "ink"), (self, "ink"))
        self.observe(lambda change: setattr(state, "ink", change.new), "ink")

    @property
    def model(self) -> Recognizer:
        """The recognizer. It can be set to another, to a name, or to a path."""
        return self.state.model

    @model.setter
    def model(self, model: Any) -> None:
        self.state.use(model)


class View(StateWidget):
    """One way of looking at the state: controls, a note, and a row of scenes.

    A subclass writes `scenes`, and may write `build`, `build_below` and `clicked`. It makes its
    controls with ``self.controls``, and they redraw it. ``self.note.text`` says what to notice in
    this ink, `credit` says whose work is shown, and ``hint`` says how to use the view.

    Parameters
    ----------
    ink, model, label, data
        What a view of its own starts with; see `State`. Without ink it opens a sample, of
        ``label`` if the data has one.
    state
        A state to share with other widgets instead, such as ``bench.state``.
    pad
        Whether to show the pad and the candidates. A view of its own does by default.
    controls
        Whether to show the view's controls; a lesson can hide them.
    models
        The names to offer under Model; all by default. With none, that menu and Only are hidden.
    """

    title: ClassVar[str] = "View"
    hint: ClassVar[str] = ""
    # What a view of its own starts with.
    default_model: ClassVar[str] = "math"
    default_sample: ClassVar[str] = "\\alpha"
    # A view that has something to show without ink sets this to False.
    needs_ink: ClassVar[bool] = True
    # A view that shows markup has its scenes only for saved notebooks and figures.
    _paints: ClassVar[bool] = True
    _shown_part: Recognizer | None = None
    # Whether it shows a recognizer that had no part in the answer.
    _stand_in = t.Bool(False)

    def __init__(
        self,
        ink: Any = None,
        model: Any = None,
        *,
        label: str | None = None,
        data: Dataset | None = None,
        state: State | None = None,
        pad: bool | None = None,
        controls: bool = True,
        models: Sequence[str] | None = None,
    ) -> None:
        own = state is None
        if state is None:
            state = State(ink, self.default_model if model is None else model, data=data)
        elif any(given is not None for given in (ink, model, data)):
            raise InkError("give a view either a state or its own ink, model and data, not both")
        super().__init__(state)
        self.desk = Desk(state, (label, self.default_sample), models) if own or pad else None
        if label is not None:
            state.label = label
        self.note, self._vote = Note("notice"), Note("vote")
        self._help, self._credit = Help(self), ""
        self.controls = Controls(self.guard, self.refresh)
        self.board = Board(state, self.guard()(self.clicked))
        self.board.add_class("ink-strip")
        self._active, self._stale = True, True

        above = self._above = row(*self.build())
        above.add_class("ink-controls")
        above.layout.display = None if controls and above.children else "none"
        words = row(w.VBox([self.note, self._vote]), self._help.button, kind="words")
        below = (*self.build_below(), self._help.footer, style_sheet("view.css"))
        self.arrange(above, words, self._help, self.board, *below)
        if self.desk is not None and pad is not False:
            self.children = (self.desk, *self.children)
        state.observe(self._state_changed, "revision")
        self.refresh()

    def build(self) -> Sequence[w.Widget]:
        """Make the controls that stand above the scenes. It is called once."""
        return ()

    def build_below(self) -> Sequence[w.Widget]:
        """Make the widgets that stand below the scenes. It is called once."""
        return ()

    def scenes(self) -> list[Scene]:
        """Draw the state. This is also the place to set the note and to update controls."""
        raise NotImplementedError(f"{type(self).__name__} must define scenes(self)")

    def clicked(self, index: int, x: float, y: float) -> None:
        """Scene number ``index`` was clicked at this place, in its own units."""

    def refresh(self) -> None:
        """Draw again. A view that is hidden waits until it is shown."""
        self._stale = not self._active
        if self._stale:
            return
        scenes: list[Scene] = []
        with self.guard(), self.controls.quiet(), self.note.hold_sync():
            self.note.text, self._credit, self._shown_part = "", "", None
            try:
                if self.needs_ink and self.state.ink is None:
                    self.note.text = "Draw a symbol, or pick a sample."
                else:
                    scenes = self.scenes()
                    if self._shown_part is None and self.desk is None:
                        self.credit(self.state.active_model)
            finally:
                self._show(scenes)

    def credit(self, part: Recognizer, remark: str = "") -> None:
        """Say, in a line, what this recognizer answered and how much its vote counted."""
        self._credit = f"{remark} {self.source_of(part)}".strip()

    def source_of(self, part: Recognizer) -> str:
        """The sentence that `credit` shows. A part that had no vote marks the view a stand-in."""
        self._shown_part = part
        return voters.credit(self.state, part)

    def _show(self, scenes: list[Scene]) -> None:
        part = self._shown_part
        self._stand_in = part is not None and not voters.voted(self.state, part)
        self._vote.text = self._credit
        (self._vote.add_class if self._stand_in else self._vote.remove_class)("ink-stand-in")
        if self._paints:
            self.board.show(scenes)
        else:
            self.board.scenes = scenes
        self._help.update()

    def _chapter(self) -> str:
        return self.title

    def _stepper(self) -> Any:
        return self.controls.stepped

    def _offer_tabs(self, titles: list[str], turn_to: Callable[[str, str], None]) -> None:
        """A Workbench names its tabs, and how to open one at one of the model's members."""

    def _show_voter(self, name: str) -> None:
        """Turn to this member of the model, if the view has a choice of them."""

    def _set_active(self, active: bool) -> None:
        self._active = active
        if active and self._stale:
            self.refresh()

    def _state_changed(self, _: Any) -> None:
        self.refresh()
