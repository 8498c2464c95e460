"""Made-up files in the layouts of real programs, against answers worked out with them."""

import gzip
import io
import json
import sys
from pathlib import Path

import numpy as np
import pytest

import inkbench as ib
from inkbench.cli import main
from inkbench.formats import read_bytes
from support.ink_files import contents

FOLDER = Path(__file__).parent / "ordinary"
EXPECTED = json.loads((FOLDER / "expected.json").read_text(encoding="utf-8"))
TEXTS = [name for name in EXPECTED if not name.endswith(".npz")]
TABLES = [name for name in EXPECTED if name.endswith((".csv", ".txt", ".svc"))]


def text_of(name):
    content = (FOLDER / name).read_bytes()
    return (gzip.decompress(content) if name.endswith(".xopp") else content).decode()


@pytest.mark.parametrize("name", EXPECTED)
def test_each_is_read_rightly(name):
    answer, data = EXPECTED[name], ib.read(FOLDER / name)
    width, height = np.ptp(data.inks[0].points, axis=0)
    found = {
        "labels": data.labels,
        "strokes": sum(len(ink.strokes) for ink in data.inks),
        "points": sum(len(ink.points) for ink in data.inks),
        "first_point": data.inks[0].points[0].tolist(),
        "aspect": width / (height or 1),
    }
    assert {key: found[key] for key in found if key in answer} == {
        key: answer[key] for key in found if key in answer
    }
    assert answer.get("may_refuse") or not data.problems


def test_what_the_notes_say():
    def ink(name):
        return ib.read(FOLDER / name).inks[0]

    assert ink("omniglot.txt").strokes[1][[0, -1], 1].tolist() == [52.5, 97.5]
    assert ink("svc-task1.txt").strokes[1][[0, -1], 1].tolist() == [-448, -373]
    assert ink("svc-task1.txt").pressures is None
    assert ink("tablet.svc").pressures[1].tolist() == [300, 301, 302, 303, 304, 305]
    forced = ink("timestamp-force.json")
    assert (forced.times[0][0], forced.pressures[0][0]) == (1000, 0.5)
    assert [times.tolist() for times in ink("timestamps.inkml").times] == [
        [1000, 1100],
        [5000, 5100],
    ]
    assert ink("whiteboard.xml").times[1][0] == pytest.approx(1300)
    assert ink("stroke3.npz") == ink("offsets-eos-eod.txt") == ink("input-tools.json")


@pytest.mark.parametrize("name", TEXTS)
def test_another_encoding_or_case_changes_nothing_in_silence(name):
    clean, text = ib.read(FOLDER / name), text_of(name)
    for encoding in ("utf-16", "utf-8-sig", "utf-32"):
        saved = text.replace("\n", "\r\n").encode(encoding)
        assert contents(read_bytes("OTHER", saved)) == contents(clean)
    for change in (str.upper, str.lower):
        try:
            data = read_bytes("OTHER", change(text).encode(), strict=True)
        except ib.InkError:
            continue
        assert data.inks == clean.inks
        assert str(data.labels).lower() == str(clean.labels).lower()


@pytest.mark.parametrize("name", TABLES)
@pytest.mark.parametrize("separator", [",", ";", "\t", " ", "|", ", ", "   "])
def test_another_separator_changes_nothing(name, separator):
    text = text_of(name).translate(dict.fromkeys(map(ord, ",; "), separator))
    if separator == ";":
        text = text.replace(".", ",")
    clean, data = ib.read(FOLDER / name), read_bytes(name, text.encode())
    assert (contents(data), data.problems) == (contents(clean), clean.problems)


def test_commands_spell_out_what_their_output_cannot_hold(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "stdout", output := io.TextIOWrapper(io.BytesIO(), "cp1252"))
    source, copy = FOLDER / "offsets-eos-eod.txt", tmp_path / "Ł.jsonl"
    with pytest.raises(SystemExit) as ended:
        main(["convert", str(source), str(copy), "--strict", "--columns", "dx dy eos -"])
    output.flush()
    assert ended.value.code == 0 and b"\\u0141.jsonl" in output.buffer.getvalue()
    assert ib.read(copy).inks == ib.read(FOLDER / "input-tools.json").inks
