"""The HMM view: how a class's model accounts for the ink, state by state."""

from typing import Any

import numpy as np

from inkbench.alphabet import shape_of
from inkbench.explanation import Explanation
from inkbench.hmm import StreamEvidence
from inkbench.labels import to_unicode
from inkbench.pictures import hmm, state_graph
from inkbench.pictures.drawing.scene import Scene
from inkbench.pictures.runs import signed
from inkbench.pictures.words import place_on, quoted
from inkwidgets.views._hmm_base import HMMFamilyView

_WRITTEN = 6


class HMMView(HMMFamilyView):
    """States, trellis, chains and emissions of any class. Lesson: 06-hidden-markov-models."""

    title = "HMM"
    hint = "Click a chain or a state to see it. Point at the ink to find that place everywhere."

    def build(self) -> list[Any]:
        self.build_choices()
        self.hmm_state = self.controls.stepped = self.controls.slider("State", 3, 0, 11)
        self._seed = 0
        self._clickable: dict[int, str] = {}
        tip = "An HMM can write as well as read. This gives the last picture six new drawings"
        again = self.button("New drawings by the HMM", self._write_again, tip)
        return [self.hmm_state, self.path, self.family, self.stream, again]

    def scenes(self) -> list[Scene]:
        model = self.recognizer()
        explanation, stream, path = self.explained(model)
        label, alignment = explanation.label, stream.alignment(path)
        self.controls.update(self.hmm_state, max=alignment.hmm.states - 1)
        state = self.hmm_state.value
        self._shown = stream, path, alignment

        # A look-alike has much the same HMM, so the rival is the best of another shape.
        others = (c.label for c in explanation.candidates if shape_of(c.label) != shape_of(label))
        other = next((self.state.explain(model, name) for name in others), None)
        rival = None if other is None else (other.evidence.streams[self.stream.value], other.label)
        self.note.text = _notice(explanation, stream, other)

        several = len(explanation.evidence.streams) > 1
        found = hmm.stream_scenes(explanation.evidence, label) if several else []
        self._clickable = {len(found): "ink", len(found) + 1: "trellis", len(found) + 3: "graph"}
        if rival is not None:
            self._clickable[len(found) + 4] = "ink"
        found += [
            hmm.states_scene(
                stream, alignment, f"The ink in the states of {to_unicode(label)}, chain {path}"
            ),
            hmm.trellis_scene(alignment, stream),
            hmm.emissions_scene(stream, alignment, state),
            state_graph.graph_scene(stream, label, path, state),
            *([] if rival is None else [hmm.losses_scene(stream, label, rival)]),
            hmm.frames_scene(stream, label, rival, (612, 240)),
        ]
        if self.stream.index == 0 and not stream.features.off_line:
            seeds = range(self._seed, self._seed + _WRITTEN)
            written = [model.write(label, path=path, seed=seed) for seed in seeds]
            found.append(state_graph.written_scene(written, label))
        return found

    def clicked(self, index: int, x: float, y: float) -> None:
        stream, path, alignment = self._shown
        what = self._clickable.get(index)
        if what == "ink":
            point = np.hypot(*(stream.ink.points - (x, y)).T).argmin()
            self.hmm_state.value = int(alignment.best.states[stream.frame_of_points[point]])
        elif what == "trellis":
            self.hmm_state.value = round(y)
        elif what == "graph":
            self.path.value, state = state_graph.graph_place(stream, path, x, y)
            self.hmm_state.value = self.hmm_state.value if state is None else state

    def _write_again(self) -> None:
        self._seed += _WRITTEN
        self.refresh()


def _notice(own: Explanation, stream: StreamEvidence, other: Explanation | None) -> str:
    frame, parts = int(stream.frame_scores.argmin()), own.evidence.other_scores
    where = f"{stream.features.frame_name} {frame}"
    if not stream.features.off_line:
        where += f", {place_on(stream.ink, int(np.abs(stream.frame_of_points - frame).argmin()))}"
    extras = [
        f"{signed(parts[name])} for the {name}"
        for name in ("prior", "pre-recognition")
        if abs(parts.get(name, 0)) >= 0.05
    ]
    return (
        f"The HMM of {quoted(own.label)} is most surprised by {where}. "
        f"It scores {signed(own.score)}"
        + (f" (with {' and '.join(extras)})" if extras else "")
        + ("." if other is None else f", and {quoted(other.label)} scores {signed(other.score)}.")
    )
