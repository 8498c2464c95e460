"""The input side of a state: the pad, the candidates, and the choice of sample and model."""

from collections.abc import Sequence
from typing import Any

import ipywidgets as w

from inkbench.labels import to_unicode
from inkbench.registry import RECOGNIZERS
from inkwidgets.parts.base import InkWidget, Words, row
from inkwidgets.parts.candidates import CandidateList
from inkwidgets.parts.controls import Controls
from inkwidgets.parts.pad import Pad
from inkwidgets.parts.state import State

_SHOWN = 5
_UNLABELLED = "(no label)"
# A menu whose value is None shows blank, so the best candidate needs a value of its own.
_BEST = object()


class Desk(InkWidget):
    """Opens a sample if the state has no ink yet, so that nothing starts empty.

    The sample is of the first of the ``wanted`` symbols that the data has, or else of any.
    """

    def __init__(self, state: State, wanted: Sequence[str | None] = ("\\alpha",)) -> None:
        super().__init__()
        self.state = state
        self.pad = Pad()
        self.candidates = CandidateList(self._choose)
        self._verdict, self._source = Words(kind="verdict"), Words(kind="caption")
        self._controls = Controls(self.guard)
        self._samples = self._controls.menu("Sample", [], action=self._next_sample)
        self._models = self._controls.menu("Model", [], action=self._pick_model)
        self._classes = self._controls.menu("Explain", [], action=self._pick_class)
        for menu in (self._samples, self._models, self._classes):
            menu.style.description_width, menu.layout.width = "52px", "250px"
        self._members: dict[Any, list[int]] = {}
        self._place = -1
        self._listed: Any = None

        another = self.button("Another sample", self._next_sample, "The next sample of this symbol")
        answers = [Words("Candidates", "title"), self.candidates, self._verdict]
        choices = [self._models, self._classes, self._samples, row(another), self._source]
        self.arrange(
            row(
                self.pad,
                w.VBox(answers, layout={"flex": "1 1 260px", "max_width": "360px"}),
                w.VBox(choices, layout={"width": "256px"}),
                kind="panels",
            )
        )
        self._list_samples()
        if offered := [label for label in (*wanted, *self._members) if label in self._members]:
            self._controls.update(self._samples, value=offered[0])
        if state.ink is None:
            self._next_sample()
        self.pad._surface.share_hover(state)
        self.pad.observe(lambda change: setattr(state, "ink", change.new), "ink")
        state.observe(self._list_samples, "data")
        state.observe(self._refresh, "revision")
        self._refresh()

    def _refresh(self, _: Any = None) -> None:
        state = self.state
        with self.guard():
            if state.ink is not None and state.ink == state.sample:
                self.pad.offer(state.ink)
            else:
                self.pad.ink = state.ink
            try:
                explanation = None if state.ink is None else state.explain()
            except Exception:
                self.candidates.show([])
                raise
            if explanation is None:
                self.candidates.show([])
            else:
                self.candidates.show(explanation.candidates[:_SHOWN], explanation.label)
            self._verdict.text = self._judgement(explanation)
            self._list_choices()
            if state.truth in self._members:
                self._controls.update(self._samples, value=state.truth)

    def _judgement(self, explanation: Any) -> str:
        if explanation is None:
            return "Draw a symbol, or pick a sample."
        remarks, model, truth = [], self.state.active_model, self.state.truth
        if hasattr(model, "rejects") and (reason := model.rejects(explanation)):
            remarks.append(f"✗ Not recognised: {reason}.")
        if explanation.rank > _SHOWN:
            remarks.append(f"Explaining {explanation.label}, ranked {explanation.rank}.")
        if truth is not None:
            remarks.append(f"The sample is labelled {truth}.")
        if self.state.stage_changes:
            remarks.append("The stages have been changed.")
        return " ".join(remarks)

    def _list_choices(self) -> None:
        state = self.state
        if self._listed is not state.model.classes_ or self._models.value != state.model_name:
            self._listed = state.model.classes_
            names = [(f"train {n}" if n in RECOGNIZERS else n, n) for n in state.model_names()]
            if state.model_name not in state.model_names():
                names.insert(0, (f"your model ({state.model.name})", state.model_name))
            classes = [("the best candidate", _BEST), *map(_option, self._listed.tolist())]
            self._controls.update(self._models, options=names, value=state.model_name)
            self._controls.update(self._classes, options=classes)
        known = state.label in self._listed.tolist()
        self._controls.update(self._classes, index=self._index(state.label) if known else 0)

    def _index(self, label: Any) -> int:
        return 1 + self._listed.tolist().index(label)

    def _list_samples(self, _: Any = None) -> None:
        data, self._members = self.state.data, {}
        for index, label in enumerate(data.labels):
            self._members.setdefault(_UNLABELLED if label is None else label, []).append(index)
        self._controls.update(self._samples, options=list(map(_option, sorted(self._members))))
        source = "generated practice ink" if data.generated else data.name or "your data"
        self._source.text = f"Samples and training use {source} ({len(data):,} samples)."

    def _next_sample(self) -> None:
        if members := self._members.get(self._samples.value):
            self._place += 1
            index = members[self._place % len(members)]
            self.state.open(self.state.data.inks[index], self.state.data.labels[index])

    def _pick_model(self) -> None:
        try:
            self.state.use(self._models.value)
        finally:
            self._list_choices()

    def _pick_class(self) -> None:
        self.state.label = None if self._classes.value is _BEST else self._classes.value

    def _choose(self, label: Any) -> None:
        self.state.label = label


def _option(label: Any) -> tuple[str, Any]:
    sign = to_unicode(str(label))
    return (sign if sign == str(label) else f"{sign}   {label}"), label
