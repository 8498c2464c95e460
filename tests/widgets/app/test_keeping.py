"""What a visitor leaves in their locker, and who gets a place."""

import pytest

import inkbench as ib
from inkwidgets.app.classroom import Classroom
from inkwidgets.app.door import Door, Guest
from inkwidgets.app.lockers import Locker, collect
from inkwidgets.app.server import _allowed
from support.shapes import SHAPES, SPIRAL

SEVEN, COIL = ib.Ink(SHAPES["7"]), ib.Ink(SPIRAL)


def test_ink_and_taught_symbols_come_back(tmp_path):
    locker = Locker(tmp_path / "ann")
    locker.keep_taught([(COIL, "coil")])
    first = Classroom("math", locker)
    first.state.ink = COIL
    second = Classroom("math", locker)
    assert (second.error, second.state.ink) == ("", COIL)
    assert second.state.explain().label == "coil"
    assert "coil" not in Classroom("math", Locker(tmp_path / "bob")).state.model.classes_


def test_a_damaged_file_is_named_and_the_rest_is_kept(tmp_path):
    Locker(tmp_path).keep_taught([(COIL, "coil")])
    (tmp_path / "own.inkmodel").write_bytes(b"half a file")
    room = Classroom("math", Locker(tmp_path))
    assert "own.inkmodel" in room.error
    assert "coil" in room.state.model.classes_


def test_the_teacher_gets_what_was_taught_to_any_model_but_not_what_was_undone(tmp_path):
    ann = Locker(tmp_path / "visitor-ann")
    ann.keep_taught([(COIL, "kept"), (SEVEN, "undone")])
    ann.keep_taught([(COIL, "kept")], undone=[(SEVEN, "undone")])
    ann.keep_taught([(SEVEN, "on another model")])
    Locker(tmp_path / "visitor-bob").keep_taught([(COIL, "=cmd()")])
    assert sorted((s.writer, s.label) for s in collect(tmp_path)) == [
        ("visitor-ann", "kept"),
        ("visitor-ann", "on another model"),
        ("visitor-bob", "=cmd()"),
    ]


def test_a_browser_holds_one_place_until_its_last_page_closes():
    door, ann, bob = Door(5006, None, None, places=1), Guest("ann", False), Guest("bob", False)
    door.enter(ann)
    door.enter(ann)
    door.leave(ann)
    assert [door.has_room_for(g) for g in (ann, bob, Guest("eve", True))] == [True, False, True]
    door.leave(ann)
    assert door.has_room_for(bob)


def test_origins_are_what_a_browser_sends():
    sites = ["https://Example.org:443/ink", "school.test:8080"]
    assert _allowed("127.0.0.1", 5006, sites)[2:] == ["example.org", "school.test:8080"]
    with pytest.raises(ib.InkError, match="--origin takes a site"):
        _allowed("127.0.0.1", 5006, ["https://"])
