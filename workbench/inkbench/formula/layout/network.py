"""The layout network. It guesses the tree, lets the symbols talk along it, and guesses again.

`forward` is written once, for NumPy when reading and for PyTorch when training.
"""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from inkbench._support.arrays import Array, softmax
from inkbench.dataset import RELATIONS
from inkbench.formula.layout.features import PAIR_FEATURES, SYMBOL_FEATURES

ROUNDS = 4
# The lengths of the vectors for a symbol, a pair, a message, and the layer that reads messages.
_SYMBOL, _PAIR, _MESSAGE, _HIDDEN = 96, 40, 24, 128
# Beside its relatives, a symbol looks at others of its own choice, in this many ways.
_LOOKS = 3
_NEVER = -1e4


class Outputs(NamedTuple):
    """Scores, before any softmax.

    Attributes
    ----------
    votes
        (formula, symbol, class): what to add to the logarithm of the recognizer's probability.
    whole
        (formula, symbol): the log-odds that the strokes are exactly one symbol.
    edges
        For each round, (formula, child, parent, relation). A symbol that is to the right of
        itself begins a line.
    """

    votes: Any
    whole: Any
    edges: list[Any]


class NumPy:
    """The few operations that NumPy and PyTorch spell differently."""

    softmax, constant = staticmethod(softmax), staticmethod(np.asarray)

    @staticmethod
    def linear(values: Array, weights: Array, bias: Array) -> Array:
        flat = values.reshape(-1, values.shape[-1]) @ weights + bias
        return flat.reshape(*values.shape[:-1], -1)

    @staticmethod
    def relu(values: Array) -> Array:
        return np.maximum(values, 0)

    @staticmethod
    def join(parts: list[Array]) -> Array:
        return np.concatenate(parts, axis=-1)

    @staticmethod
    def standardize(values: Array) -> Array:
        centred = values - values.mean(axis=-1, keepdims=True)
        return centred / np.sqrt((centred**2).mean(axis=-1, keepdims=True) + 1e-5)

    @staticmethod
    def dropout(values: Array) -> Array:
        return values


def layer_sizes(classes: int) -> dict[str, tuple[int, int]]:
    """The inputs and outputs of each layer, by name."""
    relations = len(RELATIONS)
    heard = (relations + 1 + _LOOKS) * _MESSAGE + (1 + _LOOKS) * _PAIR + 2 * relations
    sizes = {
        "see": (classes + SYMBOL_FEATURES, _HIDDEN),
        "symbol": (_HIDDEN, _SYMBOL),
        "pair": (PAIR_FEATURES, _PAIR),
        "ends": (_SYMBOL, 2 * _PAIR),
        "verdict": (_SYMBOL, classes + 1),
    }
    for step in range(ROUNDS):
        sizes[f"ends{step}"] = (_SYMBOL, 2 * _PAIR + _MESSAGE)
        sizes[f"pair{step}"] = (_PAIR, _PAIR)
        sizes[f"edge{step}"] = (_PAIR, relations + _LOOKS)
        sizes[f"hear{step}"] = (_SYMBOL + heard, _HIDDEN)
        sizes[f"symbol{step}"] = (_HIDDEN, _SYMBOL)
    return sizes


def forward(
    weights: Mapping[str, Any], beliefs: Array, symbols: Array, pairs: Array, ops: Any = NumPy
) -> Outputs:
    """``beliefs`` has a probability for each class; the two tables come from `features`."""

    def layer(name: str, values: Any) -> Any:
        return ops.linear(values, weights[name], weights[f"{name}.bias"])

    def at_both_ends(ends: Any) -> Any:
        return ends[:, :, None, :_PAIR] + ends[:, None, :, _PAIR : 2 * _PAIR]

    formulas, count = symbols.shape[:2]
    relations = len(RELATIONS)
    barred = np.zeros((count, count, relations), np.float32)
    barred[np.arange(count), np.arange(count), 1:] = _NEVER
    seen = np.concatenate([4 * np.sqrt(beliefs), symbols], axis=-1, dtype=np.float32)
    state = layer("symbol", ops.dropout(ops.relu(layer("see", ops.constant(seen)))))
    own = ops.standardize(state)
    # From here on a child comes first, so that its choices lie side by side.
    links = layer("pair", ops.constant(np.ascontiguousarray(pairs.swapaxes(1, 2))))
    links = ops.relu(links + at_both_ends(layer("ends", own)))
    edges = []
    for step in range(ROUNDS):
        ends = layer(f"ends{step}", own)
        links = links + ops.relu(layer(f"pair{step}", links) + at_both_ends(ends))
        scores = layer(f"edge{step}", links)
        edges.append(scores[..., :relations] + ops.constant(barred))
        tree = ops.softmax(edges[-1].reshape(formulas, count, -1)).reshape(edges[-1].shape)
        looks = ops.softmax(scores[..., relations:].swapaxes(2, 3))
        # What a symbol hears: from its likely parent, from where it looks, and from each child.
        upward = ops.join([tree.sum(3)[..., None], looks.swapaxes(2, 3)]).swapaxes(2, 3)
        downward = tree.reshape(formulas, count, -1).swapaxes(1, 2)
        said = ends[..., 2 * _PAIR :]
        heard = [upward @ links, upward.reshape(formulas, -1, count) @ said, downward @ said]
        heard += [tree.sum(2), tree.sum(1)]
        inputs = ops.join([own, *(part.reshape(formulas, count, -1) for part in heard)])
        state = state + layer(f"symbol{step}", ops.dropout(ops.relu(layer(f"hear{step}", inputs))))
        own = ops.standardize(state)
    verdict = layer("verdict", own)
    return Outputs(verdict[..., :-1], verdict[..., -1], edges)
