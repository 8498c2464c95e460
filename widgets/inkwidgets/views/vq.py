"""The VQ view: the cells of a codebook, and the ink's way through them."""

from typing import Any

import numpy as np

from inkbench.hmm import Reading
from inkbench.hmm.base import StreamRecognizer
from inkbench.pictures import vq
from inkbench.pictures.drawing.scene import Scene
from inkbench.pictures.words import place_on, quoted
from inkwidgets.parts.base import row
from inkwidgets.views._hmm_base import HMMFamilyView, kind_of


class VQView(HMMFamilyView):
    """How the ink becomes codes, at any step of LBG. Lesson: 05-vector-quantisation."""

    title = "VQ"
    hint = "Point at the ink to see that point's cell. Click the curve to go to a step of LBG."

    def build(self) -> list[Any]:
        self.build_choices()
        self.step = self.controls.slider("LBG step", 0, 0, 0)
        self.frame = self.controls.slider("Cells around point", 0, 0, 0)
        self.across = self.controls.menu("Plot", [("", 0)])
        self.down = self.controls.menu("against", [("", 1)])
        self.pca = self.controls.switch("PCA")
        self._vectors: tuple[Any, Any, str] = (None, None, "")
        self._reading: Reading | None = None
        self.state.observe(self._hovered, "hover")
        splits = [
            self.button("◂ Fewer codes", lambda: self._to_size(-1), "Halve the codebook"),
            self.button("More codes ▸", lambda: self._to_size(1), "Double the codebook"),
        ]
        stepper = row(self.controls.player(self.step, interval=250), self.step, *splits)
        return [stepper, self.across, self.down, self.pca, self.frame, self.family, self.stream]

    def scenes(self) -> list[Scene]:
        model = self.recognizer()
        explanation = self.state.explain(model)
        self._reading = reading = explanation.evidence.streams[self.stream.value]
        if self._subject is not reading.codebook:
            self._subject, last = reading.codebook, len(reading.codebook.steps) - 1
            self.controls.update(self.step, max=last, value=last)
            self.controls.update(self.frame, max=len(reading.vectors) - 1)
            self.controls.update(self.frame, value=len(reading.vectors) // 3)
            names = [(name, number) for number, name in enumerate(reading.features.names)]
            self.controls.update(self.across, options=names, index=0)
            self.controls.update(self.down, options=names, index=1)
            self.controls.update(self.pca, value=reading.features.off_line)
        if self.across.value == self.down.value:
            self.controls.update(self.down, index=int(self.across.value == 0))
        self.across.disabled = self.down.disabled = self.pca.value

        vectors, source = self._training_vectors(model)
        worst, codes = int(reading.frame_scores.argmin()), reading.codes
        where = place_on(reading.ink, int(np.abs(reading.frame_of_points - worst).argmin()))
        self.note.text = (
            f"The ink becomes a row of {len(codes)} codes. The one that "
            f"{quoted(explanation.label)} expects least is code {codes[worst]}, "
            f"of {reading.features.frame_name} {worst}"
            + ("." if reading.features.off_line else f", {where}.")
        )
        found = vq.scenes(
            reading,
            vectors,
            step=self.step.value,
            axes=self._axes(),
            frame=self.frame.value,
            source=source.partition(",")[0],
        )
        found[1].caption += f" The small dots are {source}."
        if (near := reading.sequence.codes.shape[1]) > 1:
            found[1].caption += f" This model softens the cells: a frame shares in {near} codes."
        return found

    def clicked(self, index: int, x: float, y: float) -> None:
        if index == 3:
            self.step.value = round(x)

    def _hovered(self, change: Any) -> None:
        """Only a slice through a point is sure to show its cell, so it follows the pointer."""
        if change.new is not None and self._reading is not None and not self._stale:
            point = np.abs(self._reading.ink.origins - change.new).argmin()
            self.frame.value = int(self._reading.frame_of_points[point])

    def _axes(self) -> tuple[int, int] | None:
        return None if self.pca.value else (self.across.value, self.down.value)

    def _training_vectors(self, model: StreamRecognizer) -> tuple[Any, str]:
        key = (model, self.stream.value, id(self.state.data))
        if self._vectors[0] != key:
            vectors, source = model.training_vectors(self.stream.value), "training vectors"
            if not model.settings_["keep"]:
                inks = self.state.data.inks
                vectors = model.training_vectors(self.stream.value, inks[:: 1 + len(inks) // 200])
                source = f"{kind_of(self.state.data)}, as the model keeps no training ink"
            self._vectors = (key, vectors, source)
        return self._vectors[1:]

    def _to_size(self, way: int) -> None:
        if self._subject is not None:
            steps = self._subject.steps
            ends = [
                k for k in range(len(steps)) if k + 1 == len(steps) or not steps[k + 1].iteration
            ]
            beyond = [end for end in ends[::way] if (end - self.step.value) * way > 0]
            self.step.value = beyond[0] if beyond else self.step.value
