"""The Workbench: the pad, the candidates, and the views, grouped by the question they answer."""

from collections.abc import Iterator, Sequence
from typing import Any

import ipywidgets as w

from inkbench.combine import Ensemble
from inkbench.combine.baseline import OnRules
from inkbench.dataset import Dataset
from inkbench.errors import InkError, check_choice
from inkbench.explanation import Candidate
from inkbench.hmm.base import StreamRecognizer
from inkbench.labels import to_unicode
from inkbench.matching import TemplateMatcher
from inkbench.nets.base import NetRecognizer
from inkbench.pictures import bar_scene, ink_scene
from inkbench.pictures.drawing.scene import Scene
from inkwidgets import views
from inkwidgets.parts.controls import Controls
from inkwidgets.parts.desk import Desk
from inkwidgets.parts.export import chapters_of
from inkwidgets.parts.state import State
from inkwidgets.parts.tabs import TabBar
from inkwidgets.parts.view import StateWidget, View

# For each question, and its short form for a phone: its tabs, their views and what they are about.
# A view is imported and built when its tab is first opened.
_GROUPS = {
    ("Overview", "Overview"): {"Overview": ("OverviewView", "from pen to answer")},
    ("What does it see?", "Sees"): {
        "Stages": ("StagesView", "cleaning the ink"),
        "Features": ("FeaturesView", "corners and loops"),
        "Elements": ("ElementsView", "lines and curves"),
        "VQ": ("VQView", "points as codes"),
    },
    ("How does it judge?", "Judges"): {
        "Match": ("MatchView", "against an example"),
        "Pruning": ("PruningView", "fewer examples"),
        "HMM": ("HMMView", "state by state"),
        "Net": ("NetView", "by neural network"),
    },
    ("Why this answer?", "Answers"): {
        "Why": ("WhyView", "this and not that"),
        "Votes": ("VotesView", "who said what"),
        "What if": ("WhatIfView", "change the ink"),
        "Compare": ("CompareView", "other models"),
    },
    ("What did it learn?", "Knows"): {
        "Symbols": ("SymbolsView", "all that it knows"),
        "Allomorphs": ("AllomorphsView", "ways of writing"),
        "Training": ("TrainingView", "how an HMM learns"),
    },
    ("How to mend it?", "Mend"): {
        "Teach": ("TeachView", "correct it"),
        "Case": ("CaseView", "keep this ink"),
    },
}
TABS = {title: view for tabs in _GROUPS.values() for title, (view, _) in tabs.items()}
# These tabs show a stand-in for a model that has no part of this kind.
_NEEDS: dict[str, Any] = {
    **dict.fromkeys(("Match", "Pruning"), TemplateMatcher),
    **dict.fromkeys(("VQ", "HMM", "Training", "Allomorphs"), StreamRecognizer),
    "Net": NetRecognizer,
    "Votes": (Ensemble, OnRules),
}
# So few tabs need no groups.
_FEW = 5


class Workbench(StateWidget):
    """Draw a symbol, get ranked LaTeX, and step through why. Lesson: 01-first-tour.

    ``bench.ink`` can be read, set and observed. Only the visible tab computes.

    Parameters
    ----------
    ink, model, data
        What to start with; see `State`. Without ink it opens a sample.
    tabs
        The tabs to offer: titles such as "Match", or your own `View` classes. All by default.
    tab
        The title of the tab to open first.
    models
        The names to offer under Model; all by default. With none, that menu and Only are hidden.
    state
        A state to share with other widgets, instead of ``ink``, ``model`` and ``data``.
    """

    def __init__(
        self,
        ink: Any = None,
        model: Any = "math",
        *,
        data: Dataset | None = None,
        tabs: Sequence[str | type[View]] = tuple(TABS),
        tab: str | None = None,
        models: Sequence[str] | None = None,
        state: State | None = None,
    ) -> None:
        super().__init__(state or State(ink, model, data=data))
        self._kinds = dict(map(_titled, [tabs] if isinstance(tabs, str) else tabs))
        if not self._kinds:
            raise InkError("a Workbench needs at least one tab")
        self._views: dict[str, View] = {}
        self.desk = Desk(self.state, models=models)
        self.pad = self.desk.pad
        self._tabs = TabBar(groups=_grouped(list(self._kinds)), value=next(iter(self._kinds)))
        self._tabs.add_class("ink-tabs")
        self._page = w.VBox()
        self._page.add_class("ink-page")
        self.arrange(self.desk, self._tabs, self._page)
        if tab is not None:
            self.tab = tab
        Controls(self.guard).watch(self._tabs, self._open_tab)
        self.state.observe(self._mark_stand_ins, "revision")
        with self.guard():
            self._open_tab()

    @property
    def tab(self) -> str:
        """The title of the visible tab. Set it to open another."""
        return str(self._tabs.value)

    @tab.setter
    def tab(self, title: str) -> None:
        check_choice("the tab", title, self._kinds)
        self._tabs.value = title

    @property
    def view(self) -> View:
        """The visible view."""
        if self.tab not in self._views:
            kind = self._kinds[self.tab]
            built = getattr(views, kind) if isinstance(kind, str) else kind
            view = self._views[self.tab] = built(state=self.state)
            view.observe(self._mark_stand_ins, "_stand_in")
            view._offer_tabs(list(self._kinds), self._turn_to)
        return self._views[self.tab]

    @property
    def candidates(self) -> list[Candidate]:
        """The answers on show, best first."""
        return [] if self.ink is None else self.state.explain().candidates[:5]

    def scenes(self) -> list[Scene]:
        if self.ink is None:
            return []
        labels, probabilities = zip(*self.candidates, strict=True)
        names = [to_unicode(str(label)) for label in labels]
        ranking = bar_scene(names, probabilities, title="Candidates", width=560, value_format=".1%")
        return [ink_scene(self.ink, "The ink", size=(300, 150)), ranking, *self.view.scenes()]

    def _chapter(self) -> str:
        return self.tab

    def _chapters(self) -> Iterator[str]:
        """A few tabs are all exported; of many, those that have been opened."""
        titles = [t for t in self._kinds if len(self._kinds) <= _FEW or t in self._views]
        return chapters_of(self._tabs, titles)

    def _stepper(self) -> Any:
        return self.view._stepper()

    def _open_tab(self) -> None:
        check_choice("the tab", self.tab, self._kinds)
        for view in self._views.values():
            view._set_active(False)
            view.layout.display = "none"
        self.view._set_active(True)
        self.view.layout.display = None
        self._page.children = list(self._views.values())
        self._mark_stand_ins()

    def _turn_to(self, tab: str, voter: str) -> None:
        self.tab = tab
        self.view._show_voter(voter)

    def _mark_stand_ins(self, _: Any = None) -> None:
        parts = list(self.state.active_model.parts())
        marked = {t for t, kind in _NEEDS.items() if not any(isinstance(p, kind) for p in parts)}
        if self.tab in self._views and self.view._stand_in:
            marked.add(self.tab)
        self._tabs.stand_ins = [title for title in self._kinds if title in marked]


def _grouped(titles: list[str]) -> list[dict[str, Any]]:
    about = {title: words for tabs in _GROUPS.values() for title, (_, words) in tabs.items()}
    groups = {name: [t for t in titles if t in tabs] for name, tabs in _GROUPS.items()}
    groups["Your own", "Own"] = [title for title in titles if title not in TABS]
    return [
        {
            "question": question,
            "short": short,
            "tabs": [{"title": title, "about": about.get(title, "")} for title in tabs],
        }
        for (question, short), tabs in (
            groups if len(titles) > _FEW else {("", ""): titles}
        ).items()
        if tabs
    ]


def _titled(tab: str | type[View]) -> tuple[str, str | type[View]]:
    if isinstance(tab, type) and issubclass(tab, View):
        return tab.title, tab
    check_choice("a tab", tab, TABS)
    return tab, TABS[tab]
