"""Ways to divide a corpus into what is trained on and what is tested."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from inkbench._support.arrays import Array
from inkbench.errors import InkError, check_choice, check_count
from inkbench.evaluate.samples import labelled, samples


@dataclass(frozen=True, repr=False, eq=False)
class Folds:
    """Pairs of training and test indices. scikit-learn takes it as ``cv=``.

    ``notes`` says which samples were left out, and why.
    """

    protocol: str
    splits: Sequence[tuple[Array, Array]]
    notes: Sequence[str] = ()

    def __iter__(self) -> Iterator[tuple[Array, Array]]:
        return iter(self.splits)

    def __len__(self) -> int:
        return len(self.splits)

    def __repr__(self) -> str:
        tested = samples(sum(len(test) for _, test in self))
        return " ".join([f"{len(self)} {self.protocol} folds that test {tested}.", *self.notes])


def known_writer(data: Any, folds: int = 10) -> Folds:
    """Thoma's (2014) bins: each symbol's samples are dealt out in turn, whoever wrote them.

    A test writer is usually in the training set too. Symbols with fewer samples than there are
    folds are left out. Lesson: 15-evaluating-honestly.
    """
    check_count("folds", folds, 2)
    indices, notes = labelled(data)
    groups = _grouped(indices, data.labels).values()
    common = [group for group in groups if len(group) >= folds]
    if not common:
        raise InkError(f"no symbol has {folds} samples, one for each fold: ask for fewer folds")
    if rare := len(groups) - len(common):
        count = samples(len(indices) - sum(map(len, common)))
        notes.append(f"Left out: {count} of symbols with fewer than {folds} ({rare} of them).")
    return Folds("known-writer", _each_held_out(_dealt(common, folds)), notes)


def unknown_writer(data: Any, folds: int = 10, *, unnamed: str = "drop") -> Folds:
    """Each writer is in one fold, so no test writer is ever trained on.

    A sample with no writer may be by anyone, so it is never tested. By default it is not trained
    on either; ``unnamed="train"`` is for when you know that it is by other people. With fewer
    writers than folds, each writer is a fold. Lesson: 15-evaluating-honestly.
    """
    check_count("folds", folds, 2)
    check_choice("unnamed", unnamed, ("drop", "train"))
    writers, nameless, notes = _by_writer(data)
    if len(writers) < 2:
        raise InkError(
            f"the unknown-writer protocol needs two named writers, and the data has {len(writers)}:"
            " use the known-writer protocol"
        )
    bins: list[list[int]] = [[] for _ in range(min(folds, len(writers)))]
    for own in sorted(writers, key=len, reverse=True):
        min(bins, key=len).extend(own)
    if nameless and unnamed == "train":
        notes.append(
            f"Trained on but never tested: {samples(len(nameless))} with no writer. "
            "If a test writer wrote any of them, the figures are too good."
        )
    elif nameless:
        notes.append(_no_writer(nameless))
    extra = nameless if unnamed == "train" else []
    return Folds("unknown-writer", _each_held_out(bins, extra), notes)


def writer_dependent(data: Any, folds: int = 2) -> Folds:
    """A model for each writer, trained and tested on that writer's samples alone.

    Each writer's samples are dealt into ``folds`` bins as in `known_writer`. A symbol that a
    writer wrote once is trained on, but cannot be tested. Lesson: 15-evaluating-honestly.
    """
    check_count("folds", folds, 2)
    writers, nameless, notes = _by_writer(data)
    splits, untested = [], 0
    for own in writers:
        groups = _grouped(own, data.labels).values()
        single = [group[0] for group in groups if len(group) == 1]
        untested += len(single)
        splits += _each_held_out(_dealt([g for g in groups if len(g) > 1], folds), single)
    if not splits:
        raise InkError("the writer-dependent protocol needs a named writer who repeats a symbol")
    if nameless:
        notes.append(_no_writer(nameless))
    if untested:
        notes.append(f"Not tested: {samples(untested)} of a symbol that the writer wrote once.")
    return Folds("writer-dependent", splits, notes)


PROTOCOLS: dict[str, Callable[..., Folds]] = {
    "known-writer": known_writer,
    "unknown-writer": unknown_writer,
    "writer-dependent": writer_dependent,
}


def _by_writer(data: Any) -> tuple[list[list[int]], list[int], list[str]]:
    indices, notes = labelled(data)
    groups = _grouped(indices, data.writers)
    nameless = groups.pop(None, [])
    return list(groups.values()), nameless, notes


def _no_writer(nameless: list[int]) -> str:
    return f"Left out for having no writer: {samples(len(nameless))}."


def _grouped(indices: Iterable[int], keys: Sequence[Any]) -> dict[Any, list[int]]:
    groups = defaultdict(list)
    for index in indices:
        groups[keys[index]].append(index)
    return groups


def _dealt(groups: list[list[int]], folds: int) -> list[list[int]]:
    """The deal carries on from one symbol to the next, so that the bins differ by one at most."""
    deck = [index for group in groups for index in group]
    return [deck[first::folds] for first in range(min(folds, len(deck)))]


def _each_held_out(bins: list[list[int]], extra: Sequence[int] = ()) -> list[tuple[Array, Array]]:
    everything = np.array([index for part in [*bins, extra] for index in part], dtype=np.int64)
    return [(np.setdiff1d(everything, test), np.sort(test)) for test in bins]
