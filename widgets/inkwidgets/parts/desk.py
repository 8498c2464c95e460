"""The input side of a state: the pad, the candidates, and the choices beside them."""

from collections.abc import Sequence
from typing import Any

import ipywidgets as w

from inkbench.alphabet import by_shape
from inkbench.explanation import Explanation
from inkbench.pictures.words import ordinal, quoted
from inkwidgets.parts.base import InkWidget, Words, row, style_sheet
from inkwidgets.parts.candidates import CandidateList
from inkwidgets.parts.choices import Choices
from inkwidgets.parts.controls import Controls
from inkwidgets.parts.pad import Pad
from inkwidgets.parts.state import State

_SHOWN = 5


class Desk(InkWidget):
    """Opens a sample if the state has no ink yet, so that nothing starts empty.

    The sample is of the first of the ``wanted`` symbols that the data has, or else of any.
    ``models`` is as for `Choices`.
    """

    def __init__(
        self,
        state: State,
        wanted: Sequence[str | None] = ("\\alpha",),
        models: Sequence[str] | None = None,
    ) -> None:
        super().__init__()
        self.state = state
        self.pad = Pad()
        self.candidates = CandidateList(lambda label: setattr(state, "label", label))
        self.choices = Choices(self, state, models)
        self._verdict = Words(kind="verdict")
        self._controls = Controls(self.guard, self._switched)
        self._order = self._controls.switch("Stroke order")
        self._rules = self._controls.switch("Baseline")
        self.choices.finish(row(self._order, self._rules))
        # A phone has no room for the choices until they are asked for.
        self._more = self._controls.watch(w.ToggleButton(description="More"), self._unfold)
        self._more.add_class("ink-more")
        self.pad.buttons.children += (self._more,)

        title = Words("Candidates", "title")
        for part in (title, self.choices):
            part.add_class("ink-live")
        answers = w.VBox([title, self.candidates, self._verdict])
        answers.add_class("ink-answers")
        self.arrange(style_sheet("bench.css"), row(self.pad, answers, self.choices, kind="desk"))
        if state.ink is None:
            self.choices.next_sample(wanted)
        self.pad._surface.share_hover(state)
        for name in ("ink", "rules"):
            self.pad.observe(lambda change: setattr(state, change.name, change.new), name)
        self.pad.observe(
            lambda change: self._controls.update(self._order, value=change.new), "order"
        )
        state.observe(self._refresh, "revision")
        self._refresh()

    def _refresh(self, _: Any = None) -> None:
        state = self.state
        with self.guard():
            self.pad.rules = state.rules
            self._controls.update(self._rules, value=state.rules is not None)
            if state.ink is not None and state.ink == state.sample:
                self.pad.offer(state.ink)
            else:
                self.pad.ink = state.ink
            rows, explanation = [], None
            try:
                if state.ink is not None:
                    explanation = state.explain()
                    rows = _rows(explanation)
            finally:
                self.candidates.show_rows(rows, None if explanation is None else explanation.label)
                self.choices.update()
            self._verdict.text = self._judgement(explanation)

    def _judgement(self, explanation: Explanation | None) -> str:
        if explanation is None:
            return "Draw a symbol, or pick a sample."
        state, remarks = self.state, []
        model, labels = state.shape_model, [label for label, _ in explanation.candidates]
        if hasattr(model, "rejects") and (reason := model.rejects(state.explain(model))):
            remarks.append(f"✗ Not recognised: {reason}. These are only guesses.")
        if state.truth is not None and state.truth != labels[0]:
            known = state.truth in labels
            fate = f"ranks {ordinal(1 + labels.index(state.truth))}" if known else "is not on offer"
            remarks.append(f"The sample is labelled {quoted(state.truth)}, which {fate}.")
        if state.stage_changes:
            remarks.append("The stages have been changed.")
        if state.rules is not None and state.active_model is model:
            remarks.append("A sample was not written on these lines: draw, and they vote.")
        return " ".join(remarks)

    def _switched(self) -> None:
        self.pad.order = self._order.value
        if self._rules.value != (self.pad.rules is not None):
            self.pad.rules = self._rules.value

    def _unfold(self) -> None:
        (self.choices.add_class if self._more.value else self.choices.remove_class)("ink-unfolded")


def _rows(explanation: Explanation) -> list[list[Any]]:
    """The best shapes, and that of the highlighted class wherever it ranks."""
    return [
        shape
        for place, shape in enumerate(by_shape(explanation.candidates))
        if place < _SHOWN or any(label == explanation.label for label, _ in shape)
    ]
