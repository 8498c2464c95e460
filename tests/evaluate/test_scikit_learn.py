import pytest
from sklearn.model_selection import GridSearchCV, GroupKFold, cross_val_score
from sklearn.pipeline import Pipeline

import inkbench as ib
from inkbench import preprocess
from inkbench.evaluate import cross_validate, evaluate, known_writer
from inkbench.registry import RECOGNIZERS


@pytest.mark.parametrize("name", RECOGNIZERS)
def test_every_recognizer_cross_validates_in_a_pipeline(name, toy):
    data = toy.filter(labels=["0", "7", "="])
    model = Pipeline(
        [("clean", preprocess.Pipeline([preprocess.Smooth()])), ("read", ib.make(name))]
    )
    scores = cross_val_score(
        model, data.inks, data.labels, groups=data.writers, cv=GroupKFold(2), error_score="raise"
    )
    assert scores.min() > 0.6


@pytest.mark.parametrize("inside", [True, False])
def test_a_grid_search_reaches_the_preprocessing(inside, toy):
    if inside:
        model, name = ib.make("elastic"), "pipeline__size__enabled"
    else:
        steps = [("clean", preprocess.Pipeline.preset()), ("read", ib.make("elastic", pipeline=[]))]
        model, name = Pipeline(steps), "clean__size__enabled"
    folds = known_writer(toy, 2)
    search = GridSearchCV(model, {name: [False, True]}, cv=folds, error_score="raise")
    search.fit(toy.inks, toy.labels)
    assert search.best_params_ == {name: True}
    assert search.best_score_ == pytest.approx(cross_validate(model, toy, folds).top())
    assert evaluate(search, toy).top() == search.score(toy.inks, toy.labels)
