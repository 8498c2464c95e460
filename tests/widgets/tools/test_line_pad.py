import pytest

import inkbench as ib
from inkbench.pictures.line import grouping_bars
from inkwidgets import LinePad
from support.shapes import SHAPES


@pytest.fixture(scope="module")
def model(toy):
    return ib.make("elastic").fit(toy.inks, toy.labels)


def strokes_of(*labels):
    return [s * 60 + (30 + 85 * at, 50) for at, label in enumerate(labels) for s in SHAPES[label]]


def test_it_opens_on_a_sample_that_context_reads_right():
    pad = LinePad()
    assert (pad.latex, pad.error) == (r"2 \times 3 = 6", "")
    assert len(pad.scenes()) == 3


def test_a_correction_lasts_while_its_strokes_do(model):
    pad, seen = LinePad(strokes_of("3", "+", "7"), model), []
    pad.observe(lambda change: seen.append(change.new), "latex")
    pad.select(2)
    pad.correct("0")
    pad.ink = strokes_of("3", "+", "7", "=")
    assert pad.selected == 3
    pad.ink = strokes_of("3", "+", "3")
    pad.correct(r"\pi")
    pad.forget()
    pad.pad.clear()
    assert seen == ["3 + 0", "3 + 0 =", "3 + 3", r"3 + \pi", "3 + 3", ""]
    assert pad.line is None and pad.ink is None and pad.scenes() == []


def test_symbols_are_split_joined_and_regrouped_by_a_click(model):
    pad = LinePad(strokes_of("3", "=", "7"), model)
    pad.select(1)
    pad.split()
    assert [s.strokes for s in pad.line.symbols] == [(0,), (1,), (2,), (3,)]
    pad.join()
    assert pad.latex == "3 = 7"

    top, bottom = SHAPES["="]
    pad = LinePad([top * 60, bottom * 60 + (45, 0)], model)
    rival, (left, top, right, bottom) = next(b for b in grouping_bars(pad.line) if not b[0].chosen)
    pad._grouping_clicked(0, (left + right) / 2, (top + bottom) / 2)
    assert rival.strokes in [symbol.strokes for symbol in pad.line.symbols]


def test_the_switches_silence_their_votes(model):
    pad = LinePad(strokes_of("3", "+", "7"), model)
    pad.use_layout.value = False
    assert pad.line.votes.ngrams.any() and not pad.line.votes.layout.any()
    pad.use_ngrams.value = False
    assert not pad.line.votes.ngrams.any()


def test_mistakes_lose_nothing(model, toy):
    pad = LinePad(strokes_of("3", "7"), model)
    pad.select(1)
    pad.correct("0")
    for action, cause in [
        (pad.join, "no next"),
        (pad.split, "single"),
        (lambda: pad.correct("q"), "q"),
    ]:
        with pytest.raises(ib.InkError, match=cause):
            action()
    assert pad.latex == "30"
    fewer = toy.filter(["3", "7"])
    pad.model = ib.make("elastic").fit(fewer.inks, fewer.labels)
    assert (pad.latex, pad.error) == ("37", "")
