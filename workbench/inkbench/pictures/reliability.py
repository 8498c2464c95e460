"""Pictures of confidence: the reliability diagram, and the price of rejecting."""

import numpy as np
from numpy.typing import ArrayLike

from inkbench.combine.confidence import Calibration
from inkbench.combine.rejection import rejection_rate
from inkbench.pictures.drawing.scene import Scene

_MARGINS = (18, 10, 14, 18)


def reliability_scenes(result: Calibration) -> list[Scene]:
    """Accuracy against confidence, and how many answers each point rests on."""
    used = result.counts > 0
    points = np.column_stack([result.confidence, result.accuracy])[used]
    diagram = Scene(
        f"Reliability: calibration error {result.error:.3f}",
        "Below the diagonal the model is surer than it should be. Larger dots hold more answers.",
        size=(320, 320),
        y_up=True,
        bounds=(0, 0, 1, 1),
        margins=_MARGINS,
    )
    diagram.line([(0, 0), (1, 1)], "muted", width=1, dashed=True, legend="calibrated")
    diagram.lines(np.stack([points, points[:, [0, 0]]], axis=1), "accent", legend="gap")
    radii = 2.5 + 5 * np.sqrt(result.counts[used] / result.counts.max())
    diagram.markers(points, "model", radius=radii, legend="measured")

    counts = Scene("Answers in each bin", "", (320, 320), False, True, margins=_MARGINS)
    low, high = result.edges[:-1], result.edges[1:]
    counts.boxes(np.column_stack([low + 0.004, 0 * low, high - 0.004, result.counts]), "model")
    probability = "probability of the answer"
    return [diagram.axes(probability, "share right"), counts.axes(probability, "answers")]


def rejection_scene(symbols: ArrayLike, junk: ArrayLike, title: str = "") -> Scene:
    """Junk rejected against symbols accepted as a threshold on their confidences moves."""
    best = rejection_rate(symbols, junk)
    thresholds = np.quantile(np.asarray(symbols), np.linspace(0, 1, 101))
    curve = [rejection_rate(symbols, junk, threshold)[1:3] for threshold in thresholds]
    caption = "Each point of the curve is one threshold. Guessing would give the diagonal."
    scene = Scene(title, caption, (320, 320), y_up=True, bounds=(0, 0, 1, 1), margins=_MARGINS)
    scene.line([(0, 1), (1, 0)], "muted", width=1, dashed=True).line([(1, 0), *curve], "model")
    scene.markers(best[1:3], "accent", radius=5, shape="diamond", legend=f"best J: {best.j:.0%}")
    return scene.axes("symbols accepted", "junk rejected")
