import json

import pytest

import inkbench as ib
from inkbench.cli import main


@pytest.fixture(scope="module")
def files(toy, tmp_path_factory):
    folder = tmp_path_factory.mktemp("evaluate")
    ib.write(toy, folder / "toy.jsonl")
    for name, data in {"all": toy, "two": toy.filter(labels=["0", "7"])}.items():
        ib.save(ib.make("elastic").fit(data.inks, data.labels), folder / name)
    return folder


@pytest.fixture
def run(files, capsys, monkeypatch):
    monkeypatch.chdir(files)

    def run(arguments):
        with pytest.raises(SystemExit) as stop:
            main(["evaluate", *arguments.split()])
        return stop.value.code, *capsys.readouterr()

    return run


def test_json_counts_unseen_labels_as_errors(run):
    code, out, _ = run("toy.jsonl toy.jsonl --model two --json")
    figures = json.loads(out)
    assert (code, figures["samples"], len(figures["unseen_labels"])) == (0, 168, 5)
    for key in ("top1", "top3", "top5", "top10", "class_mean"):
        assert figures[key] == pytest.approx(2 / 7)


def test_a_paired_test_as_a_table_and_as_a_page(run, files):
    code, out, _ = run("toy.jsonl --model two --against all --html page.html")
    assert code == 0
    assert "two fixed 0 and broke 60" in out
    assert "Broken (24 of 60)" in (files / "page.html").read_text()


def test_cross_validation_keeps_its_folds(run, files):
    code, out, _ = run("toy.jsonl --recognizer elastic:maclean --folds 2 --resume parts --json")
    assert (code, json.loads(out)["protocol"]) == (0, "unknown-writer")
    assert len(list((files / "parts").iterdir())) == 2


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("toy.jsonl --model none", "no model file"),
        ("missing --model all", "missing"),
        ("toy.jsonl --folds 3", "--recognizer"),
        ("toy.jsonl --recognizer elastic --context", "--context"),
        ("toy.jsonl --recognizer elastic --protocol best", "--protocol"),
        ("toy.jsonl --html no/page.html", "no folder"),
    ],
)
def test_bad_input_is_one_line(run, arguments, cause):
    code, out, error = run(arguments)
    assert (code, out, error.count("\n")) == (1, "", 1)
    assert cause in error
