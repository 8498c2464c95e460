from xml.etree import ElementTree

import numpy as np

import inkbench as ib
from inkbench import symbols
from inkbench.recipes.latex_symbols import average_drawing


def test_packages_and_preambles():
    assert symbols.package("\\mathds{R}") == "dsfont"
    assert symbols.package("\\hbar") is symbols.package("unheard of") is None
    assert symbols.package("\\leq") is symbols.package("\\mathcal{A}") is None
    assert symbols.requirements("\\nexists") == ["\\usepackage{amssymb}"]
    assert symbols.requirements("\\DH") == ["\\usepackage[T1]{fontenc}"]


def test_a_picture_is_well_formed_svg_in_the_colour_of_the_text():
    for label in ("\\&", "\\Bat", "\\cdot"):
        root = ElementTree.fromstring(symbols.picture(label))
        assert (root.get("aria-label"), root[0].get("stroke")) == (label, "currentColor")
    assert symbols.picture("<b>") is None


def test_drawings_are_averaged_whatever_the_order_and_direction_of_their_strokes():
    bar, stem = np.array([(0, 0), (1, 0)]), np.array([(0.5, 0), (0.5, 1)])
    inks = [[bar, stem + (0.03, 0)], [stem[::-1], bar], [bar[::-1], stem - (0.03, 0)]]  # noqa: RUF005
    strokes = average_drawing(list(map(ib.Ink, inks))).strokes
    middles = sorted(stroke.mean(axis=0).round(6).tolist() for stroke in strokes)
    assert middles == [[0.5, 0.0], [0.5, 0.5]]
