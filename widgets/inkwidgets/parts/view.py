"""The base of every view."""

from collections.abc import Sequence
from typing import Any, ClassVar

import ipywidgets as w

from inkbench.dataset import Dataset
from inkbench.errors import InkError
from inkbench.pictures.drawing.scene import Scene
from inkbench.recognizer import Recognizer
from inkwidgets.parts.base import InkWidget, Words, row
from inkwidgets.parts.board import Board
from inkwidgets.parts.controls import Controls
from inkwidgets.parts.desk import Desk
from inkwidgets.parts.state import InkTrait, State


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
    controls with ``self.controls``, and they redraw it; ``self.note.text`` is shown above the
    scenes.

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
    """

    title: ClassVar[str] = "View"
    # What a view of its own starts with.
    default_model: ClassVar[str] = "math"
    default_sample: ClassVar[str] = "\\alpha"
    # A view that has something to show without ink sets this to False.
    needs_ink: ClassVar[bool] = True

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
    ) -> None:
        own = state is None
        if state is None:
            state = State(ink, self.default_model if model is None else model, data=data)
        elif any(given is not None for given in (ink, model, data)):
            raise InkError("give a view either a state or its own ink, model and data, not both")
        super().__init__(state)
        self.desk = Desk(state, (label, self.default_sample)) if own or pad else None
        if label is not None:
            state.label = label
        self.note = Words()
        self.controls = Controls(self.guard, self.refresh)
        self.board = Board(state, self.guard()(self.clicked))
        self._active, self._stale = True, True

        above = row(*self.build())
        above.layout.display = None if controls else "none"
        self.arrange(above, self.note, self.board, *self.build_below())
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
            self.note.text = ""
            try:
                if self.needs_ink and self.state.ink is None:
                    self.note.text = "Draw a symbol, or pick a sample."
                else:
                    scenes = self.scenes()
            finally:
                self.board.show(scenes)

    def source_of(self, part: Recognizer) -> str:
        """A sentence for the note, when a view shows a recognizer other than the chosen model."""
        if part is self.state.active_model:
            return ""
        if any(part is member for member in self.state.active_model.parts()):
            return f"This is the model's {part.name} member."
        return f"The chosen model has no {part.name} recognizer, so this shows a separate one."

    def _set_active(self, active: bool) -> None:
        self._active = active
        if active and self._stale:
            self.refresh()

    def _state_changed(self, _: Any) -> None:
        self.refresh()
