"""Dataset: samples of ink with their labels, their writers and where they came from."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from copy import copy
from dataclasses import dataclass
from numbers import Integral
from typing import TYPE_CHECKING, Any, NamedTuple, overload

import numpy as np

from inkbench._support.arrays import Array
from inkbench._support.display import Pictured, shown
from inkbench._support.flat_list import is_flat, joined, taken
from inkbench.batch import as_inks
from inkbench.errors import InkError
from inkbench.ink import Ink
from inkbench.labels import canonical

if TYPE_CHECKING:
    import pandas as pd

# How a symbol of a formula can lie to its parent.
RELATIONS = ("right", "sup", "sub", "above", "below", "inside")


@dataclass(frozen=True, slots=True)
class Place:
    """Where a symbol stands in the expression that it was cut from.

    Attributes
    ----------
    file
        The file that holds the expression.
    expression
        An id that the symbols of one expression share, and no others.
    index
        The symbol's place among them, in writing order, from 0.
    strokes
        The indices of its strokes among those of the expression, in writing order.
    truth
        The LaTeX of the whole expression, if the file gives it.
    parent, relation
        Its edge in the layout tree, if the file gives one: the parent's ``index``, and one of
        right, sup, sub, above, below and inside. The first symbol has none.
    traces
        The file's own ids for the strokes, where these are not their indices.
    """

    file: str
    expression: str
    index: int
    strokes: tuple[int, ...]
    truth: str | None = None
    parent: int | None = None
    relation: str | None = None
    traces: tuple[str, ...] = ()


class Problem(str):
    """Something that was repaired or skipped: the text ``file: cause``, and its two parts."""

    file: str
    cause: str

    def __new__(cls, file: str, cause: str) -> Problem:
        problem = super().__new__(cls, f"{file}: {cause}")
        problem.file, problem.cause = file, cause
        return problem

    def __reduce__(self) -> tuple[Any, ...]:
        return Problem, (self.file, self.cause)


class Sample(NamedTuple):
    """One row of a `Dataset`."""

    ink: Ink
    label: str | None
    writer: str | None
    place: Place | None
    file: str | None


class Dataset(Pictured):
    """Samples of ink, each with a label and a writer where they are known.

    ``data[3]`` is a `Sample`. A slice, a list of indices or a mask gives a new dataset, and
    ``a + b`` joins two. In a notebook it shows a summary and a contact sheet.

    Lesson: 08-exploring-a-corpus

    Attributes
    ----------
    inks, labels, writers, places, files
        Lists with one entry for each sample; None where it is not known. Only a symbol that was
        cut from an expression has a `Place`, and it keeps the expression's coordinates.
        From Parquet, ``inks`` and ``places`` act as lists, but are stored in flat arrays.
    problems
        What the reader repaired or skipped.
    assumptions
        What the reader took for granted because the files could not say.
    generated
        Whether any of the ink was made by a program. Such ink backs no accuracy claim.
    """

    # The file or folder that `read` took the samples from, beside which a review is kept.
    _source: str | None = None

    def __init__(
        self,
        inks: Iterable[Any],
        labels: Iterable[str | None] | None = None,
        writers: Iterable[str | None] | None = None,
        *,
        places: Iterable[Place | None] | None = None,
        files: Iterable[str | None] | None = None,
        problems: Iterable[Problem] = (),
        assumptions: Iterable[str] = (),
        name: str = "",
        generated: bool = False,
    ) -> None:
        checked: Any = as_inks(inks)
        self.inks: list[Ink] = checked[:] if is_flat(checked) else list(checked)
        self.labels = _texts("labels", labels, len(self))
        self.writers = _texts("writers", writers, len(self))
        self.places: list[Place | None] = _column("places", places, len(self))
        self.files = _texts("files", files, len(self))
        self.problems = list(problems)
        self.assumptions = list(assumptions)
        self.name = name
        self.generated = generated

    @property
    def classes(self) -> list[str]:
        """The distinct labels, sorted."""
        return sorted({label for label in self.labels if label is not None})

    def counts(self) -> Counter[str | None]:
        """How many samples each label has. Lesson: 08-exploring-a-corpus"""
        return Counter(self.labels)

    def filter(
        self,
        labels: str | Iterable[str | None] | None = None,
        writers: str | Iterable[str | None] | None = None,
    ) -> Dataset:
        """The samples that have one of ``labels`` and one of ``writers``.

        Either may be one name or several, and None in a list stands for the unknown.
        Any spelling of a label finds it. Lesson: 08-exploring-a-corpus
        """
        keep = np.ones(len(self), dtype=bool)
        if labels is not None:
            wanted = {label and canonical(label) for label in _names("labels", labels)}
            found = {label for label in set(self.labels) if (label and canonical(label)) in wanted}
            keep &= np.array([label in found for label in self.labels], dtype=bool)
        if writers is not None:
            wanted = _names("writers", writers)
            keep &= np.array([writer in wanted for writer in self.writers], dtype=bool)
        return self[keep]

    def with_labels(self, labels: Iterable[str | None]) -> Dataset:
        """The same samples under other labels. Lesson: 08-exploring-a-corpus"""
        data = self[:]
        data.labels = _texts("labels", labels, len(self))
        return data

    def to_pandas(self) -> pd.DataFrame:
        """A table with a row for each sample. Lesson: 08-exploring-a-corpus

        The columns are label, writer, strokes, points, width, height, duration (in ms), file,
        expression, place (its index in the expression) and ink.
        """
        import pandas as pd

        from inkbench.batch import InkBatch
        from inkbench.ink import TIME

        batch = InkBatch.of(self.inks)
        starts, times = batch.point_offsets[:-1], batch.rows[:, TIME]
        extents = batch.bounds[:, 2:] - batch.bounds[:, :2]
        return pd.DataFrame(
            {
                "label": self.labels,
                "writer": self.writers,
                "strokes": np.diff(batch.ink_offsets),
                "points": np.diff(batch.point_offsets),
                "width": extents[:, 0],
                "height": extents[:, 1],
                "duration": np.fmax.reduceat(times, starts) - np.fmin.reduceat(times, starts),
                "file": self.files,
                "expression": [place and place.expression for place in self.places],
                "place": pd.array([place and place.index for place in self.places], "Int64"),
                "ink": list(self.inks),
            }
        )

    def __len__(self) -> int:
        return len(self.inks)

    def __iter__(self) -> Iterator[Sample]:
        return map(Sample, self.inks, self.labels, self.writers, self.places, self.files)

    @overload
    def __getitem__(self, which: int) -> Sample: ...
    @overload
    def __getitem__(self, which: slice | Sequence[int] | Array) -> Dataset: ...
    def __getitem__(self, which: int | slice | Sequence[int] | Array) -> Sample | Dataset:
        columns: list[list[Any]] = [self.inks, self.labels, self.writers, self.places, self.files]
        if isinstance(which, Integral):
            return Sample(*(column[int(which)] for column in columns))
        chosen = _indices(which, len(self))
        data = copy(self)
        data.inks, data.labels, data.writers, data.places, data.files = (
            taken(column, chosen) for column in columns
        )
        data.problems, data.assumptions = list(self.problems), list(self.assumptions)
        return data

    def __add__(self, other: Dataset) -> Dataset:
        return join([self, other]) if isinstance(other, Dataset) else NotImplemented

    def __radd__(self, other: int) -> Dataset:
        # `sum` starts from 0.
        return self if other == 0 else NotImplemented

    def __repr__(self) -> str:
        parts = [
            counted(len(self), "generated sample" if self.generated else "sample"),
            counted(len(self.classes), "class", "classes"),
            counted(len(set(self.writers) - {None}), "writer"),
        ]
        if self.problems:
            parts.append(counted(len(self.problems), "problem"))
        return f"Dataset({self.name + ': ' if self.name else ''}{', '.join(parts)})"

    def _repr_html_(self) -> str:
        return shown(self, "html")


def join(parts: Sequence[Dataset]) -> Dataset:
    """The samples of several datasets, one after another."""
    data = Dataset(
        [],
        problems=dict.fromkeys(problem for part in parts for problem in part.problems),
        assumptions=dict.fromkeys(text for part in parts for text in part.assumptions),
        name=" + ".join(dict.fromkeys(part.name for part in parts if part.name)),
        generated=any(part.generated for part in parts),
    )
    for column in ("inks", "labels", "writers", "places", "files"):
        setattr(data, column, joined([getattr(part, column) for part in parts]))
    if len({part._source for part in parts}) == 1:
        data._source = parts[0]._source
    return data


def counted(count: int, one: str, many: str = "") -> str:
    """A number with its noun: ``1 class``, ``1,102 classes``."""
    return f"{count:,} {one if count == 1 else many or one + 's'}"


def _column(name: str, values: Iterable[Any] | None, count: int) -> list[Any]:
    if values is None:
        return [None] * count
    if isinstance(values, str | bytes) or not isinstance(values, Iterable):
        raise InkError(f"{name} must be a list with one entry for each ink, not {values!r}")
    column = values[:] if is_flat(values) else list(values)  # type: ignore[index]
    if len(column) != count:
        raise InkError(f"there are {count} inks but {len(column)} {name}")
    return column


def _texts(name: str, values: Iterable[Any] | None, count: int) -> list[str | None]:
    # A value that differs from itself is NaN, which is how pandas says "unknown".
    return [
        None if value is None or value != value else str(value)
        for value in _column(name, values, count)
    ]


def _names(name: str, values: Any) -> set[str | None]:
    listed = (
        list(values) if isinstance(values, Iterable) and not isinstance(values, str) else [values]
    )
    return set(_texts(name, listed, len(listed)))


def _indices(which: Any, count: int) -> Sequence[int]:
    if isinstance(which, slice):
        return range(count)[which]
    chosen = np.asarray(which)
    if chosen.ndim != 1 or (chosen.size and chosen.dtype.kind not in "biu"):
        raise InkError("choose samples by a number, a slice, a list of numbers or a mask")
    if chosen.dtype == bool:
        if len(chosen) != count:
            raise InkError(f"the mask has {len(chosen)} entries for {count} samples")
        chosen = np.flatnonzero(chosen)
    if chosen.size and not -count <= chosen.min() <= chosen.max() < count:
        raise InkError(f"an index is out of range: there are {count} samples")
    return chosen.tolist()
