"""Every tab explains the highlighted class, in the member that voted, with help in place."""

import re
from pathlib import Path

import pytest

import inkbench as ib
from inkbench.combine import Ensemble
from inkbench.debug import Case
from inkbench.pictures.words import ordinal, percent
from inkwidgets import CaseView, MatchView, Pad, State, View, Workbench
from inkwidgets.parts import lessons
from inkwidgets.parts.help import marked, terms_in
from inkwidgets.workbench import TABS
from support.shapes import SHAPES, arc

WEIGHTS = {"mlp": 5, "elastic": 3, "hmm": 2}
VOTER_OF = {
    "Net": "mlp",
    **dict.fromkeys(("Match", "Pruning", "Features", "Elements"), "elastic"),
    **dict.fromkeys(("VQ", "HMM", "Training", "Allomorphs"), "hmm"),
}


@pytest.fixture(scope="module")
def model(toy):
    options = {"mlp": {"layers": (16,), "epochs": 8}, "elastic": {}, "hmm": {"codes": 16}}
    members = {name: ib.make(name, **o).fit(toy.inks, toy.labels) for name, o in options.items()}
    return Ensemble.of_trained(members, weights=list(WEIGHTS.values()))


@pytest.fixture(scope="module")
def bench(model, toy):
    return Workbench(SHAPES["3"], model, data=toy)


@pytest.fixture(scope="module")
def letters():
    small, tall = [arc(0, 0, 1, 1, 50, 310)], [arc(0, 0, 1, 1.1, 50, 310)]
    inks = [small, tall, SHAPES["0"], SHAPES["0"], *map(SHAPES.get, "37+=")]
    return ib.make("elastic").fit(inks, [*"cC0o37+="])


def click(picker, text):
    """As the page reports a click on the first button whose markup has this text."""
    buttons = re.findall(r'<button data-key="(\d+)"(.*?)</button>', picker.markup)
    picker._receive(None, {"key": next(key for key, inside in buttons if text in inside)}, [])


@pytest.mark.parametrize(("tab", "name"), VOTER_OF.items())
def test_a_tab_says_what_its_voter_answered_and_what_that_counts(bench, model, tab, name):
    bench.tab, bench.state.label = tab, "7"
    own = model.members()[name].explain(SHAPES["3"], "7")
    line = bench.view._vote.text
    assert f"ranks “7” {ordinal(own.rank)} ({percent(own.probability)})" in line
    assert f"answers “{own.candidates[0].label}”" in line
    assert f"counts for {WEIGHTS[name]}0%" in line
    assert "“7”" in bench.view.note.text
    assert bench._tabs.stand_ins == []


def test_a_voter_that_disagrees_still_explains_the_models_answer(toy):
    swapped = [{"3": "7", "7": "3"}.get(label, label) for label in toy.labels]
    members = {
        "hmm": ib.make("hmm", codes=16).fit(toy.inks, toy.labels),
        "elastic": ib.make("elastic").fit(toy.inks, swapped),
    }
    view = MatchView(SHAPES["3"], Ensemble.of_trained(members, rule="mean", weights=[9, 1]))
    assert view.board.scenes[0].title == "Joined to the nearest 3"
    assert "and answers “7”" in view._vote.text


def test_a_tab_that_shows_a_stand_in_is_marked(model, toy):
    bench = Workbench(SHAPES["3"], model.members()["elastic"], data=toy, tab="HMM")
    assert bench._tabs.stand_ins == ["VQ", "HMM", "Net", "Votes", "Allomorphs", "Training"]
    assert bench.view._vote.text.startswith("Stand-in")
    bench.model = model
    assert (bench._tabs.stand_ins, "Stand-in" in bench.view._vote.text) == ([], False)


def test_each_voter_scores_an_ink_once(toy):
    calls = []

    class Counted(ib.Recognizer):
        def _fit(self, inks, targets):
            pass

        def _scores(self, inks):
            calls.append(len(inks))
            return [range(len(self.classes_))] * len(inks)

    members = {name: Counted().fit(toy.inks, toy.labels) for name in "ab"}
    bench = Workbench(SHAPES["3"], Ensemble.of_trained(members), data=toy)
    calls.clear()
    bench.ink, bench.state.label, bench.tab = SHAPES["7"], "0", "Votes"
    assert calls == [1, 1]


def test_the_overview_opens_first_and_its_steps_open_their_tabs(model, toy):
    bench = Workbench(SHAPES["3"], model, data=toy)
    overview = bench.view
    assert (bench.tab, overview.note.text[:12]) == ("Overview", "It reads “3”")
    steps = {"cleaned": "Stages", "Markov": "HMM", "plain network": "Net", "The answer": "Why"}
    for text, tab in steps.items():
        click(overview.steps, text)
        assert bench.tab == tab


def test_a_lesson_shows_only_its_tabs_and_its_model(model, toy):
    class Mine(View):
        def scenes(self):
            return []

    bench = Workbench(SHAPES["3"], model, data=toy, tabs=["Overview", "Match"], models=[])
    assert [len(group["tabs"]) for group in bench._tabs.groups] == [2]
    assert re.findall('data-opens="(.*?)"', bench.view.steps.markup) == ["Match"]
    assert bench.desk.choices.models not in bench.desk.choices.children
    groups = Workbench(state=bench.state, tabs=[*TABS, Mine])._tabs.groups
    assert [tab["title"] for group in groups for tab in group["tabs"]] == [*TABS, "View"]


def test_look_alikes_share_a_row_and_the_highlighted_class_is_always_listed(letters, toy):
    bench = Workbench([arc(0, 0, 1, 1, 50, 310)], letters, data=toy, tabs=["Symbols"])
    candidates, last = bench.desk.candidates, bench.state.explain().candidates[-1].label
    rows = [[row["label"], *(alike["label"] for alike in row["alikes"])] for row in candidates.rows]
    assert (len(rows), rows[0]) == (5, ["c", "C"])
    assert {"0", "o"} in map(set, rows)
    click(bench.view.table, f"<small>{last}</small>")
    assert candidates.chosen == candidates.rows[5]["label"] == last


def test_the_only_menu_holds_the_model_to_an_alphabet(letters, model, toy):
    bench = Workbench([arc(0, 0, 1, 1, 50, 310)], letters, data=toy, tabs=["Symbols", "Teach"])
    bench.desk.choices.alphabets.value = "digits"
    assert sorted(label for label, _ in bench.candidates) == bench.view.shown == [*"037"]
    with pytest.raises(ib.InkError, match="no symbol of the alphabet greek"):
        bench.state.alphabet = "greek"
    bench.tab = "Teach"
    bench.view.teach("e")
    assert (bench.state.alphabet, bench.desk.choices.alphabets.label) == (None, "any symbol")
    bench.state.alphabet = "latin"
    bench.model = model
    assert bench.state.alphabet is None


def test_the_pads_rules_vote_on_drawn_ink_and_not_on_a_sample(letters, toy):
    bench = Workbench(model=letters, data=toy, tabs=["Votes"])
    bench.desk._rules.value = True
    baseline, x_height = bench.state.rules
    assert bench.state.active_model is letters
    for label, height in (("c", x_height), ("C", 1.8 * x_height)):
        bench.ink = [arc(140, baseline - height / 2, height / 2, height / 2, 50, 310)]
        assert bench.candidates[0].label == label
    assert "Size and place take “C” from" in bench.view.note.text
    assert bench._tabs.stand_ins == []
    bench.state.open(bench.ink)
    assert bench.desk.candidates.chosen == "c"
    with pytest.raises(ib.InkError, match="x-height"):
        State(model=letters).rules = (10, 0)


def test_a_case_keeps_the_alphabet_and_the_rules():
    stored = Path(__file__).parents[1] / "released" / "0.2" / "ruled-case.json"
    view, case = CaseView(), Case.load(stored)
    view.case = case
    assert (view.state.alphabet, view.desk.pad.rules) == ("latin", (156, 53))
    assert view.state.explain().candidates == case.explain().candidates
    assert view.case.to_bytes() == stored.read_bytes()
    exec(f"{view.python}test_case()", {})


def test_the_pad_can_show_stroke_order_and_rules():
    pad = Pad(SHAPES["\\pi"])
    pad.order = pad.rules = True
    texts = [item.text for item in pad.scenes()[0].items if hasattr(item, "text")]
    assert texts == ["baseline", "x-height", "1", "2", "3"]


@pytest.mark.parametrize("tab", TABS)
def test_every_tab_says_what_to_notice_and_has_help_and_a_lesson(bench, tab, monkeypatch):
    monkeypatch.setattr(lessons, "served_at", "lessons")
    bench.tab, bench.state.label = tab, None
    view = bench.view
    view._help.button.value = True
    assert view.note.text
    assert "Lesson" in view._help.footer.value
    assert 'href="lessons/01-first-tour"' in view._help.value


def test_the_words_that_newcomers_stumbled_on_have_help():
    for word in ("tdnn", "members", "blank input", "between the steps", "Cells around point"):
        assert len(terms_in(f"see {word}, here")) == 1, word
    assert terms_in("a statement of “state” and \\state") == []
    assert marked("<b> voter voter").count("<") == 2


def test_a_notebook_links_to_the_lessons_beside_it(tmp_path, monkeypatch):
    monkeypatch.setattr(lessons, "served_at", None)
    monkeypatch.chdir(tmp_path)
    assert "inkbench lab" in lessons.link(3, titled=True)
    (tmp_path / "03-elastic-matching.ipynb").touch()
    assert 'href="03-elastic-matching.ipynb"' in lessons.link(3)
