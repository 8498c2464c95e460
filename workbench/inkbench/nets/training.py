"""The training loop: epochs of small steps downhill, watched on ink that is held out."""

import math
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import Any

import numpy as np

from inkbench._support.arrays import Array
from inkbench._support.kernels import thread_count
from inkbench._support.progress import progress
from inkbench._support.storable import storable
from inkbench.batch import InkBatch
from inkbench.errors import InkError
from inkbench.nets.distortion import distort
from inkbench.nets.inputs import Inputs
from inkbench.nets.network import Network, cross_entropy
from inkbench.nets.optimizers import OPTIMIZERS

_MOST_HELD_OUT = 2000
# Fewer held-out samples than this say too little to choose an epoch by.
_FEWEST_HELD_OUT = 20
_BATCHES_AT_ONCE = 4


@storable("nets/epoch")
@dataclass(frozen=True)
class Epoch:
    """One point of a learning curve. The held-out figures are None if nothing was held out.

    ``loss`` and ``accuracy`` are means over the epoch's steps, so they are taken on distorted ink
    and with dropout. ``best`` says that these weights are the best so far.
    """

    number: int
    learning_rate: float
    loss: float
    accuracy: float
    held_out_loss: float | None
    held_out_accuracy: float | None
    best: bool


_watcher: ContextVar[Callable[[list[Epoch]], Any] | None] = ContextVar("watcher", default=None)


@contextmanager
def watch_training(notify: Callable[[list[Epoch]], Any]) -> Iterator[None]:
    """Call ``notify`` with the curve so far after each epoch of any network inside the block.

    If it returns True, that network stops and keeps its best weights. Lesson: 12-networks.
    """
    token = _watcher.set(notify)
    try:
        yield
    finally:
        _watcher.reset(token)


def hold_out(targets: Array, share: float, seed: int) -> tuple[Array, Array]:
    """The samples to learn from and those to hold out. Every class keeps one to learn from."""
    order = np.random.default_rng(seed).permutation(len(targets))
    spare = np.delete(order, np.unique(targets[order], return_index=True)[1])
    held = np.sort(spare[: round(share * len(targets))])
    return np.setdiff1d(order, held), held


def log_prior(counts: Array, prior: float) -> Array:
    """The log of each class's frequency, mixed with equal frequencies; the mean is 0.

    Mixing lifts the rare classes and leaves the odds among the common ones nearly as they are.
    """
    counts = np.maximum(counts, 1)
    logs = np.log(prior * counts + (1 - prior) * counts.mean())
    return logs - logs.mean()


class Training:
    """One run of training. ``best`` and ``history`` are valid at any moment."""

    def __init__(
        self,
        network: Network,
        inputs: Inputs,
        inks: InkBatch,
        targets: Array,
        settings: Mapping[str, Any],
        rng: np.random.Generator,
    ) -> None:
        self.best, self.network = network, network.copy()
        self.inputs, self.inks, self.targets = inputs, inks, targets
        self.settings, self.rng = settings, rng
        self.history: list[Epoch] = []
        share = min(settings["validation"], _MOST_HELD_OUT / len(inks))
        share *= share * len(inks) >= _FEWEST_HELD_OUT
        self.learned, self.held = hold_out(targets, share, settings["seed"])

        counts = np.bincount(targets[self.learned], minlength=len(network.head[-1].bias))
        self.chances = counts[targets[self.learned]] ** -float(settings["balance"])
        # The network learns the frequencies that it is shown; this turns them into those wanted.
        shown = (1 - settings["balance"]) * log_prior(counts, 1.0)
        self.prior = log_prior(counts, settings["prior"]) - shown

        self.batch_size = settings["batch_size"] or int(np.clip(len(self.learned) // 16, 16, 128))
        self.optimizer = OPTIMIZERS[settings["optimizer"]](
            self.network.parameters, settings["momentum"], settings["weight_decay"]
        )

    def run(self) -> None:
        least_loss, waited = math.inf, 0
        for number in progress(range(1, self.settings["epochs"] + 1), "Training"):
            with np.errstate(all="ignore"), ThreadPoolExecutor(1) as helper:
                loss, accuracy = self._epoch(number, helper if thread_count() > 1 else None)
            if not all(np.abs(array).max() < 1e6 for array in self.network.parameters):
                raise InkError(f"training diverged in epoch {number}: lower learning_rate")
            held_loss, held_accuracy = self._held_out()
            waited = 0 if held_loss is None or held_loss < least_loss else waited + 1
            if not waited:
                self.best, least_loss = self.network.copy(), held_loss or 0.0
            rate = self._rate(number - 0.5)
            self.history.append(
                Epoch(number, rate, loss, accuracy, held_loss, held_accuracy, best=not waited)
            )
            notify = _watcher.get()
            if notify is not None and notify(list(self.history)) is True:
                return
            if waited >= (self.settings["patience"] or math.inf):
                return

    def held_out_scores(self, network: Network) -> Array:
        parts = np.array_split(self.held, math.ceil(len(self.held) / 256))
        scores = [network.forward(self.inputs(self.inks.take(part)))[0] for part in parts]
        return np.concatenate(scores) + self.prior

    def _epoch(self, number: int, helper: Executor | None) -> tuple[float, float]:
        loss, right, seen, dropout = 0.0, 0, 0, self.settings["dropout"]
        for tables, targets in self._batches():
            scores, record = self.network._forward(tables, dropout, self.rng, helper)
            batch_loss, d_scores = cross_entropy(scores, targets, self.settings["smoothing"])
            gradients, _ = self.network._backward(tables, record, d_scores, False, helper)
            done = number - 1 + (seen + len(targets) / 2) / len(self.learned)
            self.optimizer.step(gradients, self._rate(done))
            loss += batch_loss * len(targets)
            right += int((scores.argmax(axis=1) == targets).sum())
            seen += len(targets)
        return loss / seen, right / seen

    def _batches(self) -> Iterator[tuple[list[Array], Array]]:
        # Equal steps through the summed chances draw each sample as near its due as can be.
        count, summed = len(self.learned), np.cumsum(self.chances)
        marks = (np.arange(count) + self.rng.random()) * summed[-1] / count
        drawn = self.rng.permutation(self.learned[np.searchsorted(summed[:-1], marks)])
        size = self.batch_size
        for start in range(0, count, size * _BATCHES_AT_ONCE):
            chosen = drawn[start : start + size * _BATCHES_AT_ONCE]
            inks = self.inks.take(chosen)
            if self.settings["distortion"]:
                inks = distort(inks, self.settings["distortion"], self.rng)
            tables, targets = self.inputs(inks), self.targets[chosen]
            for at in range(0, len(chosen), size):
                yield [table[at : at + size] for table in tables], targets[at : at + size]

    def _rate(self, epochs_done: float) -> float:
        rate, decay = self.settings["learning_rate"], self.settings["learning_rate_decay"]
        if decay != "cosine":
            return float(rate * decay ** int(epochs_done))
        share = epochs_done / self.settings["epochs"]
        # Large steps from random weights kill neurons, so the rate first climbs.
        return float(rate * min(share / 0.04, 1) * (1 + math.cos(math.pi * share)) / 2)

    def _held_out(self) -> tuple[float | None, float | None]:
        if not len(self.held):
            return None, None
        scores, targets = self.held_out_scores(self.network), self.targets[self.held]
        return cross_entropy(scores, targets)[0], float((scores.argmax(axis=1) == targets).mean())
