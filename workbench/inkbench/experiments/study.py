"""The corpora that experiments draw on, and the seeded samples that they take."""

import os
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from inkbench._support.arrays import Array
from inkbench._support.files import PathLike
from inkbench.batch import InkBatch
from inkbench.dataset import Dataset
from inkbench.errors import InkError, check_count
from inkbench.evaluate.parts import run_parts
from inkbench.formats import read


@dataclass
class Study:
    """Where experiments find their ink, how much they take, and how they run.

    Parameters
    ----------
    folder
        Holds ``crohme/train.zip`` and ``detexify/train.zip``; by default ``INKBENCH_DATA``.
    scale
        Multiplies the size of each sample, as far as the corpus allows.
    jobs, cluster, resume
        As for `cross_validate`.
    corpora
        Datasets to use as ``"crohme"`` and ``"detexify"`` instead of reading them.
    """

    folder: PathLike | None = None
    scale: int = 1
    seed: int = 0
    jobs: int | None = None
    cluster: str | None = None
    resume: PathLike | None = None
    corpora: dict[str, Dataset] = field(default_factory=dict, repr=False)

    def __post_init__(self) -> None:
        check_count("scale", self.scale)
        check_count("seed", self.seed, 0)

    @property
    def running(self) -> dict[str, Any]:
        return {"jobs": self.jobs, "cluster": self.cluster, "resume": self.resume}

    def shuffled(self, name: str) -> Dataset:
        """A corpus's labelled training samples, in the seed's order."""
        if name not in self.corpora:
            folder = self.folder or os.environ.get("INKBENCH_DATA")
            if not folder or not (path := Path(folder) / name / "train.zip").exists():
                raise InkError(
                    f"this experiment needs {name}/train.zip: "
                    "name the folder that holds it with --data or INKBENCH_DATA"
                )
            self.corpora[name] = read(path)
        data = self.corpora[name]
        known = [index for index, label in enumerate(data.labels) if label is not None]
        return data[np.random.default_rng(self.seed).permutation(known)]

    def run(self, work: Callable[..., Any], parts: Sequence[tuple[Any, ...]]) -> list[Any]:
        """``work(None, *part)`` for each part."""
        return run_parts(work, None, parts, **self.running)


def table_of(data: Dataset, each: int, most: int | None = None) -> Array:
    """Indices: a row for each symbol that has ``each`` samples, and a column for each of those."""
    members: dict[Any, list[int]] = {}
    for index, label in enumerate(data.labels):
        members.setdefault(label, []).append(index)
    rows = [own[:each] for own in members.values() if len(own) >= each]
    return np.array(rows[:most], dtype=np.int64).reshape(-1, each)


def fullest_writers(data: Dataset, each: int, count: int) -> list[Dataset]:
    """The samples of the writers who wrote the most symbols at least ``each`` times."""
    tally = Counter(zip(data.writers, data.labels, strict=True))
    symbols = Counter(writer for (writer, _), n in tally.items() if n >= each and writer)
    ranking = sorted((w for w in symbols if symbols[w] > 1), key=lambda w: (-symbols[w], w))
    if not ranking:
        raise InkError(f"this experiment needs a writer who wrote two symbols {each} times each")
    return [data.filter(writers=writer) for writer in ranking[:count]]


def halves(data: Dataset, each: int, least: int = 20) -> tuple[Dataset, Dataset]:
    """Up to ``each`` samples of every symbol that has ``least``, dealt into two halves."""
    counts, taken = data.counts(), Counter[Any]()
    parts: tuple[list[int], list[int]] = ([], [])
    for index, label in enumerate(data.labels):
        if counts[label] >= least and taken[label] < each:
            parts[taken[label] % 2].append(index)
            taken[label] += 1
    if not parts[1]:
        raise InkError(f"this experiment needs symbols with at least {least} samples")
    return data[parts[0]], data[parts[1]]


def packed(data: Dataset) -> tuple[InkBatch, list[Any]]:
    """Inks and labels in a form that is quick to send to a worker."""
    return InkBatch.of(data.inks), data.labels


def spread(values: Sequence[int]) -> str:
    return f"{min(values):,}" + (f" to {max(values):,}" if max(values) > min(values) else "")
