"""What a model got right and wrong."""

import json
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from inkbench._support.arrays import Array
from inkbench._support.display import shown
from inkbench._support.files import PathLike, atomic_write
from inkbench.alphabet import has_shape, shape_of
from inkbench.errors import InkError, check_choice, check_count
from inkbench.evaluate.answers import UNSEEN
from inkbench.evaluate.look_alikes import look_alike
from inkbench.evaluate.samples import samples
from inkbench.evaluate.statistics import class_mean_interval, grouped_interval, wilson_interval
from inkbench.evaluate.table import Rate, Table, printable
from inkbench.ink import Ink

FORMAT_VERSION = 1
TOPS = (1, 3, 5, 10)
# With fewer writers than this, drawing them again says too little about other people.
ENOUGH_WRITERS = 5


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Report:
    """The outcome of `evaluate` or `cross_validate`. Rates run from 0 to 1.

    Each array has one row for each tested sample, and methods that pick samples return rows.

    Attributes
    ----------
    data, indices
        The dataset, and each row's index in it.
    labels, writers
        The truth; a writer is None where the data names none.
    guesses, confidences
        The model's best label, and its probability.
    ranks, true_probabilities
        Where the true label stood, from 1, and its probability. An unknown label has a huge rank.
    protocol, folds
        After cross-validation, the protocol's name and the fold that tested each row.
    notes
        What was left out, and anything else that a reader of the figures must know.

    Notes
    -----
    Lesson: 15-evaluating-honestly.
    """

    name: str
    data: Any
    indices: Array
    labels: Array
    writers: Array
    guesses: Array
    confidences: Array
    ranks: Array
    true_probabilities: Array
    protocol: str | None = None
    folds: Array | None = None
    notes: Sequence[str] = ()

    def __len__(self) -> int:
        return len(self.labels)

    @property
    def right(self) -> Array:
        """For each row, whether the best answer was the true label."""
        return self.ranks == 1

    def top(self, k: int = 1) -> float:
        """The share with its label among the best ``k``. Lesson: 15-evaluating-honestly."""
        return float(self._within(k).mean())

    @property
    def class_mean(self) -> float:
        """The mean of the top-1 rates of the test set's classes: a rare symbol counts fully."""
        return float(np.mean([right / total for right, total in self._classes.values()]))

    @property
    def by_shape(self) -> float | None:
        """Top-1 with look-alikes such as c and C as one, over the labels of `inkbench.alphabet`.

        None if no sample has such a label.
        """
        right, total = self._shapes
        return right / total if total else None

    @property
    def unseen(self) -> dict[Any, int]:
        """The labels that the model did not know, with their numbers of samples."""
        return dict(Counter(self.labels[self.ranks == UNSEEN]).most_common())

    def interval(
        self, k: int = 1, *, by: str = "sample", confidence: float = 0.95
    ) -> tuple[float, float]:
        """A confidence interval for `top`. Lesson: 15-evaluating-honestly.

        ``by="sample"`` takes samples as independent. ``by="writer"`` draws whole writers, and so
        says what to expect of other people; there a sample with no writer stands alone.
        """
        check_choice("by", by, ("sample", "writer"))
        if by == "sample":
            return wilson_interval(int(self._within(k).sum()), len(self), confidence)
        if not self.has_writers:
            raise InkError(f"an interval by writer needs at least {ENOUGH_WRITERS} named writers")
        return grouped_interval(self._within(k), self.writer_groups, confidence)

    @property
    def has_writers(self) -> bool:
        """Whether enough writers are named for an interval by writer."""
        return len(self._writers) >= ENOUGH_WRITERS

    @cached_property
    def writer_groups(self) -> Array:
        """For each row, a number that only the rows of one named writer share."""
        number = {writer: -1 - place for place, writer in enumerate(self._writers)}
        return np.array([number.get(writer, row) for row, writer in enumerate(self.writers)])

    def summary(self) -> Table:
        """The main rates with their 95 % intervals. Lesson: 15-evaluating-honestly."""
        rates = [(f"top-{k}", self.top(k), *self.interval(k)) for k in TOPS]
        rates.append(("class mean", self.class_mean, *self._class_mean_interval()))
        if self.by_shape is not None:
            among = "" if self._shapes[1] == len(self) else f", of {self._shapes[1]:,}"
            rates.append((f"by shape{among}", self.by_shape, *wilson_interval(*self._shapes)))
        if self.has_writers:
            rates.insert(1, ("top-1, by writer", self.top(), *self.interval(by="writer")))
        title = f"{self.name}: {samples(len(self))} of {len(self._classes):,} symbols"
        return Table(
            title + (f", {self.protocol}" if self.protocol else ""),
            ("measure", "rate", "95 % from", "to"),
            [(name, *map(Rate, values)) for name, *values in rates],
            " ".join([*self.notes, *self._unseen_note()]),
        )

    def per_class(self) -> Table:
        """Each symbol's top-1 rate, worst first. Lesson: 15-evaluating-honestly."""
        return _rates("By symbol", "label", self._classes)

    def per_writer(self) -> Table:
        """Each named writer's top-1 rate, worst first. Lesson: 15-evaluating-honestly."""
        right, total = self._tally(self.writers).get(None, (0, 0))
        note = f"Not listed: {samples(total)} with no writer, {right:,} right." if total else ""
        return _rates("By writer", "writer", self._writers, note)

    def confusions(self) -> Table:
        """Each pair of a label and a wrong answer, commonest first.

        ``share`` is the part of the label's samples. Lesson: 16-debugging-a-recognizer.
        """
        pairs = Counter(zip(self.labels[~self.right], self.guesses[~self.right], strict=True))
        rows = [(a, b, n, Rate(n / self._classes[a][1])) for (a, b), n in pairs.most_common()]
        return Table("Confusions", ("label", "answer", "samples", "share"), rows)

    def matrix(self, labels: Sequence[Any] | None = None) -> tuple[list[Any], Array]:
        """The labels, and the count of each (row) read as each (column).

        Lesson: 16-debugging-a-recognizer.
        """
        names = sorted({*self.labels, *self.guesses}, key=str) if labels is None else list(labels)
        place = {label: index for index, label in enumerate(names)}
        counts = np.zeros((len(names), len(names)), dtype=np.int64)
        for (label, guess), count in Counter(zip(self.labels, self.guesses, strict=True)).items():
            if label in place and guess in place:
                counts[place[label], place[guess]] = count
        return names, counts

    def cell(self, label: Any, answer: Any) -> Array:
        """The rows of ``label`` that were read as ``answer``, most confident first.

        Lesson: 16-debugging-a-recognizer.
        """
        return self._most_confident((self.labels == label) & (self.guesses == answer))

    def confident_mistakes(self) -> Array:
        """The rows that were wrong, most confident first. Lesson: 16-debugging-a-recognizer."""
        return self._most_confident(~self.right)

    def suspect_labels(self) -> Array:
        """The rows whose label is likely to be wrong, likeliest first. Look before you relabel.

        The label is known, and no look-alike of the answer. It has under 0.1 %; or it has under
        5 % and, after Northcutt, Jiang and Chuang (2021), the answer is as probable as it is on
        average for real samples of that symbol. Lesson: 16-debugging-a-recognizer.
        """
        sums: Counter[Any] = Counter()
        for label, probability in zip(self.labels, self.true_probabilities, strict=True):
            sums[label] += probability
        usual = {label: sums[label] / total for label, (_, total) in self._classes.items()}
        doubted = ~self.right & (self.ranks != UNSEEN) & (self.true_probabilities < 0.05)
        sure = self.confidences >= [max(usual.get(guess, 0.9), 0.5) for guess in self.guesses]
        rows = [
            row
            for row in np.flatnonzero(doubted & (sure | (self.true_probabilities < 0.001)))
            if not look_alike(self.labels[row], self.guesses[row])
        ]
        return np.array(sorted(rows, key=self.true_probabilities.__getitem__), dtype=np.int64)

    def ink(self, row: int) -> Ink:
        """The ink of one row. Lesson: 16-debugging-a-recognizer."""
        return self.data.inks[int(self.indices[row])]

    def to_dict(self) -> dict[str, Any]:
        """Every figure, ready for JSON. Lesson: 15-evaluating-honestly."""
        intervals = {f"top{k}": self.interval(k) for k in TOPS}
        intervals["class_mean"] = self._class_mean_interval()
        if self.by_shape is not None:
            intervals["by_shape"] = wilson_interval(*self._shapes)
        if self.has_writers:
            intervals["top1_by_writer"] = self.interval(by="writer")
        folds = {} if self.folds is None else self._tally(self.folds.tolist())
        return {
            "format": "inkbench-report",
            "version": FORMAT_VERSION,
            "model": self.name,
            "protocol": self.protocol,
            "samples": len(self),
            **{f"top{k}": self.top(k) for k in TOPS},
            "class_mean": self.class_mean,
            "by_shape": self.by_shape,
            "samples_by_shape": self._shapes[1],
            "intervals": {name: list(ends) for name, ends in intervals.items()},
            "notes": list(self.notes),
            "unseen_labels": {str(label): count for label, count in self.unseen.items()},
            "samples_without_writer": sum(writer is None for writer in self.writers),
            "per_fold": [right / total for _, (right, total) in sorted(folds.items())],
            "per_class": self.per_class().records(),
            "per_writer": self.per_writer().records(),
            "confusions": self.confusions().records(),
        }

    def to_html(self) -> str:
        """One page that needs no other file. It shows test ink. Lesson: 15-evaluating-honestly."""
        return shown(self, "html")

    def save(self, path: PathLike) -> None:
        """Write a ``.json``, ``.html`` or ``.txt`` file. Lesson: 15-evaluating-honestly."""
        forms = {
            ".json": lambda: json.dumps(self.to_dict(), indent=1),
            ".html": self.to_html,
            ".txt": lambda: "\n\n".join(map(str, self.tables())),
        }
        suffix = Path(path).suffix.lower()
        check_choice("the ending of a report's file", suffix, forms)
        content = (forms[suffix]() + "\n").encode(errors="backslashreplace")
        with atomic_write(path) as file:
            file.write(content)

    def tables(self) -> list[Table]:
        """The summary, confusions, symbols and writers. Lesson: 15-evaluating-honestly."""
        tables = [self.summary(), self.confusions(), self.per_class(), self.per_writer()]
        return [table for table in tables if table.rows]

    def __repr__(self) -> str:
        return repr(self.summary())

    def _repr_html_(self) -> str:
        return self.summary()._repr_html_()

    def _within(self, k: int) -> Array:
        return self.ranks <= check_count("k", k, 1, UNSEEN - 1)

    @cached_property
    def _shapes(self) -> tuple[int, int]:
        """Of the rows whose label is in the alphabet: how many have the right shape, and all."""
        pairs = Counter(zip(self.labels, self.guesses, strict=True))
        known = {pair: count for pair, count in pairs.items() if has_shape(pair[0])}
        right = sum(count for (a, b), count in known.items() if shape_of(a) == shape_of(b))
        return right, sum(known.values())

    @cached_property
    def _classes(self) -> dict[Any, tuple[int, int]]:
        return self._tally(self.labels)

    @cached_property
    def _writers(self) -> dict[Any, tuple[int, int]]:
        return {name: pair for name, pair in self._tally(self.writers).items() if name is not None}

    def _tally(self, keys: Any) -> dict[Any, tuple[int, int]]:
        """For each key, how many of its rows were right, and how many it has."""
        right = Counter(key for key, hit in zip(keys, self.right, strict=True) if hit)
        return {key: (right[key], total) for key, total in Counter(keys).items()}

    def _class_mean_interval(self) -> tuple[float, float]:
        right, totals = np.array(list(self._classes.values())).T
        return class_mean_interval(right, totals, 0.95)

    def _most_confident(self, chosen: Array) -> Array:
        rows = np.flatnonzero(chosen)
        return rows[np.argsort(-self.confidences[rows], kind="stable")]

    def _unseen_note(self, most: int = 20) -> list[str]:
        if not (unseen := self.unseen):
            return []
        listed = [f"{printable(str(label))} ({count})" for label, count in unseen.items()]
        rest = f" and {len(listed) - most:,} more" if len(listed) > most else ""
        return [
            f"Counted as errors: {samples(sum(unseen.values()))} with a label that the model "
            f"never saw: {', '.join(listed[:most])}{rest}."
        ]


def _rates(title: str, key: str, tally: dict[Any, tuple[int, int]], note: str = "") -> Table:
    rows = [
        (name, total, right, Rate(right / total), *map(Rate, wilson_interval(right, total)))
        for name, (right, total) in tally.items()
    ]
    rows.sort(key=lambda row: (row[3], -row[1], str(row[0])))
    return Table(title, (key, "samples", "right", "top1", "low", "high"), rows, note)
