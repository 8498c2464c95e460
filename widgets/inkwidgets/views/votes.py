"""The Votes view: what each member of an ensemble said, and how the rule decided."""

from typing import Any

from inkbench.combine import Ensemble
from inkbench.combine.baseline import RuleVote
from inkbench.combine.rules import RULES, SCORE_RULES
from inkbench.pictures import rules, votes
from inkbench.pictures.drawing.scene import Scene
from inkwidgets.parts.view import View
from inkwidgets.parts.voters import agreement, opinion

_OWN = "the model's own"


class VotesView(View):
    """Each member's opinion, and what any rule makes of it. Lesson: 13-combining-and-rejecting."""

    title = "Votes"
    hint = "Click a symbol's column to follow it."

    def build(self) -> list[Any]:
        # Bayes's rule needs tables learned from data, so only a model that has it shows it.
        self.rule = self.controls.menu("Rule", [_OWN, *(r for r in RULES if r != "bayes")])
        self.ties = self.controls.menu("Ties", [*SCORE_RULES, "random", "reject"])
        # For each scene, the labels of its columns.
        self._columns: list[list[Any]] = []
        return [self.rule, self.ties]

    def scenes(self) -> list[Scene]:
        state, found = self.state, []
        self._columns, whole = [], state.explain()
        ruled = isinstance(whole.evidence, RuleVote)
        voting = not ruled or any(isinstance(p, Ensemble) for p in state.active_model.parts())
        self.rule.layout.display = None if voting else "none"
        self.ties.layout.display = None if self.rule.value in ("vote", "borda") else "none"
        if voting:
            found += self._members(state.find(Ensemble, "math"))
        if ruled:
            vote, label = whole.evidence, str(whole.label)
            self.note.text = f"{self.note.text} {rules.effect(vote, label)}".strip()
            self._columns[:0] = [[], [vote.classes[i] for i in rules.shown_classes(vote, label)]]
            for scene in found:
                scene.title += ", by shape alone"
            found[:0] = rules.scenes(vote, label)
        return found

    def clicked(self, index: int, x: float, y: float) -> None:
        if 0 <= round(x) < len(self._columns[index]):
            self.state.label = self._columns[index][round(x)]

    def _members(self, model: Ensemble) -> list[Scene]:
        explanation = self.state.explain(model)
        said = [opinion(self.state, name, member) for name, member in model.members().items()]
        self.note.text = agreement(said, explanation.label)
        trying = self.rule.value != _OWN
        self.credit(model, "This rule is a trial, with equal weights." if trying else "")
        if trying:
            trial = Ensemble.of_trained(model.members(), rule=self.rule.value, ties=self.ties.value)
            explanation = trial.explain(explanation.trace.source, explanation.label)
        evidence, label = explanation.evidence, str(explanation.label)
        self._columns += [[evidence.classes[i] for i in votes.shown_classes(evidence, label)]] * 2
        return votes.scenes(evidence, label)
