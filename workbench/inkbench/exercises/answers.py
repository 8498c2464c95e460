"""The check of an exercise whose answer is one value."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np


def check(
    answer: Any,
    expected: Any,
    hint: str,
    *,
    mistakes: Mapping[Any, str] | None = None,
    tolerance: float = 1e-3,
) -> bool | None:
    """Say whether an answer is right, with a hint if it is not. None is not answered yet.

    Parameters
    ----------
    expected
        The right value, or a function that tells whether an answer is right.
    mistakes
        A hint of its own for each likely wrong answer.
    tolerance
        The relative error allowed in numbers.
    """
    if answer is None:
        print("Not answered yet.")
        return None
    if _passes(answer, expected, tolerance):
        print("✓ Correct.")
        return True
    known = (text for wrong, text in (mistakes or {}).items() if _passes(answer, wrong, tolerance))
    print(f"✗ Not yet. {next(known, hint)}")
    return False


def _passes(answer: Any, expected: Callable[[Any], Any] | Any, tolerance: float) -> bool:
    try:
        if callable(expected):
            return bool(expected(answer))
        given, right = np.asarray(answer), np.asarray(expected)
        if given.shape != right.shape:
            return False
        if right.dtype.kind == "f":
            return bool(np.allclose(given, right, rtol=tolerance, atol=1e-9))
        return bool(np.all(given == right))
    except (TypeError, ValueError, AttributeError, IndexError, KeyError) as error:
        print(f"The check could not use this answer: {error}")
        return False
