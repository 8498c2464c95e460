import os
import subprocess
import sys

import numpy as np
import pytest
from sklearn.model_selection import cross_val_predict

import inkbench as ib
from inkbench.evaluate import Folds, cross_validate, grid_search, known_writer, unknown_writer
from inkbench.evaluate import folds as folds_module
from inkbench.evaluate.fingerprint import fingerprint


@pytest.fixture(scope="module")
def noisy(toy):
    """Some labels are wrong, so that there are errors to agree on."""
    return toy.with_labels(["0" if k % 9 == 1 else label for k, label in enumerate(toy.labels)])


@pytest.fixture(scope="module")
def plain(noisy):
    return cross_validate(ib.make("elastic"), noisy)


@pytest.fixture
def fits(monkeypatch):
    """Counts the folds that are really run, and interrupts the one numbered ``fits.stop``."""
    answer = folds_module.answer

    def counted(*arguments):
        counted.count += 1
        if counted.count == counted.stop:
            raise KeyboardInterrupt
        return answer(*arguments)

    counted.count, counted.stop = 0, None
    monkeypatch.setattr(folds_module, "answer", counted)
    return counted


def assert_same(first, second):
    assert first.to_dict() == second.to_dict()
    assert np.array_equal(first.confidences, second.confidences)


def test_cross_validation_agrees_with_scikit_learn(noisy, plain):
    theirs = cross_val_predict(
        ib.make("elastic"), noisy.inks, noisy.labels, cv=unknown_writer(noisy)
    )
    assert plain.guesses.tolist() == theirs.tolist()
    assert 0.5 < plain.top() < 1
    assert len(plain.to_dict()["per_fold"]) == 4
    assert "generated" in repr(plain)


def test_processes_give_the_same_report(noisy, plain):
    assert_same(cross_validate(ib.make("elastic"), noisy, jobs=2), plain)


def test_a_dask_cluster_gives_the_same_report_and_does_the_work(noisy, plain, fits, tmp_path):
    distributed = pytest.importorskip("distributed")
    options = {"n_workers": 1, "threads_per_worker": 2, "dashboard_address": None}
    with distributed.LocalCluster(host="127.0.0.1", **options) as cluster:
        address = cluster.scheduler_address
        report = cross_validate(ib.make("elastic"), noisy, cluster=address, resume=tmp_path)
    assert_same(report, plain)
    assert fits.count == 0
    assert len(list(tmp_path.iterdir())) == 4


def test_an_interrupted_run_resumes_from_its_finished_parts(noisy, plain, fits, tmp_path):
    fits.stop = 3
    with pytest.raises(KeyboardInterrupt):
        cross_validate(ib.make("elastic"), noisy, resume=tmp_path)
    assert len(list(tmp_path.iterdir())) == 2
    assert_same(cross_validate(ib.make("elastic"), noisy, resume=tmp_path), plain)
    assert fits.count == 3 + 2

    next(tmp_path.iterdir()).write_bytes(b"damaged")
    assert_same(cross_validate(ib.make("elastic"), noisy, resume=tmp_path), plain)
    assert fits.count == 5 + 1


def test_parts_of_other_settings_or_data_are_not_reused(toy, noisy, fits, tmp_path):
    moved = ib.Dataset([toy.inks[7], *toy.inks[1:]], toy.labels, toy.writers)
    for points, data in [(8, toy), (9, toy), (8, noisy), (8, moved)]:
        cross_validate(ib.make("elastic", points=points), data, resume=tmp_path)
    assert fits.count == 16


def test_a_fingerprint_follows_the_users_code_and_not_the_process():
    def defined(number):
        space = {"__name__": "__main__", "ib": ib}
        cell = f"def size(): return {number}\nclass Own(ib.Recognizer):\n def _fit(s): size()"
        exec(cell, space)
        return fingerprint(space["Own"]())

    assert defined(1) == defined(1) != defined(2)
    code = "from inkbench.evaluate.fingerprint import *; print(fingerprint({'a', 'b', 'c'}, 1.5))"
    environment = os.environ | {"PYTHONHASHSEED": "7"}
    other = subprocess.check_output([sys.executable, "-c", code], env=environment, text=True)
    assert other.strip() == fingerprint({"a", "b", "c"}, 1.5)


def test_a_grid_reaches_the_preprocessing_and_a_larger_grid_resumes(toy, fits, tmp_path):
    name, folds = "pipeline__size__enabled", known_writer(toy, 2)
    grid_search(ib.make("elastic"), {name: [False]}, toy, folds, resume=tmp_path)
    grid = grid_search(ib.make("elastic"), {name: [False, True]}, toy, folds, resume=tmp_path)
    assert fits.count == 4
    assert grid.best == {name: True}
    assert grid.summary().rows[1][3] < 0.05


def test_bad_requests_name_the_cause(toy, tmp_path):
    model, leak = ib.make("elastic"), Folds("own", [(np.arange(9), np.arange(8, 12))])
    (tmp_path / "file").touch()
    for call, cause in [
        (lambda: cross_validate(model, toy, leak), "trains on"),
        (lambda: cross_validate(model, toy[:9], known_writer(toy)), "of this data"),
        (lambda: cross_validate(model, toy, "best"), "protocol"),
        (lambda: cross_validate("elastic", toy), "recognizer"),
        (lambda: cross_validate(model, toy, jobs=0), "jobs"),
        (lambda: cross_validate(model, toy, resume=tmp_path / "file"), "finished parts"),
        (lambda: grid_search(model, {"colour": [1]}, toy), "colour"),
    ]:
        with pytest.raises(ib.InkError, match=cause):
            call()
