"""What the views of HMM recognizers share: the choice of model, stream and path."""

from functools import lru_cache
from typing import Any

import inkbench as ib
from inkbench.dataset import Dataset
from inkbench.explanation import Explanation
from inkbench.hmm import SemicontinuousHMMRecognizer, StreamEvidence
from inkbench.hmm.base import StreamRecognizer
from inkwidgets.parts.choices import options
from inkwidgets.parts.view import View
from inkwidgets.parts.voters import voted

_FAMILIES = [("the model's own", False), ("Winkler's three streams", True)]
# A menu goes blank at an option whose value is None.
_BEST = ("the best", "")


class HMMFamilyView(View):
    """A view of the model's HMM recognizer; if it has none, ``math/hmm`` stands in."""

    default_model = "math/hmm"

    def build_choices(self) -> None:
        """Make the menus; a subclass shows those that it wants."""
        self.family = self.controls.menu("Show", _FAMILIES)
        self.symbol = self.controls.menu("Class", [_BEST], action=self._class_chosen)
        self.stream = self.controls.menu("Stream", ["online"])
        self.path = self.controls.menu("Chain", [("the winner", -1)])
        self._subject: Any = None

    def recognizer(self) -> StreamRecognizer:
        """The model on show, with the menu of its streams brought up to date."""
        if self.family.value:
            model: StreamRecognizer = self.state.find(
                SemicontinuousHMMRecognizer, "semicontinuous-hmm"
            )
        else:
            model = self.state.find(StreamRecognizer, "math/hmm")
        trained_here = model.name == "semicontinuous-hmm" and not voted(self.state, model)
        self.credit(model, f"Trained on {kind_of(self.state.data)}." if trained_here else "")
        self.controls.update(self.stream, options=list(model.weights_))
        self.stream.layout.display = None if len(model.weights_) > 1 else "none"
        return model

    def explained(self, model: StreamRecognizer) -> tuple[Explanation, StreamEvidence, int]:
        """The highlighted class, stream and path. A new ink or class returns to the winner."""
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
        """Fill ``symbol``, a menu that the views leave to Explain, but that a subclass may show."""
        self.controls.update(self.symbol, options=[_BEST, *options(labels)])
        self.controls.update(
            self.symbol, value=self.state.label if self.state.label in labels else ""
        )

    def origin_of(self, model: StreamRecognizer) -> str:
        """As `source_of`."""
        return self.source_of(model)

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
