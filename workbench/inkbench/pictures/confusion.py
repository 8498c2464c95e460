"""Pictures of a confusion matrix that stay readable however many classes there are."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from inkbench.labels import to_unicode
from inkbench.pictures.colors import Shade
from inkbench.pictures.scene import Scene

if TYPE_CHECKING:
    from inkbench.evaluate.report import Report


def confusion_order(report: "Report") -> list[Any]:
    """Every label: those of the worst pairs first, and those never confused last."""
    confused = [label for row in report.confusions().rows for label in row[:2]]
    return list(dict.fromkeys([*confused, *sorted(set(report.labels), key=str)]))


def most_confused(report: "Report", count: int = 16, around: Any = None) -> list[Any]:
    """The labels of the worst pairs, with those that are mistaken for each other side by side.

    With ``around``, that label and those that it is confused with.
    """
    pairs = [row[:2] for row in report.confusions().rows]
    if around is not None:
        near = [label for pair in pairs if around in pair for label in pair]
        return list(dict.fromkeys([around, *near]))[:count]
    chosen = confusion_order(report)[:count]
    groups = {label: [label] for label in chosen}
    for first, second in pairs:
        if first in groups and second in groups and groups[first] is not groups[second]:
            joined = groups[first] + groups[second]
            groups.update(dict.fromkeys(joined, joined))
    return list(dict.fromkeys(member for label in chosen for member in groups[label]))


def matrix_scene(report: "Report", labels: Sequence[Any] | None = None) -> Scene:
    """The counts among ``labels``; by default, among the 16 most confused."""
    labels, counts = report.matrix(most_confused(report) if labels is None else labels)
    names = [to_unicode(str(label))[:9] for label in labels]
    side, left = 26 * len(labels), 14 + 7 * max(map(len, names))
    errors = np.where(np.eye(len(labels), dtype=bool), 0, counts)
    scene = Scene(
        f"Confusions of {report.name}",
        f"A row is a label, and a column an answer. These cells hold {errors.sum():,} "
        f"of the {(~report.right).sum():,} errors.",
        size=(max(side + left + 8, 260), side + 42),
        margins=(left, 34, 8, 8),
    )
    scene.cells(np.sqrt(errors), Shade("accent", 0.7), span=(0, np.sqrt(errors.max()) or 1))
    scene.boxes([(k - 0.5, k - 0.5, k + 0.5, k + 0.5) for k in range(len(labels))], "faint")
    for place, name in enumerate(names):
        scene.text((-0.5, place), name, align="right", offset=(-5, 0))
        raised = 13 * (len(name) > 3 and place % 2)  # Long names take turns on two lines.
        scene.text((place, -0.5), name[:6], offset=(0, -10 - raised), size=12 - (len(name) > 3))
    for row, column in np.argwhere(counts):
        scene.text((column, row), str(counts[row, column]), size=10, bold=row != column)
    return scene
