"""The Stages view: step through preprocessing, and change it."""

from functools import partial
from typing import Any

import ipywidgets as w

from inkbench.dataset import counted
from inkbench.pictures import ink_scene, step_scenes
from inkbench.pictures.drawing.scene import Scene
from inkbench.preprocess import Span, Step, Trace
from inkwidgets.parts.base import close_all, row
from inkwidgets.parts.view import View
from inkwidgets.views._voters import VoterMenu


class StagesView(View):
    """Each stage's work on the ink. Change a stage, and the candidates follow.

    The model is not trained again, so a change shows how much it relies on that stage.
    Lesson: 02-preprocessing.
    """

    title = "Stages"
    hint = "Switch a stage off or change it, and the candidates follow."
    default_model = "math/elastic"

    def build(self) -> list[Any]:
        self.step = self.controls.slider("Stage", 1, 1, 1)
        self.stages = w.ToggleButtons(style={"button_width": "auto"})
        self.stages.add_class("ink-steps")
        self.controls.watch(self.stages, self._follow_buttons)
        # The controls of the stage on show, by parameter.
        self.settings: dict[str, Any] = {}
        self._settings_row = row()
        self._built_for: tuple[str, type] | None = None
        reset = self.button("Reset stages", lambda: setattr(self.state, "stage_changes", {}))
        stepper = row(self.controls.player(self.step, interval=1100), self.step, reset)
        self._voters = VoterMenu(self, "Voter")
        stepper.children += (self._voters.menu,)
        return [w.VBox([self.stages, stepper, self._settings_row])]

    def scenes(self) -> list[Scene]:
        # An ensemble leaves preprocessing to its members.
        cleaning = [part for part in self.state.active_model.parts() if part.pipeline_.stages]
        distinct = {repr(part.pipeline_.get_params()): part for part in reversed(cleaning)}
        kept = [part for part in cleaning if part in distinct.values()]
        model = self._voters.of(kept or [self.state.active_model])
        trace = model.pipeline_.trace(self.state.ink)
        self.credit(model, "Every voter gets the ink so." if len(cleaning) > len(kept) == 1 else "")
        if not trace.steps:
            self.note.text = "This model has no preprocessing stages."
            return [ink_scene(trace.source, "As drawn")]
        names = [
            (f"{number}. {step.stage.title}{'' if step.stage.enabled else ' (off)'}", number)
            for number, step in enumerate(trace.steps, start=1)
        ]
        self.controls.update(self.step, max=len(names))
        if not self.stages.options:  # Open on a stage that has something to show.
            changed = (k for k, step in enumerate(trace.steps, 1) if step.after != step.before)
            self.controls.update(self.step, value=next(changed, 1))
        self.controls.update(self.stages, options=names, value=self.step.value)
        step = trace.steps[self.step.value - 1]
        self._show_settings(step)
        self.note.text = _notice(trace)
        return step_scenes(step)

    def _show_voter(self, name: str) -> None:
        self._voters.choose(name)

    def _follow_buttons(self) -> None:
        self.step.value = self.stages.value

    def _show_settings(self, step: Step) -> None:
        if self._built_for != (step.name, type(step.stage)):
            self._built_for, retired = (step.name, type(step.stage)), self.settings
            self.settings = {
                name: self._control(step, name) for name in ("enabled", *step.stage.controls)
            }
            self._settings_row.children = list(self.settings.values())
            for control in retired.values():
                close_all(control)
        relevant = ["enabled", *step.stage.relevant_controls()]
        for name, control in self.settings.items():
            self.controls.update(control, value=getattr(step.stage, name))
            control.layout.display = None if name in relevant else "none"

    def _control(self, step: Step, name: str) -> Any:
        value, allowed = getattr(step.stage, name), step.stage.controls.get(name)
        action = partial(self._change, step.name, name)
        if allowed is None:
            return self.controls.switch("This stage is on", value, action=action)
        if isinstance(allowed, Span):
            high = max(allowed.usual, min(2 * value, allowed.high))
            return self.controls.slider(name, value, allowed.low, high, action=action)
        return self.controls.menu(name, allowed, value, action=action)

    def _change(self, stage: str, name: str) -> None:
        value = self.settings[name].value
        change = {f"{stage}__{name}": round(value, 12) if isinstance(value, float) else value}
        self.state.stage_changes = self.state.stage_changes | change


def _notice(trace: Trace) -> str:
    changed = [step.stage.title for step in trace.steps if step.after != step.before]
    before, after = (len(ink.points) for ink in (trace.source, trace.result))
    if not changed:
        return "No stage changes this ink."
    return (
        f"This ink is changed by {counted(len(changed), 'stage')} of the {len(trace.steps)} "
        f"({', '.join(changed)}), and goes from {counted(before, 'point')} to {after}."
    )
