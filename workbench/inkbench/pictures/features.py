"""Pictures of features, each drawn where it was found on the ink."""

from collections.abc import Sequence

import numpy as np

from inkbench._support.arrays import Array
from inkbench.dataset import counted
from inkbench.features import COMPASS, DENSITIES, QUADRANTS, RATIOS, Findings, Pair
from inkbench.features.local import BITMAP_CELL, LOCAL_FEATURES
from inkbench.features.shape import BANDS
from inkbench.ink import Ink
from inkbench.pictures.drawing.colors import Shade
from inkbench.pictures.drawing.scene import Scene

# The marker and the colour of the pairs that each filter dropped.
_FILTERS = {"v": ("triangle", 4), "area": ("square", 2), "index": ("diamond", 3)}


def xie_scenes(found: Findings, pairs: Sequence[Pair]) -> list[Scene]:
    """From `XieFeatures.locate`, and `find_loops` on its ink."""
    return [_corners(found), loop_scene(found.ink, pairs), _density(found), _directions(found)]


def loop_scene(ink: Ink, pairs: Sequence[Pair]) -> Scene:
    """The loops, filled, and the pairs that each filter dropped."""
    loops = [pair.outline for pair in pairs if pair.verdict == "loop"]
    caption = (
        f"Of {counted(len(pairs), 'near pair')}, the v filter drops those where the stroke "
        "narrows; the area filter, tiny ones; the index filter, those beside a nearer pair."
    )
    scene = Scene(counted(len(loops), "loop"), caption)
    scene.polygons(loops, "model", alpha=0.25, legend="loop").ink(ink, width=2)
    for verdict, (shape, color) in _FILTERS.items():
        chords = np.reshape([p.outline[[0, -1]] for p in pairs if p.verdict == verdict], (-1, 2, 2))
        scene.lines(chords, color, width=1, alpha=0.7)
        legend = f"{verdict}: {len(chords)}"
        scene.markers(chords[:, 0], color, radius=3.4, shape=shape, legend=legend)
    ends = [loop[[0, -1]] for loop in loops]
    return scene.lines(ends, "model", width=3).markers(ends, "model", radius=5, shape="ring")


def henning_scene(found: Findings) -> Scene:
    """From `HenningFeatures.locate`."""
    crossings, (left, top, right, bottom) = found["centre_line_crossings"], found.ink.bounds
    parts = [name for name in ("ascender", "descender") if found[name].value]
    caption = (
        f"{' and '.join(parts).capitalize() or 'No ascender or descender'}; "
        f"{counted(int(crossings.value), 'crossing')} of the centre line; "
        f"length {found['length'].value:.2f} times the size."
    )
    scene = Scene("Henning's features", caption)
    middle = (top + bottom) / 2
    scene.line([(left, middle), (right, middle)], "muted", width=1, dashed=True).ink(found.ink)
    for name in parts:
        shape = "triangle" if name == "ascender" else "square"
        scene.markers(found[name].places, "model", radius=3.5, shape=shape, legend=name)
    return scene.markers(crossings.places, "accent", radius=7, shape="ring", legend="crossing")


def sequence_scene(found: Findings) -> Scene:
    """From `GlobalFeatures.locate`: the zones entered, and the strokes' centres."""
    zones, turns = (
        [finding for name, finding in found.items() if name.startswith(kind) and finding.value >= 0]
        for kind in ("zone", "direction")
    )
    caption = (
        f"Zones {' '.join(f'{zone.value:g}' for zone in zones)}. "
        f"Directions {' '.join(COMPASS[int(turn.value)] for turn in turns) or 'none'}."
    )
    strokes = [k for k in range(1, len(found.ink.strokes) + 1) if f"stroke{k}_length" in found]
    for k in strokes:
        length, bend = (found[f"stroke{k}_{name}"].value for name in ("length", "recurvature"))
        caption += f" Stroke {k}: length {length:.2f}, re-curvature {bend:.2f}."
    scene = Scene("Zones and strokes", caption)
    box = np.reshape(found.ink.bounds, (2, 2))
    third = (np.ptp(box, axis=0).max() or 1) / 3
    corner = box.mean(axis=0) - 1.5 * third
    _rule(scene, corner, third)
    for zone in range(9):
        place = corner + third * (np.array(divmod(zone, 3)[::-1]) + 0.5)
        scene.text(place, str(zone), Shade("muted", 0.45), size=26)
    scene.ink(found.ink, order=True)
    entries = [zone.places for zone in zones]
    scene.markers(entries, "accent", radius=4.5, shape="diamond", legend="enters a zone")
    centres = [found[f"stroke{k}_centre_x"].places for k in strokes]
    return scene.markers(centres, "model", radius=5, shape="cross", legend="centre")


def point_scenes(found: Findings, column: str, point: int) -> list[Scene]:
    """From `PointFeatures.locate`: one column along the path, and the bitmap at one point."""
    ink, count = found.ink, len(found.ink.points)
    cell = BITMAP_CELL * (np.ptp(ink.points, axis=0).max() or 1)
    corner = ink.points[point] - 1.5 * cell
    bitmap = [found[f"{name}_{point}"].value for name in LOCAL_FEATURES["bitmap"][0]]
    near = Scene(f"The bitmap around point {point}", "A cell is filled if ink passes through it.")
    (left, top), (right, bottom) = np.reshape(ink.bounds, (2, 2)) + np.array([[-1.5], [1.5]]) * cell
    near.bounds, near.margins = (left, top, right, bottom), (4, 4, 4, 4)
    box = (corner[0], corner[1], corner[0] + 3 * cell, corner[1] + 3 * cell)
    near.cells(np.reshape(bitmap, (3, 3)), Shade("model", 0.45), box=box, span=(0, 1))
    _rule(near, corner, cell).ink(ink, width=2, points=True)
    near.markers(ink.points[point], "accent", radius=5, shape="diamond")

    curve = np.array([(k, found[f"{column}_{k}"].value) for k in range(count)])
    name = column.replace("_", " ")
    caption = f"At point {point} it is {curve[point, 1]:.3g}. Hover to find a point on the ink."
    along = Scene(f"The {name} along the path", caption, equal=False, y_up=True)
    along.line(curve, "model").markers(curve, "model").link(curve, ink.origins, mark="column")
    along.markers(curve[point], "accent", radius=5, shape="diamond")
    return [near, along.axes("point", name)]


def _corners(found: Findings) -> Scene:
    cusps, crossings = found["cusps"], found["intersections"]
    title = f"{counted(int(cusps.value), 'cusp')}, {counted(int(crossings.value), 'crossing')}"
    strokes = counted(int(found["strokes"].value), "stroke")
    caption = f"{strokes}. A cusp is a sharp turn between straight arms."
    scene = Scene(title, caption).ink(found.ink, width=2, order=True)
    scene.markers(cusps.places, "accent", radius=8, shape="ring", legend="cusp")
    return scene.markers(crossings.places, "model", radius=5.5, shape="diamond", legend="crossing")


def _density(found: Findings) -> Scene:
    kind, (left, top, right, bottom) = DENSITIES[int(found["density"].value)], found.ink.bounds
    caption = "The share of the points in each band: p is heavy above, b below, and o neither."
    scene = Scene(f"Density: {kind}", caption, margins=(18, 18, 52, 18))
    size = max(right - left, bottom - top) or 1
    spare, levels = max(size - (right - left), 0) / 2, top + np.array(BANDS) * (bottom - top)
    left, right = left - spare, right + spare
    for index, name in enumerate(("upper", "middle", "lower")):
        share, (above, below) = found[f"{name}_share"].value, levels[index : index + 2]
        scene.boxes([(left, above, right, below)], Shade("model", 0.08 + 0.5 * share))
        # The bands of flat ink are too thin to hold their figures.
        y = (top + bottom) / 2 + (index - 1) * max(0.3 * (bottom - top), 0.08 * size)
        scene.text((right, y), f"{share:.0%}", align="left", offset=(8, 0))
    borders = [[(left, y), (right, y)] for y in levels[1:3]]
    return scene.lines(borders, "muted", width=1, dashed=True).ink(found.ink, width=2)


def _directions(found: Findings) -> Scene:
    start, end = (QUADRANTS[int(found[f"{name}_quadrant"].value)] for name in ("initial", "end"))
    ratio = RATIOS[int(found["width_to_height"].value)]
    caption = (
        f"It starts in the {start} quadrant and ends in the {end}. Its box is {ratio}. "
        "The end direction looks back into the stroke."
    )
    scene, (left, top, right, bottom) = Scene("Directions and quadrants", caption), found.ink.bounds
    x, y = (left + right) / 2, (top + bottom) / 2
    level = [[(left, height), (right, height)] for height in (top, y, bottom)]
    upright = [[(across, top), (across, bottom)] for across in (left, x, right)]
    scene.lines(level + upright, "faint", width=1).ink(found.ink, "muted", width=2)
    reach = 0.25 * max(right - left, bottom - top)
    for name, color in (("initial_to_end", "ink"), ("initial", "accent"), ("end", "model")):
        value, (tail, head) = found[f"{name}_direction"]
        way, whole = head - tail, name == "initial_to_end"
        if not whole and way.any():
            head = tail + way / np.hypot(*way) * reach
        legend = f"{name.replace('_', ' ')}: {COMPASS[int(value)]}"
        scene.line([tail, head], color, width=1.3 if whole else 3, dashed=whole, legend=legend)
        if way.any():
            scene.arrowheads([head], [way], color, radius=7)
        if not whole:
            scene.text(tail, name, color, size=11, offset=(0, 12 if way[1] < 0 else -11), bold=True)
    return scene


def _rule(scene: Scene, corner: Array, cell: float) -> Scene:
    """A grid of three cells by three."""
    level = np.array([[(0, k), (3, k)] for k in range(4)])
    return scene.lines(corner + cell * np.vstack([level, level[..., ::-1]]), "faint", width=1)
