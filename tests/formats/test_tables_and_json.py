import json

import pytest

import inkbench as ib
from inkbench.formats import read_bytes
from support.ink_files import FILES, TABLE, zipped

TABLE_INKS = [
    ib.Ink([[(1.5, 2.25, 0, 0.5), (1203.5, -4, 10, 0.75)], [(5, 6, 1500, 0.5)]]),
    ib.Ink([[(7, 8, 0, 0.25), (9, 10.5, 20, 1)]]),
]


def text(content, **options):
    return read_bytes("any", content.encode(), **options)


@pytest.mark.parametrize(
    ("name", "labels", "writers", "first"),
    [
        ("uji.txt", ["ñ", "\\#"], ["trn_X_W01", "tst_X_W02"], [[(1, 2), (3, 4)], [(5, 6)]]),
        ("a.scgink", [None], [None], [[(1, 2), (3, 4)], [(5, 6)]]),
        ("write-math.json", [None], [None], [[(1, 2, 5), (3.5, 4, 9)], [(5, 6, 20)]]),
        ("quick.ndjson", ["piñata", "star"], [None, None], [[(1, 2, 0), (3, 4, 9)]]),
        ("detexify.json", ["latex2e-OT1-_alpha"], [None], [[(1, 2, 3)]]),
        ("detexify.sql", ["latex2e-OT1-_alpha"], [None], [[(1, 2, 3), (4, 5, 6)]]),
        ("hwrt.csv", ["31", "82"], ["7", "8"], [[(1, 2, 3)]]),
    ],
)
def test_each_format_is_found_from_content(name, labels, writers, first):
    data = text(FILES[name])
    assert (data.labels, data.writers, data.inks[0]) == (labels, writers, ib.Ink(first))


def test_side_files_turn_ids_into_latex():
    symbols = 'symbol_id;latex;training_samples;test_samples\n31;<;1;1\n82;"\\;";1;1\n'
    hwrt = {"train-data.csv": FILES["hwrt.csv"], "SYMBOLS.CSV": symbols}
    assert read_bytes("a.zip", zipped(hwrt), strict=True).labels == ["\\lt", "\\;"]
    listed = json.dumps([{"id": "latex2e-OT1-_alpha", "command": "\\alpha"}])
    old = {"detexify.sql": FILES["detexify.sql"], "symbols.json": listed}
    assert read_bytes("a.zip", zipped(old), strict=True).labels == ["\\alpha"]
    assert text(FILES["detexify.sql"], labels="plain").labels == ["\\alpha"]


def test_detexify_leaves_out_what_its_reviewers_rejected():
    line = '{"id": "%s", "symbolId": "s", "strokes": [[{"x": 1, "y": 2}]]}\n'
    files = {
        "samples/latex/a/s.jsonl": line % "good" + line % "bad",
        "symbols.json": '{"symbols": [{"id": "s", "command": "+"}]}',
        "reviews/rejected-samples.json": '{"rejected": {"bad": {}}}',
    }
    data = read_bytes("a.zip", zipped(files))
    assert data.labels == ["+"]
    assert [p.cause for p in data.problems] == [
        "line 2 was skipped: Detexify's reviewers rejected it"
    ]


def test_mathbrush_annotations_cut_an_expression_into_symbols():
    ink = "SCG_INK\n4\n1\n1 1\n1\n2 2\n1\n3 3\n1\n4 4\nANNOTATIONS\n"
    ink += "SYMBOL <2, 1> eq\nSYMBOL <0> alpha\nSYMBOL <9> x\nLINK <0> R <1, 2>\n"
    tex = "\\begin{displaymath}\n\\alpha =\n\\end{displaymath}"
    data = read_bytes("a.zip", zipped({"a.ink": ink, "a.tex": tex}))
    assert (data.labels, data.inks[0]) == (["=", "\\alpha"], ib.Ink([[(2, 2)], [(3, 3)]]))
    assert [(p.index, p.truth) for p in data.places] == [(1, "\\alpha ="), (0, "\\alpha =")]
    assert [problem.cause for problem in data.problems] == [
        "'SYMBOL <9> x' was skipped: the file does not have those strokes",
        "left out 1 stroke of no labelled symbol",
    ]


def test_a_quoted_cell_may_hold_the_delimiter():
    data = text('label,strokes,writer\n",","[[[1, 2]]]","Lee, A."\n', strict=True)
    assert (data.labels, data.writers, data.inks) == ([","], ["Lee, A."], [ib.Ink([[(1, 2)]])])


def test_json_lines_without_ink_are_one_problem():
    files = {"boxes.jsonl": '{"label": "x"}\n' * 500, "quick.ndjson": FILES["quick.ndjson"]}
    (problem,) = read_bytes("a.zip", zipped(files)).problems
    assert "holds no ink" in problem and problem.endswith("and 499 more")


def test_a_bad_line_of_json_costs_only_that_line():
    data = text('{"word": "cut sh\n' + FILES["quick.ndjson"] + '{"drawing": [[[1], [2, 3]]]}\n')
    assert data.labels == ["piñata", "star"]
    assert [problem.cause[:6] for problem in data.problems] == ["line 1", "line 4"]


@pytest.mark.parametrize(
    "saved",
    [
        TABLE,
        TABLE.replace(",", ";").replace(".", ","),
        TABLE.replace(",", ";").replace(".", ",").replace("1203", "1.203").replace("1500", "1.500"),
        TABLE.replace(",", "\t").replace("1203", "1,203"),
        TABLE.replace(",", " ").replace("-", "−"),
        TABLE.replace("1.5,", '"1,5",'),
        "sep=,\nMy ink, March,,\n,,,\n" + TABLE.replace("\n", ",\n\n"),
        TABLE.replace(
            TABLE.split()[0], "Sample ID,LABEL,Writer,Stroke_No,X (mm),Y [mm],Time_ms,Force"
        ),
        TABLE.replace("pressure\n", "pressure\n,,,,mm,mm,ms,\n"),
        TABLE.replace("1,ñ,José,2", ",,,2.0").replace("2,b,Ann,1,9", "2.0,,,,9"),
        TABLE.replace("2,b,Ann,1,7", TABLE.split()[0] + "\n2,b,Ann,1,7"),
        "\n".join(line.partition(",")[2] for line in TABLE.split()),
    ],
)
def test_a_table_reads_the_same_however_it_was_saved(saved):
    data = text(saved, strict=True)
    assert (data.inks, data.labels, data.writers) == (TABLE_INKS, ["ñ", "b"], ["José", "Ann"])


@pytest.mark.parametrize(
    ("saved", "strokes"),
    [
        ("1 2\n3 4\n", [[(1, 2), (3, 4)]]),
        ("1,5;2\n3;4,25\n", [[(1.5, 2), (3, 4.25)]]),
        ("1.200;2,5;0\n1 300;4;8\n", [[(1200, 2.5, 0), (1300, 4, 8)]]),
        ('"1,200.5",2,0\n１．５,4,8\n', [[(1200.5, 2, 0), (1.5, 4, 8)]]),
        ("1,5 200,5\n2,5 300\n", [[(1.5, 200.5), (2.5, 300)]]),
        ("9,2,10\n3,4,20\n", [[(9, 2, 10), (3, 4, 20)]]),
        ("x,y,t (s)\n1,2,0.5\n", [[(1, 2, 500)]]),
        ("id,x,y\n1,1,2\n2,3,4\n", [[(1, 2), (3, 4)]]),
        ("x,y,pen_down\n1,2,TRUE\n0,0,FALSE\n3,4,TRUE\n", [[(1, 2)], [(3, 4)]]),
        ("x,y,pen_up\n1,2,0\n3,4,1\n5,6,1\n", [[(1, 2), (3, 4)], [(5, 6)]]),
    ],
)
def test_other_layouts(saved, strokes):
    assert text(saved, strict=True).inks == [ib.Ink(strokes)]


def test_orcca_has_four_columns_under_three_heads():
    ink = ib.Ink([[(10, 20), (11, 21)], [(13, 23)]], pressures=[[5, 9], [4]])
    assert text(FILES["orcca.txt"], strict=True).inks == [ink]
    assert text("Symbol\tbigA\n" + FILES["orcca.txt"]).labels == ["A"]
    assert text("Stroke\tx\ty\n1\t2\t3\n1\t4\t5\n").inks == [ib.Ink([[(2, 3), (4, 5)]])]


@pytest.mark.parametrize(
    ("saved", "message"),
    [
        ('x,y\n"1,234",5\n', "'1,234' is ambiguous"),
        ("x;y\n1.234;5\n", "'1.234' is ambiguous"),
        ("x,y\n1,5,2,5\n", "line 2 has 4 cells for 2 columns"),
        ("1,5,9\n1,6,3\n2,7,4\n", "columns are ambiguous"),
        ("x,y,x\n1,2,3\n", "two columns named 'x'"),
        ("left,top\n1,2\n3,4\n", "no columns named x and y"),
        ("x,y\n1,2\n\n3,4\n5,6\n", "blank lines were read as pen lifts"),
        ("stroke,x,y\n1,1,1\n2,2,2\n3,3,3\n4,4,4\n", "every stroke is one point"),
        ("x,y\n1,#DIV/0!\n", "line 2.*#DIV/0!"),
        ("SCG_INK\n1\n3\n1 2\n", "does not have the 3 points"),
        (FILES["uji.txt"].replace("2 # 7", "3 # 7"), "declares 3 points but has 2"),
    ],
)
def test_doubt_is_named(saved, message):
    with pytest.raises(ib.InkError, match=message):
        text(saved, strict=True)


def test_the_decimal_mark_can_be_given():
    assert text("x;y\n1.234;5\n", decimal=",").inks == [ib.Ink([[(1234, 5)]])]
    assert text("x;y\n1.234;5\n", decimal=".").inks == [ib.Ink([[(1.234, 5)]])]
