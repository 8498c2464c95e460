"""The Pruning view: a funnel from all prototypes to the survivors."""

from typing import Any

import ipywidgets as w

from inkbench.ink import Ink
from inkbench.matching import (
    ElasticRecognizer,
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
from inkbench.pictures.words import quoted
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
_OWN, _EXACT = "The model's own", "Lower bounds (exact)"


class PruningView(View):
    """What pruning removes, and whether a class survives. Lesson: 11-pruning.

    It follows the highlighted class. The sliders change only this view, and not the model.
    """

    title = "Pruning"
    hint = "A stricter test leaves fewer templates to compare, but may lose the right one."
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
        if self.pruner.value == _EXACT:
            return self._exact_scenes(matcher, ink)
        pruned = matcher if self.pruner.value == _OWN else self._with(matcher, self._chosen())
        funnel, answer = pruned.funnel(ink), pruned.recognize(ink, top=1)[0].label
        label, truth = self.state.explain(matcher).label, self.state.truth
        words = [_fate(funnel, label, quoted(label))]
        if truth != label and truth in matcher.classes_.tolist():
            words.append(_fate(funnel, truth, f"The sample's label, {quoted(truth)},"))
        self.note.text = f"{' '.join(words)} Among the survivors, the answer is {quoted(answer)}."
        self.credit(
            matcher, "" if pruned is matcher else "This pruning is a trial, not the model's."
        )
        return funnel_scenes(funnel, label)

    def _exact_scenes(self, matcher: TemplateMatcher, ink: Ink) -> list[Scene]:
        if matcher.pruner_ is not None and ElasticRecognizer not in self._copies:
            self._copies[ElasticRecognizer] = matcher.with_pruning(False)
        funnel = self._copies.get(ElasticRecognizer, matcher).funnel(ink)
        label = self.state.explain(matcher).label
        left = funnel.left_of(label)
        self.note.text = (
            f"Only {len(funnel.survivors):,} of {len(funnel.labels):,} tables need filling to the "
            f"end, {left[-1]:,} of them for {quoted(label)}. The others provably cannot change "
            "the best five answers, so this pruning loses nothing."
        )
        self.credit(matcher)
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
        if isinstance(matcher, ElasticRecognizer) and matcher.settings_["form"] == "path":
            names.append(_EXACT)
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


def _fate(funnel: Funnel, label: str, name: str) -> str:
    left, rule = funnel.left_of(label), funnel.lost_at(label)
    if rule is None:
        return f"✓ {name} survives with {left[-1]:,} of its {left[0]:,} prototypes."
    return f"✗ {name} was pruned: the {rule} rule removed its last prototype."
