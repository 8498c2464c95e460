import copy
import pickle

import numpy as np
import pytest

from inkbench import Ink, InkError
from inkbench.batch import InkBatch


def test_channels_stand_beside_the_strokes():
    ink = Ink([[(0, 1, 10, 0.5), (2, 3, 20, 0.6)], [(4, 5, 90, 0.7)]])
    assert [s.tolist() for s in ink.strokes] == [[[0, 1], [2, 3]], [[4, 5]]]
    assert [t.tolist() for t in ink.times] == [[10, 20], [90]]
    assert [p.tolist() for p in ink.pressures] == [[0.5, 0.6], [0.7]]
    assert ink.bounds == (0, 1, 4, 5)
    assert Ink(ink.tolist()) == ink


def test_a_channel_can_be_absent_or_given_alone():
    assert Ink([[(0, 1)]]).times is None
    ink = Ink([[(0, 1)]], pressures=[[0.3]])
    assert (ink.times, ink.pressures[0][0]) == (None, 0.3)


def test_ink_cannot_be_changed_even_through_its_source_or_a_copy():
    source = np.zeros((2, 2))
    ink = Ink([source])
    source[0, 0] = 9
    assert ink.strokes[0][0, 0] == 0
    for same in (ink, copy.deepcopy(ink), pickle.loads(pickle.dumps(ink))):
        assert same == ink and hash(same) == hash(ink)
        with pytest.raises(ValueError, match="read-only"):
            same.strokes[0][0, 0] = 1
    with pytest.raises(AttributeError):
        ink.strokes = ()


@pytest.mark.parametrize(
    ("strokes", "cause"),
    [
        ([], "empty"),
        ([[(0, 0)], []], "stroke 2 is empty"),
        ([np.empty((0, 2))], "empty"),
        ([[(0, np.nan)]], "NaN"),
        ([[(0, 0, np.inf)]], "infinite"),
        ([[(0, 10**400)]], "real numbers"),
        ([[(0, 1j)]], "real numbers"),
        ([[(0, "x")]], "real numbers"),
        ([[(0, 0), (1,)]], "rectangular"),
        ([(0, 0), (1, 1)], "shape"),
        ([[(0,)]], "shape"),
        ([[(0, 0)], [(0, 0, 0)]], "stroke 2 has 3 columns"),
        (None, "list of strokes"),
        ("ink.inkml", "list of strokes"),
    ],
)
def test_bad_strokes_are_refused_with_the_cause(strokes, cause):
    with pytest.raises(InkError, match=cause):
        Ink(strokes)


def test_a_batch_gives_back_its_inks(toy):
    inks = [*toy.inks[:9], Ink([[(1, 2)], [(3, 4)]], hidden=[False, True])]
    batch = InkBatch.of(inks)
    assert list(batch) == inks
    assert list(batch[7:2:-2]) == inks[7:2:-2]
    assert list(batch.take([9, 0, 9])) == [inks[9], inks[0], inks[9]]
    assert batch.bounds.tolist() == [list(ink.bounds) for ink in inks]
