"""Pictures of a formula: its groups and relations on the ink, its tree, and classical steps."""

from collections.abc import Collection

import numpy as np

from inkbench._support.arrays import Array
from inkbench.dataset import RELATIONS
from inkbench.evaluate.table import Table
from inkbench.formula.result import Formula
from inkbench.formula.tree import roots_of
from inkbench.pictures.drawing.scene import Scene
from inkbench.pictures.line import WIDTH, _draw, _short

# These scenes are laid out in pixels, so that text and arrows keep their room.
_HEIGHT, _MARGIN, _LARGEST_SYMBOL = 230, 26, 60
_COLORS: dict[str | None, int | str] = dict(zip(RELATIONS, ("muted", 4, 0, 2, 3, 6), strict=True))
_TITLES = {"cuts": "X-Y cutting", "baselines": "The baseline parser"}
PARTS = {
    "joins": "the strokes of each group belong together",
    "whole": "each group is one whole symbol, among its neighbours",
    "symbols": "the number of symbols",
    "ink": "the labels, by the recognizer alone",
    "context": "the labels, given size, place and neighbours",
    "relations": "the edges, while the labels were in doubt",
    "fit": "the edges, given these labels",
    "pairs": "each label, given its parent and relation",
    "slots": "the children that each label usually has",
    "brackets": "brackets without a partner",
    "case": "one letter in two cases",
}


def formula_scenes(formula: Formula) -> list[Scene]:
    return [steps_scene(formula) if formula.method in _TITLES else relations_scene(formula)]


def relations_scene(
    formula: Formula, selected: int | None = None, wrong: Collection[int] = ()
) -> Scene:
    """A box and a label for each group, and an arrow from each parent. ``wrong`` lists strokes."""
    scene = _sheet("Groups and relations", "An arrow runs from a parent to its child.")
    boxes = _ink(scene, formula, wrong) + np.array([-3, -3, 3, 3])
    scene.lines(boxes[:, [0, 1, 2, 1, 2, 3, 0, 3, 0, 1]], "faint", width=1)
    if selected is not None:
        scene.boxes(boxes[selected], "model", alpha=0.16)
    anchors = (boxes[:, :2] + boxes[:, 2:]) / 2
    for at, symbol in enumerate(formula.symbols):
        if symbol.label == r"\sqrt":  # The middle of a root sign's box belongs to what it holds.
            anchors[at, 0] = boxes[at, 0] + 8
        scene.text(boxes[at, :2], _short(symbol.label), "model", offset=(-1, -6), bold=True)
    _arrows(scene, formula, anchors, 7)
    return scene


def tree_scene(formula: Formula, selected: int | None = None) -> Scene:
    """Each row of the formula as a chain, under the symbol that it hangs on."""
    scene = _sheet("The layout tree", "Each symbol has one parent, but for the first of a line.")
    places = _nodes(formula)
    radius = min(13.0, 0.36 * (WIDTH - 2 * _MARGIN) / len(places))
    _arrows(scene, formula, places, radius + 2)
    scene.markers(places, "paper", radius=radius)
    scene.markers(places, "faint", radius=radius, shape="ring")
    if selected is not None:
        scene.markers(places[selected], "model", radius=radius, shape="ring")
    for place, symbol in zip(places, formula.symbols, strict=True):
        scene.text(place, _short(symbol.label), size=max(radius + 2, 7))
    return scene


def steps_scene(formula: Formula) -> Scene:
    """The cuts or the regions of a classical method, and what it read."""
    hint = "The thicker a cut, the earlier it was made."
    if formula.method == "baselines":
        hint = "A region is shown if it holds a symbol. What no region holds is on a baseline."
    scene = _sheet(f"{_TITLES[formula.method]} reads {formula.latex[:200]}", hint)
    for step in formula.steps:
        box = _to_pixels(formula, np.reshape(step.box, (2, 2)))
        if step.kind == "cut":
            upright = box[0, 0] == box[1, 0]
            box += np.outer([-1, 1], (0, 6) if upright else (6, 0))
            color, name = ("accent", "across x") if upright else ("good", "across y")
            scene.line(box, color, width=max(2.6 - 0.5 * step.depth, 1), legend=f"a gap {name}")
        else:
            scene.boxes(box, _COLORS[step.kind], alpha=0.22, legend=step.kind)
    _ink(scene, formula)
    return scene


def score_table(formula: Formula) -> Table:
    """The parts of the score, for the best reading and the next two."""
    readings = [formula, *formula.alternatives[:2]]
    rows = [
        (name, PARTS[name], *(round(reading.parts[name], 2) + 0.0 for reading in readings))
        for name in formula.parts
    ]
    rows.append(("score", "their sum", *(round(reading.score, 2) for reading in readings)))
    names = [reading.latex[:60] for reading in readings]
    return Table("Why this reading won", ["Part", "Judges", *names], rows, "Higher is better.")


def symbol_at(formula: Formula, x: float, y: float, *, in_tree: bool = False) -> int:
    """The symbol nearest to a place in `tree_scene`, or in one of the scenes that show ink."""
    if in_tree:
        return int(np.hypot(*(_nodes(formula) - (x, y)).T).argmin())
    boxes = _to_pixels(formula, formula.boxes.reshape(-1, 2)).reshape(-1, 4)
    outside = np.maximum(boxes[:, :2] - (x, y), (x, y) - boxes[:, 2:]).clip(min=0)
    # Of nested boxes the smaller wins.
    return int((outside.sum(axis=1) + 0.02 * (boxes[:, 2:] - boxes[:, :2]).min(axis=1)).argmin())


def _sheet(title: str, caption: str) -> Scene:
    size = (WIDTH, _HEIGHT)
    return Scene(title, caption, size=size, bounds=(0, 0, *size), margins=(0, 0, 0, 0))


def _to_pixels(formula: Formula, points: Array) -> Array:
    halves = formula.boxes / 2  # The extent of halves cannot overflow.
    low, high = halves[:, :2].min(axis=0), halves[:, 2:].max(axis=0)
    room = np.array([WIDTH, _HEIGHT]) - 2 * _MARGIN
    typical = np.median((halves[:, 2:] - halves[:, :2]).max(axis=1))
    unit = max(((high - low) / room).max(), typical / _LARGEST_SYMBOL) or 1
    return (points / 2 - low - (high - low) / 2) / unit + (WIDTH / 2, _HEIGHT / 2)


def _ink(scene: Scene, formula: Formula, wrong: Collection[int] = ()) -> Array:
    """Draw the strokes, and return the symbols' boxes."""
    strokes = formula.ink._by_stroke(_to_pixels(formula, formula.ink.points))
    drawn = {stroke for symbol in formula.symbols for stroke in symbol.strokes}
    for color, chosen in (("ink", drawn.difference(wrong)), ("bad", drawn.intersection(wrong))):
        _draw(scene, [strokes[stroke] for stroke in sorted(chosen)], color)
    return _to_pixels(formula, formula.boxes.reshape(-1, 2)).reshape(-1, 4)


def _arrows(scene: Scene, formula: Formula, places: Array, clearance: float) -> None:
    for relation in RELATIONS:
        pairs = [(s.parent, at) for at, s in enumerate(formula.symbols) if s.relation == relation]
        if pairs:
            starts, ends = places[np.array(pairs).T]
            lengths = np.hypot(*(ends - starts).T)[:, None] + 1e-9
            directions = (ends - starts) / lengths
            inset = directions * np.minimum(clearance, lengths / 3)
            tips, color = ends - inset - 3 * directions, _COLORS[relation]
            scene.lines(np.stack([starts + inset, tips], 1), color, width=1.6, legend=relation)
            scene.arrowheads(tips, directions, color, radius=5)


def _nodes(formula: Formula) -> Array:
    """Across in reading order, and down by line and by depth."""
    levels, columns, firsts = list[int](), list[int](), roots_of(formula.symbols)
    for at, symbol in enumerate(formula.symbols):
        if symbol.parent is None:
            levels.append(max(levels, default=-1) + 1)
        else:
            levels.append(levels[symbol.parent] + (symbol.relation != "right"))
        columns.append(0 if at in firsts else columns[-1] + 1)
    grid = np.column_stack([columns, levels])
    room = np.array([WIDTH, _HEIGHT]) - 2 * _MARGIN
    steps = np.minimum(room / np.maximum(grid.max(axis=0), 1), (64, 60))
    return (grid - grid.max(axis=0) / 2) * steps + (WIDTH / 2, _HEIGHT / 2)
