"""From the labels that a user gives to the class indices that a recognizer learns."""

from collections.abc import Iterable, Sequence
from numbers import Integral
from typing import Any

import numpy as np

from inkbench._support.arrays import Array
from inkbench.errors import InkError


def encode_labels(
    labels: Iterable[Any], count: int, known: Sequence[Any] = ()
) -> tuple[Array, Array]:
    """Return the classes (the known ones, then the new ones sorted) and each label's index."""
    if isinstance(labels, str | bytes) or not isinstance(labels, Iterable):
        raise InkError(f"expected a list with one label for each ink, not {labels!r}")
    given = [label.item() if isinstance(label, np.generic) else label for label in labels]
    if len(given) != count:
        raise InkError(f"there are {count} inks but {len(given)} labels")
    if not given:
        raise InkError("there is nothing to learn from: no inks were given")
    kind = Integral if isinstance(known[0] if known else given[0], Integral) else str
    for index, label in enumerate(given):
        if label is None or (isinstance(label, str) and not label):
            raise InkError(f"the ink at index {index} has no label")
        if not isinstance(label, kind):
            raise InkError(
                f"labels must be all text or all whole numbers, but index {index} has {label!r}"
            )
    classes = [*known, *sorted(set(given) - set(known))]
    place = {label: index for index, label in enumerate(classes)}
    return (
        np.array(classes, dtype=object if kind is str else np.int64),
        np.array([place[label] for label in given], dtype=np.int64),
    )
