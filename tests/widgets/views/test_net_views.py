import numpy as np
import pytest

import inkbench as ib
from inkbench import combine
from inkbench.pictures import to_png
from inkbench.pictures.drawing.items import Markers, Text
from inkbench.pictures.reliability import rejection_scene
from inkbench.pictures.words import percent
from inkwidgets import LearningCurve, NetView, SymbolsView, VotesView
from support.shapes import AWKWARD, SPIRAL

HOSTILE = "<img src=x>$\\"


@pytest.fixture(scope="module")
def model(toy):
    members = [
        ib.make("tdnn", filters=(8, 8), layers=(16,), epochs=6, learning_rate=0.01),
        ib.make("mlp", preset="thoma", layers=(), epochs=3),
        ib.make("mlp", points=0, layers=(16,), epochs=3),
    ]
    trained = ib.make("ensemble", recognizers=members).fit(toy.inks, toy.labels)
    return trained.teach([SPIRAL], [HOSTILE])


def texts(scene):
    return [item.text for item in scene.items if isinstance(item, Text)]


def test_the_net_view_shows_every_layer_of_every_network(model, toy):
    view = NetView(toy.inks[6], model)
    for _, network in view.network.options:
        view.network.value = network
        for layer in view.layer.options:
            view.layer.value = layer
            for view.ink in (AWKWARD["dot"], SPIRAL, toy.inks[6]):
                assert not view.error
                assert view.board.scenes
    assert to_png(view.scenes())


def test_the_marks_are_the_points_of_the_evidence(model, toy):
    net = model.members()["tdnn"]
    evidence = net.explain(toy.inks[6], "+").evidence
    key = NetView(toy.inks[6], net, label="+").scenes()[0].key
    np.testing.assert_array_equal(key["for"].points, evidence.ink.points[evidence.point_scores > 0])
    assert isinstance(key["against"], Markers)
    assert key["against"].shape != key["for"].shape


def test_the_ink_speaks_mostly_for_the_class_that_wins(toy):
    for name in ("math/tdnn", "math/cnn", "math/mlp"):
        credits = [ib.load(name).explain(ink).evidence.point_scores for ink in toy.inks[:7]]
        assert min((each > 0).mean() for each in credits) > 0.5, name


def test_the_votes_view_tries_each_rule_and_follows_a_click(model, toy):
    view = VotesView(toy.inks[0], model)
    surest = model.members()["tdnn"].recognize(toy.inks[0])[0].probability
    assert f"• {percent(surest)}" in texts(view.scenes()[0])
    for rule in view.rule.options[1:]:
        view.rule.value = rule
        assert not view.error
        assert view.rule.value in view.board.scenes[1].title
    view.rule.value = view.rule.options[0]
    view.clicked(0, 0.2, 1)
    assert view.state.label == model.predict(toy.inks[:1])[0]
    view.ink = SPIRAL
    assert to_png(view.scenes())


def test_the_symbols_view_lists_searches_and_escapes(model):
    view = SymbolsView(model=model)
    assert sorted(view.shown) == list(model.classes_)
    assert "<img" not in view.table.markup
    view.search.value = "π"
    assert view.shown == ["\\pi"]
    view.search.value = "nothing"
    assert "none" in view.note.text


def test_the_learning_curve_grows_and_can_be_stopped(toy):
    curve = LearningCurve(ib.make("mlp", layers=(8,), epochs=500, validation=0.3))
    seen = []

    def stop_at_three(_):
        seen.append(len(curve.history))
        if len(curve.history) == 3:
            curve.stop_button.click()

    curve.note.observe(stop_at_three, "value")
    curve.start(toy.inks, toy.labels).join()
    assert seen == [1, 2, 3]
    assert curve.model.history_ == curve.history
    assert len(LearningCurve(curve.model).scenes()[0].key["held out"].paths[0]) == 3


def test_a_failure_in_the_background_is_shown(toy):
    curve = LearningCurve()
    curve.start(toy.inks, ["a"]).join()
    assert "1 labels" in curve.error


def test_confidence_is_drawn(model, toy):
    assert combine.calibration(model, toy.inks, toy.labels)._repr_png_().startswith(b"\x89PNG")
    assert "best J: 100%" in rejection_scene([0.8, 0.9], [0.1, 0.2]).key
