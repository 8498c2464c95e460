"""Pictures of a template deforming, step by step."""

import numpy as np

from inkbench.labels import to_unicode
from inkbench.matching.deformable import DeformableMatch
from inkbench.matching.stroke_features import OTHER_COUNT
from inkbench.pictures._matches import score_sentence
from inkbench.pictures.drawing.scene import Scene
from inkbench.pictures.scores import bar_scene

_SHAPES = ("dot", "square", "triangle")


def steps(match: DeformableMatch) -> tuple[str, int]:
    return "Step", max(len(deformation.energies) for deformation in match.deformations)


def scenes(match: DeformableMatch, label: str, step: int | None = None) -> list[Scene]:
    """The template after ``step`` steps, the three energies of each step, and their means."""
    last = steps(match)[1]
    step = last if step is None else min(max(step, 0), last)
    names = [name for name in (*match.names, OTHER_COUNT) if name in match.other_scores]
    means = bar_scene(
        [name.replace(OTHER_COUNT, "stroke count") for name in names],
        [0.0 - match.other_scores[name] for name in names],
        "accent",
        title="The means over all steps",
        caption=f"They add up to the distance. {score_sentence(match)}",
    )
    return [_shape(match, to_unicode(label), step), _energies(match, step, last), means]


def _shape(match: DeformableMatch, name: str, step: int) -> Scene:
    title = f"The nearest {name}, " + (f"after step {step}" if step else "before it moves")
    caption = "Each point is pulled by the ink near it. The discs show its reach in this step."
    if OTHER_COUNT in match.other_scores:
        caption += " The stroke counts differ, so each ink is taken as one stroke."
    everything = np.vstack([match.ink.points, match.template.points])
    (left, top), (right, bottom) = everything.min(axis=0), everything.max(axis=0)
    pad = np.sqrt(match.variance)
    bounds = (left - pad, top - pad, right + pad, bottom + pad)
    scene = Scene(title, caption, bounds=bounds, margins=(8, 8, 8, 8))

    shapes = [moves.shapes[min(step, len(moves.shapes) - 1)] for moves in match.deformations]
    turn = np.linspace(0, 2 * np.pi, 20)
    disc = np.column_stack([np.cos(turn), np.sin(turn)]) * pad / np.sqrt(2) ** max(step - 1, 0)
    scene.polygons(np.vstack(shapes)[:, None] + disc, "model", alpha=0.07)
    starts = [moves.shapes[0] for moves in match.deformations]
    scene.lines(starts, "muted", width=1.2, dashed=True, legend="at the start")
    scene.ink(match.ink, width=2, legend="ink").lines(shapes, "model", width=1.5)
    return scene.markers(np.vstack(shapes), "model", radius=2.8, shape="square", legend="template")


def _energies(match: DeformableMatch, step: int, last: int) -> Scene:
    caption = (
        "Fit: how far the ink is from the template. Deformation: how far the template moves. "
        "White space: template points that explain no ink. Each step judges more strictly."
    )
    means = np.array([
        np.mean([moves.energies[k] for moves in match.deformations if k < len(moves.energies)], 0)
        for k in range(last)
    ])  # fmt: skip
    top = float(means.max()) * 1.08 or 1.0
    scene = Scene(
        "The three energies",
        caption,
        equal=False,
        y_up=True,
        bounds=(0.5, 0, last + 0.5, top),
        margins=(18, 10, 10, 18),
    )
    if step:
        scene.boxes([(step - 0.3, 0, step + 0.3, top)], "faint", alpha=0.6)
    numbers = np.arange(1, last + 1)
    for index, (name, shape) in enumerate(zip(match.names, _SHAPES, strict=True)):
        curve = np.column_stack([numbers, means[:, index]])
        scene.line(curve, index).markers(curve, index, radius=4, shape=shape, legend=name)
    return scene.axes("step", "energy", x_ticks={k: str(k) for k in numbers[:: last // 8 + 1]})
