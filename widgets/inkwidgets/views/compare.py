"""The Compare view: one ink through several recognizers."""

import time
from collections.abc import Iterable, Mapping
from typing import Any

from inkbench._support.estimators import clone
from inkbench.errors import InkError
from inkbench.explanation import Candidate
from inkbench.ink import Ink
from inkbench.labels import to_unicode
from inkbench.pictures.drawing.scene import Scene
from inkbench.pictures.scores import bar_scene
from inkbench.pictures.words import ordinal, quoted
from inkbench.recognizer import Recognizer
from inkwidgets.parts.view import View

_TOP, _WIDTH = 5, 200


class CompareView(View):
    """The candidates and the time of each recognizer, side by side.

    The model comes first; tick any others. One that is not bundled is trained on the view's data.
    Lesson: 10-matchers-compared.

    Parameters
    ----------
    recognizers
        Those to tick at the start, as a list, or as a dict that gives each a name. Each is a name
        such as ``"greedy"`` or ``"math/hmm"``, a recognizer (trained or not), or a subclass of
        `Recognizer`. The other parameters are those of `View`.
    """

    title = "Compare"
    hint = "Tick others to compare. One that is not bundled learns from the samples on offer here."

    def __init__(self, *args: Any, recognizers: Any = None, **options: Any) -> None:
        self._given = None if recognizers is None else _named(recognizers)
        # For each name: the data that it was trained on here, if it was, and the recognizer.
        self._trained: dict[str, tuple[Any, Recognizer]] = {}
        self._warm: dict[str, Recognizer] = {}
        super().__init__(*args, **options)

    def build(self) -> list[Any]:
        names = self.state.model_names()
        ticked = self._given
        if ticked is None:
            ticked = {n: n for n in names if n in ("math/elastic", "math/hmm", "math/tdnn")}
        self._sources = {name: name for name in names} | ticked
        self.switches = {name: self.controls.switch(name, name in ticked) for name in self._sources}
        return list(self.switches.values())

    def scenes(self) -> list[Scene]:
        ink, own = self.state.ink, self.state.model_name
        if ink is None:
            return []
        results = {own or f"the model ({_name(self.state.model)})": self._timed(None, ink)}
        for name, switch in self.switches.items():
            # The model is always shown, so a switch for it would do nothing.
            other = self._sources[name] not in (own, self.state.model)
            switch.layout.display = None if other else "none"
            if switch.value and other:
                results[name] = self._timed(name, ink)
        self.note.text = self._verdict(
            [ranked[0].label for ranked, _ in results.values() if ranked]
        )
        return [self._column(name, *result) for name, result in results.items()]

    def _timed(self, name: str | None, ink: Ink) -> tuple[list[Candidate], str]:
        """The candidates and a caption. One recognizer's failure leaves the others on show."""
        try:
            model = self.state.active_model
            if name is not None:
                model = self.state._with_changes(self._recognizer(name))
            # A first answer includes compiling and filling caches, which is not the method's time.
            if self._warm.get(name or "") is not model:
                model.recognize(ink)
                self._warm[name or ""] = model
            start = time.perf_counter()
            candidates = model.recognize(ink, top=len(model.classes_))
            spent = 1000 * (time.perf_counter() - start)
        except Exception as error:
            return [], f"⚠ {type(error).__name__}: {error}"
        return candidates, f"{spent:.1f} ms. It knows {len(model.classes_):,} symbols."

    def _recognizer(self, name: str) -> Recognizer:
        source, data = self._sources[name], self.state.data
        if isinstance(source, str):
            return self.state.recognizer(source)
        if hasattr(source, "classes_"):
            return source
        if name not in self._trained or self._trained[name][0] is not data:
            fresh = source() if isinstance(source, type) else clone(source)
            labelled = data[[i for i, label in enumerate(data.labels) if label is not None]]
            self._trained[name] = data, fresh.fit(labelled.inks, labelled.labels)
        return self._trained[name][1]

    def _column(self, name: str, candidates: list[Candidate], caption: str) -> Scene:
        marked, labels = self.state.highlighted, [candidate.label for candidate in candidates]
        if marked in labels[_TOP:]:
            caption = f"It ranks {quoted(marked)} {ordinal(1 + labels.index(marked))}. {caption}"
        elif candidates and marked not in labels:
            caption = f"It does not know {quoted(marked)}. {caption}"
        candidates = candidates[:_TOP]
        scene = bar_scene(
            [f"{'▸ ' * (c.label == marked)}{to_unicode(str(c.label))[:9]}" for c in candidates],
            [candidate.probability for candidate in candidates],
            ["good" if candidate.label == marked else "model" for candidate in candidates],
            title=name,
            caption=caption,
            value_format=".0%",
        )
        # Every column has one size and one scale, so that bars can be compared across them.
        scene.size, scene.bounds = (_WIDTH, 22 * _TOP + 16), (0, -0.5, 1, _TOP - 0.5)
        scene.margins = (66, 8, 42, 8)
        return scene

    def _verdict(self, answers: list[Any]) -> str:
        if len(answers) < 2:
            return "Tick more recognizers to compare."
        votes = {answer: answers.count(answer) for answer in answers}
        if len(votes) == 1:
            verdict = f"All {len(answers)} answer {quoted(answers[0])}."
        else:
            verdict = (
                f"They disagree: {', '.join(f'{n} for {quoted(a)}' for a, n in votes.items())}."
            )
        return f"{verdict} The highlighted {quoted(self.state.highlighted)} is marked ▸."


def _named(recognizers: Any) -> dict[str, Any]:
    if isinstance(recognizers, Mapping):
        pairs = [(str(name), source) for name, source in recognizers.items()]
    else:
        many = isinstance(recognizers, Iterable) and not isinstance(recognizers, str)
        pairs = [(_name(source), source) for source in (recognizers if many else [recognizers])]
    named: dict[str, Any] = {}
    for name, source in pairs:
        subclass = isinstance(source, type) and issubclass(source, Recognizer)
        if not subclass and not isinstance(source, str | Recognizer):
            raise InkError(
                f"a recognizer to compare is a name, a Recognizer or a subclass, not {source!r}"
            )
        unique, repeat = name, 1
        while unique in named:
            repeat += 1
            unique = f"{name} {repeat}"
        named[unique] = source
    return named


def _name(source: Any) -> str:
    if isinstance(source, str):
        return source
    kind = source if isinstance(source, type) else type(source)
    name, preset = vars(kind).get("name", kind.__name__), getattr(source, "preset", None)
    if isinstance(name, property):  # A wrapped recognizer has a name of its own.
        name = source.name
    return f"{name}, {preset}" if preset else str(name)
