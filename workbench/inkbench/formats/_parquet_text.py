"""A Parquet table of another layout is read as the CSV or JSON lines that hold the same."""

import csv
import io
import json
from collections.abc import Callable
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from typing import Any

from inkbench.errors import InkError
from inkbench.formats._file import InkFile
from inkbench.formats._trees import MemoryTree
from inkbench.formats.limits import LimitError


def read_as_text(
    file: InkFile,
    table: Any,
    spend: Callable[[int], None],
    read_text: Callable[[InkFile], list[InkFile]],
) -> list[InkFile]:
    # pandas stores the index of a filtered table.
    fields = [field for field in table.schema_arrow if not field.name.startswith("__index_")]
    names, nested = [field.name for field in fields], any(f.type.num_fields for f in fields)
    text = io.StringIO()
    cells = csv.writer(text, lineterminator="\n")
    if not nested:
        cells.writerow(names)
    for batch in table.iter_batches(64, columns=names):
        before = text.tell()
        for row in batch.to_pylist():
            if nested:
                text.write(json.dumps(row, default=_plain) + "\n")
            else:
                cells.writerow(map(_plain, row.values()))
        spend(text.tell() - before)
        file.limits.check("file_bytes", text.tell())
    tree = MemoryTree({"table": text.getvalue().encode(errors="replace")})
    options = replace(file.options, encoding=None, decimal=".")
    try:
        return read_text(InkFile(tree, "table", file.shown, options))
    except LimitError:
        raise
    except InkError as error:
        raise InkError(
            f"is a Parquet table with the columns {', '.join(names)[:200]}, and needs x and y, "
            f"with a row for each point or a list for each stroke; as a table it {error}"
        ) from error


def _plain(value: Any) -> Any:
    """Moments and durations become ms, and pictures and other bytes are left out."""
    if isinstance(value, datetime):
        return 1000 * value.replace(tzinfo=value.tzinfo or UTC).timestamp()
    if isinstance(value, timedelta):
        return 1000 * value.total_seconds()
    if isinstance(value, bool):
        return int(value)
    return None if value is None or isinstance(value, bytes) else str(value)
