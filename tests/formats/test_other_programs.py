"""SVG, Xournal++, gestures, IAM-OnDB, Omniglot and NumPy's arrays."""

import io
import os
import pickle

import numpy as np
import pytest

import inkbench as ib
from inkbench.formats import read_bytes
from support.ink_files import zipped


def read(text, **options):
    return read_bytes("any", text.encode(), **options)


def svg(body, **options):
    start = '<?xml version="1.0"?><!-- A note --><svg xmlns="http://www.w3.org/2000/svg" '
    size = 'width="210mm" height="297mm" viewBox="5 5 210 297" fill="none" stroke="black"'
    return read(f"{start}{size}>{body}</svg>", **options)


@pytest.mark.parametrize(
    ("body", "strokes"),
    [
        (
            '<path d="m1 2 3 4h5v-1M0,0L1-1z"/>',
            [[(1, 2), (4, 6), (9, 6), (9, 5)], [(0, 0), (1, -1), (0, 0)]],
        ),
        (
            '<g transform="translate(10 20)"><line x2="3" transform="rotate(90) scale(2)"/></g>',
            [[(10, 20), (10, 26)]],
        ),
        (
            '<defs><polyline id="a" points="0,0 1,2"/></defs><use href="#a" x="5"/>',
            [[(5, 0), (6, 2)]],
        ),
        ('<symbol id="a"><path d="M0 0 1 2"/></symbol><use href="#a" y="5"/>', [[(0, 5), (1, 7)]]),
        ('<path d="M0 0 1 1"/><path d="M1 1 2 0"/>', [[(0, 0), (1, 1)], [(1, 1), (2, 0)]]),
        (
            '<rect width="100%" height="100%" fill="white" stroke="none"/>'
            '<g style="display:none"><path d="M9 9 8 8"/></g><marker><path d="M7 7 6 6"/></marker>'
            '<circle cx="3" cy="4" r="1.5" fill="black" stroke="none"/>',
            [[(3, 4)]],
        ),
    ],
)
def test_svg_worked_by_hand(body, strokes):
    (ink,), expected = svg(body, strict=True).inks, ib.Ink(strokes)
    assert list(map(len, ink.strokes)) == list(map(len, strokes))
    assert ink.points == pytest.approx(expected.points)


def test_svg_curves_are_followed_and_their_pieces_joined():
    (parabola,) = svg('<path d="M-1 1Q0-1 1 1"/>').inks[0].strokes
    assert len(parabola) > 8 and parabola[:, 1] == pytest.approx(parabola[:, 0] ** 2)
    (arc,) = svg('<path d="M5 0A5 5 0 1 1 0-5" transform="scale(2 1)"/>').inks[0].strokes
    assert np.hypot(arc[:, 0] / 2, arc[:, 1]) == pytest.approx(5) and arc[:, 1].max() > 4.9
    pieces = '<path d="M0 0C1 0 2 0 3 0"/><path d="M3 0C4 0 5 0 6 0"/><path d="M9 0C9 1 9 2 9 3"/>'
    line, other = svg(pieces).inks[0].strokes
    assert line[:, 0] == pytest.approx(np.linspace(0, 6, len(line))) and other[-1, 1] == 3


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ('<path d="M0 0 5 0 5 5z" fill="black" stroke="none"/>', "outline is not the path"),
        ('<g id="a"><use href="#a"/></g>', "over the limit"),
        ('<path d="M0 0 1 1 NaN 2"/>', "damaged"),
        ("<text>x</text>", "holds no ink"),
    ],
)
def test_svg_that_is_no_pens_path(body, message):
    with pytest.raises(ib.InkError, match=message):
        svg(body, strict=True)


def test_each_page_of_a_notebook_is_a_sample():
    def page(*tools):
        strokes = "".join(f'<stroke tool="{tool}" width="2 1">1 2\n3 4</stroke>' for tool in tools)
        return f'<page><background type="solid"/><layer>{strokes}</layer></page>'

    data = read(f"<xournal>{page('pen', 'highlighter')}{page()}{page('pen', 'eraser')}</xournal>")
    assert data.inks == [ib.Ink([[(1, 2), (3, 4)]])] * 2
    assert [problem.cause[:20] for problem in data.problems] == ["page 3 has white-out"]


@pytest.mark.parametrize(
    ("name", "label"),
    [("arrow01", "arrow"), ("five_point_star~10", "five_point_star"), ("7", "7"), ("12", "12")],
)
def test_a_gestures_name_loses_the_number_of_its_repeat(name, label):
    points = '<Point X="1" Y="2" T="3" Pressure="0"/><Point X="4" Y="5" T="6" Pressure="0"/>'
    data = read(f'<Gesture Name="{name}" Subject="2" NumPts="2">{points}</Gesture>', strict=True)
    assert data[0][:3] == (ib.Ink([[(1, 2, 3, 0), (4, 5, 6, 0)]]), label, "2")


def test_iam_and_omniglot_find_their_labels_in_the_corpus():
    line = '<WhiteboardCaptureSession><StrokeSet><Stroke><Point x="1" y="2" time="3"/></Stroke>'
    files = {
        "lineStrokes/a01/a01-000/a01-000u-02.xml": line + "</StrokeSet></WhiteboardCaptureSession>",
        "ascii/a01/a01-000/a01-000u.txt": "OCR:\n\none two\n\nCSR:\n\none\ntwo\n",
        "strokes_background/Greek/character03/0396_07.txt": "START\n1.5,-2,0\nBREAK\n",
    }
    data = read_bytes("a.zip", zipped(files), strict=True)
    assert (data.labels, data.writers) == (["two", "Greek/character03"], [None, "07"])
    assert data.inks == [ib.Ink([[(1, 2, 3000)]]), ib.Ink([[(1.5, 2, 0)]])]


def test_mathbrush_names():
    names = ["L", "O", "Sigma", "Delta", "plusorminus", "lbrace", "sqrt", "gt", "squiggle"]
    text = f"SCG_INK\n{len(names)}\n" + "1\n0 0\n" * len(names) + "ANNOTATIONS\n"
    data = read(text + "".join(f"SYMBOL <{n}> {name}\n" for n, name in enumerate(names)))
    assert " ".join(data.labels) == r"L O \sum \Delta \pm \{ \sqrt \gt squiggle"
    assert len(data.problems) == 1 and "'squiggle'" in data.problems[0]


OFFSETS = np.array([[5, 5, 0], [4, 0, 1], [-2, -2, 0], [0, 4, 0], [0, 1, 1]], np.int16)
PLUS = ib.Ink([[(5, 5), (9, 5)], [(7, 3), (7, 7), (7, 8)]])


def ragged(*arrays):
    objects = np.empty(len(arrays), object)
    objects[:] = arrays
    return objects


def saved(**arrays):
    content = io.BytesIO()
    np.savez_compressed(content, **arrays)
    return read_bytes("cat.npz", content.getvalue(), strict=True)


def pickled(body):
    content = io.BytesIO()
    np.lib.format.write_array_header_1_0(
        content, {"descr": "|O", "fortran_order": False, "shape": (2,)}
    )
    return read_bytes("a.npy", content.getvalue() + body, strict=True)


def test_sketch_rnn_arrays_ragged_padded_and_in_stroke_5():
    short = ib.Ink(PLUS.strokes[:1])
    data = saved(train=ragged(OFFSETS, OFFSETS[:2].astype(">f4")), valid=np.asfortranarray(OFFSETS))
    assert (data.inks, data.files) == ([PLUS, short, PLUS], ["train.npy"] * 2 + ["valid.npy"])
    assert saved(a=np.pad(OFFSETS, ((0, 4), (0, 0)))[None]).inks == [PLUS]
    assert saved(a=np.array([OFFSETS, OFFSETS], object)).inks == [PLUS] * 2
    five = [[dx, dy, 1 - up, up, 0] for dx, dy, up in OFFSETS] + [[0, 0, 0, 0, 1]] * 2
    assert saved(a=np.array([five, five], float)).inks == [PLUS] * 2
    for protocol in (2, 3, 4):
        assert pickled(pickle.dumps(ragged(OFFSETS, OFFSETS[:2]), protocol)).inks == [PLUS, short]


def test_a_pickle_is_never_run(tmp_path):
    class MakesAFolder:
        def __reduce__(self):
            return os.mkdir, (str(tmp_path / "ran"),)

    with pytest.raises(ib.InkError, match="other than arrays"):
        saved(a=ragged(OFFSETS, MakesAFolder()))
    assert not (tmp_path / "ran").exists()
    with pytest.raises(ib.InkError, match=r"shape \(3, 784\), and not rows of points"):
        saved(pictures=np.zeros((3, 784), np.uint8))
