"""Corrections to a corpus, kept apart from it."""

import os
from collections.abc import Iterable

import numpy as np

from inkbench._support.files import PathLike
from inkbench.dataset import Dataset
from inkbench.errors import InkError, check_count
from inkbench.formats import write
from inkbench.labels import canonical


class Review:
    """Relabel and exclude samples, and undo it. The dataset and its files are never changed.

    ``labels`` and ``excluded`` hold the present state of every sample of ``data``.
    Lesson: 08-exploring-a-corpus
    """

    def __init__(self, data: Dataset) -> None:
        self.data = data
        self.labels = list(data.labels)
        self.excluded = np.zeros(len(data), dtype=bool)
        self._history: list[list[tuple[int, str | None, bool]]] = []
        self._saved: set[str] = set()

    @property
    def result(self) -> Dataset:
        """The corpus with the new labels and without the excluded samples."""
        return self.data.with_labels(self.labels)[~self.excluded]

    @property
    def relabelled(self) -> list[int]:
        """The samples whose label is no longer the one that they came with."""
        return [i for i, label in enumerate(self.data.labels) if label != self.labels[i]]

    @property
    def can_undo(self) -> bool:
        return bool(self._history)

    def relabel(self, samples: int | Iterable[int], label: str) -> None:
        """Give samples another label, in any spelling. Lesson: 08-exploring-a-corpus"""
        if not isinstance(label, str) or not label.strip():
            raise InkError("the new label is empty")
        for index in self._remember(samples):
            self.labels[index] = canonical(label.strip())

    def exclude(self, samples: int | Iterable[int], excluded: bool = True) -> None:
        """Leave samples out of `result`, or take them back. Lesson: 08-exploring-a-corpus"""
        self.excluded[self._remember(samples)] = excluded

    def undo(self) -> list[int]:
        """Take back the last change, and return its samples. Lesson: 08-exploring-a-corpus"""
        before = self._history.pop() if self._history else []
        for index, label, excluded in before:
            self.labels[index], self.excluded[index] = label, excluded
        return [index for index, _, _ in before]

    def save(self, path: PathLike) -> list[str]:
        """Write `result` as `write` does, but never over a file that this review did not make.

        Lesson: 08-exploring-a-corpus
        """
        target = os.path.realpath(os.path.expanduser(path))
        if os.path.exists(target) and target not in self._saved:
            raise InkError(
                f"{path} exists already, and a review replaces no file: choose a new name"
            )
        losses = write(self.result, path)
        self._saved.add(target)
        return losses

    def _remember(self, samples: int | Iterable[int]) -> list[int]:
        listed = samples if isinstance(samples, Iterable) else [samples]
        indices = [check_count("a sample's index", i, 0, len(self.data) - 1) for i in listed]
        self._history.append([(i, self.labels[i], bool(self.excluded[i])) for i in indices])
        return indices
