"""Pictures of an elastic match."""

import numpy as np

from inkbench._support.arrays import Array
from inkbench.labels import to_unicode
from inkbench.matching.elastic import ElasticMatch
from inkbench.matching.warping import Warp
from inkbench.pictures._matches import score_sentence
from inkbench.pictures.drawing.colors import Shade
from inkbench.pictures.drawing.scene import Scene

# Cells are large enough to hold their numbers up to this many on a side.
_READABLE = 8


def scenes(match: ElasticMatch, label: str) -> list[Scene]:
    """The ink joined to the template, the cost table with its path, and the cost of each point."""
    name = to_unicode(label)
    table = warp_scene(Warp(match.costs, match.table, match.path))
    table.link(match.path, match.ink.origins[match.path[:, 0]])
    return [_joined(match, name), table, _point_costs(match)]


def warp_scene(result: Warp, *, totals: bool = False) -> Scene:
    """A table of costs, or of running ``totals``, with the best path through it."""
    values = result.table if totals else result.costs
    scene = Scene(
        "Running totals and the best path" if totals else "Cost table and the best path",
        "The fuller a cell, the more it costs. A level step uses a template point again; "
        "a steep one skips a point.",
        equal=False,
        y_up=True,
        margins=(18, 10, 10, 18),
    )
    finite = values[np.isfinite(values)]
    scene.cells(values.T, Shade("model", 0.75), span=(0, finite.max(initial=0)))
    scene.line(result.path, "accent").markers(result.path, "accent", radius=2.6)
    ticks: list[dict[float, str] | None] = [None, None]
    if max(values.shape) <= _READABLE:
        ticks = [{k: str(k) for k in range(side)} for side in values.shape]
        for place, value in np.ndenumerate(values):
            scene.text(place, f"{value:.3g}".replace("inf", "∞"), bold=True)
    return scene.axes(
        "point of the ink", "point of the template", x_ticks=ticks[0], y_ticks=ticks[1]
    )


def _joined(match: ElasticMatch, name: str) -> Scene:
    own, theirs = match.ink.points[match.path[:, 0]], match.template.points[match.path[:, 1]]
    source = f"an average of {match.samples} samples" if match.samples > 1 else "one sample"
    scene = Scene(
        f"Joined to the nearest {name}",
        f"Distance {match.distance:.3g}. The template is {source}.",
    )
    scene.ink(match.template, "model", width=1.5, link=False)
    scene.markers(match.template.points, "model", radius=2.8, shape="square", legend="template")
    scene.lines(np.stack([own, theirs], axis=1), "accent", width=1.3, legend="pair")
    scene.ink(match.ink, width=2, points=True, order=True, legend="ink")
    return scene.link(theirs, match.ink.origins[match.path[:, 0]])


def _point_costs(match: ElasticMatch) -> Scene:
    costs: Array = np.bincount(match.path[:, 0], match.path_costs)
    places = np.arange(len(costs))
    caption = f"The bars add up to the distance. {score_sentence(match)}"
    scene = Scene(
        "What each point costs", caption, equal=False, y_up=True, margins=(18, 10, 10, 18)
    )
    bars = np.column_stack([places - 0.4, 0 * costs, places + 0.4, costs])
    down = match.ink.pen_down
    scene.boxes(bars[down], "accent", legend="pen down")
    if not down.all():
        scene.boxes(bars[~down], "faint", legend="in the air")
    scene.link(np.column_stack([places, costs]), match.ink.origins, mark="column")
    return scene.axes("point of the ink", "cost")
