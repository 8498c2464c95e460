import pytest

import inkbench as ib
from inkbench.debug import edit_ink
from inkwidgets import Auditor, CompareView, ErrorExplorer, State, WhyView, Workbench
from support.planted import FAULTS, planted
from support.shapes import SHAPES


@pytest.fixture(scope="module")
def model(toy):
    return ib.make("elastic").fit(toy.inks, toy.labels)


def test_a_finding_leads_to_its_samples_and_a_sample_to_the_views(model, toy):
    auditor = Auditor(planted(model, FAULTS["y-axis"]["-y"]), toy)
    assert 'data-cause="y-axis"' in auditor._list.markup
    key, index = list(auditor._details._values.items())[1]
    auditor._details._receive(None, {"key": key}, None)
    assert (auditor.bench.ink, index) == (toy.inks[index], auditor.chosen.samples[1])
    assert (auditor.error, auditor.bench.view.error, len(auditor.figure().axes)) == ("", "", 1)
    auditor.state.model = model
    assert auditor._again.layout.display is None
    auditor._again.click()
    assert "found no fault" in auditor._summary.text


def test_why_names_the_change_and_never_searches_while_you_draw(model, toy):
    read = []

    def counting(inks):
        read.extend(inks)
        return [["\\lt" if ink.points[0, 1] < ink.points[-1, 1] else "7"] for ink in inks]

    view = WhyView(state=State(SHAPES["0"], ib.wrap(counting, model.classes_), data=toy))
    read.clear()
    view.ink = backwards = edit_ink(SHAPES["\\lt"], reverse=[0])
    assert (view.change, len(read) < 20, " beats " in view.note.text) == (None, True, True)
    view.state.label = "\\lt"
    assert "Suspect the direction of writing: \\lt becomes the answer" in view.note.text
    assert view.board.scenes[1].title.startswith("Changed: <")
    assert len(view.similar.scenes) == 2
    view._keep.click()
    assert view.ink == ib.Ink(SHAPES["\\lt"]) != backwards


def test_a_wrapped_recognizer_that_fails_leaves_every_page_alive(model, toy):
    def fragile(inks):
        if any(len(ink.strokes) > 9 for ink in inks):
            raise MemoryError("too many strokes")
        return model.predict_proba(inks)

    mine, bad = ib.wrap(fragile, model.classes_), [[(k, 0)] for k in range(12)]
    bench = ErrorExplorer(mine, toy).bench
    for tab in ("Why", "What if", "Case", "Stages"):
        bench.tab, bench.ink = tab, bad
        assert "fragile failed on" in bench.desk.error
        bench.ink = SHAPES["+"]
        assert (bench.desk.error, bench.view.error, bench.candidates[0].label) == ("", "", "+")
    assert Workbench(model=mine, data=toy).view.error == ""
    compared = CompareView(SHAPES["+"], model, data=toy, recognizers=[mine])
    assert compared.board.scenes[1].title == "fragile"
    assert "sample 84" in Auditor(mine, toy + ib.Dataset([bad], ["+"])).error
