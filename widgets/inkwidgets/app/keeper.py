"""Ties a visitor's widgets to their locker: it puts back what they left, and keeps each change."""

from typing import Any

from inkbench.recognizer import Recognizer
from inkwidgets.app.lockers import Locker
from inkwidgets.parts.base import InkWidget
from inkwidgets.parts.state import State, Teaching
from inkwidgets.views.case import case_of, open_case

OWN_MODEL = "own model"


class Keeper:
    """Errors show in ``owner``, and leave the rest of the locker in use."""

    def __init__(self, locker: Locker, state: State, owner: InkWidget) -> None:
        self._locker, self._state, self._guard = locker, state, owner.guard

    def restore(self) -> None:
        with self._guard():
            for step in (self._restore_model, self._restore_teaching, self._restore_case):
                self._guard()(step)()

    def watch(self) -> None:
        self._state.observe(self._keep_case, "revision")
        self._state.observe(self._keep_teaching, "teaching")

    def watch_pad(self, name: str, page: Any) -> None:
        """For a page that has ink of its own."""
        if (ink := self._locker.ink(name)) is not None:
            page.ink = ink
        page.observe(self._guard()(lambda change: self._locker.keep_ink(name, change.new)), "ink")

    def keep_model(self, model: Recognizer) -> None:
        self._locker.keep_model(model)

    def _restore_model(self) -> None:
        if (model := self._locker.model()) is not None:
            self._state.remember(OWN_MODEL, model)

    def _restore_teaching(self) -> None:
        state = self._state
        known = {str(label): label for label in state.model.classes_.tolist()}
        if samples := [(ink, known.get(name, name)) for ink, name in self._locker.taught()]:
            taught = state.model.copy().teach(*zip(*samples, strict=True))
            state.teaching, state.model = Teaching(state.model, taught, samples), taught

    def _restore_case(self) -> None:
        if (case := self._locker.case()) is not None:
            open_case(self._state, case)
            if case.truth is None:  # It was drawn, and the next stroke adds to it.
                self._state.sample = None

    def _keep_case(self, _: Any) -> None:
        with self._guard():
            self._locker.keep_case(None if self._state.ink is None else case_of(self._state))

    def _keep_teaching(self, change: Any) -> None:
        old, new = change.old, change.new
        undone = old.samples if old is not None and old.base is new.base else ()
        with self._guard():
            self._locker.keep_taught(new.samples, undone)
