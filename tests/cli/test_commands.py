import json
import subprocess
import sys

import pytest

import inkbench as ib
from inkbench.cli import _COMMANDS, main
from inkbench.cli.lab import FIRST_NOTEBOOK, copy_course


@pytest.fixture
def run(capsys, toy, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    ib.write(toy, "toy.jsonl")

    def run(line):
        with pytest.raises(SystemExit) as ended:
            main(line.split())
        return ended.value.code, *capsys.readouterr()

    return run


def test_train_then_recognize_then_evaluate(run, toy):
    status, out, _ = run("train toy.jsonl --recognizer elastic --option points=16 -o m --json")
    assert (status, json.loads(out)["classes"]) == (0, 7)
    assert ib.load("m").settings_["points"] == 16

    samples = json.loads(run("recognize toy.jsonl --model m --top 2 --json")[1])
    assert [sample["candidates"][0]["label"] for sample in samples] == toy.labels
    assert {(sample["file"], len(sample["candidates"])) for sample in samples} == {("toy.jsonl", 2)}
    assert "(labelled 3): 3 " in run("recognize toy.jsonl --model m")[1].splitlines()[1]
    assert json.loads(run("evaluate toy.jsonl --model m --json")[1])["top1"] == 1


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("recognize absent.inkml", "absent.inkml"),
        ("recognize toy.jsonl --model toy.jsonl", "damaged"),
        ("recognize toy.jsonl --top 0", "--top"),
        ("train toy.jsonl --recognizer plastic -o m", "plastic"),
        ("train toy.jsonl --option points -o m", "NAME=VALUE"),
        ("train toy.jsonl --option stretch=2 -o m", "stretch"),
        ("train toy.jsonl -o absent/m", "no folder absent"),
        ("rebuild maths", "math/elastic"),
    ],
)
def test_bad_input_gives_one_line_and_a_failure(run, line, cause):
    status, out, err = run(line)
    assert (status, out, len(err.splitlines())) == (1, "", 1)
    assert cause in err


@pytest.mark.parametrize("command", _COMMANDS)
def test_every_command_has_help(run, command):
    status, out, _ = run(f"{command} --help")
    assert status == 0 and f"Usage: inkbench {command}" in out


def test_the_course_is_copied_and_edits_are_kept(tmp_path):
    assert tmp_path / FIRST_NOTEBOOK in copy_course(tmp_path)
    (tmp_path / FIRST_NOTEBOOK).write_text("my work")
    (tmp_path / "02-preprocessing.ipynb").unlink()
    assert copy_course(tmp_path) == [tmp_path / "02-preprocessing.ipynb"]
    assert (tmp_path / FIRST_NOTEBOOK).read_text() == "my work"


def test_help_imports_nothing_heavy():
    code = "import sys, inkbench.cli as c; c.build_app(); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"numba", "sklearn", "matplotlib", "ipywidgets", "panel"} & set(loaded)


def test_what_a_first_answer_leaves_unimported_still_works():
    code = """
import sys, inkbench as ib
ib.load("math").recognize([[(0, 0), (7, 0), (3, 9)]])
assert not {"pandas", "scipy.stats"} & set(sys.modules)
import scipy.special
from sklearn.linear_model import LogisticRegression
even = LogisticRegression().fit([[-1], [1]], [0, 1]).predict_proba([[0]])[0]
print(scipy.special.expit(0), *even)
"""
    printed = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert list(map(float, printed)) == pytest.approx([0.5] * 3, abs=1e-3)
