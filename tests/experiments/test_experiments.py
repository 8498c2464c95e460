import json

import numpy as np
import pytest

import inkbench as ib
from inkbench.cli import main
from inkbench.dataset import Place
from inkbench.experiments import EXPERIMENTS, Study, run_experiment
from inkbench.experiments.outcome import superior
from inkbench.experiments.study import halves, table_of
from support.shapes import toy_samples


@pytest.fixture(scope="module")
def small():
    """Two writers' lines of three symbols, as a stand-in for both corpora."""
    data = ib.Dataset(*toy_samples(20)).filter(labels=["0", "7", "+"])
    places = [Place("file", f"line {k // 3}", k % 3, (0,)) for k in range(len(data))]
    writers = [f"w{k // 30}" for k in range(len(data))]
    data = ib.Dataset(data.inks, data.labels, writers, places=places)
    return {"crohme": data, "detexify": data}


@pytest.mark.parametrize(
    ("name", "tables", "printed"),
    [
        ("xie-pruning", 3, "94.8 %"),
        ("xie-hmm", 7, "+11.6"),
        ("xie-subspace", 1, "60 %"),
        ("maclean", 2, "88.12 %"),
        ("winkler", 3, "97.6 %"),
        ("thoma", 1, "83.11 %"),
    ],
)
def test_each_experiment_prints_the_papers_figures_and_resumes(
    name, tables, printed, small, tmp_path
):
    outcome = run_experiment(name, Study(corpora=small, resume=tmp_path))
    assert len(outcome.tables) == tables
    assert printed in repr(outcome)
    assert "100.00 %" in repr(outcome)  # These three shapes are easy.
    kept = {file: file.stat().st_mtime_ns for file in tmp_path.iterdir()}
    again = run_experiment(name, Study(corpora=small, resume=tmp_path))
    assert {file: file.stat().st_mtime_ns for file in tmp_path.iterdir()} == kept
    assert json.dumps(again.to_dict(), allow_nan=False) == json.dumps(outcome.to_dict())


def test_a_claim_is_judged_by_clear_gains():
    good, bad, near = np.ones(20), np.full(20, 2), np.array([2] + [1] * 19)
    for pairs, verdict in [
        ([(good, bad)], "holds"),
        ([(good, near)], "does not hold"),
        ([(bad, good)], "does not hold"),
        ([(good, bad), (good, near)], "holds in part"),
        ([(good, bad), (good, bad), (bad, good)], "holds in part"),
        ([(good, bad), (good, bad), (good, near)], "holds in part"),
    ]:
        assert superior("", pairs).verdict == verdict
    assert superior("", [(good, bad), (good, bad), (good, near)], most=True).verdict == "holds"


def test_samples_follow_the_seed_and_never_overlap(small):
    first, same, other = (Study(seed=n, corpora=small).shuffled("crohme") for n in (0, 0, 1))
    assert first.inks == same.inks != other.inks
    train, test = halves(first, 10)
    assert (len(train), len(test), set(train.inks) & set(test.inks)) == (15, 15, set())
    assert [len({first.labels[k] for k in row}) for row in table_of(first, 8)] == [1, 1, 1]


def test_the_command_lists_runs_and_explains_what_it_lacks(small, tmp_path, capsys):
    def run(*arguments):
        with pytest.raises(SystemExit) as stop:
            main(["experiment", "--data", str(tmp_path), *arguments])
        return stop.value.code, "".join(capsys.readouterr())

    assert all(name in run()[1] for name in EXPERIMENTS)
    assert "no experiment" in run("newton")[1]
    assert "detexify/train.zip" in run("thoma")[1]
    (tmp_path / "detexify").mkdir()
    ib.write(small["detexify"], tmp_path / "detexify" / "train.jsonl")
    (tmp_path / "detexify" / "train.jsonl").rename(tmp_path / "detexify" / "train.zip")
    code, out = run("thoma", "--json")
    assert (code, json.loads(out)["thoma"]["tables"][0]["rows"][1]["top-1"]) == (0, 1)
