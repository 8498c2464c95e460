"""A learning curve that grows while a network trains."""

import threading
from collections.abc import Iterable
from typing import Any

from inkbench.errors import InkError
from inkbench.nets import Epoch, watch_training
from inkbench.nets.base import NetRecognizer
from inkbench.pictures.drawing.scene import Scene
from inkbench.pictures.net import learning_scenes
from inkbench.recognizer import Recognizer
from inkbench.registry import make
from inkwidgets.parts.base import InkWidget, Words, row
from inkwidgets.parts.board import Board


class LearningCurve(InkWidget):
    """Loss and accuracy, epoch by epoch. Lesson: 12-networks.

    Display it, then call `fit` or `start`. A model that is trained already shows its history.

    Parameters
    ----------
    model
        A network or an ensemble of them, or a name for `make`.

    Attributes
    ----------
    model, history
        The model, which is trained in place, and the `Epoch` of each point on show.
    """

    def __init__(self, model: Recognizer | str = "mlp") -> None:
        super().__init__()
        self.model = make(model) if isinstance(model, str) else model
        if not isinstance(self.model, Recognizer):
            raise InkError(f"a learning curve needs a recognizer or its name, not {model!r}")
        self.history: list[Epoch] = []
        self.note, self.board = Words(), Board()
        self.stop_button = self.button("Stop", self.stop, "Stop and keep the best weights so far")
        self.stop_button.layout.display = "none"
        self._stopping, self._training = threading.Event(), threading.Lock()
        self.arrange(row(self.stop_button, self.note), self.board)
        networks = (part for part in self.model.parts() if isinstance(part, NetRecognizer))
        self._show(getattr(next(networks, None), "history_", []))

    def fit(self, inks: Iterable[Any], labels: Iterable[Any]) -> Recognizer:
        """Train, drawing each epoch. Interrupting the kernel keeps a network's best weights.

        Returns the model. Lesson: 12-networks.
        """
        if not self._training.acquire(blocking=False):
            raise InkError("this curve's model is being trained already: stop it first")
        try:
            self._show([])
            with watch_training(self._show):
                return self.model.fit(inks, labels)
        finally:
            self._stopping.clear()
            self.stop_button.layout.display = "none"
            self._training.release()

    def start(self, inks: Iterable[Any], labels: Iterable[Any]) -> threading.Thread:
        """Train in the background, with a Stop button. Returns the thread. Lesson: 12-networks."""
        self.stop_button.layout.display = None
        thread = threading.Thread(target=self.guard()(self.fit), args=(inks, labels), daemon=True)
        thread.start()
        return thread

    def stop(self) -> None:
        """End the training after this epoch, keeping the best weights. Lesson: 12-networks."""
        if self._training.locked():
            self._stopping.set()

    def scenes(self) -> list[Scene]:
        epochs = self.model._settings().get("epochs")
        return learning_scenes(self.history, epochs if isinstance(epochs, int) else None)

    def _show(self, history: list[Epoch]) -> bool:
        self.history = history
        self.note.text = _summary(history)
        self.board.show(self.scenes())
        return self._stopping.is_set()


def _summary(history: list[Epoch]) -> str:
    if not history:
        return "No epoch is finished yet. fit(inks, labels) trains the model, and draws here."
    best = [epoch for epoch in history if epoch.best][-1]
    if best.held_out_accuracy is None:
        return f"Epoch {best.number}. Nothing is held out, so the latest weights are kept."
    return (
        f"Epoch {history[-1].number}. The weights kept are those of epoch {best.number}, "
        f"which get {best.held_out_accuracy:.1%} of the held-out ink right."
    )
