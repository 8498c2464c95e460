"""Gradient descent on the layout network. This is the one module that needs PyTorch."""

from collections import defaultdict
from collections.abc import Iterable

import numpy as np
import torch
from torch.nn import functional

from inkbench._support.arrays import Array, softmax
from inkbench._support.progress import progress
from inkbench.dataset import RELATIONS
from inkbench.formula.layout.examples import JUNK, UNKNOWN, Example
from inkbench.formula.layout.features import features
from inkbench.formula.layout.network import ROUNDS, forward, layer_sizes
from inkbench.formula.layout.variation import Variations, in_another_hand

_SYMBOLS_AT_ONCE, _RATE, _DECAY, _DROPOUT = 256, 3e-3, 0.08, 0.1
# The share of formulas whose labels are given, so that the network can also judge a fixed reading.
_TOLD = 0.2


class _Torch:
    relu, constant = staticmethod(torch.relu), staticmethod(torch.from_numpy)

    @staticmethod
    def linear(values: torch.Tensor, weights: torch.Tensor, bias: torch.Tensor) -> torch.Tensor:
        return functional.linear(values, weights.T, bias)

    @staticmethod
    def softmax(values: torch.Tensor) -> torch.Tensor:
        return values.softmax(-1)

    @staticmethod
    def join(parts: list[torch.Tensor]) -> torch.Tensor:
        return torch.cat(parts, -1)

    @staticmethod
    def standardize(values: torch.Tensor) -> torch.Tensor:
        return functional.layer_norm(values, values.shape[-1:])

    @staticmethod
    def dropout(values: torch.Tensor) -> torch.Tensor:
        return values * ((torch.rand_like(values) > _DROPOUT) / (1 - _DROPOUT))


def descend(variations: Variations, epochs: int, seed: int) -> dict[str, Array]:
    """The network's weights after ``epochs`` passes, on one thread so that a seed fixes them."""
    threads = torch.get_num_threads()
    torch.set_num_threads(1)
    # Tiny probabilities would otherwise slow every product that they enter.
    torch.set_flush_denormal(True)
    try:
        with torch.random.fork_rng(devices=[]):
            torch.manual_seed(seed)
            return _descend(variations, epochs)
    finally:
        torch.set_flush_denormal(False)
        torch.set_num_threads(threads)


def _descend(variations: Variations, epochs: int) -> dict[str, Array]:
    weights, rng = {}, variations.rng
    for name, (inputs, outputs) in layer_sizes(len(variations.samples)).items():
        spread = (0.1 if name == "verdict" else 0.6) / inputs**0.5
        weights[name] = (spread * torch.randn(inputs, outputs)).requires_grad_()
        weights[f"{name}.bias"] = torch.zeros(outputs, requires_grad=True)
    optimizer = torch.optim.AdamW(
        weights.values(), betas=(0.9, 0.98), weight_decay=_DECAY, fused=True
    )
    commonness = np.log([len(samples) for samples in variations.samples])
    for epoch in progress(range(epochs), "Training"):
        batches = _batches(variations.epoch())
        for step, at in enumerate(rng.permutation(len(batches))):
            done = (epoch + (step + 0.5) / len(batches)) / epochs
            optimizer.param_groups[0]["lr"] = _RATE * min(done / 0.03, 1, (1 - done) / 0.8)
            optimizer.zero_grad()
            _loss(weights, batches[at], commonness - commonness.mean(), rng).backward()
            torch.nn.utils.clip_grad_norm_(weights.values(), 1.0, foreach=True)
            optimizer.step()
    return {name: values.detach().numpy().astype(np.float16) for name, values in weights.items()}


def _batches(examples: Iterable[Example]) -> list[Example]:
    """Formulas of one length go together, so nothing is padded."""
    by_length = defaultdict(list)
    for example in examples:
        by_length[len(example.labels)].append(example)
    batches = []
    for length, alike in by_length.items():
        count = min(-(-length * len(alike) // _SYMBOLS_AT_ONCE), len(alike))
        for first in range(count):
            batches.append(Example(*map(np.stack, zip(*alike[first::count], strict=True))))
    return batches


def _loss(
    weights: dict[str, torch.Tensor], batch: Example, commonness: Array, rng: np.random.Generator
) -> torch.Tensor:
    formulas, count, classes = batch.guesses.shape
    # Recognizers differ in how sure they are, and in how much they favour common symbols.
    guesses = batch.guesses - rng.uniform(0, 0.6, (formulas, 1, 1)) * commonness
    guesses = softmax(guesses * rng.uniform(0.75, 1.15, (formulas, 1, 1))).astype(np.float32)
    real = batch.labels != JUNK
    all_told = (rng.random((formulas, 1)) < _TOLD) & real.all(axis=1, keepdims=True)
    told = real & (all_told | (rng.random((formulas, count)) < 0.02))
    beliefs = np.where(told[..., None], np.eye(classes, dtype=np.float32)[batch.labels], guesses)
    glyphs = batch.glyphs._replace(outlines=in_another_hand(batch.outlines, rng))
    votes, whole, edges = forward(weights, beliefs, *features(glyphs, beliefs), _Torch)

    def mistakes(scores: torch.Tensor, targets: Array) -> torch.Tensor:
        table, wanted = scores.reshape(formulas * count, -1), torch.from_numpy(targets.ravel())
        return functional.cross_entropy(table, wanted, ignore_index=UNKNOWN, reduction="sum")

    ink = torch.from_numpy(np.log(guesses + 1e-5))
    loss = mistakes(votes + ink, np.where(real & ~told, batch.labels, UNKNOWN))
    loss += functional.binary_cross_entropy_with_logits(
        whole, torch.from_numpy(real).float(), torch.from_numpy(~told).float(), reduction="sum"
    )
    choices = np.where(batch.parents < 0, UNKNOWN, batch.parents * len(RELATIONS) + batch.relations)
    for step, scores in enumerate(edges, start=1):
        loss += (1 if step == ROUNDS else 0.15) * mistakes(scores, choices)
    return loss / _SYMBOLS_AT_ONCE
