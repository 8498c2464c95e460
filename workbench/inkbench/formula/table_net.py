"""The small networks that read tables of geometry: one for layout, one for pairs of strokes."""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from inkbench._support.arrays import Array
from inkbench._support.blas import one_blas_thread
from inkbench._support.progress import progress
from inkbench.nets.layers import Layer
from inkbench.nets.network import Network, cross_entropy
from inkbench.nets.optimizers import Adam

_BATCH = 256


def train_on_table(
    table: Array,
    targets: Array,
    head_start: Array,
    *,
    hidden: Sequence[int],
    epochs: int,
    dropout: float,
    weight_decay: float,
    seed: int,
) -> Network:
    """A network whose outputs, added to ``head_start``, are the log-odds of ``targets``.

    It so learns only what the head start, such as a recognizer's opinion, has missed.
    """
    rng = np.random.default_rng(seed)
    widths = [table.shape[1], *hidden]
    layers = [Layer.random(inputs, neurons, "relu", rng) for inputs, neurons in pairwise(widths)]
    layers.append(Layer.random(widths[-1], head_start.shape[1], "linear", rng))
    layers[-1].weights[:] = 0
    network = Network([[]], layers)
    optimizer = Adam(network.parameters, 0.9, weight_decay)
    batches = math.ceil(len(table) / _BATCH)
    with one_blas_thread():
        for epoch in progress(range(epochs), "Training"):
            for step, rows in enumerate(np.array_split(rng.permutation(len(table)), batches)):
                inputs = [table[rows]]
                scores, record = network.forward(inputs, dropout, rng)
                _, d_scores = cross_entropy(scores + head_start[rows], targets[rows])
                gradients, _ = network.backward(inputs, record, d_scores.astype(np.float32))
                done = (epoch + (step + 0.5) / batches) / epochs
                optimizer.step(gradients, 4e-3 * min(done / 0.05, 1 - done))
    return network


def outputs(network: Network, table: Array) -> Array:
    with one_blas_thread():
        return network.forward([table])[0].astype(np.float64)
