"""The teacher's page: the symbols that the class has taught, as one corpus."""

from collections.abc import Callable
from pathlib import Path

from inkbench.dataset import Dataset, counted
from inkbench.errors import InkError
from inkbench.pictures.drawing.scene import Scene
from inkbench.pictures.inks import sheet_scene
from inkbench.recognizer import Recognizer
from inkbench.registry import make
from inkwidgets.app.lockers import collect
from inkwidgets.parts.base import InkWidget, Words, row
from inkwidgets.parts.board import Board
from inkwidgets.parts.state import State

_SHOWN, _NAMED = 60, 20


class ClassPage(InkWidget):
    """``adopt`` makes a model the teacher's own."""

    def __init__(self, folder: Path, state: State, adopt: Callable[[Recognizer], None]) -> None:
        super().__init__()
        self._folder, self._state, self._adopt = folder, state, adopt
        self._summary, self._outcome, self._board = Words(), Words(kind="title"), Board()
        buttons = row(
            self.button("Collect again", self.collect),
            self.button("Teach them to my model", self.teach, "It keeps all that it knows"),
            self.button("Train on them alone", self.train, "A new elastic matcher"),
            self.button("Open as samples", self.browse, "For Samples, Errors and the Model menu"),
        )
        self.arrange(buttons, self._summary, self._outcome, self._board)
        self.collect()

    def collect(self) -> None:
        self.data = data = collect(self._folder)
        counts = data.counts().most_common()
        names = ", ".join(f"{label} ({count})" for label, count in counts[:_NAMED])
        self._summary.text = (
            f"{counted(len(data), 'drawing')} of {counted(len(counts), 'symbol')} "
            f"from {counted(len(set(data.writers)), 'visitor')}: {names}"
            f"{', …' * (len(counts) > _NAMED)}"
            if len(data)
            else "Nothing yet. Whatever a visitor teaches in the Teach tab arrives here."
        )
        self._board.show(self.scenes())

    def teach(self) -> None:
        data = self._collected()
        self._take(self._state.model.copy().teach(data.inks, data.labels))

    def train(self) -> None:
        data = self._collected()
        self._take(make("elastic").fit(data.inks, data.labels))

    def browse(self) -> None:
        self._state.data = self._collected()
        self._outcome.text = "They are now the samples. The Model menu trains on them."

    def scenes(self) -> list[Scene]:
        shown = self.data[:: 1 + len(self.data) // _SHOWN]
        if not len(shown):
            return []
        title = "The drawings" if len(shown) == len(self.data) else "Some of the drawings"
        return [sheet_scene(shown.inks, list(shown.labels), title=title, columns=10, cell=72)]

    def _collected(self) -> Dataset:
        self.collect()
        if not len(self.data):
            raise InkError("nobody has taught a symbol yet")
        return self.data

    def _take(self, model: Recognizer) -> None:
        self._adopt(model)
        self._outcome.text = (
            f"Your model now knows {counted(len(model.classes_), 'symbol')}. "
            "Try it under One symbol, or download it for the class."
        )
