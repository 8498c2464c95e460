"""Pictures of a confusion matrix that stay readable however many classes there are."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from inkbench.evaluate.report import Report
from inkbench.labels import to_unicode
from inkbench.pictures.drawing.colors import Shade
from inkbench.pictures.drawing.scene import Scene


def confusion_pages(report: Report, count: int = 16, around: Any = None) -> Iterator[list[Any]]:
    """Sets of ``count`` labels, worst pairs first, so that every error is in some set's matrix.

    Labels that are mistaken for each other stand side by side. With ``around``, only that label's
    confusions are listed. There is always one page.
    """
    pairs = [row[:2] for row in report.confusions().rows if around is None or around in row[:2]]
    if not pairs:
        yield sorted(set(report.labels), key=str)[:count] if around is None else [around]
    while pairs:
        groups: dict[Any, list[Any]] = {}
        for first, second in pairs:
            if len(groups) + (first not in groups) + (second not in groups) > count:
                break
            left, right = groups.get(first, [first]), groups.get(second, [second])
            if left is not right:
                groups.update(dict.fromkeys(left + right, left + right))
        yield list(dict.fromkeys(label for group in groups.values() for label in group))
        pairs = [pair for pair in pairs if pair[0] not in groups or pair[1] not in groups]


def most_confused(report: Report, count: int = 16, around: Any = None) -> list[Any]:
    """The first of `confusion_pages`."""
    return next(confusion_pages(report, count, around))


def matrix_scene(report: Report, labels: Sequence[Any] | None = None) -> Scene:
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
