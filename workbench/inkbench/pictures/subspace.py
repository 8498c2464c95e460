"""Pictures of an ink rebuilt from a class's components."""

import numpy as np

from inkbench.dataset import counted
from inkbench.labels import to_unicode
from inkbench.matching.subspace import SubspaceMatch
from inkbench.pictures.drawing.scene import Scene

_CHART = (18, 10, 10, 18)


def steps(match: SubspaceMatch) -> tuple[str, int]:
    return "Components", len(match.coefficients)


def scenes(match: SubspaceMatch, label: str, step: int | None = None) -> list[Scene]:
    """The ink rebuilt from ``step`` components, what they leave over, and the ink's recipe."""
    last = len(match.coefficients)
    step = last if step is None else min(max(step, 0), last)
    rebuilt, own = match.rebuilt[step], match.ink.points
    everything = np.vstack([own, *match.rebuilt[1:]])
    (left, top), (right, bottom) = everything.min(axis=0), everything.max(axis=0)
    title = f"Rebuilt from {counted(step, 'component')} of {to_unicode(label)}"
    caption = "The first component is the class's usual shape. The others are ways that it varies."
    scene = Scene(title, caption, bounds=(left, top, right, bottom))
    if step:
        scene.lines(np.stack([own, rebuilt], axis=1), "accent", width=1.3, legend="left over")
        scene.ink(match.ink.with_points(rebuilt), "model", width=1.5)
        scene.markers(rebuilt, "model", radius=2.4, shape="square", legend="rebuilt")
    scene.ink(match.ink, width=2, legend="ink")
    return [scene, _residuals(match, step), _coefficients(match, step)]


def _residuals(match: SubspaceMatch, step: int) -> Scene:
    caption = (
        f"With {step} it is {match.residuals[step]:.3g}. "
        f"With all of them it is the distance, {match.distance:.3g}."
    )
    scene = Scene("What is left over", caption, equal=False, y_up=True, margins=_CHART)
    # The first component takes nearly everything, so only a logarithmic axis shows the rest.
    powers = np.log10(np.maximum(match.residuals, (match.residuals[0] or 1) * 1e-6))
    low, high = int(np.floor(powers.min())), int(np.floor(powers.max())) + 1
    scene.bounds = (-0.5, low, len(powers) - 0.5, high)
    curve = np.column_stack([np.arange(len(powers)), powers])
    scene.line(curve, "model").markers(curve[step], "accent", radius=5, shape="diamond")
    ticks = {float(power): f"{10.0**power:g}" for power in range(low, high + 1)}
    return scene.axes("components", "squared length", y_ticks=ticks)


def _coefficients(match: SubspaceMatch, step: int) -> Scene:
    caption = "Each takes the square of its bar from what is left over. Faint ones are not in use."
    scene = Scene("How much of each component", caption, equal=False, y_up=True, margins=_CHART)
    numbers, sizes = np.arange(1, len(match.coefficients) + 1), np.abs(match.coefficients)
    bars = np.column_stack([numbers - 0.4, 0 * sizes, numbers + 0.4, sizes])
    return scene.boxes(bars[:step], "model").boxes(bars[step:], "faint").axes("component", "size")
