"""Parquet: a row for each sample, read into flat arrays. docs/exploring.md has the columns.

The work is done in modules that import pyarrow, which is an extra.
"""

from collections.abc import Callable, Mapping
from importlib import import_module
from itertools import groupby
from pathlib import Path
from typing import Any, BinaryIO

from inkbench.dataset import Dataset, join
from inkbench.errors import InkError
from inkbench.formats._file import InkFile

MAGIC = b"PAR1"


def write_parquet(
    data: Dataset, file: BinaryIO, plain: bool, labels: Mapping, writers: Mapping
) -> None:
    """``labels`` and ``writers`` give the text to write for each; ``plain`` marks plain names."""
    _require_pyarrow()
    from inkbench.formats._parquet_writing import write_table

    write_table(data, file, plain, labels, writers)


def read_parquet(
    file: InkFile,
    source: Path | bytes,
    spend: Callable[[int], None],
    read_text: Callable[[InkFile], list[InkFile]],
) -> list[InkFile]:
    """Put the samples in ``file.table``. Any other layout goes as text to the other readers.

    ``spend`` is told what a table in an upload or an archive unpacks to, before it is unpacked.
    """
    _require_pyarrow()
    from inkbench.formats._parquet_reading import read_table

    return read_table(file, source, spend if isinstance(source, bytes) else _free, read_text)


def with_tables(data: Dataset, files: list[InkFile]) -> Dataset:
    """``data`` has the ``samples`` of these files. Put their tables in their places among them."""
    if not any(file.table for file in files):
        return data
    parts, start = [data[:0]], 0
    for tabled, run in groupby(files, lambda file: file.table is not None):
        if tabled:
            parts += [file.table for file in run if file.table is not None]
        else:
            end = start + sum(len(file.samples) for file in run)
            parts, start = [*parts, data[start:end]], end
    whole = join(parts)
    whole.name = (parts[1].name if len(files) == 1 else "") or data.name
    return whole


def _require_pyarrow() -> None:
    try:
        import_module("pyarrow")
    except ImportError as error:
        raise InkError("Parquet needs pyarrow: pip install 'inkbench[parquet]'") from error


def _free(_: Any) -> None:
    """A table on disk may be packed however well."""
