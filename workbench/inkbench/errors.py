"""The one error type, and the checks of options that raise it."""

import math
from collections.abc import Collection
from numbers import Integral, Real
from typing import Any


class InkError(ValueError):
    """Bad input of any kind: ink, a file, a model or an option. The message names the cause."""


def check_choice(name: str, value: Any, choices: Collection[Any]) -> None:
    """Raise `InkError` unless ``value`` is one of ``choices``."""
    if not any(isinstance(value, type(choice)) and value == choice for choice in choices):
        raise InkError(f"{name} must be one of {', '.join(map(repr, choices))}, not {value!r}")


def check_count(name: str, value: Any, low: int = 1, high: float = math.inf) -> int:
    """Return ``value`` if it is a whole number from ``low`` to ``high``."""
    if isinstance(value, bool) or not isinstance(value, Integral) or not low <= int(value) <= high:
        raise InkError(f"{name} must be a whole number{_range(low, high)}, not {value!r}")
    return int(value)


def check_number(name: str, value: Any, low: float = -math.inf, high: float = math.inf) -> float:
    """Return ``value`` if it is a finite number from ``low`` to ``high``."""
    if not isinstance(value, Real) or not math.isfinite(value) or not low <= float(value) <= high:
        raise InkError(f"{name} must be a finite number{_range(low, high)}, not {value!r}")
    return float(value)


def _range(low: float, high: float) -> str:
    if high < math.inf:
        return f" from {low:g} to {high:g}"
    return f" of at least {low:g}" if low > -math.inf else ""
