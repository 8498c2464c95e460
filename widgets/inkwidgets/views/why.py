"""The Why view: why this class and not that one."""

from typing import Any

import ipywidgets as w

from inkbench.debug import Change, Contrast, nearest_samples, smallest_change, try_stages
from inkbench.pictures.drawing.scene import Scene
from inkbench.pictures.why import (
    both_sides_scenes,
    change_scenes,
    contrast_scenes,
    decisive_scene,
    learned_scenes,
    neighbour_scenes,
)
from inkwidgets.parts.base import row
from inkwidgets.parts.board import Board
from inkwidgets.parts.help import Note
from inkwidgets.parts.picker import picker_style
from inkwidgets.parts.view import View
from inkwidgets.views._voters import learned_template

_NOBODY, _RESPONSIBLE, _WHOLE = "nobody", "the deciding voter", "the whole model"


class WhyView(View):
    """Where one class lost to another, and what would mend it. Lesson: 16-debugging-a-recognizer.

    It sets the best answer against the chosen candidate, the true label or the runner-up.
    ``view.change`` is the smallest change that makes the chosen or true label win. It is sought
    only when there is such a label, so never while you draw.
    """

    title = "Why"
    hint = "A change that makes a symbol win is a lead, not a proof. Try others under What if."
    contrast: Contrast | None = None
    change: Change | None = None

    def build(self) -> list[Any]:
        self.this = self.controls.menu("Why", [])
        self.that = self.controls.menu("and not", [], action=self._choose_that)
        self._seen: tuple[Any, Any] = (None, None)
        self._searched: tuple[Any, ...] = ()
        self._found: tuple[Change | None, list[Scene]] = (None, [])
        self._keep = self.button("Keep the change", self._apply, "Show it in every view")
        return [self.this, self.that, self._keep]

    def build_below(self) -> list[Any]:
        self.verdict = Note("caption")
        self.member = self.controls.menu("Show the working of", [_NOBODY])
        self._picture = 0
        self._next = self.button("Next picture", self._next_picture, "Of both explanations")
        self._try = self.button("Try each stage", self.try_stages, "Switch one stage at a time")
        # The recognizer's own pictures have their own colours, so they get a row of their own.
        self.similar, self.working, self.sums = Board(), Board(self.state), Board(self.state)
        self._stages = w.HTML(layout={"width": "100%"})
        self._stages.add_class("ink-figures")
        more = row(self.member, self._next, self._try)
        below = [self._stages, self.working, self.sums]
        return [self.verdict, self.similar, more, picker_style(), *below]

    def scenes(self) -> list[Scene]:
        state, model = self.state, self.state.active_model
        ranking = [label for label, _ in state.explain().candidates]
        if len(ranking) < 2:
            self.note.text = "This model knows one symbol only, so there is nothing to compare."
            return []
        self._list_choices()
        this = self.this.value if self.this.index else ranking[0]
        # Whatever else is asked, the highlighted class is one of the two.
        rivals = (state.label, ranking[0], state.truth, *ranking)
        that = next(x for x in rivals if x != this and x in ranking)
        self.controls.update(self.that, value=that)
        self.contrast = contrast = Contrast(model, *(state.explain(label=x) for x in (this, that)))

        wanted = next((x for x in (that, this) if x in (state.label, state.truth)), None)
        wanted = None if wanted == ranking[0] else wanted
        self.change, similar = (None, []) if wanted is None else self._search(wanted, ranking[0])
        self.note.text = self._sentence(contrast, wanted, ranking)
        self.verdict.text = contrast.verdict()
        self.similar.show(similar)
        self._show_working(contrast)
        changed = [] if self.change is None else change_scenes(self.change)
        learned = [] if wanted is None else self._learned(this, that)
        return [*changed, *learned, *contrast_scenes(contrast)]

    def try_stages(self) -> None:
        """Show how the loser does with each stage switched. Lesson: 16-debugging-a-recognizer."""
        if self.contrast is not None and self.state.ink is not None:
            table = try_stages(self.contrast.model, self.state.ink, self.contrast.loser.label)
            self._stages.value = table._repr_html_()

    def refresh(self) -> None:
        self._stages.value = self.verdict.text = ""
        self.contrast = self.change = None
        super().refresh()
        if self.contrast is None or self.error:
            for board in (self.similar, self.working, self.sums):
                board.show([])
        _reveal(self._keep, self.change is not None)

    def _search(self, wanted: Any, best: Any) -> tuple[Change | None, list[Scene]]:
        """The change and the similar samples, which a turn of a menu does not seek again."""
        state, model = self.state, self.state.active_model
        key = (state.ink, model, state.data, id(model.classes_), wanted)
        if key != self._searched:
            similar = []
            if {str(wanted), str(best)} & set(state.data.labels):
                found = nearest_samples(model, state.ink, state.data, labels=[wanted, best])
                source = "the practice ink" if state.data.generated else "the samples"
                similar = neighbour_scenes(found, f"{source} of {wanted} and {best}")
            self._found, self._searched = (smallest_change(model, state.ink, wanted), similar), key
        return self._found

    def _learned(self, *labels: Any) -> list[Scene]:
        """A change that tips the answer need not be the cause, so the shapes are shown too."""
        templates = {label: learned_template(self.state, label) for label in labels}
        found = {label: ink for label, ink in templates.items() if ink is not None}
        return learned_scenes(self.state.ink, found) if len(found) == len(labels) else []

    def _sentence(self, contrast: Contrast, wanted: Any, ranking: list[Any]) -> str:
        truth = self.state.truth
        if truth is not None and truth not in ranking and wanted is None:
            return f"The model does not know {truth}, so it could never be right."
        if self.change is not None:
            return str(self.change)
        decided = contrast.decided()
        if wanted is None:
            return f"{decided} If that is wrong, choose the right symbol."
        return f"No small change makes it {wanted}: {decided}"

    def _show_working(self, contrast: Contrast) -> None:
        chosen = contrast.responsible if self.member.value == _RESPONSIBLE else self.member.value
        inside = contrast.of_member(chosen) if chosen in contrast.model.members() else contrast
        shown = self.member.value != _NOBODY
        self.working.show(both_sides_scenes(inside, self._picture) if shown else [])
        self.sums.show([decisive_scene(inside, exact=True)] if shown and inside.exact else [])
        if shown and inside is not contrast:
            self.verdict.text += f" The working below is that of {chosen}."
        _reveal(self._next, shown)
        _reveal(self._try, any(part.pipeline_.stages for part in contrast.model.parts()))

    def _list_choices(self) -> None:
        ink, model = self.state.ink, self.state.active_model
        if model.classes_ is not self._seen[1]:
            options = [(str(label), label) for label in model.classes_.tolist()]
            voters = [_RESPONSIBLE, *model.members()] if model.members() else []
            self.controls.update(self.this, options=[("the best answer", ""), *options])
            self.controls.update(self.that, options=options)
            self.controls.update(self.member, options=[_NOBODY, _WHOLE, *voters])
        if ink is not self._seen[0]:
            self.controls.update(self.this, index=0)
        self._seen = (ink, model.classes_)

    def _choose_that(self) -> None:
        if self.state.label == self.that.value:
            self.refresh()
        self.state.label = self.that.value

    def _apply(self) -> None:
        state, change = self.state, self.change
        if change is not None:
            with state.together():
                state.stage_changes = {**state.stage_changes, **change.stage_changes}
                state.open(change.ink, state.truth)

    def _next_picture(self) -> None:
        self._picture += 1
        self.refresh()


def _reveal(widget: Any, shown: bool) -> None:
    widget.layout.display = None if shown else "none"
