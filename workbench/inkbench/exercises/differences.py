"""Where a student's result first departs from the right one, in words."""

from typing import Any

import numpy as np

from inkbench._support.arrays import Array
from inkbench.exercises.task import Task
from inkbench.ink import Ink

_TOLERANCE = 1e-5


class Unusable(Exception):
    """The result is not even of the right kind or shape."""


def difference(task: Task, given: Any, right: Any) -> str | None:
    """The first wrong value, or None if there is none. Raises `Unusable`."""
    if not task.parts:
        return _difference("the result", given, right, task.backwards)
    if not isinstance(given, tuple | list) or len(given) != len(task.parts):
        raise Unusable(f"it should return {len(task.parts)} things: {', '.join(task.parts)}.")
    found = [
        _difference(*part, task.backwards) for part in zip(task.parts, given, right, strict=True)
    ]
    return next(filter(None, found), None)


def shown(value: Any) -> str:
    """A value as it could be typed."""
    if isinstance(value, Ink):
        return f"ib.Ink({[stroke.tolist() for stroke in value.strokes]})"
    if isinstance(value, np.ndarray):
        return np.array2string(value, separator=", ", precision=6, suppress_small=True)
    if isinstance(value, float):
        return f"{value:.6g}"
    return repr(value.item() if isinstance(value, np.generic) else value)


def _difference(name: str, given: Any, right: Any, backwards: bool) -> str | None:
    if not _is_numeric(right):
        same = given == right
        if not isinstance(same, bool | np.bool_):
            raise Unusable(f"{name} should be a {type(right).__name__}, such as {shown(right)}.")
        return None if same else f"{name} is {shown(given)}, and should be {shown(right)}."
    if not _is_numeric(given):
        raise Unusable(f"{name} should be numbers, but is {shown(given)[:200]}.")
    yours, wanted = np.asarray(given, dtype=float), np.asarray(right, dtype=float)
    if yours.shape != wanted.shape and (yours.size or wanted.size):
        turned = " Are rows and columns swapped?" * (yours.shape[::-1] == wanted.shape)
        raise Unusable(
            f"{name} has the shape {yours.shape}, and should have {wanted.shape}.{turned}"
        )
    wrong = np.argwhere(np.atleast_1d(~_close(yours.reshape(wanted.shape), wanted)))
    if not len(wrong):
        return None
    if not wanted.ndim:
        return f"{name} is {shown(given)}, and should be {shown(right)}."
    cell = tuple(wrong[wrong[:, 0] == wrong[-1, 0]][0] if backwards else wrong[0])
    return (
        f"the first wrong cell of {name} is {[int(index) for index in cell]}: "
        f"it is {yours[cell]:.6g}, and should be {wanted[cell]:.6g}.{_pattern(yours, wanted)}"
    )


def _pattern(yours: Array, wanted: Array) -> str:
    likely = {"Rows and columns are swapped.": yours.T, "The order is reversed.": yours[::-1]}
    for words, mended in (likely | {"Every sign is wrong.": -yours}).items():
        if mended.shape == wanted.shape and _close(mended, wanted).all():
            return f" {words}"
    return ""


def _close(yours: Array, wanted: Array) -> Array:
    # Rounding leaves crumbs where a sum should be 0. But a table of probabilities is never
    # negative and may be tiny throughout, so there the allowance shrinks with the row.
    floor: Any = 1e-7
    if wanted.ndim == 2 and wanted.size and wanted.min() >= 0:
        largest = wanted.max(axis=1, keepdims=True)
        floor = floor * np.where(largest > 0, np.minimum(largest, 1), 1)
    return np.isclose(yours, wanted, rtol=_TOLERANCE, atol=floor)


def _is_numeric(value: Any) -> bool:
    try:
        return not isinstance(value, Ink) and np.asarray(value).dtype.kind in "biuf"
    except ValueError:
        return False
