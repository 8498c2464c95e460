"""Visitors of the web app, without a browser."""

import gc
import json
import threading
import weakref

import comm
import pytest
from ipywidgets.widgets.widget import _instances

import inkbench as ib
from inkwidgets.app.classroom import Classroom
from inkwidgets.app.visitor import Visitor, create_comm
from support.shapes import SHAPES


class Page:
    """Stands in for a Bokeh document whose browser never reads."""

    def on_message(self, topic, receive):
        self.receive = receive

    def add_next_tick_callback(self, callback):
        pass


@pytest.fixture
def arrive(monkeypatch):
    monkeypatch.setattr(comm, "create_comm", create_comm)
    visitors = []

    def arrive():
        visitors.append(Visitor(Page()))
        return visitors[-1], visitors[-1].submit(Classroom, "math").result()

    yield arrive
    for visitor in visitors:
        if visitor.comms:
            leave(visitor)


def leave(visitor):
    visitor.leave()
    visitor._worker.shutdown()


def best(room, strokes):
    room.state.ink = strokes
    return room.state.explain().label


def test_ten_visitors_at_once_get_their_own_answers(arrive):
    labels = (["3", "+", "=", "7", "\\lt"] * 2)[:10]
    rooms = [arrive() for _ in labels]
    asked = [v.submit(best, room, SHAPES[k]) for (v, room), k in zip(rooms, labels, strict=True)]
    assert [answer.result() for answer in asked] == labels


def test_teaching_and_a_long_job_stay_with_their_visitor(arrive):
    (one, own), (other, others) = arrive(), arrive()
    release = threading.Event()
    one.submit(own.state.model.teach, [SHAPES["3"]], ["mine"]).result()
    busy = one.submit(release.wait, 60)
    assert other.submit(best, others, SHAPES["3"]).result() == "3"
    assert not busy.done()
    release.set()
    assert "mine" not in others.state.model.classes_


def test_a_visitor_cannot_address_anothers_widget(arrive):
    (one, _), (other, others) = arrive(), arrive()
    data = {"method": "update", "state": {"index": 1}}
    message = {"header": {"msg_type": "comm_msg"}}
    message["content"] = {"comm_id": others._tabs.model_id, "data": data}
    one.submit(one._answer, json.dumps(message)).result()
    assert others._tabs.index == 0
    other.submit(other._answer, json.dumps(message)).result()
    assert others._tabs.index == 1


def test_a_visitor_cannot_name_a_file_on_the_server(arrive, toy, tmp_path):
    ib.save(ib.make("elastic").fit(toy.inks, toy.labels), tmp_path / "private")
    visitor, room = arrive()
    with pytest.raises(ib.InkError, match="no model named"):
        room.state.use(tmp_path / "private")
    case = json.loads(visitor.submit(room.download, "case").result())
    case["model"] = str(tmp_path / "private")
    visitor.submit(room.upload, "case.json", json.dumps(case).encode()).result()
    assert room.state.model_name == "math"


def test_a_closed_page_frees_its_widgets_and_its_state(arrive):
    leave(arrive()[0])
    before = set(_instances)
    visitor, room = arrive()
    state = weakref.ref(room.state)
    del room
    leave(visitor)
    gc.collect()
    assert set(_instances) <= before
    assert state() is None


def test_visitors_do_not_see_the_path_of_the_model(toy, tmp_path):
    ib.save(ib.make("elastic").fit(toy.inks, toy.labels), tmp_path / "mine.inkmodel")
    room = Classroom(str(tmp_path / "mine.inkmodel"))
    assert (room.state.model_name, room.state.model.name) == ("mine.inkmodel", "elastic")
    assert str(tmp_path) not in room.download("case").decode()
