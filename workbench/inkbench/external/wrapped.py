"""An outside recognizer in the shape of one of ours."""

from collections.abc import Iterable
from typing import Any, Self

import numpy as np

from inkbench._support.arrays import Array
from inkbench._support.estimators import clone
from inkbench._support.targets import encode_labels
from inkbench.batch import InkBatch
from inkbench.errors import InkError
from inkbench.external.runner import Runner
from inkbench.preprocess.pipeline import as_pipeline
from inkbench.recognizer import Recognizer


class WrappedRecognizer(Recognizer):
    """What `wrap` returns. It answers and is explained like any other, but does not learn.

    Used in a ``with`` block, it is closed at the end. Lesson: 17-building-your-own.
    """

    _chunk, _learns = 256, False

    def __init__(self, runner: Runner, *, pipeline: Any = ()) -> None:
        super().__init__(pipeline=pipeline)
        self.runner = runner
        self.classes_, targets = encode_labels(runner.classes, len(runner.classes))
        # For each of the sorted classes, its column in the outside recognizer's answer.
        self.columns_ = np.argsort(targets)
        self.settings_, self.temperature_ = {}, 1.0
        self.pipeline_ = clone(as_pipeline(pipeline))

    @property
    def name(self) -> str:  # type: ignore[override]
        return self.runner.name

    @property
    def ranks_only(self) -> bool:
        """Whether it gives a ranked list, so that its probabilities only stand for places."""
        return self.runner.ranks_only

    def close(self) -> None:
        """End its process, if it has one. The next question starts it again."""
        self.runner.close()

    def fit(self, inks: Iterable[Any], labels: Iterable[Any]) -> Self:
        """Refused: it is trained with its own tools."""
        raise InkError(
            f"{self.name} is a wrapped recognizer, which Inkbench cannot train: train it with its "
            "own tools, and measure it with evaluate"
        )

    def _teach(self, inks: InkBatch, targets: Array) -> None:
        raise InkError(f"{self.name} is a wrapped recognizer, which Inkbench cannot teach")

    def _scores(self, inks: InkBatch) -> Array:
        return self.runner.scores(list(inks))[:, self.columns_]

    def __sklearn_clone__(self) -> Self:
        return self.copy()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __repr__(self, N_CHAR_MAX: int = 700) -> str:
        return f"WrappedRecognizer({self.name}, {len(self.classes_):,} classes)"
