"""Allomorphs: the ways in which one symbol is written."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from inkbench._support.arrays import Array
from inkbench.batch import InkBatch
from inkbench.decompose.clustering import bisect
from inkbench.decompose.elements import ink_along
from inkbench.decompose.traits import traits
from inkbench.errors import InkError, check_count, check_number
from inkbench.ink import Ink
from inkbench.preprocess import Pipeline, path_features

POINTS = 32
# The weights of x, y, cos, sin and pen. One stroke more or less is enough to set a way apart.
_WEIGHTS, _STROKE = np.array([1, 1, 0.25, 0.25, 0.25], dtype=np.float32), 0.25


@dataclass(frozen=True, kw_only=True, eq=False)
class Allomorph:
    """One way of writing a symbol. Lesson: 04-decomposition-and-allomorphs.

    Attributes
    ----------
    share, count
        The part of the symbol's samples that are written so, and their number.
    traits
        What sets it apart from the commonest way: stroke count, order, direction or shape.
    mean
        The average path of its samples.
    examples
        Its samples, the most typical first. A model may keep few or none.
    members
        Their indices among the inks given to `find_allomorphs`; None in a model.
    """

    share: float
    count: int
    traits: tuple[str, ...]
    mean: Ink = field(repr=False)
    examples: Sequence[Ink] = field(default=(), repr=False)
    members: Array | None = field(default=None, repr=False)

    @property
    def representative(self) -> Ink:
        """The most typical sample, or the mean where no sample is kept."""
        return self.examples[0] if len(self.examples) else self.mean


def find_allomorphs(
    inks: Iterable[Any], *, most: int = 6, apart: float = 0.25, smallest: int | None = None
) -> list[Allomorph]:
    """Cluster the samples of one symbol into its ways of being written, commonest first.

    Lesson: 04-decomposition-and-allomorphs.

    Parameters
    ----------
    most
        The most ways to find.
    apart
        A group is cut in two only if the mean paths of its halves are this far from each
        other: the root mean square over their points, as a share of the symbol's size.
    smallest
        The fewest samples of a way. By default 1 % of them, and at least 2.

    Examples
    --------
    >>> down, up = [[(0, 0), (0, 9)]], [[(0, 9), (0, 0)]]
    >>> [(way.share, way.traits) for way in find_allomorphs([down] * 3 + [up] * 2)]
    [(0.6, ('1 stroke', 'starts at the top')), (0.4, ('drawn the other way',))]
    """
    batch = Pipeline.preset().set_params(resample__enabled=False).transform(inks)
    if not len(batch):
        raise InkError("there are no inks to find allomorphs in")
    fewest = max(2, len(batch) // 100) if smallest is None else check_count("smallest", smallest)
    paths, strokes = unit_paths(batch), stroke_counts(batch)
    vectors = style_vectors(paths, strokes)
    clusters = bisect(
        vectors,
        most=check_count("most", most),
        smallest=fewest,
        apart=check_number("apart", apart, 0),
    )
    groups = typical_first(vectors, clusters)
    return [
        Allomorph(
            share=len(members) / len(batch),
            count=len(members),
            traits=words,
            mean=mean_ink(mean_path(paths[members])),
            examples=batch.take(members),
            members=members,
        )
        for members, words in zip(groups, group_traits(batch, groups), strict=True)
    ]


def unit_paths(inks: InkBatch) -> Array:
    """`path_features` with each ink centred in a unit square, whatever pipeline it came from."""
    paths = path_features(inks, POINTS)
    low, high = paths[..., :2].min(1, keepdims=True), paths[..., :2].max(1, keepdims=True)
    size = np.maximum((high - low).max(axis=2, keepdims=True), 1e-12)
    paths[..., :2] = (paths[..., :2] - (low + high) / 2) / size + 0.5
    return paths


def stroke_counts(inks: InkBatch) -> Array:
    return np.add.reduceat((~inks.hidden).astype(np.int64), inks.ink_offsets[:-1])


def style_vectors(paths: Array, strokes: Array) -> Array:
    """Vectors whose distance is the root mean square distance between two paths."""
    along = (paths * _WEIGHTS).reshape(len(paths), -1) / np.float32(np.sqrt(POINTS))
    return np.column_stack([along, (np.minimum(strokes, 5) * _STROKE).astype(np.float32)])


def typical_first(vectors: Array, clusters: Array) -> list[Array]:
    """The members of each cluster, from its centre outward."""
    groups = []
    for number in range(clusters.max() + 1):
        members = np.flatnonzero(clusters == number)
        away = ((vectors[members] - vectors[members].mean(axis=0)) ** 2).sum(axis=1)
        groups.append(members[np.argsort(away, kind="stable")])
    return groups


def group_traits(inks: InkBatch, groups: list[Array]) -> list[tuple[str, ...]]:
    """Each way is told from the first, or else from an earlier way that got the same words."""
    typical = [inks[int(members[0])] for members in groups]
    found = [traits(typical[0], None)]
    for ink in typical[1:]:
        words = traits(ink, typical[0])
        if words in found:
            twin = found.index(words)
            words = (f"as way {twin}", *traits(ink, typical[twin]))
        found.append(words)
    return found


def mean_path(paths: Array) -> Array:
    """For each point: the mean x and y, and the share of samples with the pen down."""
    return paths.mean(axis=0)[:, [0, 1, 4]]


def mean_ink(path: Array) -> Ink:
    # Writers lift the pen at different moments, so a lift seldom has a majority at any one.
    lifted = 1 - path[:, 2]
    return ink_along(path[:, :2], lifted < max(0.25, min(0.5, 0.6 * lifted.max())))
