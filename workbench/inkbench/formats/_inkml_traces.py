"""The text of an InkML ``<trace>`` (W3C InkML Recommendation, section 3.2.1)."""

import math
import re
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from inkbench._support.arrays import Array
from inkbench.errors import InkError

_VALUE = re.compile(
    r"""(?P<order>[!'"]?)\s*"""
    r"(?P<value>[-+]?\s*(?:\#[0-9A-Fa-f]+|(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)|[TF*?])"
    r"|(?P<junk>\S)"
)
_ORDERS = {"!": 0, "'": 1, '"': 2}
_WORDS = {"T": 1.0, "F": 0.0, "?": math.nan}


@dataclass(frozen=True)
class TraceFormat:
    """The channels of a trace, named x, y, t, p and s (the tip switch) where they are ours.

    The first ``regular`` channels have a value in every point. ``scales`` turns x and y to our
    directions, and time into ms. ``units`` are those of x and y, and ``whole`` is whether they are
    integers. Time counts from the timestamp ``respect_to``. ``touches`` is the switch's default.
    """

    channels: tuple[str, ...] = ("x", "y")
    regular: int = 2
    scales: tuple[float, ...] = (1.0, 1.0, 1.0)
    declared: bool = False
    units: tuple[str, str] = ("", "")
    whole: bool = False
    respect_to: str = ""
    touches: bool = False


def trace_values(text: str, form: TraceFormat) -> Array:
    """A row of values for each point."""
    text = text.strip().strip(",")
    values = plain_values(text)
    return _coded_values(text, form) if values is None else values


def plain_values(text: str) -> Array | None:
    """The quick way, for a trace that is only a rectangle of numbers."""
    points = text.replace("\n", " ").split(",")
    if not points[0].strip():
        return None
    # Integers are parsed twice as fast as floats, and the few that overflow are parsed again.
    whole = not any(mark in text for mark in ".eEnN")
    for kind in (np.int64, np.float64) if whole else (np.float64,):
        with suppress(ValueError):
            values = np.loadtxt(points, kind, comments=None, ndmin=2).astype(np.float64, copy=False)
            if kind is np.float64 or np.abs(values).max() < 2**62:
                return values if len(values) == len(points) else None
    return None


def _coded_values(text: str, form: TraceFormat) -> Array:
    """Values may be first (') or second (") differences; a prefix holds until the next."""
    width = len(form.channels) if form.declared else 3
    orders, last, speeds = [0] * width, [math.nan] * width, [0.0] * width
    changes = [0.0] * width
    rows = []
    for number, point in enumerate(text.split(","), start=1):
        found = _VALUE.findall(" ".join(point.split()))
        if not 2 <= len(found) <= width or any(junk for _, _, junk in found):
            raise InkError(f"point {number} is not 2 to {width} values: {point.strip()[:40]!r}")
        for channel, (prefix, word, _) in enumerate(found):
            order = orders[channel] = _ORDERS.get(prefix, orders[channel])
            # A star repeats the value, the speed or the acceleration, whichever is being sent.
            repeated = (last, speeds, changes)[order][channel]
            value = repeated if word == "*" else _number(word)
            if order == 0:
                speed = 0.0 if math.isnan(last[channel]) else value - last[channel]
            else:
                speed = value if order == 1 else speeds[channel] + value
                value = last[channel] + speed
            changes[channel] = speed - speeds[channel]
            last[channel], speeds[channel] = value, speed
        # An intermittent channel that is left out keeps its value; a regular one has none.
        absent = max(form.regular if form.declared else width, len(found))
        rows.append(last[: len(found)] + [math.nan] * (absent - len(found)) + last[absent:])
    values = np.array(rows)
    return values if form.declared or not np.isnan(values[:, 2]).all() else values[:, :2]


def _number(word: str) -> float:
    if word in _WORDS:
        return _WORDS[word]
    word = word.replace(" ", "")
    try:
        return float.fromhex(word.replace("#", "")) if "#" in word else float(word)
    except OverflowError:
        return math.inf
