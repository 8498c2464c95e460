"""Pictures of a match by stroke features."""

import numpy as np

from inkbench._support.arrays import Array
from inkbench.ink import Ink
from inkbench.labels import to_unicode
from inkbench.matching.stroke_features import OTHER_COUNT, StrokeFeatureMatch
from inkbench.pictures._matches import score_sentence
from inkbench.pictures.drawing.scene import Scene
from inkbench.pictures.scores import bar_scene


def scenes(match: StrokeFeatureMatch, label: str) -> list[Scene]:
    """What was measured on each ink, and each feature's share of the distance."""
    caption = "Only each stroke's box, ends and length count, and not its shape."
    if match.whole:
        caption = "The inks differ in their number of strokes, so each is taken as one."
    own = _measured(Scene("The ink, as measured", caption), match.ink, match.features, "ink")
    theirs = Scene(f"The nearest {to_unicode(label)}")
    _measured(theirs, match.template, match.template_features, "model")
    points = np.vstack([match.ink.points, match.template.points])
    (left, top), (right, bottom) = points.min(axis=0), points.max(axis=0)
    own.bounds = theirs.bounds = (left, top, right, bottom)

    names = [name for name in (*match.names, OTHER_COUNT) if name in match.other_scores]
    shares = [-match.other_scores[name] / (match.distance or 1) + 0.0 for name in names]
    names = [name.replace(OTHER_COUNT, "stroke count") for name in names]
    title, caption = "Each feature's share of the distance", score_sentence(match)
    bars = bar_scene(names, shares, "accent", title=title, caption=caption, value_format=".0%")
    return [own, theirs, bars]


def _measured(scene: Scene, ink: Ink, features: Array, color: str) -> Scene:
    for top, left, width, height in features[:, :4]:
        corners = np.array([(0, 0), (1, 0), (1, 1), (0, 1), (0, 0)]) * (width, height) + (left, top)
        scene.line(corners, "muted", width=1, dashed=True, legend="box")
    scene.ink(ink, color, link=color == "ink")
    scene.markers(features[:, 4:6], "accent", radius=6, shape="ring", legend="first")
    return scene.markers(features[:, 6:8], "accent", radius=4, shape="square", legend="last")
