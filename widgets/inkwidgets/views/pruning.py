"""The Pruning view: a funnel from all prototypes to the survivors."""

from typing import Any

import ipywidgets as w

from inkbench.matching import (
    FeatureRules,
    Funnel,
    HenningRules,
    Pruner,
    Shortlist,
    SubspaceRecognizer,
    TemplateMatcher,
)
from inkbench.pictures.drawing.scene import Scene
from inkbench.pictures.pruning import funnel_scenes
from inkwidgets.parts.base import row
from inkwidgets.parts.view import View

# For each pruner, its name, and for each option its slider's name, range and step.
_PRUNERS: dict[Any, tuple[str, dict[str, tuple[str, float, float, float]]]] = {
    FeatureRules: (
        "Xie's rules",
        {
            "strokes": ("Stroke count ±", 0, 4, 1),
            "ratio": ("Width to height ±", 0, 2, 1),
            "start": ("Initial quadrant ±", 0, 2, 1),
            "overall_direction": ("Initial to end ±", 0, 4, 1),
            "end_direction": ("End direction ±", 0, 4, 1),
        },
    ),
    Shortlist: ("MacLean's shortlist", {"keep": ("Share to keep", 0.0, 0.5, 0.002)}),
    HenningRules: (
        "Henning's rules",
        {
            "ascender": ("Ascender ±", 0, 1, 1),
            "descender": ("Descender ±", 0, 1, 1),
            "length": ("Length ±", 0.0, 3.0, 0.05),
            "crossings": ("Crossings ±", 0, 4, 1),
        },
    ),
}
_OWN = "The model's own"


class PruningView(View):
    """What pruning removes, and whether the right class survives. Lesson: 11-pruning.

    The right class is the chosen candidate, or else the sample's label, or else the answer
    without pruning. The sliders change only this view, and not the model.
    """

    title = "Pruning"
    default_model = "math/elastic"

    def build(self) -> list[Any]:
        self.pruner = self.controls.menu("Pruner", [name for name, _ in _PRUNERS.values()])
        self.tolerances: dict[str, Any] = {}
        self._rows = {}
        for kind, (name, options) in _PRUNERS.items():
            for option, (text, *span) in options.items():
                slider = self.controls.slider(text, getattr(kind(), option), *span)
                slider.style.description_width = "116px"
                self.tolerances[option] = slider
            self._rows[name] = row(*(self.tolerances[option] for option in options))
        # Copies of the matcher that already know its templates, by the kind of their pruner.
        self._copies: dict[type, TemplateMatcher] = {}
        self._copied: tuple[Any, Any] = (None, None)
        return [w.VBox([row(self.pruner), *self._rows.values()])]

    def scenes(self) -> list[Scene]:
        ink, matcher = self.state.ink, self._matcher()
        if ink is None:
            return []
        self._follow(matcher)
        for name, controls in self._rows.items():
            controls.layout.display = None if name == self.pruner.value else "none"
        pruned = matcher if self.pruner.value == _OWN else self._with(matcher, self._chosen())
        funnel, answer = pruned.funnel(ink), pruned.recognize(ink, top=1)[0].label
        label, role = self._right_class(matcher)
        self.note.text = (
            f"{self.source_of(matcher)} {_fate(funnel, label, role)} "
            f"Among the survivors, the {matcher.name} recognizer answers {answer}."
        ).strip()
        return funnel_scenes(funnel, label)

    def _matcher(self) -> TemplateMatcher:
        matcher = self.state.find(TemplateMatcher, "math/elastic")
        # A subspace keeps no prototypes that another pruner could be given.
        if isinstance(matcher, SubspaceRecognizer) and matcher.pruner_ is None:
            return self.state.recognizer("math/elastic")
        return matcher

    def _follow(self, matcher: TemplateMatcher) -> None:
        if self._copied[0] is matcher and self._copied[1] is matcher.template_classes_:
            return
        self._copied, self._copies = (matcher, matcher.template_classes_), {}
        names = [] if isinstance(matcher, SubspaceRecognizer) else list(self._rows)
        if matcher.pruner_ is None:
            self.controls.update(self.pruner, options=names)
        else:
            self.controls.update(self.pruner, options=[_OWN, *names], value=_OWN)

    def _chosen(self) -> Pruner:
        kind = next(kind for kind, (name, _) in _PRUNERS.items() if name == self.pruner.value)
        return kind(**{option: self.tolerances[option].value for option in _PRUNERS[kind][1]})

    def _with(self, matcher: TemplateMatcher, pruner: Pruner) -> TemplateMatcher:
        self._copies[type(pruner)] = self._copies.get(type(pruner), matcher).with_pruning(pruner)
        return self._copies[type(pruner)]

    def _right_class(self, matcher: TemplateMatcher) -> tuple[str, str]:
        known = matcher.classes_.tolist()
        if self.state.label in known and self.state.label != self.state.truth:
            return self.state.label, "The chosen class"
        if self.state.truth in known:
            return self.state.truth, "The right class"
        if matcher.pruner_ is not None:
            return self.state.explain(matcher).label, "The model's answer"
        return self.state.explain(matcher).label, "The answer without pruning"


def _fate(funnel: Funnel, label: str, role: str) -> str:
    left, rule = funnel.left_of(label), funnel.lost_at(label)
    if rule is None:
        return f"✓ {role}, {label}, survives with {left[-1]:,} of its {left[0]:,} prototypes."
    return f"✗ {role}, {label}, was pruned: the {rule} rule removed its last prototype."
