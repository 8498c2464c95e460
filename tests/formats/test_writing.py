import csv
import json
import warnings
from xml.etree import ElementTree

import pytest

import inkbench as ib
from inkbench.formats import LossWarning, read_bytes
from support.ink_files import INKML, contents, random_data

DOT = [[(1, 2)]]


@pytest.mark.parametrize("suffix", ["inkml", "dat", "jsonl", "csv", "zip"])
@pytest.mark.parametrize("labels", ["latex", "unicode"])
def test_a_round_trip_keeps_everything(tmp_path, suffix, labels):
    for seed in range(12):
        data, path = random_data(seed), tmp_path / f"out.{suffix}"
        assert ib.write(data, path, labels=labels) == []
        back = ib.read(path, strict=True)
        assert contents(back) == contents(data), seed
        assert (back.generated, back.assumptions) == (data.generated, [])


def test_orcca_says_what_it_cannot_hold_and_keeps_the_rest(tmp_path):
    for seed in range(12):
        data, path = random_data(seed), tmp_path / "out.txt"
        with pytest.warns(LossWarning):
            losses = ib.write(data, path, "orcca")
        assert any("cannot hold the times" in loss for loss in losses)
        back = ib.read(path, strict=True)
        assert (back.labels, back.writers) == (data.labels, data.writers)
        for old, new in zip(data.inks, back.inks, strict=True):
            drawn = [k for k, hidden in enumerate(old.hidden) if not hidden]
            pressures = old.pressures and [old.pressures[k] for k in drawn]
            assert new == ib.Ink([old.strokes[k] for k in drawn], pressures=pressures)


@pytest.mark.parametrize("suffix", ["inkml", "dat", "jsonl", "csv", "orcca"])
def test_plain_names_are_written_and_read_back(tmp_path, suffix):
    data, path = ib.Dataset([DOT] * 3, ["A", "\\alpha", "+"]), tmp_path / f"out.{suffix}"
    ib.write(data, path, labels="plain")
    assert all(name in path.read_text(encoding="utf-8") for name in ("bigA", "alpha", "plus"))
    assert ib.read(path).labels == data.labels


def test_json_lines_keep_places_and_strict_writes_nothing(tmp_path):
    data = read_bytes("a.inkml", INKML.encode())
    ib.write(data, tmp_path / "out.jsonl", strict=True)
    assert ib.read(tmp_path / "out.jsonl").places == data.places
    with pytest.raises(ib.InkError, match="place in an expression of 3 samples"):
        ib.write(data, tmp_path / "out.csv", strict=True)
    assert [path.name for path in tmp_path.iterdir()] == ["out.jsonl"]


@pytest.mark.parametrize("suffix", ["inkml", "dat", "jsonl", "csv", "orcca"])
@pytest.mark.parametrize("labels", ["latex", "unicode", "plain"])
def test_text_comes_back_or_its_loss_is_told(tmp_path, suffix, labels):
    for text in (
        "a\0b",
        "a\rb",
        " a ",
        "\ud800",
        "one",
        "\\dots",
        "a\u2028b",
        "\x85",
        "a\\",
        "e\u0301",
    ):
        path = tmp_path / f"out.{suffix}"
        with warnings.catch_warnings(action="ignore", category=LossWarning):
            losses = ib.write(ib.Dataset([DOT], [text], [text]), path, labels=labels)
        back = ib.read(path, strict=True)
        same = (text, "é")
        assert (back.labels[0] in same) != any("label" in loss for loss in losses), text
        assert (back.writers[0] in same) != any("writer" in loss for loss in losses), text


def test_other_programs_see_text_as_text(tmp_path):
    label = '=HYPERLINK("<x>")'
    for suffix in ("csv", "inkml", "jsonl", "dat"):
        ib.write(ib.Dataset([DOT], [label], ["@w"]), tmp_path / f"out.{suffix}")
    with open(tmp_path / "out.csv", encoding="utf-8-sig", newline="") as file:
        (row,) = csv.DictReader(file)
    assert (row["label"], row["writer"], row["x"]) == ("'" + label, "'@w", "1")
    assert (
        ElementTree.parse(tmp_path / "out.inkml").find("{*}traceGroup/{*}annotation").text == label
    )
    assert json.loads((tmp_path / "out.jsonl").read_text())["label"] == label
    assert ".PEN_DOWN\n 1 -2\n" in (tmp_path / "out.dat").read_text()


def test_a_later_version_is_refused(tmp_path):
    ib.write(ib.Ink(DOT), tmp_path / "out.jsonl")
    later = (tmp_path / "out.jsonl").read_bytes().replace(b'"inkbench":1', b'"inkbench":2')
    with pytest.raises(ib.InkError, match="update Inkbench"):
        read_bytes("later", later)


@pytest.mark.parametrize(
    ("inks", "name", "message"),
    [
        ([], "a.csv", "no samples"),
        ([DOT], "a.png", "cannot tell the format"),
        ([DOT], "no/a.csv", "cannot write"),
    ],
)
def test_bad_requests(tmp_path, inks, name, message):
    with pytest.raises(ib.InkError, match=message):
        ib.write(inks, tmp_path / name)
