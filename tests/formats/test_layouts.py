"""One drawing, as many programs would log it in a table or in JSON."""

import json
import re

import numpy as np
import pytest

import inkbench as ib
from inkbench.formats import read_bytes

ARC = [(200 + round(60 * np.cos(a)), 90 + round(60 * np.sin(a))) for a in np.linspace(4, 8, 21)]
BAR = [(120 + 7 * n, 40 + n) for n in range(14)]
STEM = [(300 - n, 20 + 9 * n) for n in range(10)]
STROKES = [ARC, BAR, STEM]
AIR = [(150, 110), (141, 92), (133, 75), (126, 55)]


def points(air=False):
    """Each point with all that a program might say of it."""
    rows, time, before = [], 5000, (0, 0)
    for number, stroke in enumerate(STROKES):
        for index, (x, y) in enumerate([*stroke, *AIR * air]):
            down, first, last = index < len(stroke), index == 0, index == len(stroke) - 1
            time += 300 if first else 10
            event = "down" if first else "up" if last else "move"
            rows.append(
                {"x": x, "y": y, "dx": x - before[0], "dy": y - before[1], "t": time}
                | {"n": number, "n1": number + 1, "p": (300 + x % 7) * down, "event": event}
                | {"down": int(down), "air": int(not down), "first": int(first), "last": int(last)}
                | {"notfirst": int(not first), "code": {"down": 0, "up": 1, "move": 2}[event]}
            )
            before = x, y
    return rows


def table(header, fields, air=False):
    lines = [",".join(str(row[field]) for field in fields.split()) for row in points(air)]
    return "\n".join([header] * bool(header) + lines)


def objects(header, fields, air=False):
    names = list(zip(header.split(","), fields.split(), strict=True))
    return json.dumps([{name: row[field] for name, field in names} for row in points(air)])


def read(content, **options):
    text = content if isinstance(content, str) else json.dumps(content)
    return read_bytes("any", text.encode(), **options)


def drawn(data):
    return [[list(map(tuple, stroke.tolist())) for stroke in ink.strokes] for ink in data.inks]


@pytest.mark.parametrize("save", [table, objects])
@pytest.mark.parametrize(
    ("header", "fields", "air"),
    [
        ("Stroke #,X (px),Y (px)", "n x y", False),
        ("clientX,clientY,timeStamp,strokeIndex", "x y t n1", False),
        ("idx,SENSOR_X,SENSOR_Y", "n x y", False),
        ("x,y,force", "x y p", True),
        ("x,y,button", "x y down", True),
        ("x,y,p", "x y down", True),
        ("x,y,isDown,stroke", "x y down n", True),
        ("x,y,in_air", "x y air", True),
        ("x,y,penUp", "x y last", False),
        ("x,y,new_stroke", "x y first", False),
        ("dx,dy,eos", "dx dy last", False),
        ("type,x,y", "event x y", True),
    ],
)
def test_tables_and_json_know_the_same_names(save, header, fields, air):
    assert drawn(read(save(header, fields, air), strict=True)) == [STROKES]


@pytest.mark.parametrize(
    ("header", "fields", "air"),
    [
        ("", "x y last", False),
        ("", "x y first", False),
        ("", "x y t notfirst", False),
        ("", "x y t last", False),
        ("", "x y n", False),
        ("", "x y t n1", False),
        ("", "dx dy last", False),
        ("x,y,pen", "x y last", False),
        ("x,y,pen_down", "x y first", False),
        ("x,y,p", "x y last", False),
        ("x,y,pen_up", "x y air", True),
        ("x,y,action", "x y code", False),
        ("x,y,Strich", "x y n1", False),
        ("x,y,fin", "x y last", False),
        ("dx,dy,stroke", "x y n", False),
    ],
)
def test_a_doubtful_guess_is_a_problem_that_shows_how_to_settle_it(header, fields, air):
    text = table(header, fields, air)
    assert drawn(read(text)) == [STROKES]
    with pytest.raises(ib.InkError, match="--columns") as refusal:
        read(text, strict=True)
    columns = re.search("columns='(.*?)'", str(refusal.value))[1]
    assert drawn(read(text, columns=columns, strict=True)) == [STROKES]


@pytest.mark.parametrize(
    ("header", "fields", "air", "doubt"),
    [
        ("x,y,t", "x y t", False, "read as pen lifts"),
        ("x,y", "x y", False, "the pen jumps"),
        ("x,y,stroke", "dx dy n", False, "look like offsets"),
        ("x,y,stroke,pressure", "x y n p", True, "at pressure 0"),
        ("", "x y notfirst", False, "first point"),
        ("", "t x y", False, "ambiguous.*columns="),
        ("a,b,c", "x y n", False, "columns='x=b,y=c'"),
    ],
)
def test_unlikely_ink_is_never_read_in_silence(header, fields, air, doubt):
    with pytest.raises(ib.InkError, match=doubt):
        read(table(header, fields, air), strict=True)


@pytest.mark.parametrize(("fields", "air"), [("x y down", True), ("x y t p", True)])
def test_a_likely_guess_is_only_an_assumption(fields, air):
    data = read(table("", fields, air), strict=True)
    assert drawn(data) == [STROKES] and "columns='x y" in str(data.assumptions)


def test_a_stated_layout_may_name_skip_and_give_units():
    for save in (table, objects):
        data = read(save("left,top,part", "x y n"), columns="x=left,y=top,stroke=part", strict=True)
        assert drawn(data) == [STROKES]
    data = read(table("", "down t code x y n"), columns="label time_s - x y stroke")
    assert (data.labels[0], data.inks[0].times[0][0]) == ("1", 5_300_000)
    for columns in ("x", "x y z", "x x y", "x=a,y", 5):
        with pytest.raises(ib.InkError, match="columns"):
            read(table("", "x y"), columns=columns)


def test_words_above_their_points_and_ends_of_samples_part_a_file():
    rows = table("", "x y last")
    data = read(f"five\n{rows}\nsix\n{rows}\nsix\n{rows}")
    assert (data.labels, drawn(data)) == (["five", "six", "six"], [STROKES] * 3)
    digit = table("", "dx dy last").replace("\n", ",0\n") + ",1\n"
    assert drawn(read(digit * 2)) == [STROKES] * 2


@pytest.mark.parametrize("line", [0, 5, 21, 30, 44])
@pytest.mark.parametrize(
    ("column", "typo"), [(0, "01"), (1, "t"), (1, "Y"), (2, "Anne"), (2, "ANN")]
)
def test_one_mistyped_cell_does_not_split_a_sample(line, column, typo):
    rows = [["1", "T", "Ann", *row.split(",")] for row in table("", "n x y").split()]
    rows[line][column] = typo
    data = read("\n".join(["sample,label,writer,stroke,x,y", *map(",".join, rows)]))
    assert (drawn(data), data.labels, data.writers) == ([STROKES], ["T"], ["Ann"])
    assert f"line {line + 2} has the" in data.problems[0]


def test_a_digit_saved_as_a_number_and_a_blank_row_among_hovering():
    rows = [f"7.0,{row}" for row in table("", "x y p", air=True).split()]
    data = read("\n".join(["digit,x,y,pressure", *rows[:23], "", *rows[23:]]))
    assert (data.labels, drawn(data)) == (["7"], [STROKES])


def test_samples_that_share_a_number_stay_apart():
    names = [("c", 0), ("C", 0), (".", 0), ("x", 0), ("x", 1), ("2", 2)]
    rows = [f"1,{name},{n},{x},{y}" for name, n in names for x, y in BAR[: 1 if name == "." else 5]]
    data = read("\n".join(["sample,label,stroke,x,y", *rows]), strict=True)
    assert data.labels == ["c", "C", ".", "x", "2"]


def axes(stroke):
    return [list(axis) for axis in zip(*stroke, strict=True)]


def by_name(stroke, x="x", y="y"):
    return dict(zip((x, y), axes(stroke), strict=True))


def as_objects(stroke):
    return [{"x": x, "y": y, "color": "black"} for x, y in stroke]


@pytest.mark.parametrize(
    ("document", "label"),
    [
        ([[*axes(s), []] for s in STROKES], None),
        ({"requests": [{"language": "en", "ink": [axes(s) for s in STROKES]}]}, None),
        ({"strokeGroups": [{"strokes": [by_name(s) | {"pointerId": 1} for s in STROKES]}]}, None),
        ({"label": "a", "words": [{"items": [by_name(s, "X", "Y")]} for s in STROKES]}, "a"),
        ({"digit": 4, "ink": [{"dotSize": 0, "points": as_objects(s)} for s in STROKES]}, "4"),
        ({"lines": [{"points": np.ravel(s).tolist()} for s in STROKES]}, None),
        ([{"class": "b", "strokes": STROKES}], "b"),
        ([[[x, y, 0.5] for x, y in stroke] for stroke in STROKES], None),
        (
            {
                key: [row[key.replace("stroke", "n")] for row in points()]
                for key in ("x", "y", "stroke")
            },
            None,
        ),
        ({"Name": "c", "Points": json.loads(objects("X,Y,ID", "x y n1"))}, "c"),
        (
            objects("x,y,stroke,char", "x y n n1")
            .replace('"char": 2', '"char": 1')
            .replace('"char": 3', '"char": 1'),
            "1",
        ),
        (objects("x,y,stroke", "x y n")[1:-1].replace("}, ", "}\n"), None),
        ([json.loads(objects("x,y,strokeId", "x y n"))], None),
    ],
)
def test_json_in_any_nesting(document, label):
    data = read(document, strict=True)
    assert (drawn(data), data.labels) == ([STROKES], [label])


def test_json_of_many_drawings_in_offsets():
    drawing = [[row["dx"], row["dy"], row["last"]] for row in points()]
    assert drawn(read([drawing, drawing])) == [STROKES] * 2
    five = [[dx, dy, 1 - last, last, 0] for dx, dy, last in drawing] + [[0, 0, 0, 0, 1]] * 3
    assert drawn(read(five)) == [STROKES]


def test_short_lists_of_xs_and_ys_are_told_from_points():
    plus = [[[0, 5, 10], [5, 5, 5]], [[5, 5, 5], [0, 5, 10]]]
    assert drawn(read(plus, columns="xs ys", strict=True))[0][0] == [(0, 5), (5, 5), (10, 5)]
    assert read(plus).inks == read(plus, columns="xs ys").inks and read(plus).problems
    assert drawn(read(plus, columns="x y time", strict=True))[0][0] == [(0, 5), (5, 5)]


def test_an_eraser_is_no_ink_and_a_date_is_a_time():
    timed = [{"x": n, "y": 0, "timestamp": f"1970-01-01T00:00:0{n}.5Z"} for n in (1, 2)]
    data = read([{"points": timed}, {"compositeOperation": "destination-out", "points": timed}])
    assert data.inks == [ib.Ink([[(1, 0, 1500), (2, 0, 2500)]])] and "eraser" in data.problems[0]
