"""Corrections to a corpus, kept apart from it."""

import os
import secrets
import warnings
from collections.abc import Iterable
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from inkbench._support.files import PathLike
from inkbench.corpora._journal import Journal, beside, sample_keys
from inkbench.dataset import Dataset, counted
from inkbench.errors import InkError, check_count
from inkbench.formats import read, write
from inkbench.labels import canonical


class _Step(NamedTuple):
    """A change, with what its samples were before it."""

    id: str
    indices: list[int]
    labels: list[str | None]
    excluded: list[bool]


class Review:
    """Relabel and exclude samples, and undo it. The dataset and its files are never changed.

    ``labels`` and ``excluded`` hold the present state of every sample of ``data``.
    Lesson: 08-exploring-a-corpus

    Parameters
    ----------
    path
        A file in which each change is saved as it is made. The changes that it has already are
        made again, and can be undone. Any that cannot be made are warned of, and are listed in
        ``problems``.
    """

    def __init__(self, data: Dataset, path: PathLike | None = None) -> None:
        if not isinstance(data, Dataset):
            raise InkError(f"expected a Dataset, not {data!r:.60}; Review.open takes a path")
        self.data = data
        self.labels = list(data.labels)
        self.excluded = np.zeros(len(data), dtype=bool)
        self.problems: list[str] = []
        self._history: list[_Step] = []
        self._saved: set[str] = set()
        self._journal = None if path is None else Journal(path)
        if self._journal is not None:
            self._resume(*self._journal.read())
        for problem in self.problems:
            warnings.warn(f"{path}: {problem}", stacklevel=2)

    @classmethod
    def open(cls, corpus: PathLike, **options: Any) -> "Review":
        """Read a corpus, with the review that is kept beside it as ``NAME.inkreview``.

        ``options`` are those of `read`. Lesson: 08-exploring-a-corpus
        """
        return cls(read(corpus, **options), beside(corpus))

    @property
    def path(self) -> Path | None:
        """The file that the changes are saved in. The first change makes it."""
        return None if self._journal is None else self._journal.path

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
        self._change(samples, {"label": canonical(label.strip())})

    def exclude(self, samples: int | Iterable[int], excluded: bool = True) -> None:
        """Leave samples out of `result`, or take them back. Lesson: 08-exploring-a-corpus"""
        self._change(samples, {"excluded": bool(excluded)})

    def undo(self) -> list[int]:
        """Take back the last change, and return its samples. Lesson: 08-exploring-a-corpus"""
        if not self._history:
            return []
        if self._journal is not None:
            self._journal.append({"undo": self._history[-1].id})
        step = self._history.pop()
        self.excluded[step.indices] = step.excluded
        for index, label in zip(step.indices, step.labels, strict=True):
            self.labels[index] = label
        return step.indices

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

    @cached_property
    def _keys(self) -> list[str]:
        return sample_keys(self.data)

    def _change(self, samples: int | Iterable[int], what: dict[str, Any]) -> None:
        listed = samples if isinstance(samples, Iterable) else [samples]
        indices = [check_count("a sample's index", i, 0, len(self.data) - 1) for i in listed]
        change = {"id": secrets.token_hex(6), **what}
        if self._journal is not None:
            self._journal.append(change | {"samples": [self._keys[i] for i in indices]})
        self._apply(change, indices)

    def _apply(self, change: dict[str, Any], indices: list[int]) -> None:
        before = [self.labels[i] for i in indices], self.excluded[indices].tolist()
        self._history.append(_Step(change["id"], indices, *before))
        if isinstance(change.get("label"), str):
            for index in indices:
                self.labels[index] = change["label"]
        else:
            self.excluded[indices] = change["excluded"]

    def _resume(self, changes: list[dict[str, Any]], damaged: list[int]) -> None:
        index_of = {key: index for index, key in enumerate(self._keys)} if changes else {}
        missing: set[str] = set()
        for change in changes:
            missing.update(key for key in change["samples"] if key not in index_of)
            if indices := [index_of[key] for key in change["samples"] if key in index_of]:
                self._apply(change, indices)
        if missing:
            self.problems.append(
                f"this data lacks {counted(len(missing), 'sample')} that the review changed; "
                "those changes stay in its file"
            )
        if damaged:
            self.problems.append(
                f"passed over {counted(len(damaged), 'line')} of the review that a crash cut "
                f"short or that is damaged, from line {damaged[0]}"
            )
