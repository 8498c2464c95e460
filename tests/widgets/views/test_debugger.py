import html
import re

import ipywidgets as w
import numpy as np
import pytest

import inkbench as ib
from inkbench.debug import Case
from inkbench.evaluate import cross_validate, evaluate
from inkbench.explanation import Evidence
from inkbench.preprocess import path_features
from inkwidgets import CaseView, CompareView, ErrorExplorer, State, TeachView, WhatIfView, WhyView
from inkwidgets.views.case import open_case
from support.course import LESSONS, sources
from support.scripted import scripted
from support.shapes import AWKWARD, SHAPES, SPIRAL, written

VIEWS = [WhyView, WhatIfView, TeachView, CaseView]


def within(widget):
    yield widget
    for child in getattr(widget, "children", ()):
        yield from within(child)


def press(widget, name):
    next(x for x in within(widget) if isinstance(x, w.Button) and x.description == name).click()
    return widget.error


def pick(picker, title):
    key = re.search(rf'data-key="(\d+)"[^>]*title="{re.escape(html.escape(title))}', picker.markup)
    picker._receive(None, {"key": key[1]}, None)


@pytest.fixture(scope="module")
def model(toy):
    return ib.make("elastic").fit(toy.inks, toy.labels)


@pytest.fixture
def state(model, toy):
    return State(SHAPES["\\pi"], model, data=toy)


@pytest.fixture(scope="module")
def mislabelled(toy):
    """Samples 2 and 9 are sevens."""
    return toy.with_labels(["<b>" if k in (2, 9) else x for k, x in enumerate(toy.labels)])


def test_a_cell_leads_to_its_samples_and_a_sample_to_the_views(model, mislabelled):
    explorer = ErrorExplorer(model, mislabelled)
    assert "<b>" not in explorer._matrix.markup + explorer._gallery.markup
    pick(explorer._matrix, "7 read as 7")
    assert len(explorer.rows) == 10
    pick(explorer._matrix, "<b> read as 7")
    assert sorted(explorer.rows) == [2, 9]
    pick(explorer._gallery, "Sample 9:")
    assert (explorer.bench.ink, explorer.state.truth) == (mislabelled.inks[9], "<b>")
    assert "does not know <b>" in explorer.bench.view.note.text
    assert (explorer.error, explorer.bench.view.error) == ("", "")
    assert len(explorer.figure().axes) == 2


def test_two_models_list_what_was_fixed_and_broken(toy):
    old, new = (toy.filter(labels=["0", own]) for own in ("3", "7"))
    old, new = (ib.make("elastic").fit(data.inks, data.labels) for data in (old, new))
    explorer = ErrorExplorer(new, toy, against=old)
    assert explorer.report.labels[explorer.rows].tolist() == ["3"] * 12
    explorer.show("Fixed")
    assert explorer.report.labels[explorer.rows].tolist() == ["7"] * 12
    changes = explorer.state.stage_changes = {"size__enabled": False}
    explorer._earlier.value = True
    assert (explorer.state.model, explorer.state.stage_changes) == (old, {})
    explorer._against.index = 0
    assert (explorer.comparison, explorer.error) == (None, "")
    assert (explorer.state.model, explorer.state.stage_changes) == (new, changes)


def test_teaching_outlasts_the_next_sample_and_another_model(state, toy):
    explorer, teach = ErrorExplorer(state=state), TeachView(state=state)
    teach.teach("new")
    explorer.open_sample(0)
    assert "new" in state.model.classes_
    assert "Evaluate again" in explorer._outdated.text
    assert (press(explorer, "Evaluate again"), explorer._outdated.text) == ("", "")
    state.use("math/elastic")
    press(teach, "Back to the taught model")
    assert ("new" in state.model.classes_, explorer._outdated.text) == (True, "")
    state.data = toy[:9]
    assert "Evaluate again" in explorer._outdated.text


def test_a_recognizer_from_a_lesson_works_in_every_debugging_view(toy):
    lesson = next(path for path in LESSONS if path.stem.startswith("17"))
    source = next(code for code in sources(lesson, "code") if code.startswith("class "))
    names = {"ib": ib, "np": np, "path_features": path_features, "Evidence": Evidence}
    exec(source[: source.index("\n\n\n")], names)
    own = names["NearestMean"]().fit(toy.inks, toy.labels)
    explorer = ErrorExplorer(own, toy, against="math/elastic")
    explorer.open_sample(0)
    assert explorer.report.name == "nearest mean"
    assert explorer.bench.view.contrast.exact
    for tab in ("What if", "Case", "Teach"):
        explorer.bench.tab = tab
        assert (explorer.bench.view.error, bool(explorer.bench.view.board.scenes)) == ("", True)
    explorer.bench.view.name.value = "new"
    assert "no _teach" in press(explorer.bench.view, "Teach it")
    compared = CompareView(toy.inks[0], "math/elastic", data=toy, recognizers=[type(own)])
    assert [scene.title for scene in compared.board.scenes] == ["math/elastic", "nearest mean"]


def test_a_report_with_no_errors_or_no_model_can_be_explored(state, toy):
    assert "0 errors" in ErrorExplorer(state=state)._summary.text
    explorer = ErrorExplorer(cross_validate(ib.make("elastic"), toy))
    assert "holds no model" in explorer._source.text


def test_the_matrix_stays_small_at_1102_classes_and_reaches_any_symbol(state):
    rng, classes = np.random.default_rng(0), [f"s{k}" for k in range(1102)]
    report = evaluate(*scripted(classes, rng.normal(size=(1102, 1102)), classes))
    explorer = ErrorExplorer(report, state=state)
    assert explorer._matrix.markup.count("<tr>") <= 17
    explorer._around.value = "s1000"
    pick(explorer._matrix, f"s1000 read as {report.guesses[1000]}")
    assert explorer.rows.tolist() == [1000]
    pick(explorer._matrix, f"{report.guesses[1000]} read as another symbol")
    assert report.labels[explorer.rows].tolist() == [report.guesses[1000]]


def test_why_takes_the_truth_or_any_two_classes(state, toy):
    view = WhyView(state=state)
    state.open(toy.inks[0], "7")
    assert (view.contrast.this.label, view.contrast.that.label) == ("0", "7")
    view.this.value, view.that.value = "+", "="
    assert (view.contrast.this.label, view.contrast.that.label) == ("+", "=")
    view.member.value = "the whole model"
    assert [scene.title[:5] for scene in view.working.scenes] == ["For +", "For ="]
    assert press(view, "Try each stage") == ""
    assert "size off" in view._stages.value


def test_what_if_edits_a_copy_until_it_is_kept(state):
    view, drawn = WhatIfView(state=state), state.ink
    view.clicked(0, 0.05, 0.1)
    assert view.stroke.value == 2
    for name in ("Reverse", "Earlier", "Earlier"):
        assert press(view, name) == ""
    assert np.array_equal(view.edited.strokes[0], drawn.strokes[2][::-1])
    press(view, "Reset")
    press(view, "Delete")
    view.rotation.value = 90
    best = state.model.recognize(view.edited)[0].label
    assert f"changes from \\pi to {best};" in view.note.text
    assert state.ink is drawn
    press(view, "Keep this ink")
    assert (len(state.ink.strokes), view.rotation.value) == (2, 0)
    press(view, "Delete")
    view.stroke.value = 1
    assert "last stroke" in press(view, "Delete")


def test_three_drawings_teach_math_a_symbol_that_can_be_saved_undone_and_reloaded(toy, tmp_path):
    rng, state = np.random.default_rng(0), State(data=toy)
    view, other = TeachView(state=state), State(data=toy)
    for _ in range(3):
        state.ink = written(SPIRAL, rng)
        press(view, "Add and draw again")
    assert "name" in press(view, "Teach it")
    view.name.value = " snail "
    assert press(view, "Teach it") == ""
    state.ink = other.ink = written(SPIRAL, rng)
    assert state.explain().label == "snail"
    assert "snail" not in other.model.classes_
    assert state.model.recognize(SHAPES["3"])[0].label == "3"

    view.file.name.value = str(tmp_path / "mine.inkmodel")
    assert press(view, "Save model") == ""
    press(view, "Undo teaching")
    assert state.model_name == "math"
    press(view, "Save model")
    assert "exists" in view.file.status.text
    assert press(view, "Open model") == ""
    assert (state.explain().label, state.model_name) == ("snail", view.file.name.value)


def test_a_click_and_teach_corrects_an_answer(state):
    view = TeachView(state=state)
    state.ink = SPIRAL
    state.label = "7"
    press(view, "Teach it")
    assert state.explain().candidates[0].label == "7"


def test_a_case_reopens_with_its_ink_model_and_settings(toy, tmp_path):
    first = CaseView(state=State(SHAPES["7"], "math/elastic", label="1", data=toy))
    first.state.stage_changes = {"smooth__enabled": False}
    second = CaseView(state=State(data=toy))
    for view, button in ((first, "Save case"), (second, "Open case")):
        view.file.name.value = str(tmp_path / "case.json")
        assert press(view, button) == ""
    assert second.case == first.case
    assert second.state.explain().score == first.state.explain().score
    assert second.python.endswith("== '1'\n")


def test_a_visitor_cannot_name_a_file(model, toy, tmp_path):
    state = State(SHAPES["7"], data=toy, local_files=False)
    for view in (TeachView(state=state), CaseView(state=state), ErrorExplorer(state=state)):
        names = [getattr(part, "description", "") for part in within(view)]
        assert not [name for name in names if name.startswith(("File", "Save", "Open model"))]
    ib.save(model, tmp_path / "secret")
    names = [str(tmp_path / "secret"), f"math/../../{tmp_path}/secret"]
    changes = [{"no__such": 1}, {"resample__points": 10**9}, {"stages": ("a",)}, {"size": "a"}]
    for case in [Case(SPIRAL, x) for x in names] + [Case(SPIRAL, "math", x) for x in changes]:
        with pytest.raises(ib.InkError):
            open_case(state, case)
        assert (state.ink, state.model_name) == (ib.Ink(SHAPES["7"]), "math")


@pytest.mark.parametrize("kind", VIEWS)
def test_awkward_ink_and_no_ink_raise_nothing(kind, state):
    view = kind(state=state)
    for strokes in [*AWKWARD.values(), None]:
        state.ink = strokes
        assert view.error == ""
        assert bool(view.board.scenes) == (strokes is not None)


def test_why_spells_out_two_symbols_that_print_alike(toy):
    names = {"0": r"\dots", "7": r"\ldots"}
    data = toy.with_labels([names.get(label, label) for label in toy.labels])
    model = ib.make("elastic").fit(data.inks, data.labels)
    view = WhyView(data.inks[0], model, label=r"\ldots", data=data)
    view.member.value = "the whole model"
    titles = [scene.title.partition(":")[0] for scene in view.working.scenes]
    assert titles == [r"For \dots", r"For \ldots"]


def test_why_opens_each_member_of_math_under_its_own_name(toy):
    view = WhyView(state=State(SHAPES["7"], data=toy))
    view.member.value = "the deciding voter"
    assert view.verdict.text.endswith(f" of {view.contrast.responsible}.")
    for name in view.model.members():
        view.member.value = name
        assert (view.verdict.text.endswith(f" of {name}."), len(view.working.scenes)) == (True, 2)
    assert sum(view.contrast.parts.values()) == pytest.approx(view.contrast.margin)


def test_why_shows_what_it_learned_of_both_symbols_once_one_is_chosen(toy):
    view = WhyView(state=State(SHAPES["7"], data=toy))
    assert not any("learned" in scene.title for scene in view.board.scenes)
    view.state.label = "="
    learned = {s.title: s.caption for s in view.board.scenes if "learned" in s.title}
    assert list(learned) == ["The nearest 7 that it learned", "The nearest = that it learned"]
    assert "It has 2 strokes" in learned["The nearest = that it learned"]
