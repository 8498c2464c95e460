"""The ink of one JSON record, in whichever way a program nested it."""

from __future__ import annotations

import json
from itertools import accumulate, chain, pairwise
from typing import Any

import numpy as np

from inkbench._support.arrays import Array
from inkbench.errors import InkError
from inkbench.formats._file import InkFile, numbers, stroke_table
from inkbench.formats._flags import is_binary
from inkbench.formats._guesses import look_like_offsets, report_doubts
from inkbench.formats._names import has_points, layout_of, name_of
from inkbench.formats._points import check_hover, layout_for, samples_of
from inkbench.formats._rows import Table, add_samples, judge_columns, name_columns
from inkbench.ink import TIME

_PLAIN = ("x", "y", "time", "pressure")
_POINT_KEYS = ("points", "pointers", "path", "coordinates", "coords")
_NOT_STROKES = "its ink is not a list of strokes, each a list of points"


def loads(text: str) -> Any:
    try:
        return json.loads(text)
    except RecursionError as error:
        raise InkError("its JSON is over the limit on nesting") from error
    except ValueError as error:
        raise InkError(f"its JSON is damaged or cut short ({error})") from error


def is_point(value: Any, file: InkFile) -> bool:
    if isinstance(value, dict):
        keys = [key for key, inner in value.items() if not isinstance(inner, list | dict)]
        return _names_points(keys, file) and _points_key(value) is None
    return isinstance(value, list) and bool(value) and not isinstance(value[0], list | dict)


def is_stroke(value: Any, file: InkFile) -> bool:
    """Whether this is an object with a list of points, or with a list for each axis."""
    if not isinstance(value, dict):
        return False
    lists = [key for key, inner in value.items() if isinstance(inner, list)]
    return _points_key(value) is not None or _names_points(lists, file)


def add_ink(
    ink: Any, file: InkFile, label: str | None, writer: str | None, *, by_axis: bool = False
) -> None:
    """Add the sample, or samples, in ``ink``. ``by_axis`` expects a stroke to be [xs, ys]."""
    if isinstance(ink, str):
        ink = loads(ink)
    if is_stroke(ink, file):
        ink = _points(ink, file)
    if not isinstance(ink, list) or not ink:
        raise InkError(_NOT_STROKES if ink != [] else "it has no points")
    if isinstance(ink[0], list) and len(ink) <= 4 and len(ink[0]) > 7 and is_point(ink[0], file):
        ink = [ink]  # One stroke, as xs and ys.
    flat = is_point(ink[0], file) or (isinstance(ink[0], dict) and not is_stroke(ink[0], file))
    strokes = [ink] if flat else _strokes(ink, file)
    file.limits.check("points", sum(map(len, strokes)))
    if not strokes:
        raise InkError("it has no points")
    if isinstance(strokes[0][0], dict):
        _add_objects(strokes, flat, Table(lambda: iter(()), [], label=label, writer=writer), file)
        return
    by_axis = not flat and _is_by_axis(strokes, by_axis, file)
    parts = [_rows(stroke, by_axis) for stroke in strokes]
    for tables in _samples(parts, flat, file):
        file.add(tables, label, writer)


def exact_strokes(ink: Any, file: InkFile) -> list[Array]:
    """Strokes of rows x, y[, time[, pressure]], as we write them."""
    if not isinstance(ink, list):
        raise InkError(_NOT_STROKES)
    strokes = _strokes(ink, file)
    file.limits.check("points", sum(map(len, strokes)))
    return [_table(_rows(stroke, False)) for stroke in strokes]


def _names_points(keys: list[str], file: InkFile) -> bool:
    told = file.options.columns
    if len(keys) < 2:
        return False
    if told.in_turn and len(keys) == len(told.names):
        return True
    names = map(name_of, keys) if told.in_turn else told.meanings(keys)
    return has_points([name.role for name in names])


def _points_key(stroke: dict[str, Any]) -> str | None:
    return next(
        (k for k, v in stroke.items() if isinstance(v, list) and k.lower() in _POINT_KEYS), None
    )


def _strokes(ink: list[Any], file: InkFile) -> list[list[Any]]:
    strokes = []
    for stroke in ink:
        if isinstance(stroke, dict) and _erases(stroke):
            file.report_once("an eraser's strokes were left out, but the ink under them was kept")
        elif isinstance(stroke, list) or is_stroke(stroke, file):
            strokes.append(stroke if isinstance(stroke, list) else _points(stroke, file))
        else:
            raise InkError(_NOT_STROKES)
    filled = [stroke for stroke in strokes if stroke and stroke[0] != []]
    if filled and len(filled) < len(strokes):
        file.report(f"sample {len(file.samples) + 1} had an empty stroke, which was left out")
    return filled


def _erases(stroke: dict[str, Any]) -> bool:
    words = (value.lower() for value in stroke.values() if isinstance(value, str))
    return any(word in ("eraser", "destination-out") for word in words)


def _points(stroke: dict[str, Any], file: InkFile) -> list[Any]:
    """The points of a stroke that is an object."""
    if (key := _points_key(stroke)) is not None:
        points = stroke[key]
        if points and not isinstance(points[0], list | dict):  # x1, y1, x2, y2, ...
            return [points[start : start + 2] for start in range(0, len(points), 2)]
        return points
    lists = {key: value for key, value in stroke.items() if isinstance(value, list) and value}
    sizes = {len(value) for key, value in lists.items() if name_of(key).role}
    if len(sizes) > 1:
        raise InkError(f"the lists {', '.join(lists)[:60]} of a stroke differ in length")
    size = sizes.pop() if sizes else max(map(len, lists.values()), default=0)
    file.limits.check("points", size)
    lists = {key: value for key, value in lists.items() if len(value) == size}
    return [dict(zip(lists, point, strict=True)) for point in zip(*lists.values(), strict=True)]


def _add_objects(strokes: list[list[Any]], flat: bool, table: Table, file: InkFile) -> None:
    points = list(chain.from_iterable(strokes))
    if set(map(type, points)) != {dict}:
        raise InkError("some of its points are objects, and some are not")
    keys = [*points[0], *sorted(set().union(*points).difference(points[0]))]
    names = file.options.columns.meanings(keys)
    layout = [
        "" if name.plain == "id" and not flat else role
        for name, role in zip(names, layout_of(names), strict=True)
    ]
    if not has_points(layout):
        raise InkError(
            f"its points have no x and y among {', '.join(keys)[:60]}; "
            "name them, such as columns='x=left,y=top' (--columns)"
        )
    x, y, t, p = (keys[layout.index(role)] if role in layout else None for role in _PLAIN)
    if not flat and set(layout) <= {*_PLAIN, ""} and not isinstance(points[0].get(t), str):
        values = numbers([(at.get(x), at.get(y), at.get(t), at.get(p)) for at in points])
        if t is not None:
            values[:, TIME] *= names[keys.index(t)].milliseconds
        edges = [0, *accumulate(map(len, strokes))]
        tables = [values[first:last] for first, last in pairwise(edges)]
        _check(tables, file)
        file.add(tables, table.label, table.writer)
        return
    if len(keys) > 64:
        raise InkError("its points have over 64 different keys")
    rows = [[_cell(point.get(key)) for key in keys] for point in points]
    if not flat:
        # The nesting marks strokes as well, so it joins the column that numbers them.
        keys = ["" if name.plain == "id" else key for key, name in zip(keys, names, strict=True)]
        if "stroke" not in layout and not file.options.columns.in_turn:
            keys, layout, rows = [*keys, "stroke"], [*layout, "stroke"], [[*r, ""] for r in rows]
        owners = (number for number, stroke in enumerate(strokes) for _ in stroke)
        if "stroke" in layout:
            column = layout.index("stroke")
            for row, owner in zip(rows, owners, strict=True):
                row[column] = f"{owner} {row[column]}"
        else:
            for edge in reversed(list(accumulate(map(len, strokes)))):
                rows.insert(edge, [])
    table.rows, table.header, table.row_name = lambda: enumerate(rows, start=1), keys, "point"
    name_columns(table, file, "stroke")
    judge_columns(table, file)
    add_samples(table, file)


def _cell(value: Any) -> str:
    text = "" if value is None else "[]" if isinstance(value, list | dict) else str(value)
    # JSON can spell half of a character, which no file or screen can hold.
    return text.encode(errors="replace").decode()


def _is_by_axis(strokes: list[list[Any]], expected: bool, file: InkFile) -> bool:
    """Whether each stroke is [xs, ys, ...], as in handwriting.js, and not a list of points."""
    if file.options.columns.in_turn:
        return file.options.columns.by_axis
    if not all(2 <= len(s) <= 4 and all(isinstance(axis, list) for axis in s) for s in strokes):
        return False
    sizes = {len(axis) for stroke in strokes for axis in stroke}
    if expected or not sizes <= {2, 3, 4}:
        return True
    if len({len(stroke) for stroke in strokes}) > 1 or len(strokes[0]) == 4:
        return False
    if len(sizes) > 1:
        return all(len(set(map(len, stroke))) == 1 for stroke in strokes)
    advice = "state columns='xs ys' or columns='x y' (--columns)"
    if sizes == {2} or (np.diff(numbers(strokes)[:, :, 2].ravel()) >= 0).all():
        file.assumptions.add(f"short lists are points, not a stroke's xs and ys; else {advice}")
        return False
    file.report_once(f"short lists were read as a stroke's xs and ys, not as points; {advice}")
    return True


def _rows(stroke: list[Any], by_axis: bool) -> Array:
    values = numbers([axis for axis in stroke if axis != []]).T if by_axis else numbers(stroke)
    if values.ndim != 2 or values.shape[1] < 2:
        raise InkError("a point must be x, y[, time[, pressure]]")
    return values


def _table(values: Array) -> Array:
    if values.shape[1] > 4:
        raise InkError("a point must be x, y[, time[, pressure]]")
    return stroke_table(values, "xytp")


def _samples(parts: list[Array], flat: bool, file: InkFile) -> list[list[Array]]:
    """Points that are rows of numbers."""
    told, even = file.options.columns, len({part.shape[1] for part in parts}) == 1
    values = np.concatenate(parts) if even else parts[0]
    if not even or not (told.in_turn or flat or _needs_guess(parts, values)):
        tables = [_table(part) for part in parts]
        _check(tables, file)
        return [tables]
    third = values[:, 2:3]
    if not told.in_turn and third.size and ((third >= 0) & (third <= 1)).all() and _is_share(third):
        layout = ["x", "y", "pressure", "time", *[""] * values.shape[1]][: values.shape[1]]
        file.assumptions.add("a third value from 0 to 1 that is no clock is the pressure")
    else:
        layout = layout_for(values, file)
    unit = told.milliseconds
    if "dx" in layout and "stroke_end" in layout:
        # Such a list is a whole drawing.
        return [tables for part in parts for tables in samples_of(part, layout, file, None, unit)]
    cuts = [] if flat else list(accumulate(map(len, parts[:-1]), initial=0))
    if "stroke" in layout:
        cuts += [0, *np.flatnonzero(np.diff(values[:, layout.index("stroke")])) + 1]
    return list(samples_of(values, layout, file, cuts or None, unit))


def _needs_guess(parts: list[Array], values: Array) -> bool:
    """Whether the values after x and y are not simply a time and a pressure."""
    if values.shape[1] > 4:
        return True
    if len(values) < 4 or values.shape[1] == 2:
        return False
    if any(is_binary(column) and np.ptp(column) for column in values.T[2:]):
        return True
    falls = sum(int((part[1:, 2] < part[:-1, 2]).sum()) for part in parts)
    return falls > len(values) / 5 or bool(0 < values[:, 2].min() == values[:, 2].max() < 1)


def _is_share(column: Array) -> bool:
    """Fractions that fall or stand still, as a pressure does and seconds do not."""
    return not is_binary(column) and bool(np.mean(np.diff(column, axis=0) <= 0) > 0.2)


def _check(tables: list[Array], file: InkFile) -> None:
    check_hover(tables, file)
    # A program writes all its samples alike, so the first speaks for the rest.
    if file.samples or "x" in file.options.columns.roles:
        return
    if look_like_offsets(np.concatenate(tables)[:, :TIME]):
        report_doubts(file, ["its x and y look like offsets (dx and dy), not positions"], "xy")
