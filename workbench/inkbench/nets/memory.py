"""How a network is taught at once: it remembers samples, and leaves its weights alone."""

from dataclasses import dataclass, replace

import numpy as np

from inkbench._arrays import Array
from inkbench._storable import storable

_DIMENSIONS, _LANDMARKS_A_CLASS, _SAMPLES_A_LANDMARK = 256, 16, 6
# Added to each direction's variance, as a share of the mean variance.
_SHRINKAGE = 0.3
# How far a landmark reaches, in units of similarity.
_REACH = 0.04
# A taught class must be this much more similar than the training ink to draw level with the
# network's answer: less for a class that was trained too, more for each unit of that answer's score.
_HURDLE, _HURDLE_IF_TRAINED, _HURDLE_A_SCORE = 0.15, 0.1, 0.02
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
        For each taught sample, its place and the mean place of distorted copies; and its class.
    """

    centre: Array
    projection: Array
    landmarks: Array
    landmark_shares: Array
    taught: Array
    taught_classes: Array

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
        nothing = np.empty((0, 2, len(whiten)), np.float32), np.empty(0, np.int64)
        return cls(centre, axes @ whiten, np.vstack(means), weights / weights.sum(), *nothing)

    def place(self, features: Array) -> Array:
        return _unit((_tamed(features) - self.centre) @ self.projection)

    def with_samples(self, variants: Array, targets: Array) -> "Memory":
        """``variants`` holds, for each sample, its place and then those of distorted copies."""
        places = np.stack([variants[:, 0], _unit(variants[:, 0] + variants[:, 1:].mean(axis=1))], 1)
        return replace(
            self,
            taught=np.concatenate([self.taught, places]),
            taught_classes=np.concatenate([self.taught_classes, targets]),
        )

    def raised(self, scores: Array, features: Array) -> Array:
        """The scores with a column for every taught class, raised where its samples are near."""
        if not len(self.taught):
            return scores
        places, best = self.place(features), scores.max(axis=1)
        nearness = np.exp((places @ self.landmarks.T - 1).astype(float) / _REACH)
        familiar = 1 + _REACH * np.log(nearness @ self.landmark_shares) + _HURDLE_A_SCORE * best
        # Of several lessons on one and the same ink, the last counts.
        same = places @ self.taught[::-1, 0].T > _SAME_INK
        told = np.where(same.any(axis=1), self.taught_classes[::-1][same.argmax(axis=1)], -1)

        added = max(0, self.taught_classes.max() + 1 - scores.shape[1])
        raised = np.pad(scores, ((0, 0), (0, added)), constant_values=-np.inf)
        for target in np.unique(self.taught_classes):
            own = self.taught[self.taught_classes == target, 1]
            similar = 0.6 * places @ _unit(own.mean(axis=0)) + 0.4 * (places @ own.T).max(axis=1)
            hurdle = _HURDLE_IF_TRAINED if target < scores.shape[1] else _HURDLE
            lead = similar - familiar - hurdle
            lead = np.where(
                told < 0, lead, np.where(told == target, _SAME_INK_LEAD, lead.clip(max=0))
            )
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
        kept = sizes >= min(3, sizes.max())
        means = _unit(np.array([places[nearest == k].mean(axis=0) for k in groups[kept]]))
    return means, sizes[kept] / sizes[kept].sum()
