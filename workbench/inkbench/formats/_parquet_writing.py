"""A dataset as a Parquet table."""

from __future__ import annotations

import json
from collections.abc import Mapping
from typing import Any, BinaryIO

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from inkbench._support.arrays import offsets_of
from inkbench._support.progress import progress
from inkbench.batch import InkBatch
from inkbench.dataset import Dataset
from inkbench.formats._blocks import counted_within
from inkbench.formats._parquet_rows import CHANNELS, PLACE
from inkbench.ink import ORIGIN

VERSION = 1
_ROWS_IN_A_GROUP = 8192
_POINTS = pa.list_(pa.list_(pa.float64()))
# Every file has every column, so that other programs can read a folder of them as one table.
SCHEMA = pa.schema(
    {
        "label": pa.string(),
        "writer": pa.string(),
        **dict.fromkeys(CHANNELS, _POINTS),
        "hidden": pa.list_(pa.bool_()),
        "file": pa.string(),
        "generated": pa.bool_(),
        **dict(PLACE.values()),
    }
)


def write_table(
    data: Dataset, file: BinaryIO, plain: bool, labels: Mapping, writers: Mapping
) -> None:
    problems = [[getattr(p, "file", ""), getattr(p, "cause", p)] for p in data.problems]
    about = {"version": VERSION, "name": data.name, "plain": plain}
    about |= {"problems": problems, "assumptions": data.assumptions}
    schema = SCHEMA.with_metadata({"inkbench": json.dumps(about)})
    with pq.ParquetWriter(file, schema, compression="zstd", write_page_checksum=True) as writer:
        for start in progress(range(0, len(data), _ROWS_IN_A_GROUP), "Writing"):
            part = data[start : start + _ROWS_IN_A_GROUP]
            places = list(part.places)
            columns = {
                "label": [labels.get(label) or None for label in part.labels],
                "writer": [writers.get(name) or None for name in part.writers],
                **_ink_columns(InkBatch.of(part.inks)),
                "file": [_storable(name) for name in part.files],
                "generated": np.full(len(part), bool(data.generated)),
            }
            for field, (name, _) in PLACE.items():
                columns[name] = [place and _storable(getattr(place, field)) for place in places]
            writer.write_table(pa.table(columns, schema=schema))


def _ink_columns(batch: InkBatch) -> dict[str, Any]:
    starts = batch.point_offsets[:-1]
    moved = batch.rows[:, ORIGIN] != counted_within(batch.point_offsets)
    columns = {"hidden": pa.ListArray.from_arrays(batch.ink_offsets, batch.hidden)}
    for name, column in CHANNELS.items():
        has = ~np.isnan(batch.rows[starts, column])
        if column == ORIGIN:
            has = np.logical_or.reduceat(moved, starts)
        own = batch if has.all() else batch.take(np.flatnonzero(has))
        strokes = pa.ListArray.from_arrays(own.stroke_offsets, own.rows[:, column].copy())
        offsets = pa.array(offsets_of(np.diff(batch.ink_offsets) * has), pa.int32())
        columns[name] = pa.ListArray.from_arrays(offsets, strokes, mask=pa.array(~has))
    return columns


def _storable(value: Any) -> Any:
    # A file's name can hold half of a character, which UTF-8 cannot.
    return value.encode(errors="replace").decode() if isinstance(value, str) else value
