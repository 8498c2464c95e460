"""The Elements view: the ink taken apart into lines, curves and dots, and put together again."""

from typing import Any

from inkbench.decompose import curvature_elements, equal_length_elements
from inkbench.pictures import elements
from inkbench.pictures.drawing.scene import Scene
from inkbench.preprocess import Pipeline
from inkwidgets.parts.view import View


class ElementsView(View):
    """Xie's two decompositions of the ink. Lesson: 04-decomposition-and-allomorphs."""

    title = "Elements"
    default_model = "math/hmm"

    def build(self) -> list[Any]:
        methods = [("equal length", "equal-length"), ("curvature", "curvature")]
        self.method = self.controls.menu("Cut by", methods)
        self.segments = self.controls.slider("Segments", 10, 1, 30)
        self.straight = self.controls.slider("A line turns under (°)", 7, 1, 45)
        self.straight.layout.width = "380px"
        return [self.method, self.segments, self.straight]

    def scenes(self) -> list[Scene]:
        equal = self.method.value == "equal-length"
        self.segments.layout.display = None if equal else "none"
        self.straight.layout.display = "none" if equal else None
        # Each method resamples in its own way, so it gets the ink just before that stage.
        pipeline = Pipeline.preset()
        known = pipeline.get_params()
        changes = {key: value for key, value in self.state.stage_changes.items() if key in known}
        ink = pipeline.set_params(**changes | {"resample__enabled": False})(self.state.ink)
        if equal:
            parts = equal_length_elements(ink, self.segments.value)
        else:
            parts = curvature_elements(ink, straight=self.straight.value)
        self.note.text = "Hover over a point to find it in its element."
        return elements.scenes(parts)
