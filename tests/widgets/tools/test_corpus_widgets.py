import ipywidgets as w
import numpy as np
import pytest

import inkbench as ib
from inkbench.pictures.corpus import replay_clock
from inkwidgets import Collector, CorpusBrowser, Workbench

BAR = [[(0, 0, 0), (0, 9, 20)]]


def control(widget, description):
    """The button or box with this text."""
    if getattr(widget, "description", None) == description:
        return widget
    found = (control(child, description) for child in getattr(widget, "children", ()))
    return next((child for child in found if child is not None), None)


def shown(browser):
    return [sample["index"] for sample in browser.gallery.samples]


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
    browser._map_clicked(0, *browser._places[55])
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
    assert "<img" not in browser._about.value and control(browser, "Save a copy") is None
    for frame in (0, 10):
        browser.replay.frame.value = frame
    assert browser.error == "" and "image/png" in browser._repr_mimebundle_()


def test_a_menu_lists_the_commonest_classes_but_any_can_be_shown(bench):
    labels = [f"x_{n}" for n in range(2100)]
    browser = CorpusBrowser(ib.Dataset([ib.Ink(BAR)] * 2100, labels), bench=bench)
    assert len(control(browser, "Class").options) == 2001
    unmapped = min(set(range(2100)) - set(browser._mapped))
    browser.open_sample(unmapped)
    assert len(browser._mapped) == 1501 and unmapped in browser._mapped
    browser.show("x_2099")
    assert shown(browser) == [2099]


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
