import io
import json
import os
import zipfile

import numpy as np
import pytest

import inkbench as ib
from inkbench._support.archive import _digest


@pytest.fixture
def saved(toy, tmp_path):
    path = tmp_path / "toy.inkmodel"
    ib.save(ib.make("elastic").fit(toy.inks[:14], toy.labels[:14]), path)
    return path


def rewrite(path, change, sign=False):
    with zipfile.ZipFile(path) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    change(members)
    if sign:
        del members["sha256"]
        members["sha256"] = _digest(members)
    with zipfile.ZipFile(path, "w") as archive:
        for name, data in members.items():
            archive.writestr(name, data)


def edit_json(**changes):
    def change(members):
        members["content.json"] = json.dumps(json.loads(members["content.json"]) | changes).encode()

    return change


def test_saving_again_gives_the_same_bytes(saved, tmp_path):
    ib.save(ib.load(saved), tmp_path / "again")
    assert (tmp_path / "again").read_bytes() == saved.read_bytes()


def test_a_cut_or_altered_file_is_refused_or_answers_the_same(saved, toy):
    whole, rng = saved.read_bytes(), np.random.default_rng(0)
    expected, refused = ib.load(saved).recognize(toy.inks[20]), 0
    for trial in range(200):
        damaged = bytearray(whole[: rng.integers(len(whole))] if trial % 4 == 0 else whole)
        if trial % 4:
            damaged[-1 - rng.integers(600 if trial % 2 else len(whole))] ^= 1 << rng.integers(8)
        saved.write_bytes(damaged)
        try:
            assert ib.load(saved).recognize(toy.inks[20]) == expected
        except ib.InkError as error:
            assert saved.name in str(error)
            refused += 1
    assert refused > 120


def test_an_array_swapped_inside_a_sound_zip_is_noticed(saved):
    rewrite(saved, lambda members: members.update({"arrays/0.npy": members["arrays/1.npy"]}))
    with pytest.raises(ib.InkError, match="checksum"):
        ib.load(saved)


def test_a_newer_format_asks_for_an_upgrade(saved):
    rewrite(saved, edit_json(version=99))
    with pytest.raises(ib.InkError, match=r"version 99.*upgrade"):
        ib.load(saved)


def test_a_file_can_name_no_foreign_class(saved):
    content = {"object": "subprocess/Popen", "parameters": {}, "learned": {}}
    rewrite(saved, edit_json(content=content), sign=True)
    with pytest.raises(ib.InkError, match="does not know"):
        ib.load(saved)


def test_a_pickled_array_is_not_unpickled(saved):
    pickled = io.BytesIO()
    np.save(pickled, np.array([{}]), allow_pickle=True)
    rewrite(saved, lambda members: members.update({"arrays/0.npy": pickled.getvalue()}), sign=True)
    with pytest.raises(ib.InkError, match="damaged"):
        ib.load(saved)


def test_an_interrupted_save_keeps_the_old_file_and_leaves_no_other(saved, monkeypatch):
    def interrupt(_):
        raise KeyboardInterrupt

    before, model = saved.read_bytes(), ib.load(saved).teach([[[(0, 0)]]], ["."])
    monkeypatch.setattr(os, "fsync", interrupt)
    with pytest.raises(KeyboardInterrupt):
        ib.save(model, saved)
    assert saved.read_bytes() == before
    assert list(saved.parent.iterdir()) == [saved]


def test_a_users_function_is_named_as_what_cannot_be_saved(toy, tmp_path):
    def unchanged(ink):
        return ink

    model = ib.make("elastic", pipeline=[unchanged]).fit(toy.inks, toy.labels)
    with pytest.raises(ib.InkError, match="cannot save 'unchanged'"):
        ib.save(model, tmp_path / "model")
    assert list(tmp_path.iterdir()) == []


def test_teaching_a_bundled_model_changes_no_other(toy):
    ib.load("math/elastic").teach(toy.inks[:1], ["mine"])
    assert "mine" not in ib.load("math/elastic").classes_


@pytest.mark.parametrize(
    ("attempt", "cause"),
    [
        (lambda: ib.load("maths"), "no model file maths; the bundled models are .*math/elastic"),
        (lambda: ib.load("math/nobody"), "no model file"),
        (lambda: ib.load("."), "cannot read"),
        (lambda: ib.make("plastic"), "must be one of 'elastic'"),
        (lambda: ib.make("elastic", stretch=2), "no option 'stretch'"),
        (lambda: ib.save(ib.make("elastic"), "unused"), "not trained"),
        (lambda: ib.save(ib.load("math/elastic"), "no/such/folder/model"), "cannot write"),
    ],
)
def test_mistakes_are_named(attempt, cause):
    with pytest.raises(ib.InkError, match=cause):
        attempt()
