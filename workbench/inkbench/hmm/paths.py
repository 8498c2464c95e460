"""What is learned of each allomorph, and how it is learned."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any, Self

import numpy as np

from inkbench._support.arrays import Array, normalized, offsets_of
from inkbench._support.storable import storable
from inkbench.batch import InkBatch
from inkbench.decompose import allomorphs
from inkbench.decompose.clustering import bisect
from inkbench.decompose.curvature import element_counts
from inkbench.hmm.features import Features
from inkbench.hmm.grids import ink_grids
from inkbench.hmm.model import left_to_right
from inkbench.hmm.training import Training, reestimate, starting_emissions
from inkbench.vq.quantizer import Quantizer
from inkbench.vq.soft_codes import SoftCodes

# A path needs this many samples, and the cut that makes it must remove this much squared error.
_SMALLEST, _GAIN, _GRID_GAIN = 3, 0.3, 3.0


@storable("hmm/paths")
@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Paths:
    """Left-to-right models, one for each allomorph, with their tables joined end to end.

    Attributes
    ----------
    owners, sizes, masses
        For each path: its class, its number of samples, and the number that it counts as.
    states, moves, counts
        For each path, how many states it has. For each state, its chances of going on by 0, 1
        and 2 states, and how often it is expected to have emitted each code in training.
    portraits, traits
        For each path: its mean shape or mean grid, and words for what sets it apart.
    iterations, curves
        For each path, how many values it has in ``curves``: its mean log-likelihood in training.
    kept, rows, stroke_sizes, ink_sizes, hidden
        For each path, how many of its samples are kept, and then those inks.
    """

    owners: Array
    sizes: Array
    masses: Array
    states: Array
    moves: Array
    counts: Array
    portraits: Array
    traits: Array
    iterations: Array
    curves: Array
    kept: Array
    rows: Array
    stroke_sizes: Array
    ink_sizes: Array
    hidden: Array

    @classmethod
    def joined(cls, parts: Sequence[Self]) -> Self:
        names = [field.name for field in fields(cls)]
        return cls(**{name: np.concatenate([getattr(p, name) for p in parts]) for name in names})

    @cached_property
    def offsets(self) -> Array:
        return offsets_of(self.states)

    @cached_property
    def samples(self) -> InkBatch:
        return InkBatch(
            self.rows, offsets_of(self.stroke_sizes), offsets_of(self.ink_sizes), self.hidden
        )

    def samples_of(self, path: int) -> InkBatch:
        return self.samples[slice(*offsets_of(self.kept)[path : path + 2])]

    def curve_of(self, path: int) -> Array:
        return self.curves[slice(*offsets_of(self.iterations)[path : path + 2])]


def learn_paths(
    inks: InkBatch,
    owner: int,
    features: Features,
    quantizer: Quantizer,
    settings: Mapping[str, Any],
    keep: int,
) -> Paths:
    """Divide one class's inks into allomorphs, and train a path on each."""
    vectors = features.vectors(inks)
    sequences = quantizer.observe(vectors)[0]
    if features.off_line:
        shapes = ink_grids(inks, features.frames).sum(axis=3)
        styles = (vectors.reshape(len(inks), -1) / np.sqrt(features.frames)).astype(np.float32)
    else:
        shapes = allomorphs.unit_paths(inks)
        styles = allomorphs.style_vectors(shapes, allomorphs.stroke_counts(inks))
    gain = _GRID_GAIN if features.off_line else _GAIN
    clusters = bisect(styles, most=settings["allomorphs"], smallest=_SMALLEST, gain=gain)
    groups = allomorphs.typical_first(styles, clusters)
    words = [()] * len(groups) if features.off_line else allomorphs.group_traits(inks, groups)

    parts = []
    for members, traits in zip(groups, words, strict=True):
        states = _state_count(inks, members, features, settings)
        own = SoftCodes(sequences.codes[members], sequences.weights[members])
        training = train_path(own, states, len(quantizer.codebook), settings)
        kept = min(len(members), -(-keep // len(groups)))
        samples = inks.take(members[np.arange(kept) * len(members) // max(kept, 1)])
        mean = (
            shapes[members].mean(0) if features.off_line else allomorphs.mean_path(shapes[members])
        )
        parts.append(
            Paths(
                owners=np.array([owner]),
                sizes=np.array([len(members)]),
                masses=np.array([float(len(members))]),
                states=np.array([states]),
                moves=_moves(training),
                counts=_rounded(training.counts.emissions),
                portraits=mean[None].astype(np.float16),
                traits=np.array(["; ".join(traits)], dtype=object),
                iterations=np.array([len(training.models)]),
                curves=(training.log_likelihoods / len(members)).astype(np.float32),
                kept=np.array([kept]),
                rows=samples.rows,
                stroke_sizes=np.diff(samples.stroke_offsets),
                ink_sizes=np.diff(samples.ink_offsets),
                hidden=samples.hidden,
            )
        )
    return Paths.joined(parts)


def train_path(
    sequences: SoftCodes, states: int, codes: int, settings: Mapping[str, Any]
) -> Training:
    shape = states, codes
    emissions = starting_emissions([sequences], shape, settings["start"], settings["seed"])
    first = left_to_right(emissions, reach=settings["reach"], pinned=settings["pinned"])
    return reestimate(first, [sequences], settings["iterations"], settings["tolerance"])


def _state_count(
    inks: InkBatch, members: Array, features: Features, settings: Mapping[str, Any]
) -> int:
    wanted = settings["grid_states" if features.off_line else "states"]
    if wanted == "decomposition":
        wanted = element_counts(inks.take(members)).max()
    # No sequence could reach a state beyond these.
    return int(min(wanted, 1 + settings["reach"] * (features.frames - 1)))


def _moves(training: Training) -> Array:
    """The three diagonals of the transitions. A permitted move keeps some chance, seen or not."""
    permitted = training.models[0].transitions > 0
    table = normalized(training.counts.transitions + 0.3 * permitted, 0.0)
    return np.column_stack(
        [np.pad(table, (0, 2)).diagonal(k)[: len(table)] for k in range(3)]
    ).astype(np.float32)


def _rounded(counts: Array) -> Array:
    """Counts to two figures, and the negligible ones as zero: a saved model is far smaller."""
    fractions, exponents = np.frexp(counts * (counts > 1e-3 * counts.sum(axis=1, keepdims=True)))
    return np.ldexp(np.rint(fractions * 32) / 32, exponents).astype(np.float32)
