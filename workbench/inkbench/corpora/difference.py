"""Two corpora side by side: how their classes and styles differ, and what they share."""

from __future__ import annotations

import warnings
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from inkbench._support.arrays import Array
from inkbench._support.blas import one_blas_thread
from inkbench._support.display import Pictured
from inkbench._support.progress import progress
from inkbench.corpora.leaks import Leak, leaks
from inkbench.corpora.shapes import shape_vectors
from inkbench.dataset import Dataset, counted
from inkbench.errors import InkError
from inkbench.formats._text import printable

_FEWEST = 10
_MOST_STYLES = 4
_LEAST_GAP = 0.2
_CHANCE = 0.01


class Counts(NamedTuple):
    """How many samples a class or a writer has in each corpus."""

    name: str
    first: int
    second: int


class Style(NamedTuple):
    """One way of writing a symbol: its samples in each corpus, the most typical first."""

    first: list[int]
    second: list[int]


class StyleGap(NamedTuple):
    """A class that the corpora write differently.

    ``gap`` is the share of one side's samples that would have to change style to match the other.
    """

    label: str
    gap: float
    styles: list[Style]

    def shares(self) -> Array:
        """A row for each style: its share of the class in each corpus."""
        counts = np.array([[len(side) for side in style] for style in self.styles])
        return counts / counts.sum(axis=0)


@dataclass(frozen=True, repr=False, eq=False)
class Difference(Pictured):
    """What `compare_corpora` found. Print it for a report.

    Attributes
    ----------
    classes
        Every class, those whose shares of the corpora differ most first.
    styles
        The classes that are written differently, the most different first.
    leaks
        Each sample of ``second`` that has a near-duplicate in ``first``, the closest first.
    writers
        The writers that both name.
    """

    first: Dataset
    second: Dataset
    names: tuple[str, str]
    classes: list[Counts]
    styles: list[StyleGap]
    leaks: list[Leak]
    writers: list[Counts]

    def to_dict(self) -> dict[str, Any]:
        """Everything, as plain values for JSON. Lesson: 08-exploring-a-corpus"""
        return {
            "names": list(self.names),
            "samples": [len(self.first), len(self.second)],
            "classes": [counts._asdict() for counts in self.classes],
            "styles": [
                {"label": found.label, "gap": found.gap, "shares": found.shares().tolist()}
                for found in self.styles
            ],
            "leaks": [leak._asdict() for leak in self.leaks],
            "writers": [counts._asdict() for counts in self.writers],
            "unknown_writer": [data.writers.count(None) for data in (self.first, self.second)],
        }

    def report(self, most: int | None = 5) -> str:
        """The findings as text, with ``most`` examples of each, or with None all of them.

        Lesson: 08-exploring-a-corpus
        """
        sides, sizes = (self.first, self.second), (len(self.first), len(self.second))
        lines = [
            f"{name}: {counted(len(data), 'sample')}, "
            + counted(len(data.classes), "class", "classes")
            for name, data in zip(self.names, sides, strict=True)
        ]
        alone = [[f"{c.name} ({max(c[1:]):,})" for c in self.classes if not c[k]] for k in (2, 1)]
        shares = [
            f"{name} {first / sizes[0]:.1%} against {second / sizes[1]:.1%}"
            for name, first, second in self.classes
            if first and second and abs(first / sizes[0] - second / sizes[1]) >= 0.005
        ]
        for title, entries in (
            (f"Classes only in {self.names[0]}", alone[0]),
            (f"Classes only in {self.names[1]}", alone[1]),
            ("Classes whose shares differ", shares),
            ("Classes written differently", [f"{s.label} (gap {s.gap:.0%})" for s in self.styles]),
            ("Near-duplicates", [f"#{leak.first} = #{leak.second}" for leak in self.leaks]),
            ("Writers in both", [f"{name} ({a:,} and {b:,})" for name, a, b in self.writers]),
        ):
            listed = entries[:most] + ["..."] * (len(entries[:most]) < len(entries))
            found = f"{len(entries):,}:   {'   '.join(listed)}" if entries else "none"
            lines.append(f"{title}{', ' if entries else ': '}{found}")
        if unknown := sum(data.writers.count(None) for data in sides):
            lines.append(
                f"No writer is named for {counted(unknown, 'sample')}; more may be shared."
            )
        return "\n".join(map(printable, lines))

    def __repr__(self) -> str:
        return self.report()


def compare_corpora(
    first: Dataset, second: Dataset, *, names: Sequence[str] | None = None
) -> Difference:
    """Compare two corpora, or two parts of one, such as a training set and a test set.

    ``names`` are what to call them. Lesson: 08-exploring-a-corpus
    """
    for data in (first, second):
        if not isinstance(data, Dataset) or not len(data):
            raise InkError(f"expected two Datasets with samples, not {data!r:.60}")
    if names is None:
        distinct = first.name and second.name and first.name != second.name
        names = (first.name, second.name) if distinct else ("first", "second")
    if isinstance(names, str) or len(names) != 2 or str(names[0]) == str(names[1]):
        raise InkError(f"names must be two different names, not {names!r:.60}")
    vectors = shape_vectors(first.inks), shape_vectors(second.inks)
    classes = _counts(first.labels, second.labels)
    classes.sort(key=lambda counts: -abs(counts.first / len(first) - counts.second / len(second)))
    common = [counts.name for counts in classes if min(counts[1:]) >= _FEWEST]
    members = _members(first.labels), _members(second.labels)
    gaps = [
        _style_gap(label, vectors, [side[label] for side in members], _CHANCE / len(common))
        for label in progress(common, "Comparing styles")
    ]
    writers = [counts for counts in _counts(first.writers, second.writers) if min(counts[1:])]
    return Difference(
        first,
        second,
        (str(names[0]), str(names[1])),
        classes,
        sorted(filter(None, gaps), key=lambda found: -found.gap),
        leaks(*vectors, (first.inks, second.inks)),
        sorted(writers, key=lambda counts: -counts.second),
    )


def _counts(first: list[str | None], second: list[str | None]) -> list[Counts]:
    left, right = Counter(first), Counter(second)
    names = sorted(name for name in left.keys() | right.keys() if name is not None)
    return [Counts(name, left[name], right[name]) for name in names]


def _members(labels: list[str | None]) -> dict[str | None, list[int]]:
    members: dict[str | None, list[int]] = {}
    for index, label in enumerate(labels):
        members.setdefault(label, []).append(index)
    return members


def _style_gap(
    label: str, vectors: tuple[Array, Array], members: list[list[int]], chance: float
) -> StyleGap | None:
    """Cluster both sides together, blind to the side; then test if they use the clusters alike."""
    from scipy.stats import chi2_contingency
    from sklearn.cluster import KMeans
    from sklearn.exceptions import ConvergenceWarning

    pooled = np.vstack([own[rows] for own, rows in zip(vectors, members, strict=True)])
    indices, sides = np.concatenate(members), np.repeat([0, 1], [len(rows) for rows in members])
    count = min(_MOST_STYLES, min(map(len, members)) // 5)
    with one_blas_thread(), warnings.catch_warnings(action="ignore", category=ConvergenceWarning):
        means = KMeans(count, n_init=3, random_state=0).fit(pooled)
    order = np.argsort(((pooled - means.cluster_centers_[means.labels_]) ** 2).sum(axis=1))
    indices, sides, clusters = indices[order], sides[order], means.labels_[order]
    styles = [
        Style(*(indices[(clusters == cluster) & (sides == side)].tolist() for side in (0, 1)))
        for cluster in np.unique(clusters)
    ]
    counts = np.array([[len(side) for side in style] for style in styles])
    leanings = np.subtract(*(counts / counts.sum(axis=0)).T)
    gap = float(np.abs(leanings).sum() / 2)
    if gap < _LEAST_GAP or chi2_contingency(counts).pvalue > chance:
        return None
    return StyleGap(label, gap, [styles[k] for k in np.argsort(-leanings)])
