"""The Net view: what a network made of the ink."""

from typing import Any

from inkbench.nets.base import NetRecognizer
from inkbench.pictures.drawing.scene import Scene
from inkbench.pictures.net import layer_scene, maps_scene, verdict_scene
from inkwidgets.parts.view import View


class NetView(View):
    """Which parts of the ink spoke for and against a class, and each layer's activations.

    Lesson: 12-networks.
    """

    title = "Net"

    def build(self) -> list[Any]:
        self.network = self.controls.menu("Network", ["tdnn"])
        self.layer = self.controls.menu("Layer", ["convolution 2"])
        return [self.network, self.layer]

    def scenes(self) -> list[Scene]:
        members = self.state.active_model.members().items()
        networks = {name: part for name, part in members if isinstance(part, NetRecognizer)}
        self.controls.update(self.network, options=list(networks) or ["tdnn"])
        self.network.layout.display = None if len(networks) > 1 else "none"
        if networks:
            model = networks[self.network.value]
            source = f"This is the model's {self.network.value} member."
        else:
            model = self.state.find(NetRecognizer, "math")
            source = self.source_of(model)

        explanation = self.state.explain(model)
        evidence, label = explanation.evidence, str(explanation.label)
        self.note.text = (
            f"{source} It ranks {label} number {explanation.rank}. Click a candidate to see what "
            "spoke for it, and hover over the ink to find that place along the path."
        )
        layers = [*evidence.along_path, *evidence.hidden]
        self.controls.update(self.layer, options=layers or ["none"])
        return [
            verdict_scene(evidence, label),
            *([layer_scene(evidence, self.layer.value)] if layers else []),
            *([maps_scene(evidence, label)] if evidence.maps.size else []),
        ]
