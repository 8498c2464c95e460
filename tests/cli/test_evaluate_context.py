"""``inkbench evaluate --context`` from files to figures."""

import json
import re
import zipfile

import pytest

import inkbench as ib
from inkbench.cli import main
from inkbench.formula import practice_expressions


@pytest.fixture
def evaluate(capsys):
    def evaluate(*arguments):
        with pytest.raises(SystemExit) as stop:
            main(["evaluate", *map(str, arguments), "--model", "math/elastic", "--json"])
        assert stop.value.code == 0
        return json.loads(capsys.readouterr().out)

    return evaluate


def test_samples_in_no_expression_are_read_from_their_ink_and_counted(evaluate, toy, tmp_path):
    lone, rows = tmp_path / "lone.jsonl", tmp_path / "rows.jsonl"
    ib.write(toy[:10], lone)
    ib.write(practice_expressions(["2+c=5", "7"]), rows)
    plain, figures = evaluate(lone), evaluate(lone, "--context")
    assert "Context changed nothing" in figures.pop("notes")[-1]
    assert all(figures[key] == plain[key] for key in ("samples", "top1", "top3", "class_mean"))
    assert "for 5 of 16 samples" in evaluate(lone, rows, "--context")["notes"][-1]


def test_real_files_gain_and_their_latex_plays_no_part(evaluate, corpora, tmp_path):
    truth = re.compile(rb'(<annotation type="truth">).*?(</annotation>)', re.DOTALL)
    with zipfile.ZipFile(corpora / "crohme" / "test2013.zip") as archive:
        names = sorted(name for name in archive.namelist() if name.endswith(".inkml"))
        files = [archive.read(name) for name in names[::7]]
    for folder in ("true", "false"):
        (tmp_path / folder).mkdir()
    for number, text in enumerate(files):
        (tmp_path / "true" / f"{number}.inkml").write_bytes(text)
        (tmp_path / "false" / f"{number}.inkml").write_bytes(truth.sub(rb"\1q+q\2", text, count=1))
    assert {place.truth for place in ib.read(tmp_path / "false").places} <= {"q+q", None}
    figures = evaluate(tmp_path / "true", "--context")
    assert figures["top1"] > evaluate(tmp_path / "true")["top1"] + 0.02
    assert figures["top1"] == evaluate(tmp_path / "false", "--context")["top1"]
