"""A stream: one kind of frame, its codebook, and the paths of every class that read it."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

import numpy as np

from inkbench._support.arrays import Array, normalized
from inkbench._support.kernels import in_chunks, thread_count
from inkbench._support.progress import progress
from inkbench._support.storable import storable
from inkbench.batch import InkBatch, gather
from inkbench.hmm.bank import Bank
from inkbench.hmm.features import Features, element_vectors
from inkbench.hmm.model import HMM
from inkbench.hmm.paths import Paths, learn_paths
from inkbench.vq.codebook import Codebook, lbg
from inkbench.vq.quantizer import Quantizer, fixed_codebook

_CODEBOOK_VECTORS = 100_000
# The share of every state's emissions that is spread evenly, so that no code is impossible.
_FLOOR = 0.002
# A state also gets this many imagined frames, scattered this widely around its own.
_IMAGINED, _SCATTER = 8.0, 0.25
# A taught path counts as at least this share of a class that is already known.
_TAUGHT = 0.5
# A class's work, in frames times iterations: what takes well under a second, and what its
# features and clusters count as.
_QUICK, _SETTING_UP = 3_000_000, 10
# Emissions are smoothed for this many states at a time, which fit in the cache.
_STATES = 256


@storable("hmm/stream")
@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Stream:
    """Everything that a recognizer has learned about one sequence of frames."""

    features: Features
    quantizer: Quantizer
    paths: Paths
    pinned: bool
    smoothing: float

    @classmethod
    def learn(
        cls, inks: InkBatch, targets: Array, features: Features, settings: Mapping[str, Any]
    ) -> Self:
        codebook = _learn_codebook(inks, features, settings)
        quantizer = Quantizer(codebook=codebook, gaussians=settings.get("gaussians", 0))
        return cls(
            features=features,
            quantizer=quantizer,
            paths=_learn_classes(inks, targets, features, quantizer, settings),
            pinned=settings["pinned"],
            smoothing=settings["smoothing"],
        )

    def taught(self, inks: InkBatch, targets: Array, settings: Mapping[str, Any]) -> Self:
        """A stream with new paths for these inks, over the same codebook."""
        new = _learn_classes(inks, targets, self.features, self.quantizer, settings)
        known = np.bincount(self.paths.owners, self.paths.sizes, targets.max() + 1)
        least = np.where(known > 0, _TAUGHT * known, np.median(known[known > 0]))
        boost = np.maximum(least[new.owners] / np.bincount(targets)[new.owners], 1)
        return replace(
            self, paths=Paths.joined([self.paths, replace(new, masses=new.masses * boost)])
        )

    @property
    def codebook(self) -> Codebook:
        return self.quantizer.codebook

    @cached_property
    def class_masses(self) -> Array:
        return np.bincount(self.paths.owners, self.paths.masses)

    @cached_property
    def shares(self) -> Array:
        """For each path, the chance of entering it from its class's start state."""
        return self.paths.masses / self.class_masses[self.paths.owners]

    @cached_property
    def bank(self) -> Bank:
        counts, book = self.paths.counts, self.codebook
        if self.smoothing:
            near = self.quantizer.neighbours(self.smoothing * np.sqrt(book.distortion))
            far = self.quantizer.neighbours(_SCATTER * np.sqrt(self._spread))
            near, far = (np.where(t > 1e-9, t, 0).astype(np.float32) for t in (near, far))
        by_code = np.empty(counts.shape[::-1], dtype=np.float32)
        for first in range(0, len(counts), _STATES):
            own = counts[first : first + _STATES]
            seen = normalized(own, 1 / len(book))
            if self.smoothing:
                doubt = _IMAGINED / (_IMAGINED + own.sum(axis=1, keepdims=True))
                seen = (1 - doubt) * (seen @ near) + doubt * (seen @ far)
            by_code[:, first : first + _STATES] = ((1 - _FLOOR) * seen + _FLOOR / len(book)).T
        return Bank(self.paths.offsets, self.paths.moves, by_code, self.pinned)

    @property
    def _spread(self) -> float:
        """The mean squared distance of a training vector from the mean of them all."""
        book = self.codebook
        away = book.vectors - np.average(book.vectors, axis=0, weights=book.counts)
        return float(np.average((away**2).sum(axis=1), weights=book.counts) + book.distortion)

    def log_likelihoods(self, inks: InkBatch) -> Array:
        """For each ink and class, the log of the sum over the class's paths."""
        sequences, densities = self.quantizer.observe(self.features.vectors(inks))
        order = np.argsort(self.paths.owners, kind="stable")
        owners = self.paths.owners[order]
        firsts = np.flatnonzero(np.diff(owners, prepend=-1))
        each = (self.bank.log_likelihoods(sequences) + np.log(self.shares))[:, order]
        best = np.maximum.reduceat(each, firsts, axis=1)
        totals = np.add.reduceat(np.exp(each - best[:, owners]), firsts, axis=1)
        return best + np.log(totals) + densities.sum(axis=1, keepdims=True)

    def paths_of(self, target: int) -> Array:
        return np.flatnonzero(self.paths.owners == target)

    def hmm(self, paths: Array | list[int]) -> HMM:
        """The listed paths side by side, between a shared start and a shared end."""
        states, bounds = gather(self.paths.offsets, np.asarray(paths))
        transitions = np.zeros((len(states), len(states) + 2))
        own = np.arange(len(states))[:, None]
        transitions[own, own + np.arange(3)] = self.paths.moves[states]
        start = np.zeros(len(states))
        start[bounds[:-1]] = self.shares[paths] / self.shares[paths].sum()
        end = None
        if self.pinned:
            end = np.zeros(len(states))
            end[bounds[1:] - 1] = 1
        return HMM(start, transitions[:, :-2], self.bank.by_code[:, states].T, end)


def _learn_codebook(inks: InkBatch, features: Features, settings: Mapping[str, Any]) -> Codebook:
    chosen = np.random.default_rng(settings["seed"]).permutation(len(inks))
    vectors = features.vectors(inks.take(chosen[: 1 + _CODEBOOK_VECTORS // features.frames]))
    rows = np.ascontiguousarray(vectors.reshape(-1, vectors.shape[2]))
    if features.kind == "chain-code" and not settings["quantize_chain"]:
        return fixed_codebook(rows, element_vectors())
    return lbg(rows, settings["codes"], split=settings.get("split", "widest"), tolerance=0.001)


def _learn_classes(
    inks: InkBatch,
    targets: Array,
    features: Features,
    quantizer: Quantizer,
    settings: Mapping[str, Any],
) -> Paths:
    owners = np.unique(targets)
    keep = len(inks) if len(inks) <= settings["keep"] else -(-settings["keep"] // len(owners))

    def learn(owner: int) -> Paths:
        own = inks.take(np.flatnonzero(targets == owner))
        return learn_paths(own, owner, features, quantizer, settings, keep)

    def learn_some(some: Array) -> list[Paths]:
        # An interrupt waits for a worker's whole class, so a long one is trained on this thread.
        quick = some[work[some] <= _QUICK]
        found = in_chunks(lambda part: learn(quick[part.start]), len(quick), 1)
        done = dict(zip(quick, found, strict=True))
        return [done[owner] if owner in done else learn(owner) for owner in some]

    work = np.bincount(targets) * features.frames * (_SETTING_UP + settings["iterations"])
    step = 4 * thread_count()
    rounds = [owners[first : first + step] for first in range(0, len(owners), step)]
    return Paths.joined(
        [paths for some in progress(rounds, "Training HMMs") for paths in learn_some(some)]
    )
