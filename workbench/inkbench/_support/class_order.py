"""A model answers with sorted labels, but its tables keep the order in which it learned them."""

import copy
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import cached_property
from typing import Any, Self

import numpy as np

from inkbench._support.arrays import Array
from inkbench._support.targets import encode_labels


class ClassOrder:
    """Keeps ``classes_`` sorted, as scikit-learn requires, and perhaps cut down to an alphabet.

    Where the model's tables then differ from it, ``learned_classes_`` has their order.
    """

    classes_: Array
    learned_classes_: Array

    def _rearrange(self, columns: Array) -> bool:
        """Put the tables' classes in this order and drop the rest, or say that it cannot be."""
        return False

    @property
    def _learned(self) -> Array:
        return getattr(self, "learned_classes_", self.classes_)

    @cached_property
    def _learned_columns(self) -> Array:
        """Where each of ``classes_`` stands in the tables."""
        return _places(self.classes_.tolist(), self._learned)

    @contextmanager
    def _as_learned(self) -> Iterator[Self]:
        """This model, with the order of its tables as ``classes_``."""
        if self._learned is self.classes_:
            yield self
            return
        twin = copy.copy(self)
        twin.classes_ = self._learned
        twin._learned_columns = np.arange(len(twin.classes_))
        yield twin
        # What the twin worked out from the tables holds for this model too.
        for key in vars(twin).keys() - vars(self).keys() - {"_learned_columns", "_prior"}:
            vars(self)[key] = vars(twin)[key]

    @contextmanager
    def _learning(self, labels: Iterable[Any], count: int) -> Iterator[Array]:
        """Yields the labels' places in the tables. New labels follow the old, until it ends."""
        offered = self.classes_.tolist()
        self.classes_, targets = encode_labels(labels, count, self._learned.tolist())
        vars(self).pop("learned_classes_", None)
        self._drop_caches()
        yield targets
        self._offer({*offered, *self.classes_[targets].tolist()})

    def _offer(self, labels: Iterable[Any]) -> None:
        """Answer with these of the learned labels."""
        learned = self._learned
        columns = _places(sorted(labels), learned)
        vars(self).pop("learned_classes_", None)
        if not np.array_equal(columns, np.arange(len(learned))) and not self._rearrange(columns):
            self.learned_classes_ = learned
        self.classes_ = learned[columns]
        self._drop_caches()

    def _restored(self) -> None:
        """In files of version 1, taught labels followed the others."""
        if hasattr(self, "classes_"):
            self._offer(self.classes_.tolist())

    def _drop_caches(self) -> None:
        for key in list(vars(self)):
            if isinstance(getattr(type(self), key, None), cached_property):
                delattr(self, key)


def _places(labels: Iterable[Any], among: Array) -> Array:
    place = {label: index for index, label in enumerate(among.tolist())}
    return np.array([place[label] for label in labels], dtype=np.int64)
