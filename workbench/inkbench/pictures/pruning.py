"""Pictures of pruning: the funnel, and what comes out of it."""

from collections import Counter
from itertools import pairwise

import numpy as np

from inkbench.labels import to_unicode
from inkbench.matching.pruning import Funnel
from inkbench.pictures.drawing.colors import Shade
from inkbench.pictures.drawing.scene import Scene
from inkbench.pictures.scores import bar_scene

_CLASSES_SHOWN = 10


def funnel_scenes(funnel: Funnel, label: str | None = None) -> list[Scene]:
    """The prototypes left after each rule, with those of ``label`` counted, and the survivors."""
    return [_funnel(funnel, label), _survivors(funnel, label)]


def _funnel(funnel: Funnel, label: str | None) -> Scene:
    total = len(funnel.labels)
    rows = [("all prototypes", "", total)] + [
        (cut.rule, f"{cut.condition}: waived" if cut.waived else cut.condition, cut.left)
        for cut in funnel.cuts
    ]
    caption = f"{funnel.pruned:.1%} of the prototypes are pruned. Under each rule is what it asks."
    if any(cut.waived for cut in funnel.cuts):
        caption += " A rule is waived if it would leave nothing."
    scene = Scene(
        "From all prototypes to the survivors",
        caption,
        size=(560, 300),
        equal=False,
        bounds=(-1, -0.5, 1, max(len(rows), 3) - 0.5),
        margins=(178, 28, 156, 8),
    )
    widths = [max(left / total, 0.008) for _, _, left in rows]
    necks = [
        [(-above, y + 0.3), (above, y + 0.3), (below, y + 0.7), (-below, y + 0.7)]
        for y, (above, below) in enumerate(pairwise(widths))
    ]
    scene.polygons(necks, Shade("model", 0.2))
    scene.boxes([(-width, y - 0.3, width, y + 0.3) for y, width in enumerate(widths)], "model")
    scene.text((1, -0.5), "left", "muted", size=11, align="right", offset=(54, -12))
    for y, (rule, condition, left) in enumerate(rows):
        scene.text((-1, y), rule, align="right", offset=(-8, -7 if condition else 0))
        scene.text((-1, y), condition, "muted", size=11, align="right", offset=(-8, 8))
        scene.text((1, y), f"{left:,}", align="right", offset=(54, 0))
    if label is not None:
        heading, counts = f"class {to_unicode(str(label))[:7]}", funnel.left_of(label)
        scene.text((1, -0.5), heading, "muted", size=11, align="right", offset=(142, -12))
        for y, count in enumerate(counts):
            lost = not count and counts[y - 1] > 0
            text, color = "✗ lost here" if lost else f"{count:,}", "good" if count else "bad"
            scene.text((1, y), text, color, align="right", offset=(142, 0), bold=True)
    return scene


def _survivors(funnel: Funnel, label: str | None) -> Scene:
    counts = Counter(funnel.labels[funnel.survivors].tolist())
    shown = dict(counts.most_common(_CLASSES_SHOWN))
    if label in counts:
        shown[label] = counts[label]
    caption = f"{len(counts)} of {len(set(funnel.labels.tolist()))} classes are left"
    scene = bar_scene(
        [f"{'▸ ' * (name == label)}{to_unicode(str(name))[:14]}" for name in shown],
        np.array(list(shown.values())),
        ["good" if name == label else "model" for name in shown],
        title="The survivors, by class",
        caption=f"{caption}; these have the most." if len(counts) > len(shown) else f"{caption}.",
        value_format=",.0f",
    )
    scene.size = (300, 300)
    if scene.bounds is not None:
        scene.bounds = (*scene.bounds[:3], _CLASSES_SHOWN + 0.5)
    return scene
