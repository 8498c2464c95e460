"""Words for what sets one way of writing a symbol apart from another."""

import numpy as np

from inkbench._support.arrays import Array
from inkbench.dataset import counted
from inkbench.ink import Ink

_PLACES = (
    ("top left", "top", "top right"),
    ("left", "middle", "right"),
    ("bottom left", "bottom", "bottom right"),
)


def traits(ink: Ink, usual: Ink | None) -> tuple[str, ...]:
    """How ``ink`` differs from the ``usual`` way; for the usual way itself, how it is made."""
    strokes = _outlines(ink)
    count = counted(len(strokes), "stroke")
    if usual is None:
        return count, f"starts at the {_place(strokes[0, 0])}"
    others = _outlines(usual)
    if len(strokes) != len(others):
        return (f"{count}, not {len(others)}",)
    return (*_order_and_direction(strokes, others),) or _shape(strokes, others)


def _outlines(ink: Ink) -> Array:
    """Each drawn stroke as 12 points, in a unit square about the origin."""
    drawn = [s for s, hidden in zip(ink.strokes, ink.hidden, strict=True) if not hidden]
    picks = [s[np.linspace(0, len(s) - 1, 12).round().astype(int)] for s in drawn or ink.strokes]
    low, high = ink.points.min(axis=0), ink.points.max(axis=0)
    return (np.array(picks) - (low + high) / 2) / max((high - low).max(), 1e-300)


def _order_and_direction(strokes: Array, others: Array) -> list[str]:
    from scipy.optimize import linear_sum_assignment

    forwards = ((strokes[:, None] - others) ** 2).mean(axis=(2, 3))
    backwards = ((strokes[:, None, ::-1] - others) ** 2).mean(axis=(2, 3))
    own, partners = linear_sum_assignment(np.minimum(forwards, backwards))
    found = []
    if (own != partners).any():
        found.append("stroke order " + "-".join(str(partner + 1) for partner in partners))
    turned = np.flatnonzero(backwards[own, partners] < 0.5 * forwards[own, partners] - 1e-3)
    if len(turned) == len(strokes) == 1:
        found.append("drawn the other way")
    elif len(turned):
        numbers = ", ".join(str(stroke + 1) for stroke in turned)
        found.append(f"stroke{'s' * (len(turned) > 1)} {numbers} reversed")
    return found


def _shape(strokes: Array, others: Array) -> tuple[str, ...]:
    found = [
        f"{verb} at the {_place(strokes[end, end])}"
        for verb, end in (("starts", 0), ("ends", -1))
        if np.hypot(*(strokes[end, end] - others[end, end])) > 0.25
        and _place(strokes[end, end]) != _place(others[end, end])
    ]
    width, height = np.ptp(strokes, axis=(0, 1)) - np.ptp(others, axis=(0, 1))
    if abs(width - height) > 0.12:
        found.append("wider" if width > height else "narrower")
    gaps = ((strokes - others) ** 2).sum(axis=2)
    farthest = strokes.reshape(-1, 2)[gaps.argmax()]
    return tuple(found[:2]) or (f"differs most at the {_place(farthest)}",)


def _place(point: Array) -> str:
    column, row = np.digitize(point, (-0.17, 0.17))
    return _PLACES[row][column]
