"""Smoothing: each point becomes a weighted mean of its neighbours."""

from collections.abc import Sequence
from typing import ClassVar

import numpy as np

from inkbench._support.arrays import Array, finite_array
from inkbench._support.kernels import kernel
from inkbench._support.storable import storable
from inkbench.batch import InkBatch
from inkbench.errors import InkError
from inkbench.preprocess.stage import Span, Stage


@storable("preprocess/smooth")
class Smooth(Stage):
    """Smooth each stroke. Its ends stay in place, since the window narrows towards them.

    ``"average"`` weighs ``radius`` neighbours on each side equally (Xie takes 3).
    ``"gaussian"`` weighs them by binomial coefficients: 1/4, 1/2, 1/4 at radius 1.
    ``"weighted"`` uses ``weights``, scaled to sum to 1 (Thoma takes 1, 4, 1).
    Lesson: 02-preprocessing.
    """

    name, title = "smooth", "Smooth"
    controls: ClassVar = {"method": ("gaussian", "average", "weighted"), "radius": Span(0, 8, 200)}

    def __init__(
        self,
        method: str = "gaussian",
        radius: int = 1,
        weights: Sequence[float] = (1, 4, 1),
        *,
        enabled: bool = True,
    ) -> None:
        self.method = method
        self.radius = radius
        self.weights = weights
        self.enabled = enabled

    def relevant_controls(self) -> list[str]:
        return ["method"] if self.method == "weighted" else ["method", "radius"]

    def _apply(self, inks: InkBatch) -> InkBatch:
        return inks.with_points(_smooth(inks.points, inks.stroke_offsets, self._window()))

    def _window(self) -> Array:
        if self.method == "average":
            return np.ones(2 * self.radius + 1)
        if self.method == "gaussian":
            window = np.ones(1)
            for _ in range(self.radius):
                window = np.convolve(window, (0.25, 0.5, 0.25))
            return window
        window = finite_array("smooth: weights", self.weights, 1)
        if len(window) % 2 == 0 or window.min() < 0 or window.max() == 0:
            raise InkError("smooth: weights must be odd in number, none negative and not all 0")
        return window / window.max()


@kernel
def _smooth(points: Array, offsets: Array, window: Array) -> Array:
    smoothed = points.copy()
    radius = len(window) // 2
    for stroke in range(len(offsets) - 1):
        first, last = offsets[stroke], offsets[stroke + 1] - 1
        for i in range(first + 1, last):
            reach = min(radius, i - first, last - i)
            # Summing differences leaves a dot or a straight bar exactly as it is.
            dx = dy = total = 0.0
            for k in range(-reach, reach + 1):
                dx += window[radius + k] * (points[i + k, 0] - points[i, 0])
                dy += window[radius + k] * (points[i + k, 1] - points[i, 1])
                total += window[radius + k]
            if total > 0:
                smoothed[i, 0] += dx / total
                smoothed[i, 1] += dy / total
    return smoothed
