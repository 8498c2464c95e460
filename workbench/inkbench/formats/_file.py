"""One file being read: what a format's reader is given, and where it puts what it finds."""

from __future__ import annotations

import posixpath
import unicodedata
import zlib
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import accumulate
from typing import Any, NamedTuple

import numpy as np

from inkbench._support.arrays import Array
from inkbench.dataset import Dataset, Place, Problem, Sample, counted
from inkbench.errors import InkError
from inkbench.formats._names import Stated
from inkbench.formats._text import decode, printable
from inkbench.formats._trees import Tree
from inkbench.formats.limits import LimitError, Limits
from inkbench.ink import COLUMNS, ORIGIN, PRESSURE, TIME, Ink, Y
from inkbench.labels import canonical, from_plain

# The version of what we add to each format that we write.
VERSION = 1
# A file with this many bad records is not the format that it seemed to be.
_MOST_PROBLEMS = 50_000


@dataclass(frozen=True)
class Options:
    y_axis: str | None
    labels: str
    encoding: str | None
    decimal: str | None
    columns: Stated
    limits: Limits


class Drawn(NamedTuple):
    strokes: list[Array]
    label: str | None
    writer: str | None
    place: Place


@dataclass
class InkFile:
    """``name`` finds the file in its tree; ``shown`` is what messages call it."""

    tree: Tree
    name: str
    shown: str
    options: Options
    text: str = ""
    samples: list[Sample] = field(default_factory=list)
    table: Dataset | None = None  # From Parquet, in place of ``samples``.
    problems: list[Problem] = field(default_factory=list)
    assumptions: set[str] = field(default_factory=set)
    companions: set[str] = field(default_factory=set)
    generated: bool = False
    plain_names: bool = False
    _reported: set[str] = field(default_factory=set)
    _checksum: int | None = None
    _size: int = 0
    _consulted: int = 0
    _points: int = 0

    @property
    def limits(self) -> Limits:
        return self.options.limits

    def weigh(self, content: bytes) -> None:
        self._size = len(content)

    def load(self, content: bytes) -> None:
        self.weigh(content)
        self.text, guessed = decode(content, self.options.encoding)
        if guessed:
            self.report("is not UTF-8, so it was read as Latin-1; encoding= names another")

    def companion(self, name: str) -> str:
        """The text of a file that this one needs."""
        content = self.tree.read(name)
        if name not in self.companions:
            self._size += len(content)
            self.companions.add(name)
        self._consulted += len(content)
        self.limits.check("reuse", self._consulted / (self._size + 2**20))
        return decode(content, self.options.encoding)[0]

    def nearby(self, name: str, levels: int = 0) -> str | None:
        """Find a file beside this one, or up to ``levels`` folders above it."""
        for level in range(levels + 1):
            try:
                path = posixpath.join(posixpath.dirname(self.name), "../" * level, name)
                if found := self.tree.find(path):
                    return found
            except InkError:
                continue
        return None

    def report(self, cause: str) -> None:
        self.problems.append(Problem(self.shown, printable(cause)))
        if len(self.problems) > _MOST_PROBLEMS:
            raise LimitError(f"has over {_MOST_PROBLEMS:,} faults, from: {self.problems[0].cause}")

    def report_once(self, cause: str) -> None:
        if cause not in self._reported:
            self._reported.add(cause)
            self.report(cause)

    def report_unlabelled(self, strokes: int) -> None:
        if strokes:
            self.report(f"left out {counted(strokes, 'stroke')} of no labelled symbol")

    def note_air(self) -> None:
        self.assumptions.add("points recorded with the pen in the air are not ink")

    def own_format(self, marks: Sequence[str]) -> None:
        """Take note of the marks that `write` puts in a file: a version, and then options."""
        if not marks or marks[0].removesuffix(".0") != str(VERSION):
            raise InkError(f"has version {''.join(marks[:1])!r} of our format; update Inkbench")
        self.plain_names = "plain" in marks
        self.generated |= "generated" in marks

    @contextmanager
    def record(self, where: str) -> Iterator[None]:
        """Skip and report one record of the file if it is faulty, and go on to the next."""
        try:
            yield
        except LimitError as error:
            raise LimitError(f"{where}: {error}") from error
        except InkError as error:
            self.report(f"{where} was skipped: {error}")

    def assume_y(self, direction: str, subject: str) -> bool:
        """Whether y grows upward in a file that cannot say; the guess is put on record."""
        if self.options.y_axis is None:
            other = "down" if direction == "up" else "up"
            self.assumptions.add(
                f"y is taken to grow {direction}ward in {subject}; "
                f"if the ink is upside down, read it with y_axis={other!r}"
            )
        return direction == "up"

    def places(
        self,
        strokes: Sequence[Sequence[int]],
        truth: str | None,
        part: str,
        edges: Mapping[int, tuple[int, str]] | None = None,
        trace_ids: Sequence[str] = (),
    ) -> list[Place]:
        """The places of the symbols of one expression, given the strokes of each.

        ``edges`` has the parent and the relation of a symbol, counted as ``strokes`` counts them.
        ``trace_ids`` has the file's own id for each stroke.
        """
        order = sorted(range(len(strokes)), key=lambda symbol: min(strokes[symbol]))
        ranks = {symbol: rank for rank, symbol in enumerate(order)}
        # The checksum keeps apart files of one name when datasets are joined.
        if self._checksum is None:
            self._checksum = zlib.crc32(self.text.encode(errors="replace"))
        expression = f"{self.shown}#{self._checksum:08x}{part}"
        renamed = {number for number, name in enumerate(trace_ids) if name != str(number)}
        places = []
        for symbol, own in enumerate(strokes):
            edge = edges.get(symbol) if edges else None
            parent, relation = (ranks[edge[0]], edge[1]) if edge else (None, None)
            traces = () if renamed.isdisjoint(own) else tuple(trace_ids[n] for n in own)
            rank, numbers = ranks[symbol], tuple(own)
            places.append(
                Place(self.shown, expression, rank, numbers, truth, parent, relation, traces)
            )
        return places

    def add(
        self,
        strokes: Sequence[Array],
        label: str | None = None,
        writer: str | None = None,
        *,
        y_up: bool = False,
        hidden: Sequence[bool] | None = None,
        place: Place | None = None,
    ) -> None:
        """Add a sample. Each stroke has the columns x, y, time, pressure; NaN where absent."""
        if not strokes:
            raise InkError("it has no points")
        offsets = (0, *accumulate(map(len, strokes)))
        self.count_points(offsets[-1])
        rows = np.empty((offsets[-1], COLUMNS))
        np.concatenate(strokes, out=rows[:, :ORIGIN])
        rows[:, ORIGIN] = np.arange(len(rows))
        self._check_values(rows)
        if self.options.y_axis == "up" or (y_up and self.options.y_axis is None):
            rows[:, Y] = 0.0 - rows[:, Y]
        ink = Ink._from_rows(rows, offsets, tuple(hidden or (False,) * len(strokes)))
        self._keep(ink, label, writer, place)

    def add_sound(self, samples: Sequence[Drawn]) -> None:
        """`add` many samples at once, each finite in all the columns that it has."""
        offsets = [(0, *accumulate(map(len, sample.strokes))) for sample in samples]
        sizes = [own[-1] for own in offsets]
        edges = [0, *accumulate(sizes)]
        self.count_points(max(sizes))
        self._count_use(edges[-1] - max(sizes))
        rows = np.empty((edges[-1], COLUMNS))
        np.concatenate([s for sample in samples for s in sample.strokes], out=rows[:, :ORIGIN])
        rows[:, ORIGIN] = np.arange(len(rows)) - np.repeat(edges[:-1], sizes)
        if self.options.y_axis == "up":
            rows[:, Y] = 0.0 - rows[:, Y]
        for (strokes, label, writer, place), own, first in zip(
            samples, offsets, edges, strict=False
        ):
            ink = Ink._from_rows(rows[first : first + own[-1]], own, (False,) * len(strokes))
            self._keep(ink, label, writer, place)

    def _keep(self, ink: Ink, label: str | None, writer: str | None, place: Place | None) -> None:
        plain = self.plain_names or self.options.labels == "plain"
        label = (from_plain if plain else canonical)(label) if label else None
        writer = unicodedata.normalize("NFC", writer) if writer else None
        self.samples.append(Sample(ink, label, writer, place, self.shown))

    def _check_values(self, rows: Array) -> None:
        finite = np.isfinite(rows).sum(axis=0).tolist()
        if min(finite[:TIME]) < len(rows):
            raise InkError("a coordinate is missing, NaN or infinite")
        for column, name in ((TIME, "time"), (PRESSURE, "pressure")):
            if finite[column] < len(rows) and not np.isnan(rows[:, column]).all():
                self.report(
                    f"sample {len(self.samples) + 1} lost its {name}: some points have none"
                )
                rows[:, column] = np.nan

    def count_points(self, count: int) -> None:
        """Hold a sample to the limits, and the work that references cause to the file's size."""
        self.limits.check("points", count)
        self._count_use(count)

    def _count_use(self, count: int) -> None:
        self._points += count
        # A stored point takes at least four bytes.
        self.limits.check("reuse", self._points / (self._size / 4 + 10_000))


def stroke_table(values: Array, channels: Sequence[str]) -> Array:
    """Pick the columns x, y, t and p, in that order, from ``values``; NaN for one not there."""
    table = np.full((len(values), ORIGIN), np.nan)
    for column, name in enumerate("xytp"):
        if name in channels[: values.shape[1]]:
            table[:, column] = values[:, channels.index(name)]
    return table


def numbers(values: Any) -> Array:
    """An array of floats from text or JSON values; `InkError` shows the first bad one."""
    try:
        return np.array(values, dtype=np.float64)
    except (TypeError, ValueError, OverflowError) as error:
        cause = str(error).replace("could not convert string to float", "not a number")
        if "sequence" in cause or isinstance(error, TypeError):
            cause = "the points do not all have the same number of plain values"
        raise InkError(cause[:100]) from error
