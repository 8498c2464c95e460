"""The Net view: what a network made of the ink."""

from typing import Any

from inkbench.nets.base import NetRecognizer
from inkbench.nets.evidence import NetEvidence
from inkbench.pictures.drawing.scene import Scene
from inkbench.pictures.net import layer_scene, maps_scene, verdict_scene
from inkbench.pictures.words import place_on, quoted
from inkwidgets.parts.view import View
from inkwidgets.views._voters import VoterMenu


class NetView(View):
    """Which parts of the ink spoke for and against a class, and each layer's activations.

    Lesson: 12-networks.
    """

    title = "Net"
    hint = "Point at the ink to find that place along the path."

    def build(self) -> list[Any]:
        self._networks = VoterMenu(self, "Network")
        self.network = self._networks.menu
        self.layer = self.controls.menu("Layer", ["convolution 2"])
        return [self.network, self.layer]

    def scenes(self) -> list[Scene]:
        model = self._networks.among(NetRecognizer, "math")
        explanation = self.state.explain(model)
        evidence, label = explanation.evidence, str(explanation.label)
        self.credit(model)
        self.note.text = _notice(evidence, label)
        layers = [*evidence.along_path, *evidence.hidden]
        self.controls.update(self.layer, options=layers or ["none"])
        return [
            verdict_scene(evidence, label),
            *([layer_scene(evidence, self.layer.value)] if layers else []),
            *([maps_scene(evidence, label)] if evidence.maps.size else []),
        ]

    def _show_voter(self, name: str) -> None:
        self._networks.choose(name)


def _notice(evidence: NetEvidence, label: str) -> str:
    credits, name = evidence.point_scores, quoted(label)
    if credits is None:
        return f"{name} was taught, so it is scored by its likeness to the taught drawings."
    best, worst = (place_on(evidence.ink, int(at)) for at in (credits.argmax(), credits.argmin()))
    if credits.max() <= 0:
        return f"Nothing in this ink speaks for {name}."
    # A trace against the class is no finding.
    if credits.min() > -0.2 * credits.max():
        return f"The ink speaks for {name} most {best}, and hardly against it anywhere."
    return f"The ink speaks for {name} most {best}, and against it most {worst}."
