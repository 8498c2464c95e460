"""The Why view: why this class and not that one."""

from typing import Any

import ipywidgets as w

from inkbench.debug import Contrast, try_stages
from inkbench.pictures.drawing.scene import Scene
from inkbench.pictures.why import contrast_scenes
from inkwidgets.parts.picker import picker_style
from inkwidgets.parts.view import View

_RESPONSIBLE, _WHOLE = "the responsible member", "the whole model"


class WhyView(View):
    """Two classes side by side, and where one was lost. Lesson: 16-debugging-a-recognizer.

    It starts with the best answer against the chosen candidate, the true label or the runner-up.
    """

    title = "Why"
    contrast: Contrast | None = None

    def build(self) -> list[Any]:
        self.this = self.controls.menu("Why", [])
        self.that = self.controls.menu("and not", [], action=self._choose_that)
        self.member = self.controls.menu("Evidence of", [_RESPONSIBLE])
        self._stages = w.HTML(layout={"width": "100%"})
        self._stages.add_class("ink-figures")
        self._picture = 0
        self._seen: tuple[Any, Any] = (None, None)
        return [
            self.this,
            self.that,
            self.member,
            self.button("Next picture", self._next_picture, "Another picture of both explanations"),
            self.button("Try each stage", self.try_stages, "Switch each stage, one at a time"),
            picker_style(),
            self._stages,
        ]

    def scenes(self) -> list[Scene]:
        state, model = self.state, self.state.active_model
        self.contrast = None
        ranking = [label for label, _ in state.explain().candidates]
        if len(ranking) < 2:
            self.note.text = "This model knows one symbol only, so there is nothing to compare."
            return []
        self._list_choices()
        this = self.this.value if self.this.index else ranking[0]
        that = next(x for x in (state.label, state.truth, *ranking) if x != this and x in ranking)
        self.controls.update(self.that, value=that)
        self.contrast = contrast = Contrast(model, *(state.explain(label=x) for x in (this, that)))

        member = contrast.responsible if self.member.value == _RESPONSIBLE else self.member.value
        inside = contrast.of_member(member) if member in model.members() else None
        words = [contrast.verdict()]
        if state.truth is not None and state.truth not in ranking:
            words.insert(0, f"The model does not know {state.truth}, so it could never be right.")
        if inside is not None:
            words.append(f"The pictures are of the {member} member.")
        self.note.text = " ".join(words)
        return contrast_scenes(contrast, inside, self._picture)

    def try_stages(self) -> None:
        """Show how the loser does with each stage switched. Lesson: 16-debugging-a-recognizer."""
        if self.contrast is not None and self.state.ink is not None:
            table = try_stages(self.contrast.model, self.state.ink, self.contrast.loser.label)
            self._stages.value = table._repr_html_()

    def refresh(self) -> None:
        self._stages.value = ""
        super().refresh()

    def _list_choices(self) -> None:
        ink, classes = self.state.ink, self.state.model.classes_
        if classes is not self._seen[1]:
            options = [(str(label), label) for label in classes.tolist()]
            members = list(self.state.model.members())
            self.controls.update(self.this, options=[("the best answer", ""), *options])
            self.controls.update(self.that, options=options)
            self.controls.update(self.member, options=[_RESPONSIBLE, _WHOLE, *members])
            self.member.layout.display = None if members else "none"
        if ink is not self._seen[0]:
            self.controls.update(self.this, index=0)
        self._seen = (ink, classes)

    def _choose_that(self) -> None:
        if self.state.label == self.that.value:
            self.refresh()
        self.state.label = self.that.value

    def _next_picture(self) -> None:
        self._picture += 1
        self.refresh()
