"""Which column is which, judged by the ink. A doubt is a problem that says how to settle it."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from inkbench._support.arrays import Array
from inkbench.errors import InkError
from inkbench.formats._file import InkFile
from inkbench.formats._flags import FIRST_POINT, HOVER, MOVE, is_binary, likely_role, run_lengths
from inkbench.formats._names import FLAGS, as_option, name_of

# A layout is judged by this many rows.
ROWS_JUDGED = 5000
_FEWEST = 6
# Names that are too common to trust, unless the column's values agree.
_COUNTERS = {"idx", "index", "id", "segment", "segmentid", "path", "line", "lineid"}
_SWITCHES = {"button", "buttons", "buttonstatus", "state", "touch", "flag", "action", "isdrawing"}
_UNITS = ("stroke", "sample", "label", "writer")


def report_doubts(file: InkFile, doubts: Sequence[str], layout: Sequence[str]) -> None:
    if doubts := [doubt for doubt in doubts if doubt]:
        file.report_once(
            f"{'; '.join(doubts)}. It was read with {as_option(layout)}; "
            "state that layout or the right one (--columns)"
        )


def unnamed_layout(values: Array) -> tuple[list[str], list[str]]:
    """The likeliest layout of columns that have no names, and the doubts about it."""
    values = values[:ROWS_JUDGED]
    width = values.shape[1]
    if width == 5 and is_binary(values[:, 2:]) and (values[:, 2:].sum(axis=1) == 1).all():
        layout = ["x", "y", "", "stroke_end", "sample_end"]  # sketch-rnn's stroke-5
    else:
        layout = ["x", "y", *_further_roles(values)]
    doubts = []
    if "stroke" in layout:
        doubts.append(f"column {layout.index('stroke') + 1} seems to number the strokes")
    if layout[2:3] == ["time"] and _is_better_clock(values[:, 0], values[:, 2]):
        doubts.append("the first column rises like a clock")
    if look_like_offsets(values[:, :2]):
        layout[:2] = "dx", "dy"
        doubts.append("its points look like offsets, not positions")
    return judged(values, layout, (), (), doubts), doubts


def named_layout(
    values: Array, layout: list[str], header: Sequence[str], file: InkFile
) -> tuple[list[str], list[str]]:
    """The layout that a header gives, corrected where the ink speaks against it."""
    trusted, doubts = file.options.columns.roles, []
    if "x" in layout and "y" in layout:
        if "x" not in trusted and look_like_offsets(_points(values, layout)):
            doubts.append("its x and y look like offsets (dx and dy), not positions")
    elif "dx" not in trusted and look_like_positions(_points(values, layout)):
        layout = [{"dx": "x", "dy": "y"}.get(role, role) for role in layout]
        doubts.append("its dx and dy look like positions, not offsets")
    return judged(values, layout, header, trusted, doubts), doubts


def judged(
    values: Array,
    layout: list[str],
    header: Sequence[str],
    trusted: Sequence[str],
    doubts: list[str],
) -> list[str]:
    """Settle what marks the strokes, and add to ``doubts``."""
    layout, steps = layout[:], _steps(values, layout)
    marked = any(role in layout for role in (*FLAGS, "stroke"))
    hovers = False
    if "pressure" in layout and not marked:
        pressure = values[:, layout.index("pressure")]
        hovers = pressure.min() == 0 < pressure.max()
        if hovers and is_binary(pressure) and "pressure" not in trusted:
            layout[layout.index("pressure")] = "flag"
    for index, head in enumerate(header):
        if not layout[index] and "" not in trusted and len(values) >= _FEWEST:
            settled = marked or (hovers and name_of(head).plain not in _COUNTERS)
            role, doubt = _spare_role(values[:, index], head, steps, settled)
            if role and role not in layout and not (role in FLAGS and set(FLAGS) & set(layout)):
                layout[index], marked = role, True
                steps = _steps(values, layout)
                doubts.append(doubt)
    for index, role in enumerate(layout):
        if role in FLAGS and (role == "flag" or role not in trusted):
            likely, doubt = likely_role(role, values[:, index], steps)
            layout[index] = likely if likely == role or likely not in layout else ""
            doubts.append(doubt)
    return layout


def look_like_offsets(points: Array) -> bool:
    """Offsets huddle round zero, and make a smoother path when they are summed."""
    if len(points) < _FEWEST or not np.isfinite(points).all() or points.min() >= 0:
        return False
    points = points / np.abs(points).max()
    low, high = points.min(axis=0), points.max(axis=0)
    margin = (high - low).max() / 4
    if (low > margin).any() or (high < -margin).any():
        return False
    sizes, rough = np.hypot(*points.T), _roughness(np.diff(points, axis=0))
    # The jump to a new stroke is one large value among small ones.
    leaps = sizes > 5 * np.median(sizes)
    if leaps.any() and leaps.mean() < 0.2 and run_lengths(leaps).max() == 1:
        return True
    return rough > 0.25 and _roughness(points) < rough / 2


def look_like_positions(points: Array) -> bool:
    """Far from zero, and near each other: Flutter calls its positions dx and dy."""
    if len(points) < 4 or not np.isfinite(points).all() or points.min() < 0:
        return False
    points = points / (points.max() or 1)
    steps = np.diff(points, axis=0)
    usual = np.median(np.hypot(*steps.T))
    return bool(np.median(np.hypot(*points.T)) > 3 * usual > 0 and _roughness(steps) < 0.3)


def is_smooth_path(points: Array) -> bool:
    """Whether values make a good line as they are, which offsets seldom do."""
    steps = np.diff(points, axis=0)
    return (
        steps.any(axis=1).sum() > 12 and _roughness(steps) < 0.1 and not look_like_offsets(points)
    )


def is_clock(column: Array) -> bool:
    """Whether values rise as times do; real clocks slip now and then."""
    return len(column) < 2 or bool(np.mean(column[1:] >= column[:-1]) >= 0.95)


def _further_roles(values: Array) -> list[str]:
    """The roles of the columns after x and y."""
    columns = list(values.T[2:])
    kinds = [_kind(column) for column in columns]
    if len(kinds) == 5 and kinds[0] == "time" and is_binary(columns[1]):
        return ["time", "flag", "", "", "pressure"]  # A tablet's log, with azimuth and tilt.
    if kinds == ["flag", "flag"] and columns[0].mean() <= 0.5 and (columns[1] <= columns[0]).all():
        return ["flag", "sample_end"]
    if len(kinds) == 2 and (kinds[1] == kinds[0] or np.ptp(columns[1]) == 0):
        kinds[1] = "pressure"
    numbered = is_clock(values[:, 0]) and len(np.unique(values[:, 0])) <= len(values) / 2
    if (
        len(set(kinds)) < len(kinds)
        or kinds[:1] == ["pressure"]
        or (kinds[:1] == ["time"] and numbered)
    ):
        example = ["stroke", "x", "y", "time", "pressure", *[""] * len(kinds)][: len(kinds) + 2]
        raise InkError(
            "its columns are ambiguous; add a header row, or state them in order, "
            f"such as {as_option(example)} (--columns)"
        )
    return kinds


def _kind(column: Array) -> str:
    if _counts_strokes(column):
        return "stroke"
    if np.isin(column, (0, 1, FIRST_POINT, MOVE, HOVER)).all():
        return "flag"
    if len(column) > 5 and np.isin(column, (0, 1, 2)).all():
        return "flag"
    return "time" if is_clock(column) else "pressure"


def _counts_strokes(column: Array) -> bool:
    """0 0 0 1 1 2 2 2, but not 0 0 0 0 1, which is a flag."""
    changes = np.diff(column)
    return bool(
        len(column) > 3
        and column[0] in (0, 1)
        and is_binary(changes)
        and 0 < changes.sum() < len(column) / 2
        and (column[-1] > 1 or 1 < column.sum() < len(column) - 1)
    )


def _is_better_clock(first: Array, third: Array) -> bool:
    if len(first) < 4 or not (np.diff(first) > 0).all():
        return False
    evenness = [np.mean(np.isclose(d, np.median(d))) for d in (np.diff(first), np.diff(third))]
    steady = evenness[0] > max(evenness[1], 0.5) and evenness[1] < 0.8
    return bool(steady or first[0] > max(1e5, third[-1]))


def _spare_role(column: Array, head: str, steps: Array, marked: bool) -> tuple[str, str]:
    """What a column of an unknown name may say about strokes that nothing else says."""
    name = name_of(head).plain
    if np.isin(column, (MOVE, HOVER)).any() and np.isin(column, (0, 1, MOVE, HOVER)).all():
        return "event", ""
    changes = np.diff(column) != 0
    if not np.isfinite(column).all() or not changes.any():
        return "", ""
    within = steps[np.isfinite(steps)]
    new = changes & np.isfinite(steps)
    # A name that is never used again, and that changes where the pen jumps.
    labels = len(np.unique(column)) == changes.sum() + 1 <= len(column) / 3
    jumps = labels and new.any() and np.median(steps[new]) > 1.5 * np.median(within)
    if not marked and (jumps or _counts_strokes(column)) and name not in _SWITCHES:
        return "stroke", "" if name in _COUNTERS else f"{head!r} seems to number the strokes"
    if (name in _SWITCHES or not marked) and np.isin(column, (0, 1, 2)).all():
        return "flag", "" if name in _SWITCHES else f"{head!r} seems to tell when the pen touches"
    if jumps and np.mean(steps[new] > 3 * np.median(within)) > 0.8 and name not in _SWITCHES:
        return "sample", f"{head!r} seems to tell the samples apart"
    return "", ""


def _points(values: Array, layout: Sequence[str]) -> Array:
    axes = ("x", "y") if "x" in layout and "y" in layout else ("dx", "dy")
    return values[:, [layout.index(axis) for axis in axes]]


def _steps(values: Array, layout: Sequence[str]) -> Array:
    """The distance from each point to the next; infinite where a column starts another stroke."""
    points = _points(values, layout)
    steps = np.nan_to_num(np.hypot(*(points[1:] if "dx" in layout else np.diff(points, axis=0)).T))
    for role in set(_UNITS) & set(layout):
        steps[np.diff(values[:, layout.index(role)]) != 0] = np.inf
    return steps


def _roughness(steps: Array) -> float:
    """The share of steps that turn back from the one before."""
    steps = steps[steps.any(axis=1)]
    return float(np.mean((steps[1:] * steps[:-1]).sum(axis=1) <= 0)) if len(steps) > 3 else 0.0
