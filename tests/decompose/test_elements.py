import numpy as np
import pytest

from inkbench import Ink, InkError
from inkbench.decompose import (
    CURVATURE_ELEMENTS,
    EQUAL_LENGTH_ELEMENTS,
    curvature_elements,
    element_shape,
    equal_length_elements,
)
from support.shapes import AWKWARD, SHAPES, arc


def test_each_of_the_25_shapes_is_read_as_itself():
    assert len(set(EQUAL_LENGTH_ELEMENTS)) == 25
    for element in range(25):
        shape = element_shape("equal-length", element)
        assert equal_length_elements([shape], 1).elements.tolist() == [element]


@pytest.mark.parametrize("way", [1, -1])
def test_each_of_the_13_shapes_is_mostly_itself_in_either_direction(way):
    assert len(set(CURVATURE_ELEMENTS)) == 13
    for element in range(13):
        parts = curvature_elements([element_shape("curvature", element)[::way]], spacing=0.125)
        assert parts.elements[np.diff(parts.spans).argmax()] == element


def test_names_mean_what_they_say_on_the_page():
    anticlockwise = [arc(0, 0, 1, 1, -45, 315, 200)]
    assert equal_length_elements(anticlockwise, 4).names == [
        f"{way}, turning left" for way in ("north", "west", "south", "east")
    ]
    assert curvature_elements([arc(0, 0, 1, 1, -20, 330, 200)]).names == [
        *("right bow", "falling cap", "level cap", "rising cap"),
        *("left bow", "falling cup", "level cup", "rising cup"),
    ]


def test_a_move_in_the_air_gets_a_code_of_its_own():
    parts = equal_length_elements([[(0, 0), (1, 0)], [(1, 1), (0, 1)]], 3)
    assert parts.names == ["east", "south", "west"]
    assert parts.codes.tolist() == [0, 18 + 24, 12]
    assert parts.rebuilt().hidden == (False, True, False)
    assert equal_length_elements(AWKWARD["dot"], 1).codes.tolist() == [48]


def test_the_rebuilt_symbol_follows_the_ink():
    corner = equal_length_elements([[(0, 0), (0, 2), (1, 2)]], 3).rebuilt()
    ends = [stroke[-1] for stroke in corner.strokes]
    np.testing.assert_allclose(ends, [(0, 1), (0, 2), (1, 2)], atol=1e-9)
    for parts in (equal_length_elements(SHAPES["3"], 20), curvature_elements(SHAPES["3"])):
        gaps = np.linalg.norm(parts.rebuilt().points[:, None] - parts.ink.points, axis=2)
        assert gaps.min(axis=1).max() < 0.12


@pytest.mark.parametrize("method", [curvature_elements, equal_length_elements])
@pytest.mark.parametrize("name", AWKWARD)
def test_every_point_of_awkward_ink_is_in_an_element(method, name):
    parts = method(Ink(AWKWARD[name]))
    covered = {point for first, last in parts.spans for point in range(first, last + 1)}
    assert covered == set(range(len(parts.ink.points)))
    assert len(parts.rebuilt().strokes) == len(parts.names)


def test_bad_options_are_named():
    with pytest.raises(InkError, match="segments"):
        equal_length_elements(SHAPES["3"], 0)
    with pytest.raises(InkError, match="element"):
        element_shape("curvature", 13)
