"""The Votes view: what each member of an ensemble said, and how the rule decided."""

from typing import Any

from inkbench.combine import Ensemble
from inkbench.combine.rules import RULES, SCORE_RULES
from inkbench.pictures import votes
from inkbench.pictures.drawing.scene import Scene
from inkwidgets.parts.view import View

_OWN = "the model's own"


class VotesView(View):
    """Each member's opinion, and what any rule makes of it. Lesson: 13-combining-and-rejecting."""

    title = "Votes"

    def build(self) -> list[Any]:
        # Bayes's rule needs tables learned from data, so only a model that has it shows it.
        self.rule = self.controls.menu("Rule", [_OWN, *(r for r in RULES if r != "bayes")])
        self.ties = self.controls.menu("Ties", [*SCORE_RULES, "random", "reject"])
        self._columns: list[Any] = []
        return [self.rule, self.ties]

    def scenes(self) -> list[Scene]:
        model = self.state.find(Ensemble, "math")
        note = f"{self.source_of(model)} Click a symbol's column to follow it."
        self.ties.layout.display = None if self.rule.value in ("vote", "borda") else "none"
        if self.rule.value == _OWN:
            explanation = self.state.explain(model)
        else:
            label = self.state.explain(model).label if self.state.label is not None else None
            model = Ensemble.of_trained(model.members(), rule=self.rule.value, ties=self.ties.value)
            explanation = model.explain(self.state.explain().trace.source, label)
            note += " This is a trial with equal weights: the candidates keep the model's own rule."
        self.note.text = note
        evidence, label = explanation.evidence, str(explanation.label)
        self._columns = [evidence.classes[i] for i in votes.shown_classes(evidence, label)]
        return votes.scenes(evidence, label)

    def clicked(self, index: int, x: float, y: float) -> None:
        if 0 <= round(x) < len(self._columns):
            self.state.label = self._columns[round(x)]
