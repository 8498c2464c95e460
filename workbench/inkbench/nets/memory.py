"""How a network is taught at once: it remembers samples, and leaves its weights alone."""

from dataclasses import dataclass, field, replace

import numpy as np

from inkbench._support.arrays import Array
from inkbench._support.storable import storable

_DIMENSIONS, _LANDMARKS_A_CLASS, _SAMPLES_A_LANDMARK = 256, 16, 6
# Added to each direction's variance, as a share of the mean variance.
_SHRINKAGE = 0.3
# How far a landmark reaches, in units of similarity.
_REACH = 0.08
# What counts against a taught class: the ink's likeness to the landmarks around it and to the
# nearest one, and the score of the network's own answer.
_AROUND, _NEAREST, _A_SCORE = 0.6, 0.28, 0.013
# It must beat those by this much to draw level with that answer; by less if it was trained too.
_HURDLE, _HURDLE_IF_TRAINED = 0.315, 0.27
# A taught class spans this many directions. One that holds this share of its samples counts half.
_DIRECTIONS, _HALF_SHARE = 12, 0.04
# The score that it then gains for each further unit of similarity.
_SLOPE = 30.0
# At this similarity the ink is a taught sample itself, and its label has to win.
_SAME_INK, _SAME_INK_LEAD = 0.9999, 0.4


@storable("nets/memory")
@dataclass(frozen=True, eq=False, repr=False)
class Memory:
    """A space in which inks of one symbol lie close together, and the samples taught in it.

    A taught class beats the network's own answer where the ink is clearly more like the taught
    samples than like the training ink. Elsewhere the answer stays. Lesson: 12-networks.

    Attributes
    ----------
    centre, projection
        From the network's features to places. Directions in which one symbol's samples vary
        are shrunk. Places have length 1, so their product is a similarity of at most 1.
    landmarks, landmark_shares
        Places averaged over groups of training samples, and the share of the training ink that
        each stands for. A frequent symbol is thus harder to displace than a rare one.
    taught, taught_classes
        For each taught sample, its place and its class.
    spans
        For each taught class, the main directions of the places of its samples and their distorted
        copies. A direction's squared length is the share of those places that lies along it.
    """

    centre: Array
    projection: Array
    landmarks: Array
    landmark_shares: Array
    taught: Array
    taught_classes: Array
    spans: dict[int, Array] = field(default_factory=dict)

    @classmethod
    def of(cls, features: Array, targets: Array, counts: Array) -> "Memory":
        """From some samples of each class; ``counts`` says how many each had in all."""
        centred = _tamed(features)
        centred -= (centre := centred.mean(axis=0))
        axes = _main_axes(centred)
        reduced, classes = centred @ axes, np.unique(targets)
        groups = [reduced[targets == target] for target in classes]
        within = np.concatenate([group - group.mean(axis=0) for group in groups]).astype(float)
        variances, turn = np.linalg.eigh(within.T @ within / len(within))
        floor = _SHRINKAGE * variances.mean() + 1e-6 * reduced.var() + 1e-12
        whiten = (turn / np.sqrt(variances + floor)).astype(np.float32)
        means, shares = zip(*(_group_means(_unit(g @ whiten)) for g in groups), strict=True)
        weights = np.concatenate([own * counts[c] for own, c in zip(shares, classes, strict=True)])
        nothing = np.empty(0, np.float32), np.empty(0, np.int64)
        return cls(centre, axes @ whiten, np.vstack(means), weights / weights.sum(), *nothing)

    def place(self, features: Array) -> Array:
        return _unit((_tamed(features) - self.centre) @ self.projection)

    def with_samples(self, variants: Array, targets: Array) -> "Memory":
        """``variants`` holds, for each sample, its place and then those of distorted copies."""
        spans = dict(self.spans)
        for target in np.unique(targets).tolist():
            # The earlier samples take part through their span, weighted by their number.
            new, earlier = variants[targets == target], np.sum(self.taught_classes == target)
            rows = np.vstack(new) / variants.shape[1] ** 0.5
            if earlier:
                rows = np.vstack([rows, spans[target] * float(earlier) ** 0.5])
            _, lengths, axes = np.linalg.svd(rows, full_matrices=False)
            lengths /= np.sqrt(earlier + len(new))
            spans[target] = (lengths[:, None] * axes)[:_DIRECTIONS]
        return replace(
            self,
            spans=spans,
            taught=np.array([*self.taught, *variants[:, 0]]),
            taught_classes=np.concatenate([self.taught_classes, targets]),
        )

    def raised(self, scores: Array, features: Array) -> Array:
        """The scores with a column for every taught class, raised where its samples are near."""
        if not len(self.taught):
            return scores
        places, best = self.place(features), scores.max(axis=1)
        likeness = (places @ self.landmarks.T).astype(float)
        around = 1 + _REACH * np.log(np.exp((likeness - 1) / _REACH) @ self.landmark_shares)
        familiar = _AROUND * around + _NEAREST * likeness.max(axis=1) + _A_SCORE * best
        # Of several lessons on one and the same ink, the last counts.
        same = places @ self.taught[::-1].T > _SAME_INK
        told = np.where(same.any(axis=1), self.taught_classes[::-1][same.argmax(axis=1)], -1)

        added = max(0, self.taught_classes.max() + 1 - scores.shape[1])
        raised = np.pad(scores, ((0, 0), (0, added)), constant_values=-np.inf)
        for target, span in self.spans.items():
            directions = span.T / np.sqrt((span**2).sum(axis=1) + _HALF_SHARE)
            hurdle = _HURDLE_IF_TRAINED if target < scores.shape[1] else _HURDLE
            lead = np.linalg.norm(places @ directions, axis=1) - familiar - hurdle
            lead[told >= 0] = lead[told >= 0].clip(max=0)
            lead[told == target] = _SAME_INK_LEAD
            raised[:, target] = np.maximum(raised[:, target], best + _SLOPE * lead)
        return raised


def _tamed(features: Array) -> Array:
    """A root keeps the few largest features from deciding every comparison."""
    return np.copysign(np.sqrt(np.abs(features)), features)


def _unit(vectors: Array) -> Array:
    return vectors / np.maximum(np.linalg.norm(vectors, axis=-1, keepdims=True), 1e-12)


def _main_axes(centred: Array) -> Array:
    """Nearly the principal axes, by subspace iteration; random ones fill what the data leaves."""
    shape = (centred.shape[1], min(_DIMENSIONS, centred.shape[1]))
    axes = np.random.default_rng(0).standard_normal(shape, dtype=np.float32)
    for _ in range(2):
        pulled = centred.T @ (centred @ axes)
        axes = np.linalg.qr(pulled + (1e-3 * pulled.std() / axes.std() + 1e-12) * axes)[0]
    return axes


def _group_means(places: Array) -> tuple[Array, Array]:
    """A few rounds of k-means: the means, and the share of the places that each stands for."""
    means = places[: int(np.clip(len(places) // _SAMPLES_A_LANDMARK, 1, _LANDMARKS_A_CLASS))]
    for _ in range(5):
        nearest = (places @ means.T).argmax(axis=1)
        groups, sizes = np.unique(nearest, return_counts=True)
        # A group of one or two would be little more than a copy of someone's sample.
        kept = sizes >= min(3, int(sizes.max()))
        means = _unit(np.array([places[nearest == k].mean(axis=0) for k in groups[kept]]))
    return means, sizes[kept] / sizes[kept].sum()
