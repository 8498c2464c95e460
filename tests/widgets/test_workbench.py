import io
from contextlib import nullcontext

import numpy as np
import pytest
from PIL import Image

import inkbench as ib
from inkbench.pictures import Scene
from inkwidgets import MatchView, Pad, StagesView, View, Workbench
from inkwidgets.parts.controls import Controls
from inkwidgets.workbench import TABS
from support.shapes import AWKWARD, SHAPES


def stroke(pad, *rows):
    """As the page reports one."""
    pad._surface._receive(None, {"event": "stroke", "id": "", "rows": [list(r) for r in rows]}, [])


@pytest.fixture
def bench():
    return Workbench(model="math/elastic")


def test_a_pad_can_be_read_set_and_observed():
    pad, seen = Pad(), []
    pad.observe(lambda change: seen.append(change.new), "ink")
    stroke(pad, (10, 20, 5000, 0.5), (90, 20, 5016, 0.6))
    stroke(pad, (50, 0, 5300, 0.4))
    assert pad.ink.tolist() == [[[10, 20, 0, 0.5], [90, 20, 16, 0.6]], [[50, 0, 300, 0.4]]]
    pad.undo()
    pad.clear()
    pad.undo()
    pad.ink = SHAPES["+"]
    assert seen[1:] == [seen[1], seen[0], None, seen[0], ib.Ink(SHAPES["+"])]
    with pytest.raises(ib.InkError, match="NaN"):
        pad.ink = [[(0, np.nan)]]


def test_a_stroke_joins_ink_of_another_scale_where_it_was_drawn():
    pad = Pad([[(-5000, -5000), (5000, 5000)]])
    stroke(pad, (140, 120, 0, 0.5))
    np.testing.assert_allclose(pad.ink.strokes[1], [[0, 0]], atol=1e-9)


def test_it_opens_with_a_sample_that_drawing_replaces(bench):
    assert bench.candidates[0].label == bench.state.truth == "\\alpha"
    stroke(bench.pad, (40, 120, 0, 0.5), (240, 120, 99, 0.5))
    assert (len(bench.ink.strokes), bench.state.truth) == (1, None)
    assert bench.desk.candidates.rows[0]["label"] == "-"


def test_ink_set_on_the_bench_reaches_the_pad_and_observers(bench):
    seen = []
    bench.observe(lambda change: seen.append(change.new), "ink")
    bench.ink = SHAPES["3"]
    assert seen == [bench.pad.ink] == [ib.Ink(SHAPES["3"])]
    assert bench.candidates == bench.model.recognize(bench.ink)


def test_only_the_visible_tab_computes():
    calls = []

    class Counting(View):
        title = "Count"

        def scenes(self):
            calls.append(self.state.ink)
            return [Scene().ink(self.state.ink)]

    bench = Workbench(SHAPES["0"], "math/elastic", tabs=[Counting, "Match"])
    bench.tab = "Match"
    bench.ink, bench.ink = SHAPES["3"], SHAPES["7"]
    assert len(calls) == 1
    bench.tab = "Count"
    assert calls[1:] == [ib.Ink(SHAPES["7"])]


def test_an_error_shows_in_the_widget_until_it_is_over(toy):
    def refuse_crosses(ink):
        return None if len(ink.strokes) == 2 else ink

    model = ib.make("elastic", pipeline=[refuse_crosses]).fit(toy.inks[:3], toy.labels[:3])
    view = MatchView(SHAPES["+"], model)
    assert "refuse_crosses" in view.error and "refuse_crosses" in view.desk.error
    assert view.desk.candidates.rows == []
    view.ink = SHAPES["3"]
    assert view.error == view.desk.error == ""


def test_changing_a_stage_changes_the_candidates_and_not_the_model():
    view = StagesView(SHAPES["3"])
    view.step.value = 11
    view.settings["points"].value = 2
    assert view.desk.candidates.rows[0]["label"] != "3"
    assert "2 points" in view.board.scenes[2].caption
    assert view.model.recognize(view.ink)[0].label == "3"


def test_choosing_a_candidate_shows_its_match_until_the_ink_changes():
    view = MatchView(SHAPES["3"], label="8")
    assert view.board.scenes[0].title == "Joined to the nearest 8"
    view.ink = SHAPES["+"]
    assert view.board.scenes[0].title == "Joined to the nearest +"


def test_a_view_given_only_a_label_opens_a_sample_of_it(toy):
    view = MatchView(label="7", data=toy)
    assert (view.state.truth, view.state.label) == ("7", "7")
    # The data has no 8, so another sample is explained as one.
    view = MatchView(label="8", data=toy.filter(["3"]))
    assert (view.state.truth, view.state.label) == ("3", "8")


def test_a_recognizer_that_is_not_bundled_trains_on_the_data_when_picked(toy):
    bench = Workbench(SHAPES["7"], "math/elastic", data=toy)
    bench.desk.choices.models.value = "greedy"
    assert (bench.model.name, list(bench.model.classes_)) == ("greedy", sorted(SHAPES))
    assert bench.desk.candidates.rows[0]["label"] == "7"


def test_a_label_stays_text(toy):
    label = "<img src=x> $\\frac{$"
    view = MatchView(toy.inks[0], ib.make("elastic").fit(toy.inks[:2], [label, "b"]))
    assert view.error == ""
    assert "<img" not in view.desk.candidates.rows[0]["symbol"] + view.note.value
    assert label in view.figure().axes[0].get_title("left")
    assert "image/png" in view._repr_mimebundle_()


@pytest.fixture(scope="module")
def whole_bench():
    return Workbench(data=ib.practice_ink(list("0123+"), each=6))


@pytest.mark.parametrize("tab", TABS)
def test_every_view_copes_with_any_ink_and_leaves_a_picture(whole_bench, tab):
    bench = whole_bench
    bench.tab = tab
    for name in ("dot", "upright bar", "repeated point", "widest", "tiny", None):
        bench.ink = AWKWARD.get(name)
        assert bench.error + bench.desk.error + bench.view.error == "", name
    bench.ink = SHAPES["3"]
    picture = Image.open(io.BytesIO(bench._repr_mimebundle_()["image/png"]))
    assert len(picture.getcolors()) > 20
    assert len(bench.view.figure().axes) == len(bench.view.board.scenes)


def test_the_explain_menu_returns_to_the_best_candidate():
    bench = Workbench(model="math/elastic", tabs=["Match"])
    menu = bench.desk.choices.classes
    menu.value = "7"
    assert bench.state.label == "7"
    bench.ink = SHAPES["3"]
    assert (menu.index, menu.label, bench.state.label) == (0, "the best candidate", None)


def test_a_slider_has_a_step_at_the_value_that_it_starts_with():
    slider = Controls(nullcontext).slider("spacing", 0.05, 0.005, 0.5)
    assert (slider.min, slider.step, slider.value) == (0.01, 0.01, 0.05)


def test_the_sample_menu_follows_the_open_sample(toy):
    bench = Workbench(model="math/elastic", data=toy, tabs=["Match"])
    bench.state.open(toy.inks[2], toy.labels[2])
    assert bench.desk.choices.samples.value == toy.labels[2]
    bench.ink = SHAPES["3"]
    assert bench.desk.choices.samples.label == "pick one"
    bench.desk.choices.samples.value = toy.labels[2]
    assert bench.state.truth == toy.labels[2]
