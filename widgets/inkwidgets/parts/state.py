"""The one state that a pad, its candidates and any number of views share."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple, TypeVar

import traitlets as t

import inkbench as ib
import inkdata
from inkbench._support.memo import remembering
from inkbench._support.progress import progress
from inkbench.alphabet import ALPHABETS
from inkbench.combine.baseline import OnRules
from inkbench.dataset import Dataset
from inkbench.errors import check_choice
from inkbench.explanation import Candidate, Explanation
from inkbench.ink import Ink, as_ink
from inkbench.recognizer import Recognizer
from inkbench.registry import RECOGNIZERS
from inkwidgets.parts.traits import InkTrait, ModelTrait, RulesTrait

_Kind = TypeVar("_Kind", bound=Recognizer)


class Teaching(NamedTuple):
    """``model`` is a copy of ``base`` that was taught these inks and labels."""

    base: Recognizer
    model: Recognizer
    samples: list[tuple[Ink, Any]]


class State(t.HasTraits):
    """What is being looked at. Every attribute can be set and observed.

    Attributes
    ----------
    ink
        The ink, or None.
    model
        The recognizer. To teach it, set a taught copy.
    model_name
        The name or path that the model came from; empty if it was given as an object.
    label
        The chosen candidate; None follows the best. New ink resets it.
    truth
        The ink's true label, if it is a sample that has one.
    hover
        The hovered point, as one of `Ink.origins`; or None.
    stage_changes
        What the Stages view has changed, as for `Recognizer.with_stages`.
    alphabet
        The name of an alphabet that the model is held to, as for `Recognizer.only`; or None.
    rules
        The baseline and the x-height that the ink was written on, as for `OnRules`; or None.
        They have no vote on a sample, which was written elsewhere.
    data
        The samples to pick from and to train on; by default, generated practice ink.
    teaching
        What the Teach view has taught, or None.
    local_files
        Whether the user may name files on the computer that runs this. Not so in the web app.
    """

    ink = InkTrait()
    model = ModelTrait()
    label = t.Any(None, allow_none=True)
    truth = t.Any(None, allow_none=True)
    hover = t.Float(None, allow_none=True)
    stage_changes = t.Dict()
    alphabet = t.Unicode(None, allow_none=True)
    rules = RulesTrait()
    data = t.Instance(Dataset)
    teaching = t.Instance(Teaching, allow_none=True)
    # Counts the changes that call for a redraw; several made `together` count once.
    revision = t.Int()

    def __init__(
        self,
        ink: Any = None,
        model: Any = "math",
        *,
        label: str | None = None,
        data: Dataset | None = None,
        local_files: bool = True,
    ) -> None:
        super().__init__()
        self.local_files = local_files
        # The ink that was last opened as a sample: drawing replaces it instead of adding to it.
        self.sample: Ink | None = None
        self._depth, self._pending = 0, False
        self._named: dict[str, Recognizer] = {}
        self._staged: dict[int, tuple[Recognizer, Recognizer]] = {}
        self._ruled: OnRules | None = None
        self._scores: dict[Any, Any] = {}
        self._explained: dict[tuple[int, Any], tuple[Recognizer, Explanation]] = {}
        if data is not None:
            self.data = data
        self.use(model)
        if ink is not None:
            self.open(ink)
        self.label = label

    @t.default("data")
    def _practice_ink(self) -> Dataset:
        return ib.practice_ink()

    @property
    def model_name(self) -> str:
        return next((name for name, model in self._named.items() if model is self.model), "")

    @property
    def active_model(self) -> Recognizer:
        """The one that gives the candidates: `shape_model`, on the `rules` if they have a vote."""
        model = self.shape_model
        if self.rules is None or self.ink is None or self.ink == self.sample:
            return model
        if self._ruled is None or self._ruled.classes_ is not model.classes_:
            self._ruled = OnRules(model, *self.rules)
        return self._ruled

    @property
    def shape_model(self) -> Recognizer:
        """The model with `stage_changes` and `alphabet` applied."""
        return self._with_changes(self.model)

    @property
    def highlighted(self) -> Any:
        """The class that every view explains: the chosen one, or else the best; or None."""
        if self.label in self.shape_model.classes_.tolist():
            return self.label
        return None if self.ink is None else self.explain().label

    def open(self, ink: Any, truth: str | None = None) -> None:
        """Show a sample. The next stroke on the pad starts afresh."""
        with self.together():
            self._pending |= self.rules is not None  # The same ink, as a sample, loses their vote.
            self.ink = self.sample = as_ink(ink)
            self.truth = truth

    def use(self, model: Any) -> None:
        """Choose the model: a recognizer, a path, or any name that `recognizer` takes."""
        named = isinstance(model, str | os.PathLike)
        self.model = self.recognizer(os.fspath(model)) if named else model

    def remember(self, name: str, model: Recognizer) -> None:
        """Choose this model, and know it by ``name`` from now on."""
        self._named[name] = model
        self.model = model

    def recognizer(self, name: str) -> Recognizer:
        """A bundled model, or a recognizer such as "greedy" trained on `data`. It is kept."""
        if name not in self._named:
            if name in RECOGNIZERS:
                self._named[name] = self._trained(name)
            elif self.local_files or name in self.model_names():
                self._named[name] = ib.load(name)
            else:
                raise ib.InkError(f"there is no model named {name}")
        return self._named[name]

    def model_names(self) -> list[str]:
        """The bundled models and their members, then the recognizers that can be trained."""
        members = [f"math/{member}" for member in ib.load("math").members()]
        return [*sorted({*inkdata.bundled_models(), *members}, key=_math_first), *RECOGNIZERS]

    def find(self, kind: type[_Kind] | tuple[type[_Kind], ...], otherwise: str) -> _Kind:
        """The model or the first of its members of this kind; failing that, the one named."""
        for part in self.active_model.parts():
            if isinstance(part, kind):
                return part
        for part in self._with_changes(self.recognizer(otherwise)).parts():
            if isinstance(part, kind):
                return part
        raise ib.InkError(f"{otherwise} is not a recognizer that this view can show")

    def explain(self, model: Recognizer | None = None, label: str | None = None) -> Explanation:
        """The ink explained by the active model or another, computed once for all who ask.

        Without ``label`` it is the `highlighted` class if that model knows it, or else its best.
        """
        if self.ink is None:
            raise ib.InkError("there is no ink yet: draw a symbol, or pick a sample")
        model = self.active_model if model is None else model
        if label is None:
            wanted = self.label if model is self.active_model else self.highlighted
            label = wanted if wanted in model.classes_.tolist() else None
        if (_identity(model), label) not in self._explained:
            with remembering(self._scores):
                explanation = model.explain(self.ink, label)
            for name in (label, explanation.label):
                self._explained[_identity(model), name] = (model, explanation)
        return self._explained[_identity(model), label][1]

    def _ranking(self, model: Recognizer) -> list[Candidate]:
        """Every class, best first, without the cost of an explanation."""
        with remembering(self._scores):
            return model.recognize(self.ink, top=len(model.classes_))

    @t.validate("alphabet")
    def _known_alphabet(self, proposal: Any) -> Any:
        check_choice("the alphabet", proposal.value, [None, *ALPHABETS])
        if proposal.value is not None:
            self.model.only(proposal.value)  # It refuses if the model knows none of it.
        return proposal.value

    @contextmanager
    def together(self) -> Iterator[None]:
        """Make several changes, and redraw once."""
        self._depth += 1
        try:
            yield
        finally:
            self._depth -= 1
            if self._pending and not self._depth:
                self._pending = False
                self.revision += 1

    @t.observe("ink", "model", "label", "truth", "stage_changes", "alphabet", "rules", "data")
    def _changed(self, change: Any) -> None:
        with self.together():
            self._pending = True
            if change.name not in ("label", "truth"):
                self._explained.clear()
                self._scores.clear()
                self._ruled = None
            if change.name in ("model", "stage_changes", "alphabet", "data"):
                self._staged.clear()
            if change.name == "ink":
                self.label = self.truth = self.hover = None
            elif change.name == "model":
                self.stage_changes = {}
                if self.alphabet not in alphabets_of(self.model):
                    self.alphabet = None
            elif change.name == "data":
                self._named = {k: m for k, m in self._named.items() if k not in RECOGNIZERS}

    def _with_changes(self, model: Recognizer) -> Recognizer:
        if not self.stage_changes and self.alphabet is None:
            return model
        if _identity(model) not in self._staged:
            known = {key for part in model.parts() for key in part.pipeline_.get_params()}
            changes = {key: value for key, value in self.stage_changes.items() if key in known}
            changed = model.with_stages(**changes) if changes else model
            if self.alphabet is not None and self.alphabet in alphabets_of(model):
                changed = changed.only(self.alphabet)
            self._staged[_identity(model)] = (model, changed)
        return self._staged[_identity(model)][1]

    def _trained(self, name: str) -> Recognizer:
        model, (inks, labels) = ib.make(name), self._labelled()
        # A matcher reports no progress of its own, and leaves part of its work to its first answer.
        steps = (lambda: model.fit(inks, labels), lambda: model.recognize(inks[0]))
        for step in progress(steps, f"Training {name} on {len(inks):,} samples"):
            step()
        return model

    def _labelled(self) -> tuple[list[Ink], list[Any]]:
        data = self.data[[i for i, label in enumerate(self.data.labels) if label is not None]]
        return data.inks, data.labels


def alphabets_of(model: Recognizer) -> list[str]:
    """The names of the alphabets that a model knows any of."""
    known = set(map(str, model.classes_.tolist()))
    return [name for name, labels in ALPHABETS.items() if known.intersection(labels)]


def _identity(model: Recognizer) -> int:
    # Teaching in place binds new classes_, so a model taught meanwhile counts as another.
    return hash((id(model), id(model.classes_)))


def _math_first(name: str) -> tuple[bool, str]:
    return not name.startswith("math"), name
