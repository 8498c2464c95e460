"""The layout model: a network, a grammar, a joiner of strokes, and how much each counts."""

from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np

import inkdata
from inkbench._support.archive import read_archive, write_archive
from inkbench._support.arrays import Array
from inkbench._support.blas import one_blas_thread
from inkbench._support.files import PathLike
from inkbench._support.storable import storable
from inkbench.errors import InkError, check_choice, check_number
from inkbench.formula.grouping.joiner import Joiner
from inkbench.formula.layout.features import Glyphs, features
from inkbench.formula.layout.grammar import Grammar
from inkbench.formula.layout.network import forward, layer_sizes

BUNDLED = inkdata.FOLDER / "layout" / "crohme.inklayout"
FORMAT_VERSION = 1
# The parts of a reading's score, and the weight of each. docs/formulas.md says what they measure.
WEIGHTS = {
    "joins": 0.5,
    "whole": 0.7,
    "symbols": 0.0,
    "ink": 0.3,
    "context": 0.8,
    "relations": 0.5,
    "fit": 0.5,
    "pairs": 0.2,
    "slots": 0.2,
    "brackets": 1.0,
    "case": 1.0,
}


class Opinion(NamedTuple):
    """What the network says of some formulas of one length.

    Attributes
    ----------
    votes
        (formula, symbol, class): what to add to the logarithm of the recognizer's probability.
    whole
        (formula, symbol): the log-probability that the strokes are exactly one symbol.
    edges
        (formula, child, parent, relation): log-probabilities, over each child's choices.
    """

    votes: Array
    whole: Array
    edges: Array


@storable("formula/layout")
@dataclass(frozen=True, eq=False, repr=False)
class LayoutModel:
    """What is known about formulas, apart from any recognizer. `load_layout` gives one.

    Lesson: 19-learning-layout.

    Attributes
    ----------
    classes, counts
        The symbols that it learned from, and how often it met each.
    weights
        How much each part of a reading's score counts.
    """

    classes: list[str]
    counts: Array
    network: dict[str, Array]
    grammar: Grammar
    joiner: Joiner
    weights: dict[str, float] = field(default_factory=WEIGHTS.copy)

    def __post_init__(self) -> None:
        for name, shape in layer_sizes(len(self.classes)).items():
            if np.shape(self.network.get(name, ())) != shape:
                raise InkError(f"the layout network's layer {name!r} must have the shape {shape}")
        for name, weight in self.weights.items():
            check_choice("the name of a weight", name, WEIGHTS)
            check_number(f"the weight of {name}", weight, -100, 100)

    def with_weights(self, **weights: float) -> "LayoutModel":
        """A copy in which some parts count differently; 0 switches one off.

        Lesson: 19-learning-layout.
        """
        return replace(self, weights=self.weights | weights)

    def _opinion(self, glyphs: Glyphs, beliefs: Array) -> Opinion:
        """``beliefs`` is (formula, symbol, class), and all the formulas have these ``glyphs``."""
        alike = Glyphs(*(np.broadcast_to(part, (len(beliefs), *part.shape)) for part in glyphs))
        with one_blas_thread():
            votes, whole, edges = forward(self._layers, beliefs, *features(alike, beliefs))
        last = edges[-1]
        edges_ = log_softmax(last.reshape(*last.shape[:2], -1)).reshape(last.shape)
        return Opinion(votes, -np.logaddexp(0, -whole), edges_)

    @cached_property
    def _layers(self) -> dict[str, Array]:
        return {name: values.astype(np.float32) for name, values in self.network.items()}

    def __repr__(self) -> str:
        return f"LayoutModel({len(self.classes)} classes, from {self.counts.sum():,} symbols)"


def log_softmax(scores: Array) -> Array:
    lowered = scores - scores.max(axis=-1, keepdims=True)
    return lowered - np.log(np.exp(lowered).sum(axis=-1, keepdims=True))


def load_layout(path: PathLike | None = None) -> LayoutModel:
    """The bundled layout model, learned from CROHME, or a saved one. Lesson: 19-learning-layout."""
    return _bundled() if path is None else _read(path)


def save_layout(layout: LayoutModel, path: PathLike) -> None:
    """Write a layout model as arrays and JSON, atomically. Lesson: 19-learning-layout."""
    if not isinstance(layout, LayoutModel):
        raise InkError(f"expected a LayoutModel and then a path, not {type(layout).__name__}")
    write_archive(path, "layout", FORMAT_VERSION, layout)


def as_layout(layout: LayoutModel | None) -> LayoutModel:
    if not isinstance(layout, LayoutModel | None):
        raise InkError(f"expected a LayoutModel, as load_layout gives, not {type(layout).__name__}")
    return layout or _bundled()


@cache
def _bundled() -> LayoutModel:
    return _read(BUNDLED)


def _read(path: PathLike) -> LayoutModel:
    layout = read_archive(path, "layout", FORMAT_VERSION)
    if not isinstance(layout, LayoutModel):
        raise InkError(f"cannot open {path}: it is damaged: it holds no layout model")
    return layout
