"""The Training view: Baum-Welch on one path, iteration by iteration."""

from typing import Any

import numpy as np

from inkbench.hmm import Replay
from inkbench.hmm.base import StreamRecognizer
from inkbench.hmm.training import STARTS
from inkbench.pictures import training
from inkbench.pictures.drawing.scene import Scene
from inkbench.pictures.words import quoted
from inkwidgets.parts.base import row
from inkwidgets.views._hmm_base import HMMFamilyView, kind_of


class TrainingView(HMMFamilyView):
    """Scrub through the iterations and watch them settle. Lesson: 06-hidden-markov-models."""

    title = "Training"
    hint = "Press play to watch the iterations, or click the curve. The model does not change."

    def build(self) -> list[Any]:
        self.build_choices()
        self.iteration = self.controls.slider("Iteration", 0, 0, 0)
        self.start = self.controls.menu("Start", [("the model's", ""), *((s, s) for s in STARTS)])
        self._replayed: Any = None
        stepper = row(self.controls.player(self.iteration, interval=500), self.iteration)
        return [stepper, self.start, self.path, self.family, self.stream]

    def scenes(self) -> list[Scene]:
        model = self.recognizer()
        explanation, stream, path = self.explained(model)
        label = explanation.label
        key = (model, label, path, self.stream.value, self.start.value, id(self.state.data))
        if key != self._replayed:
            self._replay, self._source = self._run(model, label, path)
            self._replayed, last = key, len(self._replay.curve) - 1
            self.controls.update(self.iteration, max=last, value=last)

        replay = self._replay
        what = (
            f"This is how chain {path} of {quoted(label)} was trained, "
            f"on its {replay.count} samples."
            if replay.exact
            else f"Chain {path} of {quoted(label)} learned from {replay.trained_on:,} samples; "
            f"here it learns afresh from {replay.count} ({self._source})."
        )
        self.note.text = f"{what} {_progress(replay)}"
        shown = "practice inks" if "practice" in self._source else "samples"
        return training.scenes(replay, stream, self.iteration.value, shown)

    def clicked(self, index: int, x: float, y: float) -> None:
        if index == 0:
            self.iteration.value = round(x)

    def _run(self, model: StreamRecognizer, label: str, path: int) -> tuple[Replay, str]:
        options = {"stream": self.stream.value, "start": self.start.value or None}
        if model.kept_samples(label, path, stream=self.stream.value):
            return model.replay(label, path, **options), "samples that the model kept"
        data = self.stand_ins(label)
        return model.replay(label, path, inks=data.inks, **options), kind_of(data)


def _progress(replay: Replay) -> str:
    gains = np.subtract(replay.curve, replay.curve[0])
    if gains[-1] <= 0:
        return "The likelihood does not rise from this start."
    nearly = np.argmax(gains >= 0.9 * gains[-1])
    return f"Nine tenths of the rise in likelihood is made by iteration {nearly}."
