"""Layers joined into a network, and backpropagation through them."""

from concurrent.futures import Executor
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from inkbench._support.arrays import Array, softmax
from inkbench._support.storable import storable
from inkbench.nets.layers import Layer, Memo


@dataclass(eq=False)
class Pass:
    """One forward pass: each layer's memo, and the inputs of the head that dropout kept."""

    branches: list[list[Memo]] = field(default_factory=list)
    head: list[Memo] = field(default_factory=list)
    kept: list[Array] = field(default_factory=list)

    @property
    def features(self) -> Array:
        """What the head read: the outputs of the branches, side by side."""
        return self.head[0].read


@storable("nets/network")
@dataclass(frozen=True, eq=False)
class Network:
    """Each table of inputs runs through its own branch; the head reads them side by side.

    A branch with no layers hands its inputs straight on. The head's last layer gives one score
    for each class. Lesson: 12-networks.
    """

    branches: list[list[Layer]]
    head: list[Layer]

    @property
    def parameters(self) -> list[Array]:
        """Weights and bias of each layer, branches first. Training writes into these arrays."""
        layers = [layer for chain in [*self.branches, self.head] for layer in chain]
        return [array for layer in layers for array in (layer.weights, layer.bias)]

    def copy(self, dtype: Any = np.float32) -> "Network":
        """The same network with arrays of its own. Lesson: 12-networks."""

        def copied(chain: list[Layer]) -> list[Layer]:
            return [
                replace(layer, weights=layer.weights.astype(dtype), bias=layer.bias.astype(dtype))
                for layer in chain
            ]

        return Network([copied(branch) for branch in self.branches], copied(self.head))

    def with_classes(self, count: int) -> "Network":
        """The network with further outputs, whose weights are 0. Lesson: 12-networks."""
        last = self.head[-1]
        added = (0, count - len(last.bias))
        wider = Layer(np.pad(last.weights, ((0, 0), added)), np.pad(last.bias, added), "linear")
        return Network(self.branches, [*self.head[:-1], wider])

    def forward(
        self, inputs: list[Array], dropout: float = 0.0, rng: np.random.Generator | None = None
    ) -> tuple[Array, Pass]:
        """The scores, and the record that `backward` needs. Lesson: 12-networks."""
        return self._forward(inputs, dropout, rng, None)

    def _forward(
        self,
        inputs: list[Array],
        dropout: float,
        rng: np.random.Generator | None,
        helper: Executor | None,
    ) -> tuple[Array, Pass]:
        record, outputs = Pass(), []
        for branch, values in zip(self.branches, inputs, strict=True):
            record.branches.append([])
            for layer in branch:
                values, memo = layer._forward(values, helper)
                record.branches[-1].append(memo)
            outputs.append(values)
        values = np.hstack(outputs)
        for depth, layer in enumerate(self.head):
            if dropout and rng is not None:
                # A lost input costs more than a lost hidden neuron, so fewer are dropped.
                share = dropout if depth else dropout / 2
                kept = rng.random(values.shape, np.float32) >= share
                record.kept.append(kept * np.float32(1 / (1 - share)))
                values = values * record.kept[-1]
            values, memo = layer._forward(values, helper)
            record.head.append(memo)
        return values, record

    def backward(
        self, inputs: list[Array], record: Pass, d_scores: Array, to_inputs: bool = False
    ) -> tuple[list[Array], list[Array]]:
        """The gradients at `parameters` and, if asked, at the inputs. Lesson: 12-networks."""
        return self._backward(inputs, record, d_scores, to_inputs, None)

    def _backward(
        self,
        inputs: list[Array],
        record: Pass,
        d_scores: Array,
        to_inputs: bool,
        helper: Executor | None,
    ) -> tuple[list[Array], list[Array]]:
        by_layer = []
        d_values, onward = d_scores, to_inputs or any(self.branches)
        for depth in reversed(range(len(self.head))):
            wanted = depth > 0 or onward
            d_values, own = self.head[depth]._backward(record.head[depth], d_values, wanted, helper)
            by_layer.append(own)
            if record.kept and wanted:
                d_values *= record.kept[depth]
        d_inputs: list[Array] = []
        end = d_values.shape[1]
        for index in reversed(range(len(inputs))) if onward else ():
            branch, memos = self.branches[index], record.branches[index]
            start = end - (branch[-1].width if branch else inputs[index].shape[1])
            d_branch, end = d_values[:, start:end], start
            for depth in reversed(range(len(branch))):
                wanted = depth > 0 or to_inputs
                d_branch, own = branch[depth]._backward(memos[depth], d_branch, wanted, helper)
                by_layer.append(own)
            d_inputs.insert(0, d_branch)
        gradients = [array for own in reversed(by_layer) for array in own()]
        return gradients, d_inputs if to_inputs else []


def cross_entropy(scores: Array, targets: Array, smoothing: float = 0.0) -> tuple[float, Array]:
    """The mean loss of softmax outputs, and its gradient at the scores.

    ``smoothing`` is the share of each target that is spread over all classes.
    Lesson: 12-networks.
    """
    wanted = np.full_like(scores, smoothing / scores.shape[1])
    wanted[np.arange(len(scores)), targets] += 1 - smoothing
    probabilities = softmax(scores)
    loss = -(wanted * np.log(np.maximum(probabilities, 1e-30))).sum() / len(scores)
    return float(loss), (probabilities - wanted) / len(scores)


def check_gradients(network: Network, inputs: list[Array], targets: Array, each: int = 8) -> float:
    """The largest gap between backpropagation and central differences, in double precision.

    ``each`` entries of every array are tried. Expect under 1e-6. Lesson: 12-networks.
    """
    network, inputs = network.copy(np.float64), [table.astype(np.float64) for table in inputs]
    scores, record = network.forward(inputs)
    gradients, d_inputs = network.backward(inputs, record, cross_entropy(scores, targets)[1], True)
    rng, step, worst = np.random.default_rng(0), 1e-6, 0.0
    for array, gradient in zip(network.parameters + inputs, gradients + d_inputs, strict=True):
        for entry in rng.permutation(array.size)[:each]:
            value, losses = array.flat[entry], []
            for moved in (value + step, value - step):
                array.flat[entry] = moved
                losses.append(cross_entropy(network.forward(inputs)[0], targets)[0])
            array.flat[entry] = value
            worst = max(worst, abs((losses[0] - losses[1]) / (2 * step) - gradient.flat[entry]))
    return float(worst)
