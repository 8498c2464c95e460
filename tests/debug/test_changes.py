import numpy as np
import pytest

import inkbench as ib
from inkbench.debug import nearest_samples, smallest_change, why
from inkbench.external import ink_images
from inkbench.pictures.why import change_scenes, neighbour_scenes
from inkbench.preprocess import NormalizeSize
from support.planted import outside
from support.shapes import AWKWARD, SHAPES, arc, line, toy_samples

CORNER = [line((0, 0), (0, 1), (1, 1)), line((1.2, 0), (1.3, 0))]
BASE_FIRST_TWO = [
    line((0.15, 1), (0.9, 1)),
    np.vstack([arc(0.5, 0.27, 0.3, 0.27, 170, -35), line((0.72, 0.45), (0.15, 1))]),
]


def wanting(condition, **options):
    return ib.wrap(
        lambda inks: [[0.1, 0.9] if condition(x) else [0.8, 0.2] for x in inks], "ab", **options
    )


def leaning(ink):
    return ink.points[0, 0] - ink.points[15, 0]


@pytest.mark.parametrize(
    ("kinds", "condition"),
    [
        ("order", lambda x: x.points[0, 0] == 1.2 and len(x.strokes) == 2),
        ("direction", lambda x: x.points[0].tolist() == [1, 1]),
        ("join", lambda x: [len(s) for s in x.strokes] == [47]),
        ("split", lambda x: len(x.strokes) == 3 and x.strokes[1][0].tolist() == [0, 1]),
        ("delete", lambda x: x.bounds == (0, 0, 1, 1)),
        ("slant", lambda x: leaning(x) > 0.3 and x.points[15, 1] == x.points[30, 1] == 1),
        (
            "rotation",
            lambda x: (
                len(x.points) == 47 and x.points[30, 1] - x.points[15, 1] > 0.2 and leaning(x) > 0
            ),
        ),
        ("size", lambda x: np.ptp(x.points, axis=0).min() == 2),
        ("sampling", lambda x: len(x.points) > 80),
        ("direction sampling", lambda x: len(x.points) > 80 and x.points[0].tolist() == [1, 1]),
    ],
)
def test_the_one_change_that_a_recognizer_wants_is_found(kinds, condition):
    change = smallest_change(wanting(condition), CORNER, "b")
    assert (sorted(change.kinds), condition(change.ink)) == (kinds.split(), True)
    assert (change.before, change.after) == pytest.approx((0.2, 0.9))
    assert len(change_scenes(change)) == 2


def test_a_stage_nothing_and_no_way():
    centred = wanting(lambda x: x.bounds[1] == 0 and x.bounds[2] == 1.3, pipeline=[NormalizeSize()])
    change = smallest_change(centred, CORNER, "b")
    assert (change.kinds, change.stage_changes) == (("stage",), {"size__enabled": False})
    assert smallest_change(centred, CORNER, "a").kinds == ()
    # To delete the long stroke would make another symbol.
    assert smallest_change(wanting(lambda x: x.points[:, 0].min() > 1), CORNER, "b") is None


def test_the_order_is_named_for_a_two_drawn_base_first():
    model = ib.load("math")
    assert model.recognize(BASE_FIRST_TWO)[0].label != "2"
    change = smallest_change(model, BASE_FIRST_TWO, "2")
    assert "the stroke order" in str(change)
    assert change.ink == ib.Ink(BASE_FIRST_TWO[::-1])


def test_awkward_ink_can_be_searched():
    for ink in AWKWARD.values():
        assert smallest_change(wanting(lambda x: False), ink, "b") is None


@pytest.mark.parametrize("name", ["elastic", "picture"])
def test_removing_the_most_marked_piece_costs_more_than_a_random_one(name, toy):
    """The pieces that are removed here are not the ten that the marks were made from."""
    model = ib.make("elastic").fit(toy.inks, toy.labels)
    if name == "picture":
        model = outside(lambda inks: ink_images(inks, 12).reshape(len(inks), -1), toy)
    costs = []
    for ink in toy_samples(each=4, seed=2)[0]:
        contrast = why(model, ink)
        along = contrast.piece_marks
        pieces = np.array_split(np.arange(len(along)), 6)
        owners = np.repeat(np.arange(len(ink.strokes)), [len(s) for s in ink.strokes])
        cut = []
        for piece in pieces:
            runs = np.delete(2 * owners + (np.arange(len(along)) > piece[0]), piece)
            points = np.delete(ink.points, piece, axis=0)
            cut.append([points[runs == run] for run in np.unique(runs)])
        this, that = map(model.classes_.tolist().index, (contrast.this.label, contrast.that.label))
        scores = model.class_scores(cut)
        lost = contrast.margin - (scores[:, this] - scores[:, that])
        costs.append((lost[np.argmax([along[piece].mean() for piece in pieces])], lost.mean()))
    most_marked, at_random = np.transpose(costs)
    assert most_marked.mean() > 1.3 * at_random.mean() > 0
    assert (most_marked > at_random).mean() > 0.6


def test_strokes_speak_for_and_against():
    def uprights(inks):
        tall = [[np.ptp(s[:, 1]) > 0.5 for s in ink.strokes] for ink in inks]
        return [[3.0 * sum(each), 2.0 * (len(each) - sum(each))] for each in tall]

    contrast = why(ib.wrap(uprights, "ab", outputs="scores"), SHAPES["\\pi"])
    assert contrast.stroke_marks.tolist() == [3, 3, -2]


def test_the_nearest_samples_are_split_by_whether_they_are_read(toy):
    model = ib.make("elastic").fit(toy.inks, toy.labels)
    data = toy.with_labels([None, *toy.labels[1:9], "3", *toy.labels[10:]])  # Sample 9 is a 7.
    found = nearest_samples(model, toy.inks[16], data, 2)
    assert (found.right[0].sample, found.right[0].distance, found.right[1].label) == (16, 0, "7")
    assert [(one.sample, one.label, one.answer) for one in found.wrong] == [(9, "3", "7")]
    assert {one.label for one in nearest_samples(model, toy.inks[16], data, labels="0").right} == {
        "0"
    }
    assert len(neighbour_scenes(found)) == 2
