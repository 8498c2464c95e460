"""The Elements view: the ink taken apart into lines, curves and dots, and put together again."""

from difflib import SequenceMatcher
from typing import Any

from inkbench.dataset import counted
from inkbench.decompose import Decomposition, curvature_elements, equal_length_elements
from inkbench.ink import Ink
from inkbench.labels import to_unicode
from inkbench.pictures import elements
from inkbench.pictures.drawing.scene import Scene
from inkbench.pictures.words import quoted
from inkbench.preprocess import Pipeline
from inkwidgets.parts.view import View
from inkwidgets.views._voters import nearest_template


class ElementsView(View):
    """Xie's two decompositions of the ink. Lesson: 04-decomposition-and-allomorphs."""

    title = "Elements"
    hint = "Point at the ink to find that place in its element."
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
        pipeline.set_params(**changes | {"resample__enabled": False})
        parts = self._cut(pipeline(self.state.ink))
        found = elements.scenes(parts)
        self.note.text = f"This ink is spelled in {counted(len(parts.names), 'element')}."
        if nearest := nearest_template(self, "elements"):
            theirs = self._cut(pipeline(nearest[1]))
            shared = SequenceMatcher(None, parts.codes.tolist(), theirs.codes.tolist())
            count = sum(block.size for block in shared.get_matching_blocks())
            self.note.text += (
                f" The nearest template of {quoted(nearest[0])} has {count} of them, in that order."
            )
            found.append(
                elements.spelling_scene(theirs, f"The nearest {to_unicode(str(nearest[0]))}")
            )
        return found

    def _cut(self, ink: Ink) -> Decomposition:
        if self.method.value == "equal-length":
            return equal_length_elements(ink, self.segments.value)
        return curvature_elements(ink, straight=self.straight.value)
