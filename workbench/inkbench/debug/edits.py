"""Changes to how an ink was written, to see what a recognizer depends on."""

from collections.abc import Collection, Sequence

import numpy as np

from inkbench._support.arrays import Array
from inkbench.errors import InkError, check_count, check_number
from inkbench.ink import Ink, as_ink


def edit_ink(
    ink: Ink,
    *,
    order: Sequence[int] | None = None,
    reverse: Collection[int] = (),
    slant: float = 0.0,
    rotation: float = 0.0,
) -> Ink:
    """The ink as it might have been written. Lesson: 16-debugging-a-recognizer.

    Parameters
    ----------
    order
        The strokes to keep, by index, in their new order.
    reverse
        The strokes to write backwards, by their index in ``ink``.
    slant, rotation
        Degrees to lean to the right, and then to turn clockwise, about the middle of the ink.

    Examples
    --------
    >>> edit_ink(Ink([[(0, 5), (9, 5)], [(5, 0), (5, 9)]]), order=[1], reverse=[1]).tolist()
    [[[5.0, 9.0], [5.0, 0.0]]]
    """
    ink = as_ink(ink)
    last = len(ink.strokes) - 1
    kept = list(range(last + 1) if order is None else order)
    for index in [*kept, *reverse]:
        check_count("a stroke's index", index, 0, last)
    if not kept or len(set(kept)) < len(kept):
        raise InkError("order must list at least one stroke, and none twice")
    check_number("slant", slant, -80, 80)
    check_number("rotation", rotation)

    def arranged(values: Sequence[Array]) -> list[Array]:
        return [values[k][::-1] if k in reverse else values[k] for k in kept]

    moved = _turned(ink, slant, rotation) if slant or rotation else ink
    return Ink(
        arranged(moved.strokes),
        times=ink.times and _retimed(arranged(ink.times), ink.times),
        pressures=ink.pressures and arranged(ink.pressures),
        hidden=[ink.hidden[k] for k in kept],
    )


def _turned(ink: Ink, slant: float, rotation: float) -> Ink:
    lean, angle = np.tan(np.radians(slant)), np.radians(rotation)
    shear = np.array([[1, -lean], [0, 1]])  # y grows downward, so the top has the least y.
    turn = np.array([[np.cos(angle), -np.sin(angle)], [np.sin(angle), np.cos(angle)]])
    middle = ink.points.min(axis=0) / 2 + ink.points.max(axis=0) / 2
    with np.errstate(over="ignore", invalid="ignore"):  # with_points refuses what overflows.
        return ink.with_points((ink.points - middle) @ (turn @ shear).T + middle)


def _retimed(strokes: list[Array], original: Sequence[Array]) -> list[Array]:
    """Each stroke keeps its pace and the pauses keep their places, so time still runs forward."""
    if all(np.array_equal(new, old) for new, old in zip(strokes, original, strict=False)):
        return strokes
    clock, times = original[0][0], []
    for place, stroke in enumerate(strokes):
        if place:
            clock += max(original[place][0] - original[place - 1][-1], 0)
        times.append(clock + np.abs(stroke - stroke[0]))
        clock = times[-1][-1]
    return times
