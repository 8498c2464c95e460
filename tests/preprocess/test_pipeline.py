import numpy as np
import pytest

import inkbench as ib
from inkbench.preprocess import NormalizeSize, Pipeline, Resample, Smooth, along_path, path_features


def mirror(ink):
    return [stroke * (-1, 1) for stroke in ink.strokes]


@pytest.mark.parametrize("preset", ["default", "xie", "maclean", "thoma", "winkler"])
def test_a_trace_records_what_transform_does(preset, toy):
    pipeline, ink = Pipeline.preset(preset), toy.inks[6]
    trace = pipeline.trace(ink)
    assert trace.source == ink
    assert trace.result == pipeline.transform(toy.inks)[6]
    for step in trace.steps:
        assert step.stage(step.before) == step.after == trace[step.name]


def test_a_function_is_a_stage_that_can_be_switched_off():
    ink = ib.Ink([[(0, 0), (4, 2)]])
    pipeline = Pipeline([mirror, NormalizeSize()])
    assert pipeline.trace(ink)["mirror"].points.tolist() == [[0, 0], [-4, 2]]
    assert pipeline(ink).points[:, 0].tolist() == [1, 0]
    assert pipeline.set_params(mirror__enabled=False)(ink).points[:, 0].tolist() == [0, 1]


def test_a_function_keeps_points_tied_to_the_drawn_ones():
    ink = ib.Ink([[(0, 0), (4, 0)]])
    assert Pipeline([Resample(points=3), mirror])(ink).origins.tolist() == [0, 0.5, 1]


def test_a_function_that_returns_no_ink_is_named():
    def broken(ink):
        return None

    with pytest.raises(ib.InkError, match="the stage broken did not return ink"):
        Pipeline([broken])(ib.Ink([[(0, 0)]]))


def test_parameters_are_named_by_stage_and_never_leak_into_another_pipeline():
    shared = Smooth()
    pipeline = Pipeline([shared, shared]).set_params(smooth_2__radius=4)
    assert [stage.radius for stage in pipeline.stages] == [1, 4]
    assert shared.radius == 1
    with pytest.raises(ib.InkError, match="smooth__width"):
        pipeline.set_params(smooth__width=2)


def test_a_recognizer_reaches_into_the_pipeline_of_its_preset(toy):
    model = ib.make("elastic", preset="xie").set_params(pipeline__smooth__radius=1)
    stages = model.fit(toy.inks, toy.labels).pipeline_.named_stages
    assert (stages["smooth"].radius, stages["size"].method) == (1, "width")


def test_changing_stages_changes_the_copy_alone(toy):
    model = ib.make("elastic").fit(toy.inks, toy.labels)
    before = model.class_scores(toy.inks[:1])
    changed = model.with_stages(size__size=0.5)
    assert not np.allclose(changed.class_scores(toy.inks[:1]), before)
    np.testing.assert_array_equal(model.class_scores(toy.inks[:1]), before)


def test_a_long_list_gives_what_each_ink_gives_alone(toy, monkeypatch):
    for module in ("pipeline", "path"):
        monkeypatch.setattr(f"inkbench.preprocess.{module}.CHUNK", 5)
    pipeline, inks = Pipeline.preset(), toy.inks[:12]
    assert list(pipeline.transform(inks)) == [pipeline(ink) for ink in inks]
    assert path_features(inks).tolist() == [path_features([ink])[0].tolist() for ink in inks]
    assert len(pipeline.transform([])) == 0


def test_resampled_and_raw_inks_keep_their_places_along_the_path(toy):
    inks = [Pipeline.preset()(ink) if k % 3 else ink for k, ink in enumerate(toy.inks[:7])]
    assert list(along_path(inks)) == [along_path([ink])[0] for ink in inks]
