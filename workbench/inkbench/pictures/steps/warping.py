"""The warping table, cell by cell, and then the way back."""

from itertools import pairwise

import numpy as np

from inkbench._support.arrays import Array
from inkbench.ink import Ink
from inkbench.matching.classical import Moves, sources
from inkbench.matching.warping import Warp
from inkbench.pictures.drawing.scene import Scene
from inkbench.pictures.steps.board import (
    Cell,
    join,
    number,
    outline,
    table_scene,
    ticks,
    working_scene,
)


def order(result: Warp) -> list[Cell]:
    """The cell of each step: all those in the band, and then the path from its end."""
    cells = [*np.argwhere(np.isfinite(result.costs)), *result.path[::-1]]
    return [(int(i), int(j)) for i, j in cells]


def scenes(
    result: Warp, moves: Moves, step: int, pair: tuple[Ink, Ink] | tuple[Array, Array]
) -> list[Scene]:
    """The sum, the table so far, and the two inks or else the costs. ``pair`` is what is warped."""
    cells, inside = order(result), np.isfinite(result.costs)
    cell, filling = cells[step], step < inside.sum()
    before = sources(*cell, moves)
    best = min(before, key=lambda source: result.table[source], default=None)
    known = inside & (np.cumsum(inside).reshape(inside.shape) <= step + 1)
    traced = cells[inside.sum() : step + 1]

    caption = "A cell is the cheapest total of any path that reaches it; ∞ if none does."
    table = table_scene("The table D", caption, result.table, _shades(result.table), known)
    if filling:
        join(table, [(source, cell) for source in before if source != best], "muted", "other ways")
        join(table, [] if best is None else [(best, cell)], "good", "cheapest way in")
    join(table, list(pairwise(traced)), "accent", "best path")
    outline(table, cell)

    first, second = pair
    if isinstance(first, Ink) and isinstance(second, Ink):
        beside, across, up = _inks(first, second, traced or [cell]), *map(ticks, inside.shape)
    else:
        across, up = (ticks(len(values), values) for values in map(np.asarray, pair))
        caption = "The squared difference of each pair."
        beside = table_scene(
            "The costs", caption, result.costs, _shades(result.costs), inside, (300, 340)
        )
        outline(beside, cell)
        beside.axes("i", "j", x_ticks=ticks(len(inside)), y_ticks=ticks(inside.shape[1]))
    table.axes("query point i", "template point j", x_ticks=across, y_ticks=up)
    lines = _sum(result, cell, before) if filling else _way_back(result, cell, before, best)
    return [working_scene("Filling the table" if filling else "Backtracking", lines), table, beside]


def _shades(values: Array) -> Array:
    return values / (values[np.isfinite(values)].max(initial=0) or 1)


def _sum(result: Warp, cell: Cell, before: list[Cell]) -> list[str]:
    name, total = list(cell), f"= {number(result.table[cell])}"
    if cell == (0, 0):
        return ["Every path starts here.", f"D{name} = cost{name}", total]
    if not before:
        return ["No move leads here.", f"D{name} {total}"]
    names = ", ".join(f"D{list(source)}" for source in before)
    values = ", ".join(number(result.table[source]) for source in before)
    cost = number(result.costs[cell])
    return [f"D{name} = cost{name} + min({names})", f"= {cost} + min({values})", total]


def _way_back(result: Warp, cell: Cell, before: list[Cell], best: Cell | None) -> list[str]:
    if best is None:
        costs = [number(result.costs[i, j], 3) for i, j in result.path]
        terms = " + ".join(costs if len(costs) <= 8 else [*costs[:5], "…", costs[-1]])
        return ["Back at the start. The path's costs add up:", terms, f"= {number(result.total)}"]
    values = ", ".join(f"D{list(source)} = {number(result.table[source])}" for source in before)
    return [f"Which cell came before {list(cell)}?", values, f"The least is at {list(best)}."]


def _inks(query: Ink, template: Ink, cells: list[Cell]) -> Scene:
    scene = Scene("The two inks", "The orange lines join the points that are paired.", (300, 340))
    scene.ink(template, "model", width=1.5, points=True, link=False, legend="template")
    scene.ink(query, width=2, points=True, order=True, legend="query")
    ends = np.array([(query.points[i], template.points[j]) for i, j in cells])
    return scene.lines(ends, "accent", width=2.5).markers(ends[-1], "accent", radius=5)
