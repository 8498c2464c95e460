"""The five views of decomposition, codebooks and HMMs, without a browser."""

import numpy as np
import pytest

import inkbench as ib
from inkbench.pictures import evidence_scenes
from inkbench.pictures.drawing.items import Cells, Markers
from inkbench.pictures.drawing.layout import Layout
from inkwidgets import AllomorphsView, ElementsView, HMMView, TrainingView, VQView
from inkwidgets.parts.state import State
from support.shapes import AWKWARD, SHAPES

VIEWS = [ElementsView, VQView, HMMView, TrainingView, AllomorphsView]
MODELS = {
    "own": ("hmm", {"codes": 32}),
    "xie": ("hmm", {"preset": "xie", "features": "combined", "codes": 16, "iterations": 5}),
    "winkler": ("semicontinuous-hmm", {"codes": 16}),
}


@pytest.fixture(scope="module")
def models(toy):
    own = {k: ib.make(name, **o).fit(toy.inks, toy.labels) for k, (name, o) in MODELS.items()}
    dots = ib.make("hmm").fit([AWKWARD["dot"]], ["<b>$"])
    return own | {"bundled": ib.load("math/hmm"), "one dot": dots}


@pytest.fixture
def state(toy, models):
    return State(SHAPES["3"], models["own"], data=toy)


def items(scene, kind):
    return [item for item in scene.items if isinstance(item, kind)]


@pytest.mark.parametrize("kind", VIEWS)
def test_every_model_stream_and_awkward_ink_can_be_shown(kind, models, state):
    view = kind(state=state)
    for name, model in models.items():
        state.model = model
        inks = AWKWARD.values() if name == "bundled" else [SHAPES["\\pi"], AWKWARD["dot"]]
        for ink in inks:
            state.ink = ink
            assert not view.error, name
        for stream in model.weights_ if hasattr(view, "stream") else ():
            view.stream.value = stream
            assert not view.error, (name, stream)
        assert all(Layout(scene).items() for scene in view.board.scenes)
        assert view.board.scenes
        assert evidence_scenes(model.explain(SHAPES["3"]).evidence, "3")


def test_the_vq_view_colours_the_ink_by_its_true_codes_at_each_step(state):
    view, reading = VQView(state=state), state.model.read(state.ink)
    assert "The small dots are training vectors" in view.board.scenes[1].caption
    assert items(view.board.scenes[0], Markers)[1].color == reading.codes.tolist()
    view.pca.value, view.step.value = True, 2
    early = reading.codebook.steps[2].encode(reading.vectors).tolist()
    assert items(view.board.scenes[0], Markers)[1].color == early
    assert early in [marks.color for marks in items(view.board.scenes[1], Markers)]
    assert "slice" in view.board.scenes[1].caption


def test_the_slice_follows_the_hovered_point_to_its_cell(state):
    view, reading = VQView(state=state), state.model.read(state.ink)
    state.hover = float(reading.ink.origins[25])
    assert view.board.scenes[1].title.endswith(f"point 25 is in cell {reading.codes[25]}")


def test_a_point_has_one_place_in_each_picture_of_the_elements(state):
    ink, rebuilt, _, spelled = ElementsView(state=state).board.scenes
    for scene in (rebuilt, spelled):
        (link,) = scene.links
        np.testing.assert_array_equal(link.origins, ink.links[0].origins)
    assert link.points[[0, 5, 6, -1], 0].tolist() == [0.5, 0.5, 1.5, 9.5]


def test_the_hmm_view_draws_the_tables_of_the_chosen_class(state):
    view = HMMView(state=state)
    state.label = "7"
    alignment = state.model.explain(state.ink, "7").evidence.streams["path"].alignment()
    ink, trellis = view.board.scenes[:2]
    assert items(ink, Markers)[1].color == alignment.best.states.tolist()
    shades = items(trellis, Cells)[0].strengths
    np.testing.assert_allclose(shades**2, alignment.trellis.posteriors.T, atol=1e-12)
    view.clicked(1, 20, 7.2)
    assert view.board.scenes[2].title == "What state 7 expects"
    state.ink = SHAPES["+"]
    assert view.board.scenes[0].title.startswith("The ink in the states of +")


def test_a_click_in_the_graph_chooses_a_path():
    view = HMMView(SHAPES["3"])
    view.clicked(3, 492, 290)
    assert view.path.value > 0
    assert view.board.scenes[0].title.endswith(f"chain {view.path.value}")
    assert view.hmm_state.value == 11


def test_views_say_whose_ink_they_show(state, models):
    training, gallery = TrainingView(state=state), AllomorphsView(state=state)
    assert "This is how chain 0 of “3” was trained, on its 12 samples" in training.note.text
    assert gallery.board.scenes[1].title == "Samples of way 0"
    state.model = models["bundled"]
    assert "generated practice ink" in training.note.text
    assert "learned mean" in gallery.board.scenes[0].caption
    assert "generated" in gallery.board.scenes[1].caption


def test_the_gallery_shows_writers_habits():
    view = AllomorphsView(data=ib.practice_ink(["x", "y", "4"], each=32, writers=16), label="x")
    view.habits.value = True
    assert view.board.scenes[2].title == "What a writer's x foretells"
    assert "Each of 16 writers" in view.board.scenes[3].caption
