"""The What if view: change how the ink was written, and watch the ranking move."""

from collections.abc import Callable
from typing import Any

import numpy as np

from inkbench.debug import edit_ink
from inkbench.errors import InkError
from inkbench.ink import Ink
from inkbench.pictures.drawing.scene import Scene
from inkbench.pictures.inks import fitted
from inkbench.pictures.why import edit_scenes, ranking_scene
from inkwidgets.parts.base import row
from inkwidgets.parts.view import View


class WhatIfView(View):
    """Reverse, reorder or delete a stroke; slant or rotate. Lesson: 16-debugging-a-recognizer.

    ``view.edited`` is the changed ink. The state's ink stays as drawn until you keep the change.
    """

    title = "What if"
    default_sample = "\\pi"
    edited: Ink | None = None

    def build(self) -> list[Any]:
        self.stroke = self.controls.menu("Stroke", [])
        self.slant = self.controls.slider("Slant °", 0, -45, 45)
        self.rotation = self.controls.slider("Rotation °", 0, -180, 180)
        self._ink: Ink | None = None
        self._order: list[int] = []
        self._reversed: set[int] = set()
        edits = {
            "Reverse": self._reverse,
            "Earlier": lambda: self._move(-1),
            "Later": lambda: self._move(1),
            "Delete": self._delete,
            "Reset": self._reset,
        }
        self._buttons = {name: self._editing(name, edit) for name, edit in edits.items()}
        keep = self.button("Keep this ink", self._keep, "Open the changed ink in every view")
        return [row(self.stroke, *self._buttons.values(), keep), row(self.slant, self.rotation)]

    def scenes(self) -> list[Scene]:
        ink, before = self.state.ink, self.state.explain().candidates
        if ink is not self._ink:
            self._ink = ink
            self._reset()
        self.edited = edit_ink(
            ink,
            order=self._order,
            reverse=self._reversed,
            slant=self.slant.value,
            rotation=self.rotation.value,
        )
        self._enable_buttons()
        if self.edited == ink:
            after, self.note.text = before, "Change a stroke, or slant or rotate the ink."
        else:
            after = self.state.active_model.recognize(self.edited, top=len(before))
            old, new = before[0].label, after[0].label
            rank = 1 + [candidate.label for candidate in after].index(old)
            self.note.text = (
                f"The answer stays {old}."
                if new == old
                else f"The answer changes from {old} to {new}; {old} falls to rank {rank}."
            )
        return [*edit_scenes(ink, self.edited, self.stroke.value), ranking_scene(before, after)]

    def clicked(self, index: int, x: float, y: float) -> None:
        if index == 0 and self.state.ink is not None:
            strokes = fitted(self.state.ink).strokes
            self.stroke.value = int(np.argmin([np.hypot(*(s - (x, y)).T).min() for s in strokes]))

    def _editing(self, name: str, edit: Callable[[], None]) -> Any:
        def apply() -> None:
            if self.state.ink is not None:
                edit()
                self.refresh()

        return self.button(name, apply)

    def _enable_buttons(self) -> None:
        chosen, order, buttons = self.stroke.value, self._order, self._buttons
        buttons["Reverse"].disabled = chosen not in order
        buttons["Earlier"].disabled = chosen not in order[1:]
        buttons["Later"].disabled = chosen not in order[:-1]
        buttons["Delete"].description = "Delete" if chosen in order else "Restore"

    def _reverse(self) -> None:
        self._reversed ^= {self.stroke.value}

    def _move(self, step: int) -> None:
        if self.stroke.value in self._order:
            place = self._order.index(self.stroke.value)
            self._order.insert(max(place + step, 0), self._order.pop(place))

    def _delete(self) -> None:
        if self.stroke.value not in self._order:
            self._order.insert(self.stroke.value, self.stroke.value)
        elif len(self._order) == 1:
            raise InkError("the last stroke cannot be deleted: there would be no ink")
        else:
            self._order.remove(self.stroke.value)

    def _reset(self) -> None:
        self._order, self._reversed = list(range(len(self.state.ink.strokes))), set()
        self.controls.update(self.stroke, options=[(str(k + 1), k) for k in self._order])
        for slider in (self.slant, self.rotation):
            self.controls.update(slider, value=0)

    def _keep(self) -> None:
        if self.state.ink is not None and self.edited is not None:
            self.state.open(self.edited, self.state.truth)
