"""How a network is taught at once: it remembers samples, and leaves its weights alone."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from inkbench._arrays import Array
from inkbench._storable import storable

_DIMENSIONS = 192
_LANDMARKS_A_CLASS = 6
# Added to each direction's variance, as a share of the mean variance.
_SHRINKAGE = 0.5
# A taught class draws level with the best answer when it is this much less similar than the
# nearest landmark, and gains _SLOPE in score for each unit of similarity.
_HEAD_START, _SLOPE = 0.0, 30.0


@storable("nets/memory")
@dataclass(frozen=True, eq=False, repr=False)
class Memory:
    """A space in which inks of one symbol lie close together, and the samples taught in it.

    A taught class beats the network's own answer where a taught sample is more similar to the ink
    than any landmark of the training data. Elsewhere the answer stays. Lesson: 12-networks.

    Attributes
    ----------
    centre, projection
        From the network's features to places. Directions in which one symbol's samples vary
        are shrunk. Places have length 1, so their product is a similarity of at most 1.
    landmarks
        Places averaged over groups of training samples.
    taught, taught_classes
        The place and class of each taught sample.
    """

    centre: Array
    projection: Array
    landmarks: Array
    taught: Array
    taught_classes: Array

    @classmethod
    def of(cls, features: Array, targets: Array) -> "Memory":
        centre = features.mean(axis=0)
        axes = _main_axes(features - centre)
        reduced = (features - centre) @ axes
        groups = [reduced[targets == target] for target in np.unique(targets)]
        within = np.concatenate([group - group.mean(axis=0) for group in groups]).astype(float)
        variances, turn = np.linalg.eigh(within.T @ within / len(within))
        floor = _SHRINKAGE * variances.mean() + 1e-6 * reduced.var() + 1e-12
        whiten = (turn / np.sqrt(variances + floor)).astype(np.float32)
        landmarks = np.concatenate([_group_means(_unit(group @ whiten)) for group in groups])
        return cls(centre, axes @ whiten, landmarks, landmarks[:0], np.empty(0, np.int64))

    def place(self, features: Array) -> Array:
        return _unit((features - self.centre) @ self.projection)

    def with_samples(self, variants: Array, targets: Array) -> "Memory":
        """``variants`` holds, for each sample, its place and then those of distorted copies."""
        places = _unit(variants[:, 0] + variants[:, 1:].mean(axis=1))
        return replace(
            self,
            taught=np.concatenate([self.taught, places]),
            taught_classes=np.concatenate([self.taught_classes, targets]),
        )

    def raised(self, scores: Array, features: Array) -> Array:
        """The scores with a column for every taught class, raised where its samples are near."""
        if not len(self.taught):
            return scores
        anchors, starts, classes = self._anchors
        places = self.place(features)
        similarity = np.maximum.reduceat(places @ anchors.T, starts, axis=1)
        lead = similarity - (places @ self.landmarks.T).max(axis=1, keepdims=True) + _HEAD_START
        added = max(0, classes[-1] + 1 - scores.shape[1])
        raised = np.pad(scores, ((0, 0), (0, added)), constant_values=-np.inf)
        offered = scores.max(axis=1, keepdims=True) + _SLOPE * lead
        raised[:, classes] = np.maximum(raised[:, classes], offered)
        return raised

    @cached_property
    def _anchors(self) -> tuple[Array, Array, Array]:
        """Each taught class's samples and their mean; where each class starts; the classes."""
        classes = np.unique(self.taught_classes)
        groups = [self.taught[self.taught_classes == target] for target in classes]
        groups = [np.vstack([group, _unit(group.mean(axis=0))]) for group in groups]
        return np.vstack(groups), np.cumsum([0, *map(len, groups[:-1])]), classes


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


def _group_means(places: Array) -> Array:
    """A few rounds of k-means. A mean of few samples would stand for no more than those."""
    means = places[: int(np.clip(len(places) // 8, 1, _LANDMARKS_A_CLASS))]
    for _ in range(5):
        nearest = (places @ means.T).argmax(axis=1)
        means = _unit(np.array([places[nearest == k].mean(axis=0) for k in np.unique(nearest)]))
    return means
