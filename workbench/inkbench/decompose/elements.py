"""The two alphabets of elements, and a symbol spelled in one of them."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from inkbench._support.arrays import Array
from inkbench._support.display import Pictured
from inkbench.errors import check_choice, check_count
from inkbench.ink import Ink

# Directions count anticlockwise on the page, in eighths of a turn.
COMPASS = ("east", "north-east", "north", "north-west", "west", "south-west", "south", "south-east")

# Element 3 * axis + bend. These do not say which way the pen ran.
CURVATURE_ELEMENTS = (
    *("level line", "level cup", "level cap"),
    *("rising line", "rising cup", "rising cap"),
    *("upright line", "right bow", "left bow"),
    *("falling line", "falling cap", "falling cup"),
    "dot",
)
# Element 3 * direction + bend.
EQUAL_LENGTH_ELEMENTS = (
    *(way + bend for way in COMPASS for bend in ("", ", turning left", ", turning right")),
    "dot",
)
ALPHABETS = {"curvature": CURVATURE_ELEMENTS, "equal-length": EQUAL_LENGTH_ELEMENTS}
# Codes 0-23 are elements on the surface and 24-47 the same in the air; a dot has its own.
IN_THE_AIR, DOT_CODE = 24, 48
# How far the standard shape of a bent element turns, in radians.
_TURNS = (0.0, 1.3, -1.3)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Decomposition(Pictured):
    """A symbol as a sequence of elements. Lesson: 04-decomposition-and-allomorphs.

    Attributes
    ----------
    method
        ``"curvature"`` or ``"equal-length"``.
    ink
        The ink, resampled as the method read it.
    elements
        For each piece, its index in `alphabet`.
    spans
        For each piece, the indices of its first and its last point in ``ink.points``.
    pen_down
        For each piece, whether the pen was on the surface for most of it.
    """

    method: str
    ink: Ink
    elements: Array
    spans: Array
    pen_down: Array

    @property
    def alphabet(self) -> tuple[str, ...]:
        """The names of all the method's elements."""
        return ALPHABETS[self.method]

    @property
    def names(self) -> list[str]:
        """The name of each piece."""
        return [self.alphabet[element] for element in self.elements]

    @property
    def codes(self) -> Array:
        """What an HMM observes: the element, plus 24 in the air; an equal-length dot is 48."""
        if self.method == "curvature":
            return self.elements
        return chain_code(self.elements, self.pen_down)

    def shapes(self) -> list[Array]:
        """The standard shape of each piece, placed where it goes in the rebuilt symbol.

        Equal-length elements are laid end to end, so nothing but the codes is used. Curvature
        elements have no length or direction, so each is stretched between its recorded ends.
        """
        points = self.ink.points
        if self.method == "curvature":
            return [
                _stretched(element, *points[span])
                for element, span in zip(self.elements, self.spans, strict=True)
            ]
        length = np.hypot(*np.diff(points, axis=0).T).sum() / len(self.elements)
        shapes, pen = [], points[0]
        for element in self.elements:
            shapes.append(pen + length * element_shape(self.method, element))
            pen = shapes[-1][-1]
        return shapes

    def rebuilt(self) -> Ink:
        """The symbol drawn from its elements, with one stroke for each."""
        return Ink(self.shapes(), hidden=(~self.pen_down).tolist())

    def __repr__(self) -> str:
        return f"Decomposition({self.method}: {'; '.join(self.names)})"


def element_shape(method: str, element: int) -> Array:
    """Points along an element's standard shape: an arc of length 1 from the origin.

    Lesson: 04-decomposition-and-allomorphs.
    """
    check_choice("method", method, ALPHABETS)
    dot = len(ALPHABETS[method]) - 1
    if check_count("element", element, 0, dot) == dot:
        return np.zeros((1, 2))
    direction, bend = divmod(int(element), 3)
    headings = direction * np.pi / 4 + _TURNS[bend] * np.linspace(-0.5, 0.5, 8)
    steps = np.column_stack([np.cos(headings), -np.sin(headings)]) / 8
    return np.vstack([np.zeros(2), steps.cumsum(axis=0)])


def chain_code(elements: Array, pen_down: Array) -> Array:
    dot = len(EQUAL_LENGTH_ELEMENTS) - 1
    return np.where(elements == dot, DOT_CODE, elements + IN_THE_AIR * ~pen_down)


def compass_direction(steps: Array) -> Array:
    """The nearest of the eight directions to each step; y grows downward."""
    return np.rint(np.arctan2(-steps[..., 1], steps[..., 0]) * 4 / np.pi).astype(np.int64) % 8


def ink_along(points: Array, pen_down: Array) -> Ink:
    """A path as ink: each run of points in the air becomes a hidden stroke."""
    cuts = [0, *(np.flatnonzero(np.diff(pen_down)) + 1), len(points)]
    return Ink([points[a:b] for a, b in pairwise(cuts)], hidden=(~pen_down[cuts[:-1]]).tolist())


def _stretched(element: int, start: Array, end: Array) -> Array:
    shape = element_shape("curvature", element) @ np.array([1, 1j])
    if len(shape) == 1:
        return ((start + end) / 2)[None]
    chord = complex(*(end - start))
    if (chord * shape[-1].conjugate()).real < 0:  # The pen ran the other way along it.
        shape = shape[::-1] - shape[-1]
    placed = shape * chord / shape[-1]
    return start + np.column_stack([placed.real, placed.imag])
