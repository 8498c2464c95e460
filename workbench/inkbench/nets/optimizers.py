"""The rules that turn gradients into new weights."""

import math

import numpy as np

from inkbench._support.arrays import Array
from inkbench._support.kernels import fast_kernel

_SQUARES_KEPT = 0.99


class Momentum:
    """Gradient descent in which each step keeps a share of the one before."""

    def __init__(self, parameters: list[Array], momentum: float, weight_decay: float) -> None:
        self.parameters = parameters
        self.momentum = momentum
        # Biases do not decay: they add no capacity to fit noise.
        self.decays = [weight_decay * (array.ndim > 1) for array in parameters]
        self.means = [np.zeros_like(array) for array in parameters]

    def step(self, gradients: list[Array], rate: float) -> None:
        for array, gradient, velocity, decay in zip(
            self.parameters, gradients, self.means, self.decays, strict=True
        ):
            velocity *= self.momentum
            velocity -= rate * (gradient + decay * array)
            array += velocity


class Adam(Momentum):
    """Each weight's step is scaled by the size of its own recent gradients (Kingma and Ba, 2015).

    Weight decay is applied apart from that scaling (Loshchilov and Hutter, 2019).
    """

    def __init__(self, parameters: list[Array], momentum: float, weight_decay: float) -> None:
        super().__init__(parameters, momentum, weight_decay)
        self.squares = [np.zeros_like(array) for array in parameters]
        self.steps = 0

    def step(self, gradients: list[Array], rate: float) -> None:
        self.steps += 1
        # Both running means start at 0, and so are too small at first.
        unbiased = math.sqrt(1 - _SQUARES_KEPT**self.steps) / (1 - self.momentum**self.steps)
        for *arrays, decay in zip(
            self.parameters, gradients, self.means, self.squares, self.decays, strict=True
        ):
            numbers = np.array([rate * unbiased, self.momentum, 1 - rate * decay], np.float32)
            _adam(*(np.ravel(array) for array in arrays), *numbers)


OPTIMIZERS = {"sgd": Momentum, "adam": Adam}


@fast_kernel
def _adam(
    weights: Array,
    gradient: Array,
    mean: Array,
    square: Array,
    rate: float,
    momentum: float,
    shrink: float,
) -> None:
    one, kept, floor = np.float32(1), np.float32(_SQUARES_KEPT), np.float32(1e-16)
    for i in range(len(weights)):
        # The floor also keeps a dead neuron's means from becoming slow, subnormal numbers.
        mean[i] = momentum * mean[i] + (one - momentum) * (gradient[i] + floor)
        square[i] = kept * square[i] + (one - kept) * (gradient[i] * gradient[i] + floor)
        weights[i] = shrink * weights[i] - rate * mean[i] / np.sqrt(square[i])
