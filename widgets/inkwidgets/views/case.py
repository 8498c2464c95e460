"""The Case view: keep what is on show, as a file or as a test."""

import html
from pathlib import Path
from typing import Any

from inkbench.debug import Case
from inkbench.errors import InkError
from inkbench.pictures.drawing.scene import Scene
from inkbench.pictures.inks import ink_scene
from inkwidgets.parts.file_row import FileRow
from inkwidgets.parts.picker import Picker, picker_style
from inkwidgets.parts.state import State
from inkwidgets.parts.view import View


def case_of(state: State) -> Case:
    """What the state shows. Lesson: 16-debugging-a-recognizer."""
    if state.ink is None:
        raise InkError("there is no ink yet: draw a symbol, or pick a sample")
    rules = None if state.active_model is state.shape_model else state.rules
    settings = (state.stage_changes, state.label, state.truth, state.alphabet, rules)
    return Case(state.ink, state.model_name, *settings)


def open_case(state: State, case: Case) -> None:
    """Show a case. One that cannot run changes nothing. Lesson: 16-debugging-a-recognizer.

    A case that names no model keeps the state's.
    """
    model = state.recognizer(case.model) if case.model else state.model
    case._adjusted(model).recognize(case.ink)
    with state.together():
        state.model = model
        state.stage_changes = dict(case.stage_changes)
        state.open(case.ink, case.truth)
        state.alphabet = case.alphabet
        if case.rules is not None:  # They have no vote on a sample.
            state.rules, state.sample = case.rules, None
        state.label = case.label


class CaseView(View):
    """Save the ink, settings and model's name, or copy them as a test.

    Lesson: 16-debugging-a-recognizer.
    """

    title = "Case"
    needs_ink = False  # A case can be opened onto an empty pad.

    def build(self) -> list[Any]:
        if not self.state.local_files:
            return []
        self.file = FileRow(self, "case", "case.json", self._save, self._load)
        return [self.file]

    def build_below(self) -> list[Any]:
        self._code = Picker()
        return [picker_style(), self._code]

    @property
    def case(self) -> Case:
        """What is on show. Set it to open another case."""
        return case_of(self.state)

    @case.setter
    def case(self, case: Case) -> None:
        open_case(self.state, case)

    @property
    def python(self) -> str:
        """A test that expects the chosen candidate, or else the true label, or else the answer."""
        return self.case.to_python(self._expected())

    def scenes(self) -> list[Scene]:
        state = self.state
        if state.ink is None:
            self._code.show("")
            self.note.text = "Draw a symbol, pick a sample, or open a case."
            return []
        button = "<button data-copy>Copy as Python</button>"
        self._code.show(f"{button}<pre>{html.escape(self.python)}</pre>")
        expected, best = self._expected(), state.explain().candidates[0].label
        outcome = "passes now" if expected == best else f"fails now: the answer is {best}"
        model = f"the model {state.model_name}" if state.model_name else "a model with no name"
        case = self.case
        changed = len(case.stage_changes) + (case.alphabet is not None) + (case.rules is not None)
        self.note.text = (
            f"This ink, {model}, and changed settings: {changed or 'none'}. "
            f"The test expects {expected}, so it {outcome}. Click a candidate to expect another."
        )
        if not state.model_name and state.local_files:
            self.note.text += " Save the model first if the case is to reopen with it."
        return [ink_scene(state.ink, "The case", size=(150, 150))]

    def _expected(self) -> Any:
        chosen = self.state.truth if self.state.label is None else self.state.label
        return self.state.explain().label if chosen is None else chosen

    def _save(self, path: Path) -> None:
        self.case.save(path)

    def _load(self, path: Path) -> None:
        self.case = Case.load(path)
