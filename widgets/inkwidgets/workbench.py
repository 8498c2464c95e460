"""The Workbench: the pad, the candidates, and a tab for each view."""

from collections.abc import Sequence
from typing import Any

import ipywidgets as w

from inkbench.dataset import Dataset
from inkbench.errors import InkError, check_choice
from inkbench.explanation import Candidate
from inkbench.labels import to_unicode
from inkbench.pictures import bar_scene, ink_scene
from inkbench.pictures.drawing.scene import Scene
from inkwidgets import views
from inkwidgets.parts.controls import Controls
from inkwidgets.parts.desk import Desk
from inkwidgets.parts.state import State
from inkwidgets.parts.view import StateWidget, View

# A view is imported and built when its tab is first opened.
TABS = {
    "Stages": "StagesView",
    "Match": "MatchView",
    "Features": "FeaturesView",
    "Pruning": "PruningView",
    "Elements": "ElementsView",
    "VQ": "VQView",
    "HMM": "HMMView",
    "Training": "TrainingView",
    "Allomorphs": "AllomorphsView",
    "Net": "NetView",
    "Votes": "VotesView",
    "Compare": "CompareView",
    "Why": "WhyView",
    "What if": "WhatIfView",
    "Teach": "TeachView",
    "Symbols": "SymbolsView",
    "Case": "CaseView",
}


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
        state: State | None = None,
    ) -> None:
        super().__init__(state or State(ink, model, data=data))
        self._kinds = dict(map(_titled, [tabs] if isinstance(tabs, str) else tabs))
        if not self._kinds:
            raise InkError("a Workbench needs at least one tab")
        self._views: dict[str, View] = {}
        self.desk = Desk(self.state)
        self.pad = self.desk.pad
        self._tabs = w.ToggleButtons(options=list(self._kinds), style={"button_width": "auto"})
        self._tabs.add_class("ink-tabs")
        self._page = w.VBox()
        self.arrange(self.desk, self._tabs, self._page)
        if tab is not None:
            self.tab = tab
        Controls(self.guard).watch(self._tabs, self._open_tab)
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
            self._views[self.tab] = built(state=self.state)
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

    def _open_tab(self) -> None:
        for view in self._views.values():
            view._set_active(False)
            view.layout.display = "none"
        self.view._set_active(True)
        self.view.layout.display = None
        self._page.children = list(self._views.values())


def _titled(tab: str | type[View]) -> tuple[str, str | type[View]]:
    if isinstance(tab, type) and issubclass(tab, View):
        return tab.title, tab
    check_choice("a tab", tab, TABS)
    return tab, TABS[tab]
