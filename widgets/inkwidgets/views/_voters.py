"""What views share in finding the member of the model that they show."""

from collections.abc import Sequence
from typing import Any, TypeVar

from inkbench.ink import Ink
from inkbench.matching import TemplateMatcher
from inkbench.pictures.words import full_name
from inkbench.recognizer import Recognizer
from inkwidgets.parts.state import State
from inkwidgets.parts.view import View
from inkwidgets.parts.voters import name_of

_Kind = TypeVar("_Kind", bound=Recognizer)


class VoterMenu:
    """A menu of the model's members of one kind. It shows only when there is a choice."""

    def __init__(self, view: View, title: str) -> None:
        self._view, self._names = view, list[str]()
        self.menu = view.controls.menu(title, [""])

    def among(self, kind: type[_Kind], stand_in: str) -> _Kind:
        """The chosen part of this kind; if the model has none, that of the model named."""
        state = self._view.state
        own = [part for part in state.active_model.parts() if isinstance(part, kind)]
        return self.of(own or [state.find(kind, stand_in)])

    def of(self, parts: Sequence[_Kind]) -> _Kind:
        named = {name_of(self._view.state, part): part for part in parts}
        self._names = list(named)
        self._view.controls.update(self.menu, options=[(full_name(n), n) for n in named])
        self.menu.layout.display = None if len(named) > 1 else "none"
        return named[self.menu.value]

    def choose(self, name: str) -> None:
        if name in self._names:
            self.menu.value = name


def learned_template(state: State, label: Any) -> Ink | None:
    """The nearest template of any class, if the model has an elastic matcher that knows it."""
    for part in state.active_model.parts():
        if part.name == "elastic" and label in part.classes_.tolist():
            return getattr(state.explain(part, label).evidence, "template", None)
    return None


def nearest_template(view: View, what: str) -> tuple[Any, Ink] | None:
    """The highlighted class and its nearest template, if a matcher of the model has one.

    For a view of the ink alone, whose credit then says that ``what`` it shows had no vote.
    """
    state, remark = view.state, f"These {what} describe the ink, and have no vote of their own."
    matchers = (p for p in state.active_model.parts() if isinstance(p, TemplateMatcher))
    matcher = next(matchers, None)
    view.credit(state.active_model if matcher is None else matcher, remark)
    if matcher is not None:
        explanation = state.explain(matcher)
        if isinstance(template := getattr(explanation.evidence, "template", None), Ink):
            drawn = [s for s, air in zip(template.strokes, template.hidden, strict=True) if not air]
            return explanation.label, Ink(drawn or template.strokes)
    return None
