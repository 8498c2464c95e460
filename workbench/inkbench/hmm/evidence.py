"""How an HMM recognizer came to one class's score."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, ClassVar

import numpy as np

from inkbench._support.arrays import Array, offsets_of
from inkbench.batch import InkBatch
from inkbench.decompose.allomorphs import Allomorph, mean_ink
from inkbench.errors import check_count
from inkbench.explanation import Evidence
from inkbench.hmm.algorithms import BestPath, Trellis, forward_backward, viterbi
from inkbench.hmm.features import Features
from inkbench.hmm.model import HMM
from inkbench.hmm.stream import Stream
from inkbench.ink import Ink
from inkbench.vq.codebook import Codebook
from inkbench.vq.soft_codes import SoftCodes


@dataclass(frozen=True, kw_only=True, eq=False)
class Alignment:
    """One sequence run through one HMM: the `Trellis` of all its routes, and the `BestPath`."""

    hmm: HMM
    trellis: Trellis
    best: BestPath

    @classmethod
    def of(cls, hmm: HMM, sequence: Any) -> "Alignment":
        """Run `forward_backward` and `viterbi`. Lesson: 06-hidden-markov-models."""
        return cls(hmm=hmm, trellis=forward_backward(hmm, sequence), best=viterbi(hmm, sequence))


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Reading:
    """What one stream read of an ink, before any class is thought of.

    Attributes
    ----------
    ink
        The ink at equal steps along its path; off-line, without its moves in the air.
    frame_of_points
        For each of its points, the frame that reads it.
    vectors, sequence, log_densities
        For each frame: its features, its codes, and the log of the sum of its Gaussians.
    grid, box
        Off-line only: the ink in each cell, and the left, top, right and bottom of the grid.
    """

    ink: Ink
    features: Features
    codebook: Codebook
    frame_of_points: Array
    vectors: Array
    sequence: SoftCodes
    log_densities: Array
    grid: Array | None
    box: Array | None

    @property
    def codes(self) -> Array:
        """For each frame, its code; in a semicontinuous model, its likeliest Gaussian."""
        return self.sequence.codes[:, 0]


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class StreamEvidence(Reading):
    """One stream's part in a class's score. Lesson: 06-hidden-markov-models.

    Attributes
    ----------
    weight
        What the stream's log-likelihood is multiplied by.
    whole, trellis
        The class's HMM, with all its paths, and the sequence run through it.
    """

    weight: float
    whole: HMM
    trellis: Trellis
    _stream: Stream
    _paths: Array

    @property
    def frame_scores(self) -> Array:
        """The log-likelihood of each frame, given those before it."""
        return np.log(self.trellis.scales) + self.log_densities

    @property
    def ending_score(self) -> float:
        """The log probability of having reached the end of a path."""
        return float(np.log(max(self.trellis.ending, 1e-300)))

    @property
    def log_likelihood(self) -> float:
        """Of the whole sequence, before the weight."""
        return float(self.frame_scores.sum()) + self.ending_score

    @property
    def shares(self) -> Array:
        """For each path, the chance of entering it from the start state."""
        return self._stream.shares[self._paths]

    @property
    def states(self) -> Array:
        """For each path, its number of states."""
        return self._stream.paths.states[self._paths]

    @cached_property
    def posteriors(self) -> Array:
        """For each path, the probability that it is the one that wrote this ink."""
        return np.add.reduceat(self.trellis.posteriors[0], offsets_of(self.states)[:-1])

    @property
    def winner(self) -> int:
        """The likeliest path."""
        return int(self.posteriors.argmax())

    def portrait(self, path: int) -> Ink | Array:
        """The mean of a path's training samples: ink, or off-line a grid."""
        mean = self._stream.paths.portraits[self._paths[path]].astype(np.float64)
        return mean if self.features.off_line else mean_ink(mean)

    def alignment(self, path: int | None = None) -> Alignment:
        """The sequence run through one path alone; by default the winner."""
        chosen = self.winner if path is None else check_count("path", path, 0, len(self._paths) - 1)
        return Alignment.of(self._stream.hmm([self._paths[chosen]]), self.sequence)


@dataclass(frozen=True, kw_only=True, eq=False)
class HMMEvidence(Evidence):
    """Each stream's tables, by name. ``point_scores`` holds the weighted on-line frames."""

    picture: ClassVar[str] = "hmm"

    streams: dict[str, StreamEvidence] = field(repr=False)


def read(stream: Stream, ink: Ink, points: int) -> Reading:
    """``ink`` has been preprocessed. An on-line stream shows it with so many ``points``."""
    features = stream.features
    along, frame_of_points = features.shown(ink, points)
    vectors = features.vectors(InkBatch.of([ink]))
    sequences, densities = stream.quantizer.observe(vectors)
    grid, box = features.grid(ink) if features.off_line else (None, None)
    return Reading(
        ink=along,
        features=features,
        codebook=stream.codebook,
        frame_of_points=frame_of_points,
        vectors=vectors[0],
        sequence=SoftCodes(sequences.codes[0], sequences.weights[0]),
        log_densities=densities[0],
        grid=grid,
        box=box,
    )


def weigh(stream: Stream, reading: Reading, target: int, weight: float) -> StreamEvidence:
    paths = stream.paths_of(target)
    whole = stream.hmm(paths)
    trellis = forward_backward(whole, reading.sequence)
    return StreamEvidence(
        **vars(reading), weight=weight, whole=whole, trellis=trellis, _stream=stream, _paths=paths
    )


def hmm_evidence(streams: dict[str, StreamEvidence], others: dict[str, float]) -> HMMEvidence:
    along_ink, parts = [], {}
    for name, stream in streams.items():
        if stream.features.off_line:
            parts[name] = stream.weight * stream.log_likelihood
            continue
        frames = stream.frame_of_points
        along_ink.append(stream.weight * stream.frame_scores[frames] / np.bincount(frames)[frames])
        parts["ending"] = parts.get("ending", 0.0) + stream.weight * stream.ending_score
    return HMMEvidence(
        ink=next(iter(streams.values())).ink,
        point_scores=np.sum(along_ink, axis=0) if along_ink else None,
        other_scores=parts | others,
        streams=streams,
    )


def allomorphs_of(stream: Stream, target: int) -> list[Allomorph]:
    paths = stream.paths
    own = stream.paths_of(target)
    return [
        Allomorph(
            share=float(paths.sizes[path] / paths.sizes[own].sum()),
            count=int(paths.sizes[path]),
            traits=tuple(paths.traits[path].split("; ")),
            mean=mean_ink(paths.portraits[path].astype(np.float64)),
            examples=paths.samples_of(path),
        )
        for path in own
    ]
