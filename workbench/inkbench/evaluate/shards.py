"""Evaluating a folder of Parquet files one at a time, so that it need not fit in memory."""

from __future__ import annotations

import os
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any

import joblib
import numpy as np

from inkbench._support.arrays import Array
from inkbench._support.failures import naming_samples
from inkbench._support.files import PathLike
from inkbench._support.flat_list import FlatList, taken
from inkbench.dataset import Dataset, Problem, counted
from inkbench.errors import InkError
from inkbench.evaluate.answers import Answers, answer, classes_of
from inkbench.evaluate.look_alikes import Merge, merged_names
from inkbench.evaluate.parts import run_parts
from inkbench.evaluate.report import Report
from inkbench.evaluate.samples import labelled
from inkbench.evaluate.scoring import name_of, report_of
from inkbench.formats.reading import read_part
from inkbench.recognizer import Recognizer


def evaluate_shards(
    model: Any,
    folder: PathLike,
    *,
    merge: Merge = False,
    name: str | None = None,
    jobs: int | None = None,
    cluster: str | None = None,
    resume: PathLike | None = None,
    **reading: Any,
) -> Report:
    """As `evaluate` on ``read(folder)``, but holding only one ``.parquet`` file's ink at a time.

    A shard that cannot be read is an error. Lesson: 15-evaluating-honestly.

    Parameters
    ----------
    jobs, cluster, resume
        As for `cross_validate`. Each worker reads its own shards, so a cluster's workers must see
        the folder at the same path.
    reading
        Options of `read`.
    """
    classes = classes_of(model)
    root, names = Path(os.path.abspath(os.path.expanduser(folder))), merged_names(merge)
    if not root.is_dir():
        raise InkError(f"{folder}: is not a folder of shards")
    files = [path.relative_to(root) for path in root.rglob("*") if not path.is_dir()]
    # Spark and others leave marks and drafts under such names.
    shown = sorted(f.as_posix() for f in files if not any(p[0] in "._" for p in f.parts))
    shards = [_Shard.at(root, file, reading) for file in shown if file.lower().endswith(".parquet")]
    if not shards:
        raise InkError(f"{folder}: holds no .parquet files; inkbench convert writes them")
    # A model's fingerprint covers its options, but not what it has learned.
    shared = model, names, resume and _learned(model)
    parts = [(shard,) for shard in shards]
    running: dict[str, Any] = {"jobs": jobs, "cluster": cluster, "resume": resume}
    results = run_parts(_evaluate_shard, shared, parts, unit="Shards", **running)

    data = Dataset([], name=root.name, generated=any(found["generated"] for found in results))
    counts = [len(found["labels"]) for found in results]
    for column in ("inks", "places"):
        blocks = [_Column(shard, column, n) for shard, n in zip(shards, counts, strict=True)]
        setattr(data, column, FlatList(blocks))
    for column in ("labels", "writers", "files", "assumptions"):
        setattr(data, column, [value for found in results for value in found[column]])
    data.assumptions = sorted(set(data.assumptions))
    data.problems = [*dict.fromkeys(Problem(*p) for found in results for p in found["problems"])]
    indices, notes = labelled(data)
    if others := len(shown) - len(shards):
        notes.append(f"Left out for not ending in .parquet: {counted(others, 'file')}.")
    answers = Answers.joined([found["answers"] for found in results if found["answers"]])
    return report_of(name or name_of(model), data, indices, answers, names, notes, classes)


@dataclass(frozen=True)
class _Shard:
    root: str
    name: str
    stamp: tuple[int, int]
    reading: tuple[tuple[str, Any], ...]

    @classmethod
    def at(cls, root: Path, name: str, reading: dict[str, Any]) -> _Shard:
        options = ((k, tuple(v) if isinstance(v, list) else v) for k, v in sorted(reading.items()))
        return cls(str(root), name, _stamp(root / name), tuple(options))

    def read(self) -> Dataset:
        return read_part(Path(self.root), self.name, **dict(self.reading))


@dataclass(frozen=True)
class _Column:
    """A shard's inks or places as a block of a `FlatList`, read again when a report shows them."""

    shard: _Shard
    name: str
    count: int

    def __len__(self) -> int:
        return self.count

    def __getitem__(self, row: int) -> Any:
        return getattr(_reopened(self.shard), self.name)[row]

    def take(self, rows: Array) -> list[Any]:
        return list(taken(getattr(_reopened(self.shard), self.name), rows))


@lru_cache(maxsize=2)
def _reopened(shard: _Shard) -> Dataset:
    if _stamp(Path(shard.root, shard.name)) != shard.stamp:
        raise InkError(f"{shard.name} has changed since it was evaluated")
    return shard.read()


def _evaluate_shard(shared: Any, shard: _Shard) -> dict[str, Any]:
    model, names, _ = shared
    data = shard.read()
    known = data[np.array([label is not None for label in data.labels])]
    with naming_samples(data.inks, [shard.name] * len(data)):
        answers = tuple(answer(model, known.inks, known.labels, names)) if len(known) else ()
    return {
        "answers": answers,
        "problems": [(problem.file, problem.cause) for problem in data.problems],
        **{n: getattr(data, n) for n in ("labels", "writers", "files", "assumptions", "generated")},
    }


def _stamp(path: Path) -> tuple[int, int]:
    try:
        status = path.stat()
    except OSError as error:
        raise InkError(f"{path}: cannot be read: {error.strerror}") from error
    return status.st_size, status.st_mtime_ns


def _learned(model: Any) -> str:
    if isinstance(model, Recognizer):
        model = model.copy()
        for part in model.parts():
            part._drop_caches()
    try:
        return joblib.hash(model)
    except Exception as error:
        raise InkError(f"resume cannot tell if this model has changed: {error!s:.100}") from error
