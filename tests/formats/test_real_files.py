"""Files that other programs wrote, against answers that were worked out apart from our readers."""

import json
import zipfile

import numpy as np
import pytest

import inkbench as ib
from inkbench.labels import canonical


def totals(data):
    return sum(len(ink.strokes) for ink in data.inks), sum(len(ink.points) for ink in data.inks)


def test_every_expected_answer(corpora):
    expected = json.loads((corpora / "formats/expected.json").read_text(encoding="utf-8"))
    assert len(expected) > 40
    for name, answer in expected.items():
        data = ib.read(corpora / "formats" / name)
        labels = [label for label in data.labels if label is not None]
        upward = (1, -1) if "pendigits" in name or "train_r01" in name else (1, 1)
        assert {
            "labelled_samples": len(labels),
            "strokes": totals(data)[0],
            "points": totals(data)[1],
            "first_labels": labels[:5],
            "first_point_as_stored": (data.inks[0].points[0] * upward).tolist(),
            "last_point_as_stored": (data.inks[-1].points[-1] * upward).tolist(),
        } == answer, name
        assert len(data) == max(1, len(labels)), name
        assert len(data.problems) == ("pendigits" in name), data.problems


def test_crohme_training_set(corpora):
    data = ib.read(corpora / "crohme/train.zip")
    assert (len(data), *totals(data), len(data.classes)) == (85_802, 121_184, 3_824_810, 101)
    assert "TrainINKML/MfrDB/MfrDB3088.inkml: the file is empty" in data.problems
    assert "TrainINKML/MfrDB/MfrDB0104.inkml" in data.files
    assert len({place.expression for place in data.places}) == 8_835
    assert "Unknown" not in data.writers


@pytest.mark.parametrize(("name", "count"), [("test2013", 6_082), ("test2014", 10_019)])
def test_crohme_test_sets(corpora, name, count):
    assert len(ib.read(corpora / f"crohme/{name}.zip")) == count


@pytest.mark.parametrize(("name", "count"), [("train", 31_510), ("test", 3_987)])
def test_detexify(corpora, name, count):
    path = corpora / f"detexify/{name}.zip"
    data = ib.read(path, strict=True)
    with zipfile.ZipFile(path) as archive:
        symbols = json.loads(archive.read("symbols.json"))["symbols"]
        last = json.loads(archive.read("samples.jsonl").splitlines()[-1])
    commands = {symbol["id"]: symbol["command"] for symbol in symbols}
    assert len(data) == count
    assert len({canonical(command) for command in commands.values()}) == 1_102
    assert set(data.labels) <= set(commands.values())
    assert data.labels[-1] == commands[last["symbolId"]]
    assert data.inks[-1] == ib.Ink([[(p["x"], p["y"]) for p in s] for s in last["strokes"]])


@pytest.mark.parametrize(("folder", "writers"), [("pendigits", 44), ("uji1", 11)])
def test_writers_are_told_apart_and_sevens_have_their_bar_on_top(corpora, folder, writers):
    data = ib.read(corpora / "formats/unipen" / folder)
    assert len(set(data.writers)) == writers
    sevens = [ink.strokes[0] for ink in data.filter("7").inks]
    assert np.mean([stroke[0, 1] < stroke[-1, 1] for stroke in sevens]) > 0.9


def test_included_files_are_not_samples_of_their_own(corpora):
    data = ib.read(corpora / "formats/unipen/train_r01_v07")
    assert len(data) == 20 + 13 + 16 + 59 + 151 + 42
    assert [problem.file for problem in data.problems] == ["CDROM-README"]
    assert {"ArloReeves", "morris", "hykim"} < set(data.writers)
