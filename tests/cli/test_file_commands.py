"""inspect and convert, and the reading options that every command shares."""

import json
from pathlib import Path

import pytest

import inkbench as ib
from inkbench.cli import main
from support.ink_files import INKML, TABLE, contents, zipped


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("a.zip").write_bytes(zipped({"a.inkml": INKML, "empty.inkml": ""}))
    Path("b.csv").write_text(TABLE, encoding="utf-8")

    def run(line):
        with pytest.raises(SystemExit) as ended:
            main(line.split())
        return ended.value.code, *capsys.readouterr()

    return run


def test_inspect_counts_and_names_what_was_skipped(run):
    status, out, err = run("inspect a.zip b.csv --model none")
    assert (status, err) == (0, "")
    for part in (
        "5 samples, 5 classes",
        "José 4   Ann 1",
        "empty.inkml: the file is",
        "Assumed: y",
    ):
        assert part in out
    found = json.loads(run("inspect a.zip a.zip --model none --json")[1])
    assert (found["classes"], found["points"]) == ({"\\lt": 2, "x": 2, "1": 2}, 18)


def test_convert_joins_files_and_tells_each_loss(run):
    status, out, err = run("convert a.zip b.csv out.txt --to unipen --labels plain")
    assert (status, out) == (0, "Wrote 5 samples to out.txt\n")
    assert "empty.inkml" in err and "unipen cannot hold the place" in err
    assert '"one"' in Path("out.txt").read_text(encoding="utf-8")
    assert contents(ib.read("out.txt")) == contents(ib.read("a.zip") + ib.read("b.csv"))
    _, out, err = run("convert b.csv -o out.txt --to orcca --json")
    assert "the times of 2 samples" in json.loads(out)["losses"][0] and err == ""


def test_y_axis_turns_ink_over_in_every_command(run, toy):
    ib.write(toy, "toy.jsonl")
    run("convert toy.jsonl up.jsonl --y-axis up")
    assert (ib.read("up.jsonl").inks[0].points == toy.inks[0].points * (1, -1)).all()
    run("train up.jsonl --y-axis up -o m")
    assert json.loads(run("evaluate toy.jsonl --model m --json")[1])["top1"] == 1
    assert json.loads(run("evaluate up.jsonl --model m --y-axis up --json")[1])["top1"] == 1
    answers = json.loads(run("recognize up.jsonl --model m --y-axis up --json")[1])
    assert [answer["candidates"][0]["label"] for answer in answers] == toy.labels
    assert "upside down" in run("inspect up.jsonl --model m")[1]
    assert "upside down" not in run("inspect up.jsonl --model m --y-axis up")[1]


def test_a_common_problem_does_not_bury_a_rare_one(run):
    files = {f"{n}.txt": "notes" for n in range(50)} | {"a.inkml": INKML, "z.inkml": ""}
    Path("c.zip").write_bytes(zipped(files))
    lines = run("convert c.zip out.jsonl")[2].splitlines()
    assert len(lines) == 6 and "45 more like it" in lines[4] and "z.inkml" in lines[5]
    assert run("inspect c.zip --model none --all")[1].count("is not ink") == 50


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        *[
            (f"{command} a.zip --strict", "empty.inkml")
            for command in ("inspect", "convert -o c.csv", "recognize", "train -o m", "evaluate")
        ],
        ("inspect absent", "no such file"),
        ("inspect b.csv --y-axis left", "'up', 'down'"),
        ("convert b.csv", "name the file to write"),
        ("convert a.zip b.csv", "exists already"),
        ("convert b.csv -o b.csv", "also an input"),
        ("convert b.csv c.png --y-axis down", "cannot tell the format"),
        ("convert b.csv c.orcca --strict --y-axis down", "cannot hold the times"),
    ],
)
def test_a_refusal_is_one_line_and_writes_nothing(run, line, cause):
    status, out, err = run(line)
    assert (status, out, len(err.splitlines())) == (1, "", 1)
    assert cause in err
    assert sorted(path.name for path in Path().iterdir()) == ["a.zip", "b.csv"]
    assert Path("b.csv").read_text(encoding="utf-8") == TABLE
