"""One path's training, run again so that every iteration can be looked at."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from inkbench._support.arrays import Array
from inkbench.batch import InkBatch
from inkbench.errors import check_count
from inkbench.hmm.evidence import Alignment, Reading, read
from inkbench.hmm.model import HMM
from inkbench.hmm.paths import train_path
from inkbench.hmm.stream import Stream
from inkbench.hmm.training import Training

_SHOWN, _FEWEST = 6, 8
_FLOOR = 1e-6


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Replay:
    """Baum-Welch for one path, from the model's own start. Lesson: 06-hidden-markov-models.

    Attributes
    ----------
    training
        The model and the likelihood after each iteration.
    count, samples
        How many inks it ran on, and what the stream read of a few of them.
    recorded, trained_on
        The mean log-likelihood after each iteration of the real training, and its sample count.
    exact
        Whether the inks and the start are those of the real training, so that this is it.
    """

    training: Training
    count: int
    samples: list[Reading]
    recorded: Array
    trained_on: int
    exact: bool

    @property
    def curve(self) -> Array:
        """The mean log-likelihood of an ink after each iteration."""
        return self.training.log_likelihoods / self.count

    def align(self, reading: Reading, iteration: int) -> Alignment:
        """Align any ink with the path as it was after an iteration.

        Emissions get a floor of one in a million, for a new ink may have a code of chance zero.
        Lesson: 06-hidden-markov-models.
        """
        hmm = self.training.models[check_count("iteration", iteration, 0, len(self.curve) - 1)]
        emissions = (1 - _FLOOR) * hmm.emissions + _FLOOR / hmm.emissions.shape[1]
        first = self.training.models[0].transitions
        transitions = (1 - _FLOOR) * hmm.transitions + _FLOOR * first
        return Alignment.of(HMM(hmm.start, transitions, emissions, hmm.end), reading.sequence)


def best_suited(stream: Stream, path: int, inks: InkBatch) -> InkBatch:
    """The inks for which this path beats the class's others, and the next best if those are few."""
    sequences = stream.quantizer.observe(stream.features.vectors(inks))[0]
    rivals = stream.paths_of(stream.paths.owners[path])
    scores = stream.bank.among(rivals).log_likelihoods(sequences)
    behind = scores.max(axis=1) - scores[:, rivals.tolist().index(path)]
    return inks.take(np.argsort(behind, kind="stable")[: max((behind == 0).sum(), _FEWEST)])


def replay_path(
    stream: Stream, path: int, inks: InkBatch, settings: Mapping[str, Any], same: bool
) -> Replay:
    sequences = stream.quantizer.observe(stream.features.vectors(inks))[0]
    states, trained_on = int(stream.paths.states[path]), int(stream.paths.sizes[path])
    shown = inks.take(np.linspace(0, len(inks) - 1, min(len(inks), _SHOWN)).astype(int))
    return Replay(
        training=train_path(sequences, states, len(stream.codebook), settings),
        count=len(inks),
        samples=[read(stream, ink, settings["points"]) for ink in shown],
        recorded=stream.paths.curve_of(path),
        trained_on=trained_on,
        exact=same and len(inks) == trained_on,
    )
