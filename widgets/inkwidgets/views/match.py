"""The Match view: the ink against a class's nearest template, in the matcher's own terms."""

from typing import Any

from inkbench.dataset import counted
from inkbench.explanation import Explanation
from inkbench.matching import TemplateMatcher
from inkbench.pictures.drawing.scene import Scene
from inkbench.pictures.evidence import evidence_scenes, evidence_steps
from inkbench.pictures.words import place_on, quoted
from inkwidgets.parts.base import row
from inkwidgets.parts.view import View
from inkwidgets.views._voters import VoterMenu


class MatchView(View):
    """How the ink was matched. Click a candidate to see its match. Lesson: 03-elastic-matching."""

    title = "Match"
    hint = "Point at the ink to find that place in each picture."
    default_model = "math/elastic"

    def build(self) -> list[Any]:
        self.step = self.controls.slider("Step", 0, 0, 0)
        self._step_row = row(self.controls.player(self.step, interval=400), self.step)
        self._stepped: Any = None
        self._matchers = VoterMenu(self, "Matcher")
        return [self._matchers.menu, self._step_row]

    def scenes(self) -> list[Scene]:
        model = self._matchers.among(TemplateMatcher, "math/elastic")
        explanation = self.state.explain(model)
        self.credit(model)
        self.note.text = _notice(explanation)
        steps = evidence_steps(explanation.evidence)
        self._step_row.layout.display = None if steps else "none"
        self.controls.stepped = self.step if steps else None
        if steps and explanation is not self._stepped:
            self._stepped = explanation
            self.controls.update(self.step, description=steps[0], max=steps[1], value=steps[1])
        return evidence_scenes(explanation.evidence, explanation.label, self.step.value)

    def _show_voter(self, name: str) -> None:
        self._matchers.choose(name)


def _notice(explanation: Explanation) -> str:
    match, name = explanation.evidence, quoted(explanation.label)
    if not hasattr(match, "distance"):
        reason = next(iter(match.other_scores))
        return f"{name} was never compared with this ink: {reason}."
    words = f"The nearest {name} is at a distance of {match.distance:.3g}"
    if match.point_scores is not None and match.point_scores.min() < 0:
        words += f"; it fits worst {place_on(match.ink, int(match.point_scores.argmin()))}"
    if hasattr(match, "template") and match.picture == "elastic":
        own, theirs = (ink.hidden.count(False) for ink in (match.ink, match.template))
        if own != theirs:
            words += f". It has {counted(theirs, 'stroke')}, and this ink has {own}"
    return f"{words}."
