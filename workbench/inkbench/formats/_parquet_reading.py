"""A Parquet table as a dataset."""

import json
import os
import unicodedata
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from functools import cache, cached_property, partial
from pathlib import Path
from threading import Lock
from typing import Any
from urllib.parse import unquote

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from inkbench._support.arrays import Array
from inkbench._support.flat_list import FlatList
from inkbench._support.progress import progress
from inkbench.dataset import Dataset, Problem
from inkbench.errors import InkError
from inkbench.formats._arrow import numbers, texts
from inkbench.formats._blocks import InkBlock, LaterBlock, PointStore
from inkbench.formats._file import InkFile
from inkbench.formats._names import name_of
from inkbench.formats._parquet_rows import CHANNELS, Report, ink_block, place_block
from inkbench.formats._parquet_text import read_as_text
from inkbench.formats._parquet_writing import SCHEMA, VERSION
from inkbench.formats._text import printable
from inkbench.ink import COLUMNS, TIME, Y
from inkbench.labels import canonical, from_plain

# The points of one `read` that are past this many bytes go to a `PointStore`.
_IN_MEMORY = 256 * 2**20
_SMALL_FILE = 8 * 2**20
_READ_WHOLE = 32 * 2**20
_ROWS_AT_ONCE = 8192
_INK = {*CHANNELS, "hidden"}
_NO_PARTITION = ("", "NULL", "__HIVE_DEFAULT_PARTITION__")


def read_table(
    file: InkFile,
    source: Path | bytes,
    spend: Callable[[int], None],
    read_text: Callable[[InkFile], list[InkFile]],
) -> list[InkFile]:
    with _damage_named():
        if isinstance(source, Path) and source.stat().st_size > _READ_WHOLE:
            table = _Table(file, pa.OSFile(os.fsencode(source)))
        else:
            content = source if isinstance(source, bytes) else source.read_bytes()
            table = _Table(file, pa.BufferReader(content))
        try:
            file.limits.check("unpacked_bytes", table.size)
            spend(table.size)
            if not table.has_strokes():
                return read_as_text(file, table.stored, spend, read_text)
            data = table.dataset()
        finally:
            if not table.later:
                table.stream.close()
    if not len(data) and not file.problems:
        raise InkError("is a table with no rows")
    file.table = data if len(data) else None
    return [file]


@contextmanager
def _damage_named() -> Iterator[None]:
    try:
        yield
    except InkError:
        raise
    except (pa.ArrowException, OSError, ValueError) as error:
        raise InkError(f"is Parquet, but damaged or cut short ({str(error)[:150]})") from error


class _Table:
    """``names`` has our name for each stored column that has one.

    If ``later``, each group of rows has its points unpacked when they are first used.
    """

    def __init__(self, file: InkFile, stream: Any) -> None:
        self.file, self.stream, self.stored = file, stream, pq.ParquetFile(stream)
        self.schema = self.stored.schema_arrow
        self.about = _about(self.schema.metadata or {})
        groups = [*map(self.stored.metadata.row_group, range(self.stored.num_row_groups))]
        self.counts = [group.num_rows for group in groups]
        self.chunks = [group.column(k) for group in groups for k in range(group.num_columns)]
        self.size = sum(max(8 * c.num_values, c.total_uncompressed_size) for c in self.chunks)
        heads, stated = self.schema.names, file.options.columns
        meanings = stated.meanings(heads) if stated.heads else map(name_of, heads)
        self.names: dict[str, str] = {}
        self.milliseconds = 1.0
        for head, meaning in sorted(zip(heads, meanings, strict=True), key=lambda h: h[1].rank):
            # Elsewhere "truth" is a label; beside "expression" it is that of the whole formula.
            name = head if head == "truth" and "expression" in heads else meaning.role or head
            if name in SCHEMA.names and name not in self.names.values():
                self.names[head] = name
                self.milliseconds = meaning.milliseconds if name == "time" else self.milliseconds
        self.later, self._first_row, self._opened_as = False, 1, self._stamp()
        self._store: PointStore | None = None

    def has_strokes(self) -> bool:
        depths = {self.names.get(field.name): _depth(field.type) for field in self.schema}
        return depths.get("x") == depths.get("y") == 2

    def dataset(self) -> Dataset:
        file, names = self.file, self.names
        # pandas stores the index of a filtered table.
        if unread := [n for n in self.schema.names if n not in names and n[:8] != "__index_"]:
            listed = printable(", ".join(unread)[:200])
            file.assumptions.add(f"these columns are not part of the ink: {listed}")
        if "generated" not in names:
            file.assume_y("down", "a Parquet table")
        held = file.tree.memo["parquet"] = file.tree.memo.get("parquet", 0) + self.size
        x = next(head for head in names if names[head] == "x")
        points = sum(c.num_values for c in self.chunks if c.path_in_schema.startswith(f"{x}."))
        if self.size > _SMALL_FILE:
            self._store = PointStore(COLUMNS * points + 1) if held > _IN_MEMORY else None
            # We write no faulty rows, so the samples of our own file are known without its points.
            ours = bool(self.about) and "generated" in names
            self.later = ours and max(self.counts) <= _ROWS_AT_ONCE
        data = self._samples()
        data.name = self.about.get("name", "")
        for pair in self.about.get("problems", ()):
            data.problems.append(Problem(*(printable(str(text)) for text in pair)))
        data.assumptions = [printable(str(text)) for text in self.about.get("assumptions", ())]
        if not self.about and not any(data.files):
            data.files = [file.shown] * len(data)
        return data

    def _samples(self) -> Dataset:
        file = self.file
        plain = self.about.get("plain") or file.options.labels == "plain"
        spellers: dict[str, Callable[[str], str]] = {
            "label": cache(from_plain if plain else canonical),
            "writer": cache(partial(unicodedata.normalize, "NFC")),
            "file": str,
        }
        # A table that was partitioned by a column keeps it in the names of its folders.
        folders = (part.partition("=") for part in file.name.split("/")[:-1])
        defaults = {name: unquote(text) for name, _, text in folders if text not in _NO_PARTITION}
        data, inks, places = Dataset([]), [], []
        lock = Lock()
        for group, count, columns in self._batches():
            block: InkBlock | LaterBlock
            if self.later:
                block = LaterBlock(count, partial(self._unpacked, group), lock)
                rows = np.arange(count)
            else:
                block, rows = self._inks(columns, self._report)
            inks.append(block)
            places.append(place_block(columns, rows, self._report))
            for name, spell in spellers.items():
                if name in defaults and name not in columns:
                    getattr(data, f"{name}s").extend([spell(defaults[name])] * len(rows))
                else:
                    getattr(data, f"{name}s").extend(texts(columns.get(name), rows, spell))
            if "generated" in columns and numbers(columns["generated"], 0).any():
                data.generated = True
            self._first_row += count
        data.inks, data.places = FlatList(inks), FlatList(places)  # type: ignore[assignment]
        return data

    def _inks(self, columns: dict[str, Any], report: Report) -> tuple[InkBlock, Array]:
        block, rows = ink_block(columns, self.file.limits.points, report)
        if self.file.options.y_axis == "up":
            block.channels[Y] = 0.0 - block.channels[Y]
        if self.milliseconds != 1 and TIME in block.channels:
            block.channels[TIME] = block.channels[TIME] * self.milliseconds
        if self._store is not None:
            block.channels.update({k: self._store.keep(v) for k, v in block.channels.items()})
        return block, rows

    def _unpacked(self, group: int) -> InkBlock:
        def refuse(rows: Array, cause: str) -> None:
            if len(rows):
                raise InkError(
                    f"row {1 + sum(self.counts[:group]) + rows[0]} is faulty ({cause}); "
                    "saved without its 'inkbench' metadata, the table opens with such rows mended"
                )

        try:
            with _damage_named():
                if self._stamp() != self._opened_as:
                    raise InkError("was written over while in use: read it again")
                heads = [head for head, name in self.names.items() if name in _INK]
                rows = self._reader.read_row_group(group, heads).combine_chunks()
                return self._inks(self._columns(rows.to_batches()[0]), refuse)[0]
        except InkError as error:
            raise InkError(f"{self.file.shown}: {error}") from error

    def _stamp(self) -> tuple[int, int] | None:
        if not isinstance(self.stream, pa.OSFile):
            return None
        status = os.fstat(self.stream.fileno())
        return status.st_size, status.st_mtime_ns

    @cached_property
    def _reader(self) -> Any:
        return pq.ParquetFile(
            self.stream,
            # A text that many rows repeat is then unpacked once.
            read_dictionary=[leaf.path for leaf in self.stored.schema if leaf.path in self.names],
            buffer_size=2**20,
            pre_buffer=False,
            page_checksum_verification=True,
        )

    def _batches(self) -> Iterator[tuple[int, int, dict[str, Any]]]:
        """Some rows at a time: their group, their number, and their columns."""
        heads = [head for head, name in self.names.items() if not (self.later and name in _INK)]
        for group in progress(range(len(self.counts)), "Reading"):
            if self.later:
                batches = self._reader.read_row_group(group, heads).combine_chunks().to_batches()
            else:
                batches = self._reader.iter_batches(_ROWS_AT_ONCE, [group], heads)
            yield from ((group, len(batch), self._columns(batch)) for batch in batches)

    def _columns(self, batch: Any) -> dict[str, Any]:
        # Other programs give any type to a column that is all null.
        return {
            self.names[head]: _checked(batch[head], head, self.names[head])
            for head in batch.schema.names
            if batch[head].null_count < len(batch) or self.names[head] in ("x", "y")
        }

    def _report(self, rows: Array, cause: str) -> None:
        for row in rows.tolist():
            self.file.report(f"row {self._first_row + row} {cause}")


def _about(metadata: Mapping[bytes, bytes]) -> dict[str, Any]:
    """What we wrote about the whole dataset. Most programs drop it when they save a table."""
    match about := json.loads(metadata.get(b"inkbench", b"null")):
        case None:
            return {}
        case {"version": version} if version != VERSION:
            raise InkError(f"has version {version!r} of our format; update Inkbench")
        case {"name": str(), "problems": list(pairs), "assumptions": list()}:
            if all(isinstance(pair, list) and len(pair) == 2 for pair in pairs):
                return about
    raise InkError("its 'inkbench' metadata is damaged")


def _checked(column: Any, head: str, name: str) -> Any:
    depth = _depth(SCHEMA.field(name).type)
    fits = _depth(column.type) == depth
    if fits and depth == 2:
        kinds = (pa.types.is_integer, pa.types.is_floating, pa.types.is_decimal, pa.types.is_null)
        fits = any(is_kind(column.type.value_type.value_type) for is_kind in kinds)
    if not fits:
        wanted = ("one value", "a list", "a list of numbers for each stroke")[depth]
        raise InkError(f"in each row, the column {head} must hold {wanted}")
    return column


def _depth(kind: Any) -> int:
    lists = (pa.ListType, pa.LargeListType, pa.FixedSizeListType)
    return 1 + _depth(kind.value_type) if isinstance(kind, lists) else 0
