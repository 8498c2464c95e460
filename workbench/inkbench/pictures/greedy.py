"""Pictures of a greedy match."""

import numpy as np

from inkbench.labels import to_unicode
from inkbench.matching.greedy import GreedyMatch
from inkbench.pictures._matches import overlay, score_sentence
from inkbench.pictures.drawing.colors import Shade
from inkbench.pictures.drawing.scene import Scene

_CHART = (18, 10, 10, 18)


def scenes(match: GreedyMatch, label: str) -> list[Scene]:
    """The pairs on the ink, the greedy path beside the best one, and how their costs mount."""
    own, theirs = match.ink.points[match.path[:, 0]], match.template.points[match.path[:, 1]]
    joined = overlay(match, f"Joined to the nearest {to_unicode(label)}", score_sentence(match))
    joined.lines(np.stack([own, theirs], axis=1), "accent", width=1.3, legend="pair")
    return [joined, _table(match), _running_totals(match)]


def _table(match: GreedyMatch) -> Scene:
    caption = "The fuller a cell, the more it costs. The greedy path sees only the next three."
    scene = Scene("Greedy path and best path", caption, equal=False, y_up=True, margins=_CHART)
    scene.cells(match.costs.T, Shade("model", 0.75), span=(0, match.costs.max()))
    scene.line(match.path, "accent", width=3.5, legend="greedy")
    scene.line(match.best_path, "ink", width=1.6, dashed=True, legend="best")
    scene.link(match.path, match.ink.origins[match.path[:, 0]])
    return scene.axes("point of the ink", "point of the template")


def _running_totals(match: GreedyMatch) -> Scene:
    caption = "Here the greedy path is as cheap as the best."
    if match.distance > match.best_distance * (1 + 1e-6):
        caption = f"Greed costs {match.distance:.3g}; the best path, {match.best_distance:.3g}."
    scene = Scene("The cost so far", caption, equal=False, y_up=True, margins=_CHART)
    places = np.arange(len(match.costs))
    greedy, best = (
        np.column_stack([places, np.bincount(path[:, 0], match.costs[tuple(path.T)]).cumsum()])
        for path in (match.path, match.best_path)
    )
    scene.line(greedy, "accent", width=3.5, legend="greedy")
    scene.line(best, "ink", width=1.6, dashed=True, legend="best")
    return scene.link(greedy, match.ink.origins, mark="column").axes("point of the ink", "cost")
