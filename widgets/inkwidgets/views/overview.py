"""The Overview: the whole way from pen to answer, in steps that open their tabs."""

import html
from collections.abc import Callable
from typing import Any

from inkbench.alphabet import by_shape, shape_of
from inkbench.combine import Ensemble
from inkbench.combine.baseline import RuleVote
from inkbench.dataset import counted
from inkbench.explanation import Explanation
from inkbench.hmm.base import StreamRecognizer
from inkbench.labels import to_unicode
from inkbench.matching import TemplateMatcher
from inkbench.nets.base import NetRecognizer
from inkbench.pictures import bar_scene, ink_scene, rules
from inkbench.pictures.drawing.scene import Scene
from inkbench.pictures.thumbnail import ordered_svg
from inkbench.pictures.typeset import typeset
from inkbench.pictures.words import ordinal, percent, plain_name, quoted
from inkwidgets.parts.base import style_sheet
from inkwidgets.parts.picker import Picker
from inkwidgets.parts.view import View
from inkwidgets.parts.voters import Opinion, agreement, opinions
from inkwidgets.views._voters import learned_template

_TABS = {TemplateMatcher: "Match", StreamRecognizer: "HMM", NetRecognizer: "Net", Ensemble: "Votes"}
_SUMS_SHOWN = 3


class OverviewView(View):
    """From the pen, through each voter, to the answer. Lesson: 01-first-tour."""

    title = "Overview"
    hint = "Click a step to look inside it. Click a candidate, and every tab explains that one."
    _paints = False

    def build(self) -> list[Any]:
        self._tabs: list[str] = []
        self._turn_to: Callable[[str, str], None] | None = None
        return []

    def build_below(self) -> list[Any]:
        self.steps = Picker(self.guard()(self._step_clicked))
        return [style_sheet("overview.css"), self.steps]

    def scenes(self) -> list[Scene]:
        state, whole = self.state, self.state.explain()
        said, ink = opinions(state), whole.trace.source
        cleaning = (part for part in state.active_model.parts() if part.pipeline_.stages)
        cleaned = next((part.pipeline_(ink) for part in cleaning), ink)
        self.note.text, self._shown_part = _notice(whole, said), state.active_model

        strokes = counted(ink.hidden.count(False), "stroke")
        points = counted(len(cleaned.points), "point")
        steps = [
            self._step("You write", "What if", ordered_svg(ink), strokes),
            self._step("It is cleaned", "Stages", ordered_svg(cleaned, points=True), points),
            self._voters(said, whole.label),
            self._sums(whole, len(said) > 1),
            self._answer(whole),
        ]
        self.steps.show(f'<div class="ink-way">{"".join(steps)}</div>')
        beliefs = bar_scene(
            [plain_name(each.name) for each in said],
            [each.probability for each in said],
            title=f"Each voter's belief in {to_unicode(str(whole.label))}",
            value_format=".0%",
        )
        return [ink_scene(cleaned, "Cleaned", size=(150, 150)), beliefs]

    def _show(self, scenes: list[Scene]) -> None:
        if not scenes:
            self.steps.show("")
        super()._show(scenes)

    def _offer_tabs(self, titles: list[str], turn_to: Callable[[str, str], None]) -> None:
        self._tabs, self._turn_to = titles, turn_to
        self.refresh()

    def _step_clicked(self, place: tuple[str, str]) -> None:
        if self._turn_to is not None:
            self._turn_to(*place)

    def _opening(self, tab: str, content: str, kind: str, voter: str = "") -> str:
        """A button that opens the tab; plain markup where there is no such tab."""
        if tab not in self._tabs:
            return f'<div class="{kind}">{content}</div>'
        content += f'<span class="ink-opens">{tab} ›</span>'
        return self.steps.button((tab, voter), content, class_=kind, data_opens=tab)

    def _step(self, title: str, tab: str, picture: str, words: str) -> str:
        body = f"<span class='ink-body'>{picture}</span>"
        return self._opening(tab, f"<b>{title}</b>{body}{_small(words)}", "ink-step")

    def _voters(self, said: list[Opinion], label: Any) -> str:
        title = "Each voter judges it" if len(said) > 1 else "The model judges it"
        heads = ("", "answers", f"belief in {to_unicode(str(label))[:9]}", "weight")
        rows = [f'<div class="ink-voter">{"".join(map(_small, heads))}</div>']
        for each in said:
            tab = next((tab for kind, tab in _TABS.items() if isinstance(each.model, kind)), "Why")
            dissents = shape_of(each.answer.label) != shape_of(label)
            cells = (
                f"<span>{html.escape(plain_name(each.name))}</span>"
                f"<big class='{'ink-dissent' * dissents}'>{typeset(str(each.answer.label))}</big>"
                f"{_bar(each.probability)}"
                f"{_small('' if each.weight is None else percent(each.weight))}"
            )
            rows.append(self._opening(tab, cells, "ink-voter", each.name))
        return f'<div class="ink-step ink-voters"><b>{title}</b>{"".join(rows)}</div>'

    def _sums(self, whole: Explanation, voting: bool) -> str:
        shown = [row[0] for row in by_shape(whole.candidates)[:_SUMS_SHOWN]]
        words = "The best of each shape"
        if ruled := isinstance(whole.evidence, RuleVote):
            words = rules.effect(whole.evidence, str(whole.label))
        if all(label != whole.label for label, _ in shown):
            shown.append(whole.candidates[whole.rank - 1])
        bars = "".join(
            f"<span class='ink-sum{' ink-followed' * (label == whole.label)}'>"
            f"<big>{typeset(str(label))}</big>{_bar(probability)}</span>"
            for label, probability in shown
        )
        if voting or ruled:
            return self._step("Votes add up", "Votes", bars, words)
        return self._step("Scores are ranked", "Compare", bars, words)

    def _answer(self, whole: Explanation) -> str:
        picture = f"<span class='ink-winner'>{typeset(str(whole.candidates[0].label))}</span>"
        words = str(whole.candidates[0].label)
        if (template := learned_template(self.state, whole.label)) is not None:
            picture += f"<span class='ink-learned'>{ordered_svg(template)}</span>"
            words = f"In blue, the nearest {quoted(whole.label)} that it has learned"
        return self._step("The answer", "Why", picture, words)


def _notice(whole: Explanation, said: list[Opinion]) -> str:
    best = whole.candidates[0]
    words = f"It reads {quoted(best.label)} ({percent(best.probability)})"
    if whole.rank > 1:
        place = f"{ordinal(whole.rank)} ({percent(whole.probability)})"
        words += f", and ranks {quoted(whole.label)} {place}"
    elif len(whole.candidates) > 1 and (second := whole.candidates[1]).probability >= 0.1:
        alike = "its look-alike " * (shape_of(second.label) == shape_of(best.label))
        words += f", ahead of {alike}{quoted(second.label)} ({percent(second.probability)})"
    return f"{words}. {agreement(said, whole.label)}" if len(said) > 1 else f"{words}."


def _small(text: str) -> str:
    return f"<small>{html.escape(text)}</small>"


def _bar(share: float) -> str:
    return (
        f"<span class='ink-meter'><span><i style='width:{share:.1%}'></i></span>"
        f"{_small(percent(share))}</span>"
    )
