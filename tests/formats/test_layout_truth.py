"""Layout trees come in from MathML and label graphs, and go out again."""

import pytest

import inkbench as ib
from inkbench.formats import label_graphs, read_bytes

# The cube root of x sub i, over 2; then a plus. The bar is written last, and trace 5 is missing.
MATH = """<annotationXML type="truth"><math xmlns="http://www.w3.org/1998/Math/MathML"><mrow>
<mfrac xml:id="bar"><mroot xml:id="root"><msub><mi xml:id="x">x</mi><mi xml:id="i">i</mi></msub>
<mn xml:id="3">3</mn></mroot><mn xml:id="2">2</mn></mfrac><mrow><mo xml:id="+">+</mo></mrow>
</mrow></math></annotationXML>"""
SYMBOLS = [("bar", "-", [8]), ("root", "\\sqrt", [0]), ("x", "x", [1, 2]), ("i", "i", [3])]
SYMBOLS += [("3", "3", [4]), ("2", "2", [6]), ("+", "+", [7])]
TRACES = "".join(f'<trace id="{n}">{n} 0, {n} 9</trace>' for n in (0, 1, 2, 3, 4, 6, 7, 8))
GROUPS = "".join(
    f'<traceGroup><annotation type="truth">{label}</annotation><annotationXML href="{name}"/>'
    + "".join(f'<traceView traceDataRef="{n}"/>' for n in traces)
    + "</traceGroup>"
    for name, label, traces in SYMBOLS
)
TREE = {
    "-": (None, None),
    "\\sqrt": ("-", "above"),
    "x": ("\\sqrt", "inside"),
    "i": ("x", "sub"),
    "3": ("\\sqrt", "above"),
    "2": ("-", "below"),
    "+": ("-", "right"),
}
GRAPH = """# IUD, a
O, b, -, 1.0, 8
O, r, \\sqrt, 1.0, 0
O, x, x, 1.0, 1, 2
O, i, i, 1.0, 3
O, 3, 3, 1.0, 4
O, 2, 2, 1.0, 6
O, p, +, 1.0, 7

R, b, r, Above, 1.0
R, r, x, Inside, 1.0
EO, x, i, Sub, 1.0
R, r, 3, Above, 1.0
R, b, 2, Below, 1.0
R, b, p, Right, 1.0
"""


def tree_of(data):
    names = {place.index: label for _, label, _, place, _ in data}
    return {label: (names.get(place.parent), place.relation) for _, label, _, place, _ in data}


def crohme():
    return read_bytes("a.inkml", f"<ink>{MATH}{TRACES}{GROUPS}</ink>".encode(), strict=True)


def test_mathml_gives_each_symbol_its_parent():
    data = crohme()
    assert tree_of(data) == TREE
    assert (data.places[0].strokes, data.places[0].traces) == ((7,), ("8",))


@pytest.mark.parametrize("suffix", ["jsonl", "inkml"])
def test_the_tree_is_written_and_read_back(tmp_path, suffix):
    ib.write(crohme(), tmp_path / f"out.{suffix}", strict=True)
    assert ib.read(tmp_path / f"out.{suffix}").places == crohme().places


def test_a_label_graph_beside_bare_ink_is_its_truth(tmp_path):
    (tmp_path / "a.inkml").write_text(f"<ink>{TRACES}</ink>")
    (tmp_path / "a.lg").write_text(GRAPH)
    data = ib.read(tmp_path, strict=True)
    assert tree_of(data) == TREE and data.inks == crohme().inks
    assert any("label graph" in said for said in data.assumptions)
    (tmp_path / "a.lg").write_text(GRAPH.replace("1.0, 8", "1.0, 5"))
    data = ib.read(tmp_path)
    assert data.labels == [None] and "not all in the ink" in data.problems[0]


def test_a_graph_of_strokes_with_inherited_edges_gives_the_same_tree():
    nodes = "N,0,R,1.0\nN,1,R,1.0\nN,2,R,1.0\nN,3,COMMA,1.0\n"
    edges = [(0, 1), (1, 0), (0, 2), (1, 2), (0, 3), (1, 3), (2, 3)]
    symbols = label_graphs.parse(nodes + "".join(f"E,{a},{b},R,1.0\n" for a, b in edges))
    assert symbols == [
        (("0", "1"), "R", None, None),
        (("2",), "R", 0, "right"),
        (("3",), ",", 1, "right"),
    ]
    assert label_graphs.parse(label_graphs.to_text(symbols)) == symbols


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "no symbols"),
        ("x,y\n1,2", "line 1"),
        (GRAPH + "R, p, b, Right, 1.0", "back to itself"),
        (GRAPH + "R, p, q, Right, 1.0", "unknown symbol"),
        (GRAPH.replace("Below", "Near"), "'Near'"),
        (GRAPH + "O, y, y, 1.0, 2", "two symbols"),
    ],
)
def test_a_bad_graph_is_refused_with_its_cause(text, cause):
    with pytest.raises(ib.InkError, match=cause):
        label_graphs.parse(text)
