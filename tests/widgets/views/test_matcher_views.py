"""The Features, Pruning and Compare views, without a browser."""

import numpy as np
import pytest

import inkbench as ib
from inkbench.recognizer import Recognizer
from inkwidgets import CompareView, FeaturesView, PruningView
from support.shapes import AWKWARD, SHAPES


class StrokeCounter(Recognizer):
    def _fit(self, inks, targets):
        counts = np.diff(inks.ink_offsets)
        self.means_ = np.bincount(targets, counts) / np.bincount(targets)

    def _scores(self, inks):
        return -np.abs(np.diff(inks.ink_offsets)[:, None] - self.means_)


class Unfinished(Recognizer):
    pass


@pytest.fixture(scope="module")
def model(toy):
    return ib.make("elastic").fit(toy.inks, toy.labels)


def titles(view):
    assert view.error == ""
    return [scene.title for scene in view.board.scenes]


def test_the_features_follow_their_sliders(model):
    view = FeaturesView(SHAPES["0"] + SHAPES["\\lt"], model)
    before = titles(view)
    assert (before[0].split(",")[0], before[1]) == ("1 cusp", "1 loop")
    view.thresholds["cusp_angle"].value = 20
    view.thresholds["expansion"].value, view.thresholds["distance"].value = 0, 0
    assert (titles(view)[0].split(",")[0], titles(view)[1]) == ("0 cusps", "0 loops")
    view._reset()
    assert titles(view) == before


def test_speed_is_shown_only_for_ink_with_times(model, toy):
    view = FeaturesView(SHAPES["7"], model)
    view.family.value, view.column.value = "Henning and Thoma", "speed"
    assert "no times" in view.note.text
    view.ink = toy.inks[0]
    assert titles(view)[-1] == "The speed along the path"


def test_the_funnel_says_which_rule_lost_the_right_class(model):
    view = PruningView(model=model)
    view.state.open(SHAPES["7"], truth="+")
    assert "The sample's label, “+”, was pruned: the stroke count rule" in view.note.text
    view.pruner.value = "MacLean's shortlist"
    assert "the stroke features rule" in view.note.text
    view.state.truth = "7"
    assert "“7” survives with 10 of its 12" in view.note.text
    view.tolerances["keep"].value = 0.5
    assert "12 of its 12" in view.note.text
    assert model.pruner_ is None


def test_a_model_that_prunes_shows_its_own_pruning(toy):
    view = PruningView(SHAPES["7"], ib.make("subspace", pruning="xie").fit(toy.inks, toy.labels))
    assert view.pruner.options == ("The model's own",)
    assert "Among the survivors, the answer is “7”" in view.note.text


def test_compare_takes_names_objects_and_a_users_classes(model, toy):
    others = ["chaincode", StrokeCounter, ib.make("chaincode", preset="maclean"), Unfinished]
    view = CompareView(SHAPES["\\pi"], model, data=toy, recognizers=others)
    shown = dict(zip(titles(view), view.board.scenes, strict=True))
    names = [
        "the model (elastic)",
        "chaincode",
        "StrokeCounter",
        "chaincode, maclean",
        "Unfinished",
    ]
    assert list(shown) == names
    assert "All 4 answer “π”" in view.note.text
    assert " ms. It knows 7 symbols" in shown["StrokeCounter"].caption
    assert "must define _fit" in shown["Unfinished"].caption
    view.switches["chaincode"].value = False
    view.model = StrokeCounter().fit(toy.inks, toy.labels)
    assert titles(view)[:2] == ["the model (StrokeCounter)", "StrokeCounter"]
    with pytest.raises(ib.InkError, match="a recognizer to compare"):
        CompareView(recognizers=[3])


def test_compare_offers_no_switch_for_the_model_that_it_always_shows(toy):
    view = CompareView(SHAPES["\\pi"], "math/elastic", data=toy, recognizers=[])

    def hidden():
        return [name for name, switch in view.switches.items() if switch.layout.display == "none"]

    assert hidden() == ["math/elastic"]
    view.state.use("math/hmm")
    assert hidden() == ["math/hmm"]


def test_awkward_ink_is_drawn(model):
    features, pruning = FeaturesView(model=model), PruningView(model=model)
    for name, strokes in AWKWARD.items():
        features.ink = pruning.ink = strokes
        assert len(titles(pruning)) == 2, name
        for family in features.family.options:
            features.family.value = family
            assert len(titles(features)) == 4, name


@pytest.mark.parametrize("pruning", [False, "xie"])
def test_the_lower_bounds_show_what_they_spare(pruning):
    view = PruningView(SHAPES["7"], ib.load("math/elastic").with_pruning(pruning))
    view.pruner.value = "Lower bounds (exact)"
    filled = len(ib.load("math/elastic").funnel(SHAPES["7"]).survivors)
    assert f"Only {filled:,} of 5,848 tables need filling" in view.note.text
    assert titles(view)[0] == "From all prototypes to the survivors"
