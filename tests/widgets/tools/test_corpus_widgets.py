import base64
import threading

import ipywidgets as w
import numpy as np
import pytest

import inkbench as ib
from inkbench.corpora import embedding
from inkbench.pictures.corpus import replay_clock
from inkwidgets import Collector, CorpusBrowser, CorpusComparison, Workbench

BAR = [[(0, 0, 0), (0, 9, 20)]]


def control(widget, description):
    """The button or box with this text."""
    if getattr(widget, "description", None) == description:
        return widget
    found = (control(child, description) for child in getattr(widget, "children", ()))
    return next((child for child in found if child is not None), None)


def shown(browser):
    return [sample["index"] for sample in browser.gallery.samples]


def tell(browser, **message):
    browser._map.scatter._handle_custom_msg(message, [])


def legend(browser):
    return {entry["name"]: entry["count"] for entry in browser._map.scatter.legend}


@pytest.fixture(scope="module")
def bench(toy):
    return Workbench(model=ib.make("elastic").fit(toy.inks, toy.labels), data=toy)


@pytest.fixture
def browser(toy, bench):
    data = ib.Dataset(toy.inks, toy.labels, ["Ann", "all", None] * 28)
    return CorpusBrowser(data, bench=bench, page_size=10)


def test_pages_and_filters(browser):
    data = browser.data
    control(browser, "Next").click()
    assert shown(browser) == list(range(10, 20))
    control(browser, "Page").value = 99
    assert shown(browser) == [80, 81, 82, 83] and control(browser, "Next").disabled
    browser.show("3", "all")
    assert shown(browser) == [i for i, s in enumerate(data) if (s.label, s.writer) == ("3", "all")]
    browser.show(strokes=2)
    assert browser.matching.tolist() == [i for i, s in enumerate(data) if len(s.ink.strokes) == 2]
    browser.show("3", strokes=2)
    assert (shown(browser), browser.error) == ([], "")
    with pytest.raises(ib.InkError, match="Class offers no 'q'"):
        browser.show("q")


def test_a_click_in_the_gallery_or_on_the_map_opens_the_sample(browser, bench):
    browser.gallery._handle_custom_msg({"index": 7}, [])
    assert (bench.ink, bench.state.truth) == browser.data[7][:2]
    tell(browser, event="choose", index=55)
    assert bench.ink == browser.data.inks[55] and 55 in shown(browser)
    browser.gallery._handle_custom_msg({"index": 999}, [])
    assert "index" in browser.error and browser.chosen == 55


def test_relabel_exclude_undo_and_save(browser, toy, tmp_path):
    three = toy.labels.index("3")
    browser.open_sample(three)
    control(browser, "New label").value = "7"
    control(browser, "Relabel").click()
    browser.show("7", order="strangest first")
    assert shown(browser)[0] == three and browser.gallery.samples[0]["label"] == "✎ 7"
    browser.open_sample(20)
    control(browser, "Exclude").click()
    browser.show(order="changed only")
    assert shown(browser) == [three, 20]
    control(browser, "File").value = str(tmp_path / "copy.jsonl")
    control(browser, "Save a copy").click()
    saved = ib.read(tmp_path / "copy.jsonl")
    assert (len(saved), saved.labels[three], browser.data.labels) == (83, "7", toy.labels)
    for _ in range(2):
        control(browser, "Undo change").click()
    assert browser.result.labels == toy.labels and control(browser, "Undo change").disabled


def test_odd_samples_and_labels_are_shown_as_they_are(bench):
    label = "<img src=x>$\\bad{$"
    data = ib.Dataset([[[(1, 1)]], BAR], [label, None], [label, None])
    browser = CorpusBrowser(data, bench=bench, local_files=False)
    assert browser.gallery.samples[0]["label"] == label
    assert "<img" not in markup(browser) and control(browser, "Save a copy") is None
    for frame in (0, 10):
        browser.replay.frame.value = frame
    assert browser.error == "" and "image/png" in browser._repr_mimebundle_()


def test_a_menu_lists_the_commonest_classes_but_any_can_be_shown(bench):
    labels = [f"x_{n}" for n in range(2100)]
    browser = CorpusBrowser(ib.Dataset([ib.Ink(BAR)] * 2100, labels), bench=bench)
    assert len(control(browser, "Class").options) == 2001
    assert sum(entry["count"] for entry in browser._map.scatter.legend) == 2100
    browser.show("x_2099")
    assert shown(browser) == [2099]


def test_a_lasso_fills_the_gallery_and_is_changed_in_one_step(browser, toy):
    bits = bytes([0b10000110, 0b1]) + bytes(9)
    tell(browser, event="select", bits=base64.b64encode(bits).decode())
    assert shown(browser) == [1, 2, 7, 8]
    browser.gallery._handle_custom_msg({"index": 7, "drop": True}, [])
    control(browser, "New label").value = "β"
    control(browser, "Relabel all 3").click()
    assert browser.review.relabelled == [1, 2, 8] and legend(browser)["β"] == 3
    control(browser, "Exclude all 3").click()
    assert len(browser.result) == 81 and control(browser, "Include all 3")
    for _ in range(2):
        control(browser, "Undo change").click()
    assert browser.result.labels == toy.labels
    control(browser, "Writer").value = ["all"]
    assert shown(browser) == [1]
    tell(browser, event="choose", index=None)
    assert (browser.selection, len(browser.matching)) == (None, 28)


def test_drawing_finds_the_nearest_samples(browser, toy):
    control(browser, "Find by drawing").click()
    pad = browser._finder.children[0]
    pad.ink = toy.inks[30].with_points(toy.inks[30].points * 3 + 5)
    assert shown(browser)[0] == 30 and {toy.labels[i] for i in shown(browser)} == {toy.labels[30]}
    pad.clear()
    assert shown(browser) == list(range(10))


def test_the_map_is_coloured_by_each_column_and_laid_out_by_the_model(toy, bench):
    labels = ["?", None, toy.labels[3], *toy.labels[3:]]
    files = ["all/north/a.inkml"] * 80 + ["all/south/deep/b.inkml"] * 3 + [None]
    data = ib.Dataset(toy.inks, labels, ["Ann", "Bo"] * 42, files=files)
    assert toy.labels[2] != toy.labels[3]
    browser = CorpusBrowser(data, bench=bench)
    colour = control(browser, "Colour by")
    colour.value = "writer"
    assert legend(browser) == {"Ann": 42, "Bo": 42}
    colour.value = "source"
    assert legend(browser) == {"north": 80, "south": 3, "(none)": 1}
    first = browser._map.scatter.places
    control(browser, "Map by").value = "model"
    colour.value = "error"
    browser._map.wait()
    odd = {"misread": 1, "label not in the model": 1, "no label": 1}
    assert legend(browser) == {"read rightly": 81, **odd}
    assert browser._map.scatter.places != first and not browser._map.scatter.working
    assert browser._map.shown.space.vectors.shape == (84, 7) and "⚠" not in markup(browser._map)


def test_the_refinement_stops_when_the_map_leaves_the_page_and_starts_again(browser, monkeypatch):
    gate = threading.Event()

    def gated(vectors):
        while gate.wait():
            yield vectors[:, :2]

    monkeypatch.setattr(embedding, "rounds", gated)
    tell(browser, event="poll")
    assert "<progress" in markup(browser._map) and browser._map.scatter.working
    ((_, job),) = browser._map._jobs.values()
    tell(browser, event="leave")
    gate.set()
    job.wait()
    assert job.share == 0
    browser._map.wait()
    assert np.array_equal(browser._map.shown.places, browser._map.shapes.vectors[:, :2])
    assert "<progress" not in markup(browser._map) and not browser._map.scatter.working


def test_a_review_is_kept_beside_the_corpus_but_never_for_a_visitor(toy, bench, tmp_path):
    ib.write(toy, path := tmp_path / "toy.jsonl")
    for options in ({"local_files": False}, {"review": False}):
        control(CorpusBrowser(path, bench=bench, **options), "Exclude").click()
    assert list(tmp_path.iterdir()) == [path]
    control(CorpusBrowser(path, bench=bench), "Exclude").click()
    again = CorpusBrowser(ib.read(path)[::-1], bench=bench)
    assert np.flatnonzero(again.review.excluded).tolist() == [83]
    assert "toy.jsonl.inkreview" in markup(again)
    visitor = CorpusBrowser(ib.read(path), bench=bench, local_files=False)
    assert not visitor.review.excluded.any() and tmp_path.name not in markup(visitor)


def test_two_corpora_side_by_side(toy, bench):
    first = ib.Dataset(toy.inks[:40], toy.labels[:40], ["Ann", "<b>"] * 20)
    three = toy.labels.index("3")
    second = ib.Dataset([*toy.inks[40:], toy.inks[three]], [*toy.labels[40:], "3"], ["<b>"] * 45)
    both = CorpusComparison(first, second, bench=bench)
    pages = {}
    for _, topic in both._topic.options:
        both._topic.value = topic
        pages[topic] = [side.page for side in both._pages]
        assert both.error == "" and "<b>" not in markup(both)
    assert [page[0] for page in pages["leaks"]] == [three, 84]
    assert pages["writers"] == [list(range(1, 40, 2)), list(range(40, 64))]
    assert legend(both) == {"first": 40, "second": 45}
    both._pages[1].gallery._handle_custom_msg({"index": 41}, [])
    assert bench.ink == toy.inks[41] and "image/png" in both._repr_mimebundle_()


def test_a_replay_keeps_the_writers_pace_but_not_long_pauses():
    ink = ib.Ink([[(0, 0, 1000), (1, 1, 1030)], [(2, 2, 60_000), (3, 3, 59_990)]])
    assert np.array_equal(replay_clock(ink), [0, 30, 430, 430])


def test_the_collector_saves_at_once_keeps_a_refused_drawing_and_resumes(tmp_path):
    path = tmp_path / "class.jsonl"
    collector = Collector(path, ["α", "+", "<b>"], each=1)
    save = control(collector, "Save and next")
    collector.pad.ink = BAR
    save.click()
    assert "name" in collector.error and collector.pad.ink == ib.Ink(BAR) and not path.exists()
    collector.writer = "Ann"
    save.click()
    assert ib.read(path)[0][:3] == (ib.Ink(BAR), "\\alpha", "Ann")
    save.click()
    assert "pad is empty" in collector.error and collector.prompt == "+"
    assert Collector(path, ["α", "+"], each=1, writer="Ann").prompt == "+"

    control(collector, "Skip symbol").click()
    assert collector.prompt == "<b>" and "<b>" not in markup(collector)
    collector.writer = "Bo"
    control(collector, "Take back").click()
    assert (collector.writer, collector.prompt) == ("Ann", "\\alpha")
    assert collector.pad.ink == ib.Ink(BAR) and len(collector.data) == 0


def markup(widget):
    own = widget.value if isinstance(widget, w.HTML) else ""
    return own + "".join(map(markup, getattr(widget, "children", ())))
