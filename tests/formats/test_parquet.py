import pickle
import sys
from pathlib import Path

import duckdb
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

import inkbench as ib
from inkbench.batch import InkBatch
from inkbench.dataset import Place, Problem
from inkbench.formats import Limits, _parquet_reading, _parquet_writing, read_bytes
from inkbench.preprocess import Resample

SEVEN = [[(0, 0), (6, 0), (2, 9)], [(1, 5), (5, 5)]]


def varied():
    inks = [
        ib.Ink(SEVEN),
        ib.Ink([[(0.1, 1e300, 0, 0.5), (1 / 3, -2, 8, 0)]]),
        ib.Ink(SEVEN, pressures=[[1, 2, 3], [4, 5]], hidden=[False, True]),
        Resample("path", 7)(ib.Ink(SEVEN)),
        ib.Ink([[(4, 4, 1.7e12)]]),
    ]
    first = Place("f", "f#1", 0, (0, 1), "x^2")
    second = Place("f", "f#1", 1, (2,), "x^2", 0, "sup", ("t9",))
    return ib.Dataset(
        inks,
        ["x", "2", None, '=1+"\n,\\alpha', "007"],
        ["Zoë", "Zoë", None, " b ", "NA"],
        places=[first, second, None, None, None],
        files=["f", "f", None, "g/h", "g/h"],
        problems=[Problem("g", "was odd")],
        assumptions=["y grows down"],
        name="mine",
        generated=True,
    )


def assert_whole(read, data):
    assert list(read) == list(data)
    for name in ("problems", "assumptions", "name", "generated"):
        assert getattr(read, name) == getattr(data, name)
    assert np.array_equal(read.inks[3].origins, data.inks[3].origins)


@pytest.fixture
def path(tmp_path, monkeypatch):
    monkeypatch.setattr(_parquet_writing, "_ROWS_IN_A_GROUP", 2)
    assert ib.write(varied(), tmp_path / "a.parquet", strict=True) == []
    return tmp_path / "a.parquet"


def table(tmp_path, **columns):
    pq.write_table(pa.table(columns), tmp_path / "t.parquet")
    return tmp_path / "t.parquet"


def test_all_that_a_dataset_holds_comes_back(path, tmp_path):
    assert_whole(ib.read(path, strict=True), varied())
    assert_whole(read_bytes("upload", path.read_bytes()), varied())
    ib.write(ib.read(path), tmp_path / "a.zip", "parquet", labels="plain")
    assert_whole(ib.read(tmp_path / "a.zip"), varied())


@pytest.fixture
def all_large(monkeypatch):
    monkeypatch.setattr(_parquet_reading, "_IN_MEMORY", 0)
    monkeypatch.setattr(_parquet_reading, "_SMALL_FILE", 0)
    monkeypatch.setattr(_parquet_reading, "_READ_WHOLE", 0)


def test_a_large_table_is_mapped_and_outlives_its_file(path, all_large):
    ours = ib.read(path)
    pl.read_parquet(path).write_parquet(saved := path.with_name("b.parquet"))
    theirs = ib.read(saved)
    ib.write(ours[:1], path)
    saved.write_bytes(b"")
    assert_whole(ours, varied())
    assert theirs.inks == varied().inks == pickle.loads(pickle.dumps(ours)).inks
    assert isinstance(theirs.inks._blocks[-1].channels[0].base.base, np.memmap)


def test_a_fault_in_points_that_are_unpacked_later_is_named(path, all_large):
    data, stored = ib.read(path), pq.read_table(path)
    pq.write_table(stored.set_column(3, "y", stored["y"].take([0, 1, 2, 3, 0])), path)
    with pytest.raises(ib.InkError, match="written over"):
        data[0]
    with pytest.raises(ib.InkError, match=r"a\.parquet: row 5 .*x and y differ"):
        ib.read(path)[0]


def test_a_released_file_opens():
    assert_whole(ib.read(Path(__file__).parents[1] / "released" / "0.2" / "ink.parquet"), varied())


def test_other_programs_see_a_row_for_each_sample(path):
    assert pl.read_parquet(path)["x"][0].to_list() == [[0, 6, 2], [1, 5]]
    assert pd.read_parquet(path)["y"][0][1].tolist() == [5, 5]
    query = f"select label, len(x), time[1][2], relation from '{path}' where parent = 0"
    assert duckdb.sql(query).fetchall() == [("2", 1, 8.0, "sup")]


@pytest.mark.parametrize("rows", [[4, 1, 0], [2], [3, 4]])
@pytest.mark.parametrize("program", ["pandas", "polars", "duckdb"])
def test_what_other_programs_save_of_it_opens(path, program, rows):
    saved = path.with_name("b.parquet")
    if program == "pandas":
        pd.read_parquet(path).astype({"writer": "category"}).iloc[rows].to_parquet(saved)
    elif program == "polars":
        frame = pl.read_parquet(path)[rows].cast({"label": pl.Categorical})
        frame.select(frame.columns[::-1]).write_parquet(saved)
    else:
        duckdb.sql(
            f"copy (select * exclude file_row_number from read_parquet('{path}', "
            f"file_row_number = true) where file_row_number in {rows} "
            f"order by list_position({rows}, file_row_number)) to '{saved}'"
        )
    read = ib.read(saved, strict=True)
    assert [s[:4] for s in read] == [s[:4] for s in varied()[rows]] and read.generated


def test_a_partitioned_folder_keeps_its_labels(path, tmp_path):
    duckdb.sql(f"copy '{path}' to '{tmp_path / 'parts'}' (format parquet, partition_by label)")
    read = ib.read(tmp_path / "parts", strict=True)
    assert {s[:3] for s in read} == {s[:3] for s in varied()}


def test_a_folder_may_mix_formats_and_keeps_their_order(path, tmp_path, toy):
    ib.write(toy[:2], tmp_path / "0.jsonl")
    ib.write(toy[2:3], tmp_path / "b.jsonl")
    assert ib.read(tmp_path).inks == toy.inks[:2] + varied().inks + toy.inks[2:3]


def test_a_flat_dataset_acts_as_any_other(path, toy):
    flat, plain = ib.read(path), varied()
    for use in (
        lambda data: data[[4, 0, -1, 2]],
        lambda data: data[::-2] + toy[:2] + data[1:2],
        lambda data: data.filter("x").with_labels(["y"]),
        lambda data: data[:0],
        lambda data: pickle.loads(pickle.dumps((data + toy[:1])[[5, 3, 1]])),
        lambda data: ib.Dataset(data.inks * 2, places=data.places + data.places),
    ):
        assert list(use(flat)) == list(use(plain))
        ours, theirs = (InkBatch.of(use(data)) for data in (flat, plain))
        assert np.array_equal(ours.rows, theirs.rows, equal_nan=True) and list(ours) == list(theirs)
    assert flat.to_pandas().equals(plain.to_pandas()) and plain.inks == flat.inks
    part = flat[:2]
    for data in (flat, plain):
        data.inks[0] = data.inks.pop()
        data.inks.append(toy.inks[0])
    assert list(flat[::2]) == list(plain[::2]) and part.inks == varied().inks[:2]
    with pytest.raises(IndexError):
        part[2]


def test_faulty_rows_are_skipped_by_number(tmp_path):
    good = [[0, 1], [2]]
    x = [good, None, [[0], []], [[0], [1, 2]], [[0, None], [2]], good, good]
    time = [good, *[None] * 4, [[0, 1]], None]
    path = table(tmp_path, X=x, Y=[good] * 7, t=time, Class=list(range(7)), note=["a"] * 7)
    data = ib.read(path, y_axis="up")
    assert data.labels == ["0", "5", "6"] and data.files == ["t.parquet"] * 3
    assert data.inks[0].tolist() == [[[0, 0, 0], [1, -1, 1]], [[2, -2, 2]]]
    assert [problem.cause for problem in data.problems] == [
        "row 2 was skipped: it has no points",
        "row 3 was skipped: a stroke has no points",
        "row 4 was skipped: x and y differ in length",
        "row 5 was skipped: a coordinate is missing, NaN or infinite",
        "row 6 lost its time: some points have none",
    ]
    assert "note" in data.assumptions[0]
    with pytest.raises(ib.InkError, match="row 2"):
        ib.read(path, strict=True)


def test_tables_of_other_layouts_are_read_as_their_text_would_be(tmp_path):
    x, y = np.concatenate(SEVEN).T * 1.125
    points = table(tmp_path, sample=[1] * 5, label=["7"] * 5, stroke=[0, 0, 0, 1, 1], x=x, y=y)
    assert ib.read(points)[0][:2] == (ib.Ink([np.array(s) * 1.125 for s in SEVEN]), "7")
    strokes = [[{"x": x, "y": y} for x, y in stroke] for stroke in SEVEN]
    nested = table(tmp_path, label=["7"], strokes=[strokes], picture=[b"\x89PNG"])
    assert ib.read(nested)[0][:2] == (ib.Ink(SEVEN), "7")


@pytest.mark.parametrize(
    ("columns", "cause"),
    [
        ({"price": [1.5, 2, 7], "weight": [3, 4, 9]}, "columns price, weight, and needs x and y"),
        ({"name": ["a"], "tags": [["b"]]}, "columns name, tags"),
        ({"x": [[[1]]], "y": [[[1]]], "label": [["a"]]}, "label must hold one value"),
        ({"x": [[["a"]]], "y": [[[1]]]}, "x must hold a list of numbers"),
    ],
)
def test_a_table_that_is_not_ink_is_refused_with_the_cause(tmp_path, columns, cause):
    with pytest.raises(ib.InkError, match=cause):
        ib.read(table(tmp_path, **columns))


def test_damage_later_versions_and_limits(path, tmp_path):
    whole = path.read_bytes()
    start = pq.ParquetFile(path).metadata.row_group(0).column(2).data_page_offset
    for content in (whole[:-20], whole[: start - 3] + b"???" + whole[start:]):
        with pytest.raises(ib.InkError, match="damaged or cut short"):
            read_bytes("a.parquet", content)
    with pytest.raises(ib.InkError, match="unpacked_bytes"):
        ib.read(path, limits=Limits(unpacked_bytes=100))
    later = pq.read_table(path).replace_schema_metadata({"inkbench": '{"version": 2}'})
    pq.write_table(later, path)
    with pytest.raises(ib.InkError, match="update Inkbench"):
        ib.read(path)


def test_without_pyarrow_the_extra_is_named(path, monkeypatch):
    monkeypatch.setitem(sys.modules, "pyarrow", None)
    for attempt in (lambda: ib.read(path), lambda: ib.write(varied(), path)):
        with pytest.raises(ib.InkError, match=r"inkbench\[parquet\]"):
            attempt()
