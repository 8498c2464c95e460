"""The menus beside the pad: the sample, the class to explain, the model and its alphabet."""

from collections.abc import Iterable, Sequence
from typing import Any

import ipywidgets as w

from inkbench.labels import to_unicode
from inkbench.registry import RECOGNIZERS
from inkwidgets.parts.base import InkWidget, Words, row
from inkwidgets.parts.controls import Controls
from inkwidgets.parts.state import State, alphabets_of

_UNLABELLED = "(no label)"
# A menu whose value is None shows blank, so "no choice" needs a value of its own.
_NONE = object()
_ALPHABETS = {"crohme": "CROHME's symbols", "latin": "Latin letters", "greek": "Greek letters"}


class Choices(w.Box):
    """``models`` are the names to offer: all if it is None, and no such menu if it is empty."""

    def __init__(self, owner: InkWidget, state: State, models: Sequence[str] | None) -> None:
        super().__init__()
        self.add_class("ink-choices")
        self._state, self._controls = state, Controls(owner.guard)
        self._offered = [models] if isinstance(models, str) else models
        menu = self._controls.menu
        self.samples = menu("Sample", [], action=self._pick_sample)
        self.classes = menu("Explain", [], action=self._pick_class)
        self.models = menu("Model", [], action=self._pick_model)
        self.alphabets = menu("Only", [], action=self._pick_alphabet)
        for each in (self.samples, self.classes, self.models, self.alphabets):
            each.style.description_width = "50px"
        self._source = Words(kind="caption")
        self._members: dict[Any, list[int]] = {}
        self._place, self._symbol = -1, None
        self._listed: tuple[Any, Any] = (None, None)
        another = owner.button("Another", self.next_sample, "The next sample of this symbol")
        self.children = [row(self.samples, another, kind="sampling"), self.classes]
        if self._offered is None or self._offered:
            self.children += (self.models, self.alphabets)
        self._list_samples()
        state.observe(self._list_samples, "data")

    def finish(self, *more: w.Widget) -> None:
        """Put these under the menus, and last where the samples come from."""
        self.children += (*more, self._source)

    def next_sample(self, wanted: Iterable[Any] = ()) -> None:
        """Open a sample of the first wanted symbol that the data has, or of the one on show."""
        state = self._state
        shown = self.samples.value if self.samples.index else state.label
        for label in (*wanted, shown, self._symbol, *self._members):
            if members := self._members.get(label):
                self._place, self._symbol = self._place + 1, label
                index = members[self._place % len(members)]
                state.open(state.data.inks[index], state.data.labels[index])
                return

    def update(self) -> None:
        """Show what the state holds."""
        state, update = self._state, self._controls.update
        classes = state.shape_model.classes_
        if self._listed[0] is not classes or self._listed[1] != state.model_name:
            self._listed = classes, state.model_name
            self._list_models()
            update(
                self.classes, options=[("the best candidate", _NONE), *options(classes.tolist())]
            )
        update(self.models, value=state.model_name)
        update(self.alphabets, value=state.alphabet or _NONE)
        update(self.classes, value=state.label if state.label in classes.tolist() else _NONE)
        sample = state.ink is not None and state.ink == state.sample
        label = _UNLABELLED if state.truth is None and sample else state.truth
        update(self.samples, value=label if label in self._members else _NONE)

    def _list_models(self) -> None:
        state = self._state
        offered = state.model_names() if self._offered is None else self._offered
        names = [(f"train {name}" if name in RECOGNIZERS else name, name) for name in offered]
        if state.model_name not in offered:
            names.insert(0, (f"your model ({state.model.name})", state.model_name))
        self._controls.update(self.models, options=names)
        alphabets = [(_ALPHABETS.get(name, name), name) for name in alphabets_of(state.model)]
        self._controls.update(self.alphabets, options=[("any symbol", _NONE), *alphabets])
        self.alphabets.layout.display = None if alphabets else "none"

    def _list_samples(self, _: Any = None) -> None:
        data, self._members = self._state.data, {}
        for index, label in enumerate(data.labels):
            self._members.setdefault(_UNLABELLED if label is None else label, []).append(index)
        self._controls.update(self.samples, options=[("pick one", _NONE), *options(self._members)])
        source = "generated practice ink" if data.generated else data.name or "your data"
        self._source.text = f"Samples, and models trained here, use {source} ({len(data):,})."

    def _pick_sample(self) -> None:
        if self.samples.index:
            self.next_sample()
        self.update()

    def _pick_model(self) -> None:
        try:
            self._state.use(self.models.value)
        finally:
            self.update()

    def _pick_alphabet(self) -> None:
        self._state.alphabet = self.alphabets.value if self.alphabets.index else None

    def _pick_class(self) -> None:
        self._state.label = self.classes.value if self.classes.index else None


def options(labels: Iterable[Any]) -> list[tuple[str, Any]]:
    """Digits, letters, signs, then commands. The name comes first, so that typing it finds it."""
    texts = [(str(label), to_unicode(str(label)), label) for label in labels]
    texts.sort(key=lambda text: listing_order(text[0]))
    return [(name if sign == name else f"{name}   {sign}", label) for name, sign, label in texts]


def listing_order(name: str) -> tuple[Any, ...]:
    return not name.isdigit(), not name.isalpha(), len(name) > 1, name.casefold(), name.swapcase()
