"""A layer of neurons, forward and backward. A convolution is a dense layer applied to windows."""

from collections.abc import Callable
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import partial
from itertools import product
from typing import NamedTuple, TypeVar

import numpy as np

from inkbench._support.arrays import Array, softmax
from inkbench._support.blas import one_blas_thread
from inkbench._support.kernels import fast_kernel
from inkbench._support.storable import storable
from inkbench.errors import InkError

_Result = TypeVar("_Result")
_WORTH_A_THREAD = 5_000_000  # Multiplications.


class Activation(NamedTuple):
    """A neuron's response, and the chain rule through it given the output and its gradient."""

    apply: Callable[[Array], Array]
    back: Callable[[Array, Array], Array]


ACTIVATIONS = {
    "relu": Activation(lambda a: np.maximum(a, 0, out=a), lambda y, d: d * (y > 0)),
    "sigmoid": Activation(lambda a: (1 + np.tanh(a / 2)) / 2, lambda y, d: d * y * (1 - y)),
    "tanh": Activation(np.tanh, lambda y, d: d * (1 - y * y)),
    "softmax": Activation(softmax, lambda y, d: y * (d - (d * y).sum(axis=-1, keepdims=True))),
    # Its slope is 0 wherever it has one, so no layer before it can learn.
    "step": Activation(lambda a: (a > 0).astype(a.dtype), lambda y, d: np.zeros_like(d)),
    "linear": Activation(lambda a: a, lambda y, d: d),
}


class Memo(NamedTuple):
    """What a layer read and gave. A convolution has a row for each sample and window."""

    read: Array
    output: Array
    input_width: int


@storable("nets/layer")
@dataclass(frozen=True, eq=False, repr=False)
class Layer:
    """``activation(inputs @ weights + bias)``, on a table with one row for each sample.

    With ``windows`` it is a convolution. A row then lists its places one after another, each with
    the same channels, and the same weights read every window. Row ``w`` of ``windows`` names the
    places in window ``w``; -1 is a place beyond the edge, which reads as zeros.
    Lesson: 12-networks.
    """

    weights: Array
    bias: Array
    activation: str = "relu"
    windows: Array | None = None

    @classmethod
    def random(
        cls,
        inputs: int,
        neurons: int,
        activation: str,
        rng: np.random.Generator,
        windows: Array | None = None,
    ) -> "Layer":
        """Weights of the size that keeps a signal's variance from layer to layer."""
        reads = inputs * (1 if windows is None else windows.shape[1])
        spread = np.sqrt((2 if activation == "relu" else 1) / reads)
        weights = rng.normal(0, spread, (reads, neurons)).astype(np.float32)
        return cls(weights, np.zeros(neurons, np.float32), activation, windows)

    @property
    def width(self) -> int:
        """How many numbers the layer gives for one sample."""
        return len(self.bias) * (1 if self.windows is None else len(self.windows))

    def forward(self, inputs: Array) -> tuple[Array, Memo]:
        """The outputs, and what `backward` needs. Lesson: 12-networks."""
        return self._forward(inputs, None)

    def _forward(self, inputs: Array, helper: Executor | None) -> tuple[Array, Memo]:
        read = inputs
        if self.windows is not None:
            places = np.ascontiguousarray(inputs).reshape(len(inputs), -1, self._channels)
            if self.windows.max() >= places.shape[1]:
                raise InkError(f"a window reaches beyond the {places.shape[1]} places of the input")
            read = np.empty((len(inputs) * len(self.windows), len(self.weights)), inputs.dtype)
            _gather(places, self.windows, read.reshape(len(inputs), -1, self._channels))
        sums = _product(read, self.weights, helper)
        sums += self.bias
        output = ACTIVATIONS[self.activation].apply(sums)
        return output.reshape(len(inputs), self.width), Memo(read, output, inputs.shape[1])

    def backward(
        self, memo: Memo, d_output: Array, to_inputs: bool = True
    ) -> tuple[Array, list[Array]]:
        """From the gradient at the outputs, those at the inputs and at weights and bias.

        The first is empty unless ``to_inputs``. Lesson: 12-networks.
        """
        d_inputs, gradients = self._backward(memo, d_output, to_inputs, None)
        return d_inputs, gradients()

    def _backward(
        self, memo: Memo, d_output: Array, to_inputs: bool, helper: Executor | None
    ) -> tuple[Array, Callable[[], list[Array]]]:
        """No earlier layer waits for this one's own gradients, so a helper can work them out."""
        samples = len(d_output)
        d_sums = ACTIVATIONS[self.activation].back(memo.output, d_output.reshape(memo.output.shape))

        is_large = to_inputs and memo.read.size * d_sums.shape[1] > _WORTH_A_THREAD
        gradients = _begun(
            lambda: [memo.read.T @ d_sums, np.ones(len(d_sums), d_sums.dtype) @ d_sums],
            helper if is_large else None,
        )
        if not to_inputs:
            return np.empty((samples, 0), d_sums.dtype), gradients
        d_read = d_sums @ self.weights.T
        if self.windows is None:
            return d_read, gradients
        d_inputs = np.zeros((samples, memo.input_width), d_read.dtype)
        by_place = (samples, -1, self._channels)
        _scatter(d_read.reshape(by_place), self.windows, d_inputs.reshape(by_place))
        return d_inputs, gradients

    @property
    def _channels(self) -> int:
        return len(self.weights) // (1 if self.windows is None else self.windows.shape[1])

    def __repr__(self) -> str:
        where = "" if self.windows is None else f" at each of {len(self.windows)} windows"
        return f"Layer({len(self.weights)} → {len(self.bias)} {self.activation}{where})"


def _product(a: Array, b: Array, helper: Executor | None) -> Array:
    """A large product is made in two halves, with a helper or without, so both round alike."""
    if len(a) < 64 or a.size * b.shape[1] < _WORTH_A_THREAD:
        return a @ b
    whole, half = np.empty((len(a), b.shape[1]), np.result_type(a, b)), len(a) // 2
    second = partial(np.matmul, a[half:], b, out=whole[half:])
    finish = _begun(second, helper)
    np.matmul(a[:half], b, out=whole[:half])
    finish()
    return whole


def _begun(work: Callable[[], _Result], helper: Executor | None) -> Callable[[], _Result]:
    """A function that gives the result. With a helper, the work is already under way."""

    def aside() -> _Result:
        with one_blas_thread(), np.errstate(all="ignore"):  # Training notices overflow by itself.
            return work()

    return work if helper is None else helper.submit(aside).result


def sliding_windows(shape: tuple[int, ...], size: int, stride: int = 1) -> Array:
    """The windows of a convolution over a path, of shape ``(n,)``, or a grid, ``(n, n)``.

    Lesson: 12-networks.

    Examples
    --------
    >>> sliding_windows((4,), size=3, stride=2).tolist()
    [[-1, 0, 1], [1, 2, 3]]
    """
    places = np.pad(np.arange(np.prod(shape)).reshape(shape), size // 2, constant_values=-1)
    corners = product(*(range(0, length, stride) for length in shape))
    return np.array(
        [places[tuple(slice(at, at + size) for at in corner)].ravel() for corner in corners]
    )


@fast_kernel
def _gather(places: Array, windows: Array, read: Array) -> None:
    listed = windows.ravel()
    for sample in range(len(places)):
        for slot in range(len(listed)):
            place = listed[slot]
            for channel in range(places.shape[2]):
                read[sample, slot, channel] = places[sample, place, channel] if place >= 0 else 0


@fast_kernel
def _scatter(d_read: Array, windows: Array, d_places: Array) -> None:
    listed = windows.ravel()
    for sample in range(len(d_places)):
        for slot in range(len(listed)):
            place = listed[slot]
            if place >= 0:
                for channel in range(d_places.shape[2]):
                    d_places[sample, place, channel] += d_read[sample, slot, channel]
