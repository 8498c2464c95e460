"""Pictures of scores, for any recognizer."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from inkbench.explanation import Evidence
from inkbench.labels import to_unicode
from inkbench.pictures.drawing.scene import Scene


def scenes(evidence: Evidence, label: str) -> list[Scene]:
    """The picture of evidence that has no other: the ink, and the parts of the score."""
    ink = Scene("The ink as compared").ink(evidence.ink, points=True, order=True)
    parts = dict(evidence.other_scores)
    if evidence.point_scores is not None:
        parts = {"along the ink": float(evidence.point_scores.sum()), **parts}
    title = f"The score of {to_unicode(label)}: {evidence.total:.4g}"
    return [ink, bar_scene(list(parts), list(parts.values()), title=title, width=420)]


def bar_scene(
    names: Sequence[str],
    values: ArrayLike,
    color: Any = "model",
    *,
    title: str = "",
    caption: str = "",
    width: int = 300,
    value_format: str = ".3g",
) -> Scene:
    """A bar for each name, with its value written beside it. Bar ``i`` lies at y = i."""
    lengths = np.asarray(values, dtype=float)
    low, high = lengths.min(initial=0), lengths.max(initial=0)
    left = min(14 + 6.8 * max(map(len, names), default=0), width * 0.55)
    scene = Scene(
        title,
        caption,
        size=(width, 22 * len(names) + 16),
        equal=False,
        bounds=(low, -0.5, high if high > low else 1, len(names) - 0.5),
        margins=(left, 8, 62, 8),
    )
    scene.boxes([(0, i - 0.34, length, i + 0.34) for i, length in enumerate(lengths)], color)
    for i, (name, length) in enumerate(zip(names, lengths, strict=True)):
        scene.text((low, i), name, align="right", offset=(-7, 0))
        written = format(length, value_format).replace("-", "−")
        scene.text((max(length, 0), i), written, "muted", size=11, align="left", offset=(5, 0))
    return scene
