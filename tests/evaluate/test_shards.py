import json

import pytest
from typer.testing import CliRunner

import inkbench as ib
from inkbench.cli import build_app
from inkbench.evaluate import evaluate, evaluate_shards, shards


@pytest.fixture(scope="module")
def data(toy):
    return toy.with_labels([*toy.labels[:25], "?", "3", "3", *toy.labels[28:79], *[None] * 5])


@pytest.fixture(scope="module")
def model(toy):
    return ib.make("elastic").fit(toy.inks[:14], toy.labels[:14])


@pytest.fixture
def folder(data, tmp_path):
    (tmp_path / "shards" / "more").mkdir(parents=True)
    for name, part in {"a": data[:30], "b": data[30:79], "more/unlabelled": data[79:]}.items():
        ib.write(part, tmp_path / "shards" / f"{name}.parquet")
    return tmp_path / "shards"


def test_the_report_is_that_of_the_whole(model, data, folder):
    report = evaluate_shards(model, folder)
    assert report.to_dict() == evaluate(model, data).to_dict() and 0.5 < report.top() < 1
    assert report.ink(50) == data.inks[50] and list(report.data[[80, 2]]) == list(data[[80, 2]])
    assert "<svg" in report.to_html()


def test_a_dask_cluster_gives_the_same_report(model, data, folder):
    distributed = pytest.importorskip("distributed")
    options = {"n_workers": 1, "threads_per_worker": 2, "dashboard_address": None}
    with distributed.LocalCluster(host="127.0.0.1", **options) as cluster:
        report = evaluate_shards(model, folder, cluster=cluster.scheduler_address)
    assert report.to_dict() == evaluate(model, data).to_dict()


def test_finished_shards_are_kept_until_they_or_the_model_change(
    model, toy, folder, tmp_path, monkeypatch
):
    opened, read = [], shards._Shard.read
    monkeypatch.setattr(shards._Shard, "read", lambda s: opened.append(s.name) or read(s))
    first = evaluate_shards(model, folder, resume=tmp_path / "kept")
    assert evaluate_shards(model, folder, resume=tmp_path / "kept").to_dict() == first.to_dict()
    assert len(opened) == 3
    ib.write(toy[:9], folder / "b.parquet")
    assert len(evaluate_shards(model, folder, resume=tmp_path / "kept")) == 39
    assert opened[3:] == ["b.parquet"]
    with pytest.raises(ib.InkError, match="has changed since"):
        first.ink(50)
    taught = model.copy().teach(toy.inks[25:26], ["?"])
    assert not evaluate_shards(taught, folder, resume=tmp_path / "kept").unseen


def test_a_bad_shard_or_folder_is_an_error(model, folder, tmp_path):
    (folder / "b.parquet").write_bytes(b"PAR1 and no more")
    (tmp_path / "empty").mkdir()
    for place, cause in {folder: "b.parquet: .*damaged", tmp_path / "empty": "no .parquet"}.items():
        with pytest.raises(ib.InkError, match=cause):
            evaluate_shards(model, place)


def test_the_commands(model, data, folder, tmp_path):
    def run(*words):
        result = CliRunner().invoke(build_app(), [*map(str, words), "--json"])
        assert result.exit_code == 0, result.exception
        return json.loads(result.stdout)

    ib.save(model, saved := tmp_path / "m.inkmodel")
    told = run("evaluate", folder, "--model", saved, "--shards", "--jobs", 1, "--against", saved)
    assert told["top1"] == evaluate(model, data).top()
    assert run("inspect", folder / "a.parquet", "--against", folder)["samples"] == [84, 30]


@pytest.mark.parametrize(("merge", "names"), [(False, 2), ([["x", r"\$"]], 1)])
def test_a_sign_without_its_backslash_is_no_confusion(toy, tmp_path, merge, names):
    inks = toy.filter(toy.classes[:2])
    first = [label == toy.classes[0] for label in inks.labels]
    model = ib.make("elastic").fit(inks.inks, [r"\$" if sign else "x" for sign in first])
    written = inks.with_labels("$" if sign else "x" for sign in first)
    ib.write(written, tmp_path / "a.parquet")
    for report in (
        evaluate_shards(model, tmp_path, merge=merge),
        evaluate(model, written, merge=merge),
    ):
        assert report.labels.tolist() == report.guesses.tolist()
        assert len(set(report.labels)) == names
