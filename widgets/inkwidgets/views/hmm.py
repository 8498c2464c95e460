"""The HMM view: how a class's model accounts for the ink, state by state."""

from typing import Any

import numpy as np

from inkbench.explanation import Explanation
from inkbench.hmm.base import StreamRecognizer
from inkbench.labels import to_unicode
from inkbench.pictures import hmm, state_graph
from inkbench.pictures.drawing.scene import Scene
from inkbench.pictures.runs import signed
from inkwidgets.views._hmm_base import HMMFamilyView

_WRITTEN = 6


class HMMView(HMMFamilyView):
    """States, trellis, paths and emissions of any class. Lesson: 06-hidden-markov-models."""

    title = "HMM"

    def build(self) -> list[Any]:
        self.build_choices()
        self.hmm_state = self.controls.slider("State", 3, 0, 11)
        self._seed = 0
        self._clickable: dict[int, str] = {}
        again = self.button("Write again", self._write_again, "Let the model write new samples")
        return [self.symbol, self.path, self.hmm_state, again, self.family, self.stream]

    def scenes(self) -> list[Scene]:
        model = self.recognizer()
        explanation, stream, path = self.explained(model)
        label, alignment = explanation.label, stream.alignment(path)
        self.controls.update(self.hmm_state, max=alignment.hmm.states - 1)
        state = self.hmm_state.value
        self._shown = stream, path, alignment

        others = [c.label for c in explanation.candidates[:2] if c.label != label]
        other = self.state.explain(model, others[0]) if others else None
        rival = None if other is None else (other.evidence.streams[self.stream.value], other.label)
        self.note.text = self._summary(model, explanation, other)

        several = len(explanation.evidence.streams) > 1
        found = hmm.stream_scenes(explanation.evidence, label) if several else []
        self._clickable = {len(found): "ink", len(found) + 1: "trellis", len(found) + 3: "graph"}
        if rival is not None:
            self._clickable[len(found) + 4] = "ink"
        found += [
            hmm.states_scene(
                stream, alignment, f"The ink in the states of {to_unicode(label)}, path {path}"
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

    def _summary(self, model: StreamRecognizer, own: Explanation, other: Explanation | None) -> str:
        parts = own.evidence.other_scores
        extras = [
            f"{signed(parts[name])} for the {name}"
            for name in ("prior", "pre-recognition")
            if name in parts
        ]
        return (
            f"{self.origin_of(model)} The symbol {own.label} is candidate {own.rank}, scoring "
            f"{signed(own.score)}"
            + (f" (including {' and '.join(extras)})" if extras else "")
            + ("." if other is None else f"; {other.label} has {signed(other.score)}.")
            + " Click a path or a state to look at it, and hover to follow a point."
        )

    def _write_again(self) -> None:
        self._seed += _WRITTEN
        self.refresh()
