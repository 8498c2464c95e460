"""Lesson 12: backpropagation."""

from typing import Any

import numpy as np
from numpy.random import Generator

from inkbench._support.arrays import Array
from inkbench.exercises.task import task


def _tenths(rng: Generator, *shape: int) -> Array:
    return rng.integers(-9, 10, shape) / 10


def _scored(rng: Generator, size: int) -> tuple[Array, Array]:
    return _tenths(rng, size, 2 + size // 2), rng.integers(0, 2 + size // 2, size)


def _layer(rng: Generator, size: int) -> tuple[Array, ...] | None:
    inputs, neurons = rng.integers(1, size + 2, 2)
    read, weights = _tenths(rng, size, inputs), _tenths(rng, inputs, neurons)
    bias = _tenths(rng, neurons)
    on_the_corner = np.isclose(read @ weights, -bias).any()  # There ReLU has no slope.
    return None if on_the_corner else (read, weights, bias, _tenths(rng, size, neurons))


def _network(rng: Generator, size: int) -> tuple[Any, ...] | None:
    if (layer := _layer(rng, size)) is None:
        return None
    (read, w1, b1, _), classes = layer, 2 + size // 3
    targets = rng.integers(0, classes, size)
    return read, targets, w1, b1, _tenths(rng, len(b1), classes), _tenths(rng, classes)


@task(_scored, "Softmax each row, subtract 1 at its target, and remember that the loss is a mean.")
def score_slopes(scores: Array, targets: Array) -> Array:
    answered = np.exp(scores - np.logaddexp.reduce(scores, axis=1, keepdims=True))
    return (answered - np.eye(scores.shape[1])[targets]) / len(scores)


@task(
    _layer,
    "First stop d_output wherever the sums, with their bias, were below 0. All three use that.",
    parts=("d_read", "d_weights", "d_bias"),
)
def layer_back(read: Array, weights: Array, bias: Array, d_output: Array) -> tuple[Array, ...]:
    d_sums = d_output * (read @ weights + bias > 0)
    return d_sums @ weights.T, read.T @ d_sums, d_sums.sum(axis=0)


@task(
    _network,
    "Go forward to the scores, then back. The last layer has no ReLU.",
    parts=("d_w1", "d_b1", "d_w2", "d_b2"),
)
def gradient(
    read: Array, targets: Array, w1: Array, b1: Array, w2: Array, b2: Array
) -> tuple[Array, ...]:
    hidden = np.maximum(read @ w1 + b1, 0)
    d_scores = score_slopes.reference(hidden @ w2 + b2, targets)
    _, d_w1, d_b1 = layer_back.reference(read, w1, b1, d_scores @ w2.T)
    return d_w1, d_b1, hidden.T @ d_scores, d_scores.sum(axis=0)
