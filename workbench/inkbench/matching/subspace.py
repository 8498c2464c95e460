"""Subspace classification (Xie, 2007).

A class is the space spanned by the leading eigenvectors of its samples' correlation matrix. An
ink's distance from the class is the squared length of what those vectors cannot rebuild.
"""

from dataclasses import dataclass, field
from typing import Any, ClassVar

import numpy as np

from inkbench._support.arrays import Array
from inkbench._support.kernels import fast_kernel
from inkbench._support.progress import progress
from inkbench._support.storable import storable
from inkbench.batch import InkBatch
from inkbench.errors import InkError, check_count, check_number
from inkbench.ink import Ink
from inkbench.matching.pruners import as_pruner
from inkbench.matching.templates import Match, TemplateMatcher
from inkbench.preprocess import along_path, path_features

# An eigenvalue under this share of the largest is rounding error, and its vector is arbitrary.
_RANK_LIMIT = 1e-10


@dataclass(frozen=True, kw_only=True, eq=False)
class SubspaceMatch(Match):
    """An ink rebuilt from a class's components. ``template`` is the ink rebuilt from them all.

    Attributes
    ----------
    coefficients
        The ink's projection on each component.
    rebuilt
        ``rebuilt[k]`` holds x and y of each point, rebuilt from the first ``k`` components.
    residuals
        ``residuals[k]`` is the squared length of what those leave over. The last is ``distance``.
    """

    picture: ClassVar[str] = "subspace"

    coefficients: Array = field(repr=False)
    rebuilt: Array = field(repr=False)
    residuals: Array = field(repr=False)


@storable("matching/subspace")
class SubspaceRecognizer(TemplateMatcher):
    """The class whose subspace lies nearest to the ink. Lesson: 10-matchers-compared.

    Each class counts as one template. Pruning skips a class when none of its samples survives.

    Parameters
    ----------
    preset
        ``"xie"``: her preprocessing, x and y alone, and 20 components.
    points, components
        The length of the path, and the dimension of each subspace; 32 and 14.
    direction_weight, pen_weight
        What the direction and the pen state count for, where the position counts 1; 0.25 each.
    borrowing
        How many samples' worth of the other classes' variation each class borrows, so that one
        with few samples gets as many components as the rest; 0.1.
    pruning, temperature
        See `TemplateMatcher`.

    Attributes
    ----------
    components_
        The shape is (classes, components, features). Rows past a class's rank are zero.
    """

    name = "subspace"
    defaults: ClassVar = {
        "points": 32,
        "components": 14,
        "direction_weight": 0.25,
        "pen_weight": 0.25,
        "borrowing": 0.1,
        "temperature": 0.05,
    }
    presets: ClassVar = {
        "xie": {
            "pipeline": "xie",
            "components": 20,
            "direction_weight": 0.0,
            "pen_weight": 0.0,
            "borrowing": 0.0,
            "temperature": 10.0,
        }
    }
    _chunk = 128

    components_: Array
    # For each class, the sum of its vectors' outer products: all that teaching needs.
    moments_: Array
    # The covariance within a class, averaged over the training samples.
    variation_: Array

    def __init__(
        self,
        *,
        preset: str | None = None,
        pipeline: Any = None,
        pruning: Any = None,
        points: int | None = None,
        components: int | None = None,
        direction_weight: float | None = None,
        pen_weight: float | None = None,
        borrowing: float | None = None,
        temperature: float | None = None,
    ) -> None:
        super().__init__(preset=preset, pipeline=pipeline)
        self.pruning = pruning
        self.points = points
        self.components = components
        self.direction_weight = direction_weight
        self.pen_weight = pen_weight
        self.borrowing = borrowing
        self.temperature = temperature

    def _fit(self, inks: InkBatch, targets: Array) -> None:
        settings = self.settings_
        check_count("points", settings["points"], 2, 256)
        for name in ("direction_weight", "pen_weight", "borrowing"):
            check_number(name, settings[name], 0, 1e6)
        if (pruner := as_pruner(settings["pruning"])) is not None and pruner.update:
            raise InkError("a subspace keeps no prototypes, so its pruner cannot have update=True")
        vectors = self._vectors(inks)
        size = vectors.shape[1]
        # With as many components as features, every class would rebuild every ink.
        check_count("components", settings["components"], 1, size - 1)
        self.variation_ = np.zeros((size, size))
        for target in np.unique(targets):
            own = vectors[targets == target]
            _add_products(own - own.mean(axis=0), self.variation_)
        self.variation_ /= len(vectors)
        self.moments_ = np.zeros((0, size, size))
        self.components_ = np.zeros((0, settings["components"], size))
        super()._fit(inks, targets)

    def _teach(self, inks: InkBatch, targets: Array) -> None:
        vectors, count = self._vectors(inks), len(self.classes_)
        growth = ((0, count - len(self.moments_)), (0, 0), (0, 0))
        moments, components = np.pad(self.moments_, growth), np.pad(self.components_, growth)
        borrowed = self.settings_["borrowing"] * self.variation_
        for target in progress(np.unique(targets), "Finding subspaces"):
            _add_products(vectors[targets == target], moments[target])
            values, axes = np.linalg.eigh(moments[target] + borrowed)
            axes = axes * (values > values[-1] * _RANK_LIMIT)
            components[target] = axes.T[::-1][: components.shape[1]]
        self.moments_, self.components_ = moments, components
        self.template_classes_, self.template_weights_ = np.arange(count), np.ones(count)
        if self.pruner_ is not None:
            self.pruner_ = self.pruner_._extended(inks, targets)

    def _rearrange(self, columns: Array) -> bool:
        if not super()._rearrange(columns):
            return False
        self.moments_, self.components_ = self.moments_[columns], self.components_[columns]
        self.template_classes_ = np.arange(len(columns))
        return True

    def _vectors(self, inks: InkBatch) -> Array:
        """All the x, then all the y, then any further features in the same way."""
        direction, pen = self.settings_["direction_weight"], self.settings_["pen_weight"]
        scales = np.array([1.0, 1.0, direction, direction, pen])
        features = (path_features(inks, self.settings_["points"]) * scales)[..., scales > 0]
        return np.ascontiguousarray(features.transpose(0, 2, 1)).reshape(len(inks), -1)

    def _allowed(self, inks: InkBatch) -> Array | None:
        if self.pruner_ is None:
            return None
        allowed = np.zeros((len(inks), len(self.classes_)), dtype=bool)
        for row, survivors in zip(allowed, self.pruner_._survivors(inks), strict=True):
            row[self.pruner_.targets_[survivors]] = True
        return allowed

    def _distances(self, inks: InkBatch, allowed: Array | None) -> Array:
        distances = np.full((len(inks), len(self.classes_)), np.inf)
        wanted = np.ones(distances.shape, dtype=bool) if allowed is None else allowed
        _fill_residuals(self._vectors(inks), self.components_, wanted, distances)
        return distances

    def _match(self, ink: Ink, template: int) -> SubspaceMatch:
        inks = along_path([ink], self.settings_["points"])
        vector, axes = self._vectors(inks)[0], self.components_[template]
        axes = axes[axes.any(axis=1)]
        coefficients = axes @ vector
        sums = np.cumsum([0 * vector, *(coefficients[:, None] * axes)], axis=0)
        shape = (len(sums), -1, len(inks.rows))
        squares, rebuilt = ((sums - vector) ** 2).reshape(shape), sums.reshape(shape)[:, :2]
        return SubspaceMatch(
            ink=inks[0],
            template=inks[0].with_points(rebuilt[-1].T),
            distance=float(squares[-1].sum()),
            point_scores=-squares[-1].sum(axis=0),
            coefficients=coefficients,
            rebuilt=rebuilt.transpose(0, 2, 1),
            residuals=squares.sum(axis=(1, 2)),
        )


@fast_kernel
def _add_products(vectors: Array, total: Array) -> None:
    for n in range(len(vectors)):
        vector = vectors[n]
        for i in range(len(vector)):
            value, row = vector[i], total[i]
            for j in range(len(vector)):
                row[j] += value * vector[j]


@fast_kernel
def _fill_residuals(vectors: Array, components: Array, wanted: Array, residuals: Array) -> None:
    """The axes are orthonormal, so each takes the square of its projection from the length."""
    for target in range(len(components)):
        for n in range(len(vectors)):
            if not wanted[n, target]:
                continue
            vector, left = vectors[n], 0.0
            for j in range(len(vector)):
                left += vector[j] * vector[j]
            for k in range(components.shape[1]):
                axis, projection = components[target, k], 0.0
                for j in range(len(vector)):
                    projection += axis[j] * vector[j]
                left -= projection * projection
            residuals[n, target] = max(left, 0.0)
