import pickle

import numpy as np
import pytest

import inkbench as ib
from inkbench.dataset import Place, Problem


@pytest.fixture
def data():
    inks = [[[(0, 0, 0), (k, 2, 30)]] for k in range(3)] + [[[(1, 1)], [(2, 5)]]]
    places = [Place("f", "f#1", 0, (0,), "x"), None, None, None]
    labels, writers = ["x", "\\lt", "x", None], ["a", "a", None, "b"]
    return ib.Dataset(
        inks, labels, writers, places=places, problems=[Problem("f", "cause")], name="d"
    )


@pytest.mark.parametrize("which", [slice(0, 3, 2), [0, 2], [0, -2], np.array([1, 0, 1, 0]) == 1])
def test_every_way_of_choosing_keeps_the_columns_together(data, which):
    assert list(data[which]) == [data[0], data[2]]
    assert data[which].problems == ["f: cause"]


def test_filter_by_label_and_writer(data):
    assert data.filter("<").labels == ["\\lt"]
    assert data.filter(["x", None], writers=["b", None]).inks == data.inks[2:]
    assert len(data.filter(labels=[])) == len(data.filter(writers="nobody")) == 0


def test_joining_keeps_order_and_the_mark_of_generated_ink(data, toy):
    assert list(data[:1] + data[1:]) == list(sum([data[:3], data[3:]])) == list(data)
    assert (data[:1] + data[1:]).problems == data.problems
    assert (data + toy).generated


def test_as_a_table(data):
    table = data.to_pandas()
    assert table[["strokes", "points", "width", "height"]].to_numpy().tolist()[2:] == [
        [1, 2, 2, 2],
        [2, 2, 1, 4],
    ]
    assert table["duration"].fillna(-1).tolist() == [30, 30, 30, -1]
    again = ib.Dataset(table["ink"], table["label"], table["writer"])
    assert (again.inks, again.labels, again.writers) == (data.inks, data.labels, data.writers)
    assert len(data[:0].to_pandas()) == 0


def test_in_a_notebook_text_stays_text(data):
    assert repr(data) == "Dataset(d: 4 samples, 2 classes, 2 writers, 1 problem)"
    marked = data.with_labels(["<img src=x>", "$\\bad{$", "x", None])
    marked.name, marked.problems = "<i>", [Problem("<u>", "cause")]
    page = marked._repr_html_()
    assert page.count("<svg") == 4
    assert not any(tag in page for tag in ("<img", "<i>", "<u>"))
    assert marked._repr_png_().startswith(b"\x89PNG")
    assert "0 samples" in data[:0]._repr_html_()


def test_it_can_be_sent_to_another_process(data):
    copy = pickle.loads(pickle.dumps(data))
    assert (list(copy), copy.problems[0].file) == (list(data), "f")


def test_bad_input(data):
    for attempt in (
        lambda: ib.Dataset(data.inks, ["x"]),
        lambda: ib.Dataset(data.inks, "abcd"),
        lambda: data[[4]],
        lambda: data[[True]],
        lambda: data["x"],
    ):
        with pytest.raises(ib.InkError):
            attempt()
