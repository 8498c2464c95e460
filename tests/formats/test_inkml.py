import numpy as np
import pytest

import inkbench as ib
from inkbench.formats import read_bytes
from support.ink_files import INKML, zipped


def inkml(body, **options):
    return read_bytes("a.inkml", f"<ink>{body}</ink>".encode(), **options)


def channels(*names):
    return f"<traceFormat>{''.join(f'<channel name={name!r}/>' for name in names)}</traceFormat>"


def group(label, inside):
    return f'<traceGroup><annotation type="truth">{label}</annotation>{inside}</traceGroup>'


def test_symbols_remember_their_expression():
    data = read_bytes("a.inkml", INKML.encode(), strict=True)
    assert data.labels == ["\\lt", "x", "1"]
    assert data.writers == ["José"] * 3
    assert data.inks[1] == ib.Ink([[(0, 0), (10, 10.5)], [(10, 0), (0, 10)]])
    assert [(p.index, p.strokes) for p in data.places] == [(1, (2,)), (0, (0, 1)), (2, (3,))]
    assert {(p.file, p.truth) for p in data.places} == {("a.inkml", "x<1")}


def test_files_of_one_name_are_different_expressions():
    a, b = (read_bytes("a.inkml", text.encode()) for text in (INKML, INKML.replace("30", "31")))
    assert len({place.expression for place in (a + b).places}) == 2


@pytest.mark.parametrize(
    ("trace", "points"),
    [
        ("10 20,'1'2,\"1\"-1,0-1", [(10, 20), (11, 22), (13, 23), (15, 23)]),
        ("10 20,'1 5,2 6,!0 '1", [(10, 20), (11, 5), (13, 6), (0, 7)]),
        ("1 2,* 3,'2'2,**", [(1, 2), (1, 3), (3, 5), (5, 7)]),
        ("#A -#10, 1e1\n.5,", [(10, -16), (10, 0.5)]),
        ("1.5.25,1-2", [(1.5, 0.25), (1, -2)]),
    ],
)
def test_trace_syntax_worked_by_hand(trace, points):
    assert inkml(f"<trace>{trace}</trace>").inks == [ib.Ink([points])]


def test_each_trace_has_the_channels_of_its_context():
    data = inkml(
        '<definitions><context xml:id="a"><inkSource><traceFormat><channel name="T" units="s"/>'
        '<channel name="Y" orientation="-ve"/><channel name="X"/></traceFormat>'
        "</inkSource></context>"
        f'<context xml:id="b">{channels("X", "Y", "OA", "F")}</context>'
        '<context xml:id="c" contextRef="#b"/></definitions>'
        + group("a", '<trace contextRef="#a">2 3 4</trace>')
        + group("b", '<traceGroup contextRef="#c"><trace>1 2 3 4</trace></traceGroup>'),
        strict=True,
    )
    assert data.inks == [ib.Ink([[(4, -3, 2000)]]), ib.Ink([[(1, 2)]], pressures=[[4]])]


def test_views_cut_traces_and_groups():
    ink = '<traceGroup xml:id="g"><trace>1 1,2 2,3 3</trace><trace>4 4,5 5</trace></traceGroup>'
    data = inkml(ink + group("a", '<traceView traceDataRef="#g" from="1:2" to="2:1"/>'))
    assert data.inks == [ib.Ink([[(2, 2), (3, 3)], [(4, 4)]])]


def test_repairs_are_listed_and_strict_refuses_them():
    views = '<traceView traceDataRef="0"/><traceView traceDataRef="7"/>'
    body = channels("X", "Y", "F") + '<trace id="0">1 2</trace><trace id="1">3 4</trace>'
    body += group("a", views) + group("b", "")
    data = inkml(body)
    assert (data.labels, data.inks) == (["a"], [ib.Ink([[(1, 2)]])])
    assert [problem.cause for problem in data.problems] == [
        "declares 3 channels, but points have 2 values",
        "a group points at the missing trace '7'",
        "the symbol 'b' was skipped: it has no strokes",
        "left out 1 stroke of no labelled symbol",
    ]
    with pytest.raises(ib.InkError, match="declares 3 channels"):
        inkml(body, strict=True)


def test_points_of_uneven_length_are_not_regrouped():
    data = inkml(channels("X", "Y", "T") + "<trace>1 2 3, 4 5, 6 7 8</trace>")
    assert np.array_equal(data.inks[0].points, [(1, 2), (4, 5), (6, 7)])
    assert "lost its time" in data.problems[0]


def test_mathwriting_has_one_label_and_guesses_are_none():
    notes = '<annotation type="label">a^2</annotation>'
    notes += '<annotation type="normalizedLabel">a^{2}</annotation>'
    assert inkml(notes + "<trace>1 2</trace>").labels == ["a^{2}"]
    guess = "<annotationXML><literal>a</literal></annotationXML>"
    assert inkml(f"<traceGroup>{guess}<trace>1 2</trace></traceGroup>").labels == [None]


def test_ink_inside_a_document_inside_a_zip():
    parts = {
        "[Content_Types].xml": "<Types/>",
        "word/document.xml": "<w/>",
        "word/a.png": b"\x89PNG",
    }
    document = zipped(parts | {"word/ink/ink1.xml": "<ink><trace>1 2</trace></ink>"})
    data = read_bytes("all.zip", zipped({"notes.docx": document}), strict=True)
    assert data.files == ["notes.docx/word/ink/ink1.xml"]
    with pytest.raises(ib.InkError, match="Office document without ink"):
        read_bytes("plain.docx", zipped(parts))


def test_a_trace_and_its_continuations_are_one_stroke():
    traces = (
        '<trace xml:id="a" continuation="begin">0 0, 1 1</trace>'
        "<trace>9 0, 0 9</trace>"
        '<trace xml:id="b" continuation="middle" priorRef="#a">2 2</trace>'
        '<trace continuation="end" priorRef="#b">3 3, 4 4</trace>'
    )
    expected = ib.Ink([[(k, k) for k in range(5)], [(9, 0), (0, 9)]])
    assert inkml(traces, strict=True).inks == [expected]
    labelled = inkml(group("x", traces), strict=True)
    assert labelled.inks == [expected]
    assert labelled.places[0].strokes == (0, 1)


def test_a_continuation_of_nothing_is_kept_and_reported():
    data = inkml('<trace>0 0, 1 1</trace><trace continuation="end" priorRef="#a">2 2, 3 3</trace>')
    assert len(data.inks[0].strokes) == 2
    assert "continues the missing trace '#a'" in str(data.problems[0])


def transformed(mappings, form=""):
    context = f"<context>{form}<canvasTransform>{mappings}</canvasTransform></context>"
    return inkml(context + f"<trace>1 2{' 7' * bool(form)}</trace>")


def affine(rows, binds=""):
    return f'<mapping type="affine">{binds}<affine>{rows}</affine></mapping>'


@pytest.mark.parametrize(
    ("mappings", "form", "point"),
    [
        (affine("0 -1 10, 1 0 20,"), "", (8, 21)),
        (affine("2 0 10, 0 3 0"), channels("X", "Y", "T"), (12, 6)),
        (affine("2 0 0 10, 0 3 0 0, 0 0 1 0"), channels("X", "Y", "T"), (12, 6)),
        ('<mapping type="unknown"/>' + affine("2 0 -1, 0 -1 0"), "", (1, -2)),
        (
            '<mapping type="product"><mapping type="identity"/>'
            + affine("-1 9", '<bind source="Y"/><bind target="Y"/>')
            + "</mapping>",
            "",
            (1, 7),
        ),
    ],
)
def test_canvas_transforms_worked_by_hand(mappings, form, point):
    data = transformed(mappings, form)
    assert (data.inks[0].points.tolist(), data.problems) == ([list(point)], [])


def test_a_mapping_that_is_not_applied_is_a_problem():
    assert "'mathml' is not read" in transformed('<mapping type="mathml"/>').problems[0]


def test_units_and_resolutions_come_to_those_of_the_first_x():
    form = '<traceFormat><channel name="X" units="mm"/><channel name="Y" units="in"/></traceFormat>'
    assert inkml(form + "<trace>1 2</trace>").inks == [ib.Ink([[(1, 50.8)]])]
    notes = "".join(
        f'<channelProperty channel="{axis}" name="resolution" value="{value}" units="1/cm"/>'
        for axis, value in (("X", 100), ("Y", 25))
    )
    source = f"<inkSource>{channels('X', 'Y')}<channelProperties>{notes}</channelProperties>"
    data = inkml(f"<context>{source}</inkSource></context><trace>1 2</trace>")
    assert data.inks == [ib.Ink([[(1, 8)]])]


def test_the_tip_switch_lifts_the_pen_and_views_count_the_points_in_the_air():
    trace = channels("X", "Y", "S") + '<trace id="t">0 0 F, 1 1 T, 2 2 T, 3 3 F, 4 4 T</trace>'
    assert inkml(trace, strict=True).inks == [ib.Ink([[(1, 1), (2, 2)], [(4, 4)]])]
    views = group("a", '<traceView traceDataRef="t" to="3"/>')
    data = inkml(trace + views + group("b", '<traceView traceDataRef="t" from="4"/>'), strict=True)
    assert data.inks == [ib.Ink([[(1, 1), (2, 2)]]), ib.Ink([[(4, 4)]])]
    assert [place.strokes for place in data.places] == [(0,), (1,)]
    assert "left out 1 point of" in inkml(trace + views).problems[0]


def test_timestamps_chain_and_traces_count_from_them():
    stamps = (
        '<definitions><timestamp xml:id="a" timeString="2024-01-02T07:00:00Z"/>'
        '<timestamp xml:id="b" timestampRef="#a" timeOffset="600"/></definitions>'
    )
    first = '<context timestampRef="#a"/><trace>0 0 0, 1 1 10</trace>'
    second = '<context timestampRef="#b"/><trace timeOffset="50">0 0 0, 1 1 10</trace>'
    (ink,) = inkml(stamps + channels("X", "Y", "T") + first + second, strict=True).inks
    assert np.concatenate(ink.times).tolist() == [0, 10, 650, 660]


def test_definitions_are_ink_only_as_far_as_they_are_viewed():
    defined = '<trace xml:id="t">1 1, 2 2, 3 3</trace>' + group("unused", "<trace>9 9</trace>")
    body = '<trace>0 0</trace><traceView traceDataRef="#t" from="2"/>'
    data = inkml(f"<definitions>{defined}</definitions>{body}", strict=True)
    assert (data.labels, data.inks) == ([None], [ib.Ink([[(0, 0)], [(2, 2), (3, 3)]])])
    data = inkml(f"<definitions>{defined}</definitions>" + group("a", body), strict=True)
    assert data.labels == ["a"]


def test_reuse_counts_the_ink_and_not_the_size_of_the_file():
    padded = '<trace id="t">1 2, 3 4</trace><!--' + " " * 9999 + "-->"
    symbol = group("a", '<traceView traceDataRef="t"/>')
    assert len(inkml(padded + symbol * 16)) == 16
    with pytest.raises(ib.InkError, match="reuse=16"):
        inkml(padded + symbol * 17)
