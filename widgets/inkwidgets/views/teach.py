"""The Teach view: correct an answer, or teach a new symbol."""

from pathlib import Path
from typing import Any

import ipywidgets as w

import inkbench as ib
from inkbench.errors import InkError
from inkbench.ink import Ink
from inkbench.labels import canonical
from inkbench.pictures.drawing.scene import Scene
from inkbench.pictures.inks import sheet_scene
from inkbench.pictures.words import quoted
from inkbench.recognizer import Recognizer
from inkwidgets.parts.base import Words, row
from inkwidgets.parts.file_row import FileRow
from inkwidgets.parts.state import Teaching
from inkwidgets.parts.view import View

_SHOWN, _UNDO_STEPS, _LONGEST_NAME = 16, 10, 100


class TeachView(View):
    """Name a drawing, and the model learns it at once. Lesson: 16-debugging-a-recognizer.

    A copy is taught, so nobody else's model changes. ``view.model`` is the personal model.
    """

    title = "Teach"
    hint = "For a new symbol, draw it three times, pressing Add and draw again in between."
    needs_ink = False

    def build(self) -> list[Any]:
        look = {"style": {"description_width": "initial"}, "layout": {"width": "270px"}}
        self.name = w.Text(description="This is", placeholder=r"a name, such as \aleph", **look)
        self.drawings: list[Ink] = []
        # What stood before each lesson. Lessons from before this view are undone together.
        found = self.state.teaching
        self._history = [Teaching(found.base, found.base, [])] if found and found.samples else []
        self._chosen: Any = None
        self._outcome = Words(kind="title")
        self._undo = self.button("Undo teaching", self.undo)
        self._resume = self.button("Back to the taught model", self._resume_personal)
        self._discard = self.button("Discard drawings", self._discard_drawings)
        add = self.button("Add and draw again", self.add, "Keep this drawing, and clear the pad")
        teach = self.button("Teach it", self.teach, "Teach the waiting drawings and this one")
        teach.button_style = "primary"
        return [row(self.name, add, teach, self._discard, self._undo, self._resume)]

    def build_below(self) -> list[Any]:
        if not self.state.local_files:
            return [self._outcome]
        self.file = FileRow(self, "model", "personal.inkmodel", self._save, self._load)
        return [self._outcome, self.file]

    def add(self) -> None:
        """Keep the drawing to teach later, and clear the pad. Lesson: 16-debugging-a-recognizer."""
        if self.state.ink is None:
            raise InkError("there is no ink yet: draw the symbol")
        self.drawings.append(self.state.ink)
        self._outcome.text = ""
        self.state.ink = None

    def teach(self, name: str | None = None) -> None:
        """Teach the waiting drawings and the one on the pad. Lesson: 16-debugging-a-recognizer."""
        state = self.state
        label = self._label(self.name.value if name is None else name)
        inks = self.drawings + ([] if state.ink is None else [state.ink])
        if not inks:
            raise InkError("there is no ink yet: draw the symbol")
        before, history = state.teaching, self._history
        if before is None or state.model is not before.model:
            before, history = Teaching(state.model, state.model, []), []
        model = before.model.copy().teach(inks, [label] * len(inks))
        right = int((model.predict(inks) == label).sum())
        self._history = [*history, before][-_UNDO_STEPS:]
        self.drawings = []
        self._switch(Teaching(before.base, model, before.samples + [(ink, label) for ink in inks]))
        self._outcome.text = f"Taught {label}: it now reads {right} of {len(inks)} as {label}. " + (
            "Draw it again to try." if right == len(inks) else "Teach it another drawing or two."
        )

    def undo(self) -> None:
        """Go back to the model before the last teaching. Lesson: 16-debugging-a-recognizer."""
        if self._history and self.state.model is self._personal:
            self._switch(self._history.pop())
            self._outcome.text = "The last teaching is undone."

    def scenes(self) -> list[Scene]:
        state, personal = self.state, self.state.model is self._personal
        if state.label is not None and state.label != self._chosen:
            self.name.value = str(state.label)
        self._chosen = state.label
        if not personal:
            self._outcome.text = ""
        self._undo.disabled = not (personal and self._history)
        self._resume.layout.display = None if self._taught and not personal else "none"
        self._discard.disabled = not self.drawings
        self.note.text = self._advice()
        waiting = self.drawings + ([] if state.ink is None else [state.ink])
        title = f"To be taught: {len(waiting)}"
        scenes = [sheet_scene(waiting[-4:], title=title, columns=4, cell=80)] if waiting else []
        if personal and self._taught:
            inks, labels = zip(*self._taught[-_SHOWN:], strict=True)
            title = f"Taught so far: {len(self._taught)}"
            scenes.append(
                sheet_scene(inks, list(map(str, labels)), title=title, columns=8, cell=72)
            )
        return scenes

    @property
    def _personal(self) -> Recognizer | None:
        return None if self.state.teaching is None else self.state.teaching.model

    @property
    def _taught(self) -> list[tuple[Ink, Any]]:
        return [] if self.state.teaching is None else self.state.teaching.samples

    def _advice(self) -> str:
        state = self.state
        if state.ink is None:
            return "Draw the symbol to teach, and type its name."
        answer = state.explain().candidates[0].label
        if state.highlighted != answer:
            return f"It reads {quoted(answer)}. If this is {quoted(state.label)}, press Teach it."
        return (
            f"It reads {quoted(answer)}. If that is wrong, click the right candidate or type its "
            "name, and press Teach it."
        )

    def _label(self, name: str) -> Any:
        name = name.strip()
        if not name or len(name) > _LONGEST_NAME:
            raise InkError(f"type the symbol's name first, in at most {_LONGEST_NAME} characters")
        known = {str(label): label for label in self.state.model.classes_.tolist()}
        if name in ("$", "%", "&", "_") and name not in known and f"\\{name}" in known:
            return f"\\{name}"
        return known.get(name, canonical(name))

    def _switch(self, teaching: Teaching) -> None:
        state, changes = self.state, self.state.stage_changes
        state.teaching = _, model, taught = teaching
        with state.together():
            state.model, state.stage_changes, state.label = model, changes, None
            if taught and taught[-1][1] not in state.shape_model.classes_.tolist():
                state.alphabet = None  # Or what was just taught could never be the answer.
            # So that the next stroke starts a new drawing.
            if state.ink is not None:
                state.open(state.ink, state.truth)

    def _resume_personal(self) -> None:
        self.state.model = self._personal

    def _discard_drawings(self) -> None:
        self.drawings = []
        self.refresh()

    def _save(self, path: Path) -> None:
        ib.save(self.state.model, path)
        self.state.remember(str(path), self.state.model)

    def _load(self, path: Path) -> None:
        self.state.remember(str(path), ib.load(path))
