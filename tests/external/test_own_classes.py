from pathlib import Path

import numpy as np
import pytest

import inkbench as ib
from inkbench._support import storable
from inkbench.combine import Ensemble
from inkbench.preprocess import Pipeline, Stage, path_features
from support.shapes import SHAPES


class Widen(Stage):
    name = title = "widen"

    def __init__(self, factor=2.0, *, enabled=True):
        self.factor, self.enabled = factor, enabled

    def _apply(self, inks):
        return inks.with_points(inks.points * (self.factor, 1))


class Means(ib.Recognizer):
    def __init__(self, points=8, pipeline=None):
        self.points, self.pipeline = points, pipeline

    def _fit(self, inks, targets):
        paths = path_features(inks, self.points)
        self.means_ = np.array([paths[targets == c].mean(axis=0) for c in np.unique(targets)])

    def _scores(self, inks):
        return -((path_features(inks, self.points)[:, None] - self.means_) ** 2).sum(axis=(2, 3))


def forget(*classes):
    for cls in classes:
        storable._classes.pop(storable._names.pop(cls, ""), None)


def test_a_subclass_is_saved_and_opens_only_once_it_is_registered(toy, tmp_path):
    own = Means(6, [*Pipeline.preset().stages, Widen(1.5)]).fit(toy.inks, toy.labels)
    model = Ensemble.of_trained([own])
    ib.save(model, tmp_path / "mine")
    forget(Means, Widen)
    with pytest.raises(ib.InkError, match=r"import that class, and pass it to inkbench\.register"):
        ib.load(tmp_path / "mine")
    assert (ib.register(Means), ib.register(Widen)) == (Means, Widen)
    assert np.array_equal(ib.load(tmp_path / "mine").class_scores(toy), model.class_scores(toy))


def test_a_released_subclass_still_opens():
    ib.register(Means)
    model = ib.load(Path(__file__).parents[1] / "released" / "0.2" / "own-class.inkmodel")
    assert model.predict(SHAPES.values()).tolist() == list(SHAPES)


def test_what_would_be_lost_is_refused(toy, tmp_path):
    class Careless(Means):
        def _fit(self, inks, targets):
            self.table = np.ones(3)

    with pytest.raises(ib.InkError, match="attribute table would be lost"):
        ib.save(Careless().fit(toy.inks, toy.labels), tmp_path / "mine")
    with pytest.raises(ib.InkError, match="subclass"):
        ib.register(dict)
