"""What the views of HMM recognizers share: the choice of model, class, stream and path."""

from functools import lru_cache
from typing import Any

import inkbench as ib
from inkbench.dataset import Dataset
from inkbench.explanation import Explanation
from inkbench.hmm import SemicontinuousHMMRecognizer, StreamEvidence
from inkbench.hmm.base import StreamRecognizer
from inkbench.labels import to_unicode
from inkwidgets.parts.view import View

_FAMILIES = [("the chosen model", False), ("Winkler's three streams", True)]
# A menu goes blank at an option whose value is None.
_BEST = ("the best", "")


class HMMFamilyView(View):
    """A view of the chosen model if it is an HMM recognizer, and otherwise of ``math/hmm``."""

    default_model = "math/hmm"

    def build_choices(self) -> None:
        """Make the menus; a subclass shows those that it wants."""
        self.family = self.controls.menu("Show", _FAMILIES)
        self.symbol = self.controls.menu("Class", [_BEST], action=self._class_chosen)
        self.stream = self.controls.menu("Stream", ["online"])
        self.path = self.controls.menu("Path", [("the winner", -1)])
        self._subject: Any = None

    def recognizer(self) -> StreamRecognizer:
        """The model on show, with the menu of its streams brought up to date."""
        if self.family.value:
            model: StreamRecognizer = self.state.find(
                SemicontinuousHMMRecognizer, "semicontinuous-hmm"
            )
        else:
            model = self.state.find(StreamRecognizer, "math/hmm")
        self.controls.update(self.stream, options=list(model.weights_))
        self.stream.layout.display = None if len(model.weights_) > 1 else "none"
        return model

    def explained(self, model: StreamRecognizer) -> tuple[Explanation, StreamEvidence, int]:
        """The chosen class, stream and path. A new ink or class goes back to the winning path."""
        explanation = self.state.explain(model)
        self.list_classes(model.classes_.tolist())
        stream = explanation.evidence.streams[self.stream.value]
        paths = [(f"{k} ({share:.0%})", k) for k, share in enumerate(stream.shares)]
        self.controls.update(self.path, options=[("the winner", -1), *paths])
        subject = (self.state.ink, model, explanation.label, self.stream.value)
        if subject != self._subject:
            self._subject = subject
            self.controls.update(self.path, value=-1)
        return explanation, stream, stream.winner if self.path.value < 0 else self.path.value

    def list_classes(self, labels: list[str]) -> None:
        options = [_BEST, *((to_unicode(str(label)), label) for label in labels)]
        self.controls.update(self.symbol, options=options)
        self.controls.update(
            self.symbol,
            index=1 + labels.index(self.state.label) if self.state.label in labels else 0,
        )

    def origin_of(self, model: StreamRecognizer) -> str:
        """A sentence on where the model on show comes from, unless it is the chosen one."""
        if any(model is part for part in self.state.active_model.parts()):
            return self.source_of(model)
        if not self.family.value:
            return "The chosen model has no HMMs, so this shows math/hmm."
        return f"This shows Winkler's recognizer, trained on {kind_of(self.state.data)}."

    def stand_ins(self, label: str) -> Dataset:
        """Samples of a symbol for a model that keeps none: from the data, or else generated."""
        own = [index for index, known in enumerate(self.state.data.labels) if known == label]
        return self.state.data[own[:200]] if own else _practice(label)

    def _class_chosen(self) -> None:
        self.state.label = self.symbol.value if self.symbol.index else None


def kind_of(data: Dataset) -> str:
    return "generated practice ink" if data.generated else "the loaded samples"


@lru_cache(maxsize=128)
def _practice(label: str) -> Dataset:
    return ib.practice_ink([label])
