"""Verifying a corpus before it is trusted (Xie 2007, chapter 4)."""

from __future__ import annotations

import hashlib
from collections import Counter
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from inkbench._support.arrays import Array
from inkbench._support.progress import progress
from inkbench.batch import InkBatch
from inkbench.corpora.shapes import shape_vectors, spread, strangeness
from inkbench.dataset import Dataset, counted
from inkbench.errors import InkError, check_number
from inkbench.formats._text import printable
from inkbench.ink import TIME, Ink
from inkbench.preprocess import RemoveWildPoints

if TYPE_CHECKING:
    from inkbench.recognizer import Recognizer

FAR = 4.0
_CHUNK = 4096
_TRIED_FLIPPED = 300
# Dots and short dashes coincide by chance.
_FEWEST_POINTS_OF_A_COPY = 6


@dataclass(frozen=True)
class Orientation:
    """How well a model reads some samples as they are and upside down.

    ``measure`` is "accuracy", or "confidence" where the model does not know the labels.
    """

    measure: str
    samples: int
    as_read: float
    flipped: float
    suspect: bool


@dataclass(frozen=True, repr=False)
class Inspection:
    """What `inspect` found. Every list holds indices into ``data``. Print it for a report.

    Attributes
    ----------
    duplicates
        Groups of samples that have the same points, wherever on the page they lie.
    wild_points, backward_time
        Samples with a point that leaps away and back, or whose time runs backwards in a stroke.
    far_from_class
        Samples whose `strangeness` is over the threshold, the strangest first.
    orientation
        None if no model was asked.
    """

    data: Dataset
    duplicates: list[list[int]]
    wild_points: list[int]
    backward_time: list[int]
    far_from_class: list[int]
    orientation: Orientation | None

    @property
    def conflicts(self) -> list[list[int]]:
        """The groups of duplicates whose labels differ."""
        return [g for g in self.duplicates if len({self.data.labels[i] for i in g}) > 1]

    @property
    def warnings(self) -> list[str]:
        """What makes the whole corpus doubtful."""
        tried = self.orientation
        if tried is None or not tried.suspect:
            return []
        return [
            f"the ink may be upside down: the model's {tried.measure} is {tried.flipped:.0%} "
            f"flipped and {tried.as_read:.0%} as read; read it with the other y_axis (--y-axis)"
        ]

    def to_dict(self) -> dict[str, Any]:
        """Everything, as plain values for JSON. Lesson: 08-exploring-a-corpus"""
        data = self.data
        return {
            "samples": len(data),
            "strokes": sum(len(ink.hidden) for ink in data.inks),
            "points": sum(len(ink.points) for ink in data.inks),
            "generated": data.generated,
            "classes": dict(_tally(data.labels)),
            "unlabelled": data.labels.count(None),
            "writers": dict(_tally(data.writers)),
            "unknown_writer": data.writers.count(None),
            "duplicates": [[self._sample(i) for i in group] for group in self.duplicates],
            "wild_points": list(map(self._sample, self.wild_points)),
            "backward_time": list(map(self._sample, self.backward_time)),
            "far_from_class": list(map(self._sample, self.far_from_class)),
            "orientation": self.orientation and vars(self.orientation),
            "warnings": self.warnings,
            "assumptions": data.assumptions,
            "problems": [str(problem) for problem in data.problems],
        }

    def report(self, most: int | None = 5) -> str:
        """The findings as text, with ``most`` examples of each, or with None all of them.

        Lesson: 08-exploring-a-corpus
        """
        data = self.data
        lines = [repr(data).removeprefix("Dataset(").removesuffix(")")]
        lines += [f"Warning: {text}" for text in self.warnings]
        for title, values in (("class", data.labels), ("writer", data.writers)):
            counts = [f"{name} {count:,}" for name, count in _tally(values)]
            if most is not None and len(counts) > 4 * most:
                counts = [*counts[: 2 * most], "...", *counts[len(counts) - 2 * most :]]
            if unknown := values.count(None):
                counts.append(f"(none) {unknown:,}")
            lines.append(f"Samples by {title}: {'   '.join(counts)}")
        copies = [" = ".join(map(self._named, group[:4])) for group in self.duplicates]
        conflicts = [" = ".join(map(self._named, group[:4])) for group in self.conflicts]
        for title, unit, entries in (
            ("Duplicates", "group", copies),
            ("Duplicates with different labels", "group", conflicts),
            ("Wild points", "sample", list(map(self._named, self.wild_points))),
            ("Time running backwards", "sample", list(map(self._named, self.backward_time))),
            ("Far from their class", "sample", list(map(self._named, self.far_from_class))),
            ("Repaired or skipped in reading", "problem", data.problems),
        ):
            lines.append(f"{title}: {counted(len(entries), unit) if entries else 'none'}")
            lines += [f"  {entry}" for entry in entries[:most]]
            if most is not None and len(entries) > most:
                lines.append(f"  and {len(entries) - most:,} more")
        lines += [f"Assumed: {text}" for text in data.assumptions]
        return "\n".join(map(printable, lines))

    def _sample(self, index: int) -> dict[str, Any]:
        return {"index": index, "label": self.data.labels[index], "file": self.data.files[index]}

    def _named(self, index: int) -> str:
        label, file = self.data.labels[index], self.data.files[index]
        return " ".join(filter(None, (f"#{index}", label, file and f"({file})")))

    def __repr__(self) -> str:
        return self.report()


def inspect(
    data: Dataset, *, model: Recognizer | str | None = "math", far: float = FAR
) -> Inspection:
    """Count a corpus, and look for the faults that spoil training or flatter a test.

    Lesson: 08-exploring-a-corpus

    Parameters
    ----------
    model
        It reads some samples both ways up, to tell whether the ink is upside down. None skips that.
    far
        The `strangeness` above which a sample is far from its class.
    """
    if not isinstance(data, Dataset):
        raise InkError(f"expected a Dataset, such as `read` gives, not {type(data).__name__}")
    check_number("far", far, 1)
    wild: list[int] = []
    backward: list[int] = []
    for start in progress(range(0, len(data), _CHUNK), "Checking points"):
        batch = InkBatch.of(data.inks[start : start + _CHUNK])
        tamed = RemoveWildPoints().apply(batch)
        shrunk = np.diff(tamed.point_offsets) < np.diff(batch.point_offsets)
        wild += (start + np.flatnonzero(shrunk)).tolist()
        backward += (start + _backward(batch)).tolist()
    scores = strangeness(shape_vectors(data.inks), data.labels)
    strange = np.argsort(-scores, kind="stable")[: np.count_nonzero(scores > far)].tolist()
    tried = None if model is None or not len(data) else _orientation(data, model)
    return Inspection(data, _duplicates(data.inks), wild, backward, strange, tried)


def _tally(values: list[str | None]) -> list[tuple[str, int]]:
    return Counter(value for value in values if value is not None).most_common()


def _duplicates(inks: list[Ink]) -> list[list[int]]:
    groups: dict[tuple[tuple[int, ...], bytes], list[int]] = {}
    for index, ink in enumerate(progress(inks, "Looking for duplicates")):
        moved = ink.points / 2 - ink.points[0] / 2
        if np.count_nonzero((moved[1:] != moved[:-1]).any(axis=1)) + 1 >= _FEWEST_POINTS_OF_A_COPY:
            # Single precision forgives the rounding of a shift.
            shape = (moved / np.abs(moved).max()).astype(np.float32) + np.float32(0)
            digest = hashlib.blake2b(shape.tobytes(), digest_size=16).digest()
            groups.setdefault((ink._offsets, digest), []).append(index)
    return [group for group in groups.values() if len(group) > 1]


def _backward(batch: InkBatch) -> Array:
    """Only steps within a stroke count, since some devices restart the clock for each."""
    times = batch.rows[:, TIME]
    back = np.concatenate([[False], times[1:] < times[:-1]])
    back[batch.stroke_offsets[:-1]] = False
    return np.flatnonzero(np.logical_or.reduceat(back, batch.point_offsets[:-1]))


def _orientation(data: Dataset, model: Recognizer | str) -> Orientation:
    from inkbench.storage import load

    recognizer = load(model) if isinstance(model, str) else model
    columns = {label: column for column, label in enumerate(recognizer.classes_.tolist())}
    known = [index for index, label in enumerate(data.labels) if label in columns]
    labelled = len(known) >= min(20, len(data) / 4)
    pool = data[known] if labelled else data
    tried = pool[spread(len(pool), _TRIED_FLIPPED)]
    marks = []
    for sign in (1, -1):
        inks = [ink.with_points(ink.points * (1, sign)) for ink in tried.inks]
        chances = recognizer.predict_proba(inks)
        right = [columns.get(label) for label in tried.labels]
        marks.append(chances.argmax(axis=1) == right if labelled else chances.max(axis=1))
    gains = np.subtract(marks[1], marks[0], dtype=float)
    as_read, flipped = (float(mark.mean()) for mark in marks)
    # A bracket written from the bottom reads better flipped, so one class is weak evidence.
    helped = {label for label, gain in zip(tried.labels, gains, strict=True) if gain > 0}
    convincing = len(helped) > 1 or flipped > 2 * as_read or not labelled
    far_better = convincing and flipped > as_read + 0.1
    suspect = far_better and gains.sum() > 2 * np.sqrt((gains**2).sum())  # Twice chance.
    return Orientation(
        "accuracy" if labelled else "confidence", len(tried), as_read, flipped, bool(suspect)
    )
