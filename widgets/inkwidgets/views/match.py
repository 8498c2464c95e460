"""The Match view: the ink against a class's nearest template, in the matcher's own terms."""

from typing import Any

from inkbench.matching import TemplateMatcher
from inkbench.pictures.drawing.scene import Scene
from inkbench.pictures.evidence import evidence_scenes, evidence_steps
from inkwidgets.parts.base import row
from inkwidgets.parts.view import View


class MatchView(View):
    """How the ink was matched. Click a candidate to see its match. Lesson: 03-elastic-matching."""

    title = "Match"
    default_model = "math/elastic"

    def build(self) -> list[Any]:
        self.step = self.controls.slider("Step", 0, 0, 0)
        self._stepper = row(self.controls.player(self.step, interval=400), self.step)
        self._stepped: Any = None
        return [self._stepper]

    def scenes(self) -> list[Scene]:
        model = self.state.active_model
        # A subspace is matched too, though it keeps no templates.
        if model.name != "subspace":
            model = self.state.find(TemplateMatcher, "math/elastic")
        explanation = self.state.explain(model)
        self.note.text = (
            f"{self.source_of(model)} It ranks {explanation.label} number {explanation.rank}. "
            "Click a candidate to see its match, and hover over a point to find it in each picture."
        )
        steps = evidence_steps(explanation.evidence)
        self._stepper.layout.display = None if steps else "none"
        if steps and explanation is not self._stepped:
            self._stepped = explanation
            self.controls.update(self.step, description=steps[0], max=steps[1], value=steps[1])
        return evidence_scenes(explanation.evidence, explanation.label, self.step.value)
