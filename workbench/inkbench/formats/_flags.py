"""The ways in which a column says where the pen touches, and which of them the ink bears out."""

from __future__ import annotations

import re

import numpy as np

from inkbench._support.arrays import Array
from inkbench.errors import InkError

# ORCCA's status of a stroke's first point.
FIRST_POINT = 7
# The words of an event log as numbers. The last two are ones that no device sends.
UP, DOWN, MOVE, HOVER = 0.0, 1.0, -7.25, -8.25
_EVENTS = {
    **dict.fromkeys(("true", "yes", "down", "start", "begin", "began", "press", "pressed"), DOWN),
    **dict.fromkeys(("false", "no", "up", "end", "ended", "release", "released", "cancel"), UP),
    **dict.fromkeys(("move", "moved", "drag", "update", "stationary"), MOVE),
    **dict.fromkeys(("hover", "hovermove", "enter", "leave", "over", "out", "air"), HOVER),
}
_DEVICE = re.compile(r"^(pointer|mouse|touch|pen|stylus|action|stroke)|[ _-]")


def event_code(word: str) -> float | None:
    """The number for a word such as ``TRUE``, ``pointerdown`` or ``ACTION_MOVE``."""
    return _EVENTS.get(_DEVICE.sub("", word.lower()))


def is_binary(column: Array) -> bool:
    return bool(((column == 0) | (column == 1)).all())


def run_lengths(marks: Array) -> Array:
    """The length of each unbroken run of true values."""
    edges = np.flatnonzero(np.diff(marks, prepend=False, append=False))
    return edges[1::2] - edges[::2]


def contact(role: str, flag: Array) -> tuple[Array, Array]:
    """For each point, whether the pen touches, and whether a stroke must start there."""
    always, never = np.ones(len(flag), bool), np.zeros(len(flag), bool)
    if role == "event":
        return _events(flag)
    if role in ("pen_down", "flag"):
        if not (np.isfinite(flag) & (flag == np.round(flag))).all():
            raise InkError("a pen status is not a whole number")
        first = flag == FIRST_POINT
        return flag % 2 == 1, first & ~_shifted(first)
    marks = (np.nan_to_num(flag) != 0) != role.startswith("not_")
    if role == "in_air":
        return ~marks, never
    return always, marks if role.endswith("start") else _shifted(marks)


def likely_role(role: str, flag: Array, steps: Array) -> tuple[str, str]:
    """The role that the ink gives a column of flags, and any doubt about it.

    ``steps`` are the distances between neighbouring points; infinite between known strokes.
    """
    flag = np.nan_to_num(flag)
    if np.isin(flag, (MOVE, HOVER)).any():
        return "event", ""
    status = role in ("flag", "pen_down")
    if not is_binary(flag):
        return _status_codes(flag) if status else (role, "")
    if flag.min() == flag.max():
        return ("pen_down" if flag[0] else "") if role == "flag" else role, ""
    rare = int(flag.mean() <= 0.5)
    marks = flag == rare
    runs = run_lengths(marks)
    # A dot is a stroke of one point, so marks may come in pairs.
    if marks.mean() <= 0.4 and np.median(runs) <= 1 + rare and role != "in_air":
        return (_lone_ones if rare else _lone_zeros)(role, marks, steps)
    if status:
        return "pen_down", _few_kept(flag == 1) if role == "flag" or flag.mean() < 0.1 else ""
    if role == "stroke_end" and np.median(run_lengths(flag == 1)) >= 3:
        return "in_air", "the flag stays on for many points, as if the pen were in the air"
    return role, ""


def _lone_ones(role: str, marks: Array, steps: Array) -> tuple[str, str]:
    if marks[0] != marks[-1]:
        first = bool(marks[0])
    elif role in ("stroke_start", "stroke_end"):
        return role, ""
    else:
        before, after = _around(marks, steps)
        first = bool(np.mean(before > after) > 0.5)
    likely = "stroke_start" if first else "stroke_end"
    doubt = f"a flag that is 1 at few points seems to mark each stroke's {likely[7:]}"
    return likely, doubt if likely != role else ""


def _lone_zeros(role: str, marks: Array, steps: Array) -> tuple[str, str]:
    if role not in ("flag", "pen_down"):
        odd = marks.mean() < 0.3 and not role.startswith("not_")
        return role, "the flag is on at nearly every point" if odd else ""
    usual = np.median(steps[np.isfinite(steps)]) if np.isfinite(steps).any() else 0.0
    # A point in the air would not carry on into the stroke, at the stroke's own pace, every time.
    carries_on = np.median(_around(marks, steps)[1]) <= 2 * usual
    if marks[0] and not marks[-1] and (carries_on or role == "flag"):
        doubt = "a 0 may mark each stroke's first point (not_stroke_start), or the air (pen_down)"
        return "not_stroke_start" if carries_on and role == "flag" else "pen_down", doubt
    if role == "flag" and marks[-1]:
        doubt = "a 0 may mark each stroke's last point (not_stroke_end), or the air (pen_down)"
        return "pen_down", doubt
    return "pen_down", ""


def _status_codes(flag: Array) -> tuple[str, str]:
    """Codes beyond 0 and 1: ORCCA's, odd on the surface, or those of down, move and up."""
    opening = flag == flag[0]
    if flag[0] != FIRST_POINT and opening.mean() <= 0.4 and run_lengths(opening).max() == 1:
        return "event", f"the code {flag[0]:g} seems to mark each stroke's start"
    return "pen_down", _few_kept(flag % 2 == 1)


def _few_kept(down: Array) -> str:
    if down.mean() >= 0.5:
        return ""
    return f"the pen seems to touch at only {down.sum()} of {len(down)} points"


def _events(codes: Array) -> tuple[Array, Array]:
    if not np.isin(codes, (MOVE, HOVER)).any():
        return np.ones(len(codes), bool), codes == codes[0]
    # A move is ink if the last other event put the pen down. So is the point where it lifts.
    last = np.maximum.accumulate(np.where(codes != MOVE, np.arange(len(codes)), -1))
    held = np.where(last < 0, DOWN not in codes, codes[last] == DOWN)
    if MOVE not in codes:
        return held, np.zeros(len(codes), bool)
    if DOWN not in codes:
        return codes != HOVER, _shifted(codes == UP)
    return held | ((codes == UP) & _shifted(held)), codes == DOWN


def _around(marks: Array, steps: Array) -> tuple[Array, Array]:
    """The step into each marked point, and the step out of it."""
    return np.append(np.inf, steps)[marks], np.append(steps, np.inf)[marks]


def _shifted(marks: Array) -> Array:
    return np.append(False, marks[:-1])
