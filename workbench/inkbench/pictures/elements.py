"""Pictures of a symbol taken apart into elements."""

import numpy as np

from inkbench._support.arrays import Array
from inkbench.dataset import counted
from inkbench.decompose.elements import ALPHABETS, Decomposition, element_shape
from inkbench.pictures.drawing.colors import Shade
from inkbench.pictures.drawing.scene import Scene
from inkbench.pictures.runs import ink_panel, label_points, mark_start

_WIDE, _PER_ROW = 924, 20


def scenes(parts: Decomposition) -> list[Scene]:
    """The ink by element, the symbol rebuilt, the alphabet, and the elements in order."""
    return [
        _taken_apart(parts),
        _rebuilt(parts),
        alphabet_scene(parts.method, parts),
        _spelled(parts),
    ]


def alphabet_scene(method: str, parts: Decomposition | None = None) -> Scene:
    """Every element of a method, with its number; those that ``parts`` uses stand out."""
    element_shape(method, 0)
    count = len(ALPHABETS[method])
    used = set(range(count) if parts is None else parts.elements.tolist())
    directed = method == "equal-length"
    ways = "Eight directions" if directed else "Four slopes, whichever way the pen runs"
    caption = f"{ways}, each straight or bent to either side, and a dot."
    scene = Scene(
        f"The alphabet of {count} elements",
        caption + ("" if parts is None else " Those in this symbol are boxed."),
        margins=(6, 6, 6, 6),
    )
    columns = 6 if directed else 3
    scene.bounds = (0, 0, columns, 5)
    for element in range(count):
        row, column = divmod(element, columns)
        centre = np.array([column + 0.5, row + 0.56])
        if element in used and parts is not None:
            scene.boxes(
                [column + 0.04, row + 0.04, column + 0.96, row + 0.96], Shade(element, 0.15)
            )
        color = element if element in used else "muted"
        _glyph(scene, method, element, centre, color, 3.0 if element in used else 1.3)
        corner = (column + 0.1, row + 0.19)
        tone = "ink" if element in used else "muted"
        scene.text(corner, str(element), tone, size=10, align="left", bold=element in used)
    return scene


def spelling_scene(parts: Decomposition, whose: str) -> Scene:
    """The elements, in order, of an ink that is not the user's."""
    scene = _spelled(parts)
    scene.title, scene.caption, scene.links = f"{whose}, for comparison", "", []
    return scene


def _taken_apart(parts: Decomposition) -> Scene:
    rule = (
        "The path is cut into equal lengths."
        if parts.method == "equal-length"
        else "A stroke is cut where its kind of line or curve changes."
    )
    count, points = len(parts.elements), parts.ink.points
    scene = ink_panel(
        f"The ink in {counted(count, 'element')}",
        f"{rule} Each piece has the number of its element; dashes are in the air.",
    )
    _draw_pieces(scene, parts, [points[first : last + 1] for first, last in parts.spans])
    return scene.link(points, parts.ink.origins)


def _rebuilt(parts: Decomposition) -> Scene:
    how = (
        "The standard shapes, laid end to end. The gap from the grey ink is what the codes lose."
        if parts.method == "equal-length"
        else "These elements have no length, so each is stretched between its recorded ends."
    )
    scene = ink_panel("Rebuilt from the elements", how)
    scene.ink(parts.ink, "faint", width=3, link=False, legend="ink")
    shapes = parts.shapes()
    _draw_pieces(scene, parts, shapes)
    return _link(scene, parts, shapes)


def _link(scene: Scene, parts: Decomposition, shapes: list[Array]) -> Scene:
    """Tie each point of the ink to the place as far along its element's shape."""
    places = np.empty_like(parts.ink.points)
    for shape, (first, last) in zip(shapes, parts.spans, strict=True):
        along = np.linspace(0, len(shape) - 1, last - first + 1).round().astype(int)
        places[first : last + 1] = shape[along]
    return scene.link(places, parts.ink.origins)


def _draw_pieces(scene: Scene, parts: Decomposition, pieces: list[Array]) -> None:
    for down in (False, True):
        which = np.flatnonzero(parts.pen_down == down)
        colors = parts.elements[which].tolist()
        scene.lines([pieces[i] for i in which], colors, width=5 if down else 2, dashed=not down)
    dots = np.flatnonzero(parts.elements == len(parts.alphabet) - 1)
    scene.markers([pieces[i][0] for i in dots], parts.elements[dots].tolist(), radius=5)
    joints = [pieces[i][end] for i in range(len(pieces)) if i not in dots for end in (0, -1)]
    scene.markers(joints, "ink", radius=3.4).markers(joints, "paper", radius=2)
    sizes = np.array([len(piece) for piece in pieces])
    middles = np.cumsum(sizes) - sizes + sizes // 2
    label_points(scene, np.vstack(pieces), middles, [str(element) for element in parts.elements])
    mark_start(scene, pieces[0][0])


def _spelled(parts: Decomposition) -> Scene:
    count = len(parts.elements)
    slots = max(count, _PER_ROW)
    directed = parts.method == "equal-length"
    scene = Scene(
        "The symbol spelled out",
        "The codes that a chain-code HMM reads, in writing order. In the air, 24 is added."
        if directed
        else f"In writing order. A model sized by this sample would get {count} states.",
        size=(_WIDE, 76),
        bounds=(0, 0, slots, 1.5),
        margins=(4, 4, 4, 4),
    )
    for place, (element, down) in enumerate(zip(parts.elements, parts.pen_down, strict=True)):
        centre = np.array([place + 0.5, 0.52])
        scene.boxes([place + 0.04, 0.04, place + 0.96, 1], Shade(int(element), 0.15))
        _glyph(scene, parts.method, element, centre, int(element), 3 if down else 1.6, not down)
        scene.text((place + 0.5, 1.28), str(parts.codes[place]), size=11, bold=True)
    return _link(scene, parts, [np.array([(place + 0.5, 0.52)]) for place in range(count)])


def _glyph(
    scene: Scene,
    method: str,
    element: int,
    centre: Array,
    color: int | str,
    width: float,
    dashed: bool = False,
) -> None:
    shape = 0.58 * element_shape(method, element)
    shape += centre - (shape.min(axis=0) + shape.max(axis=0)) / 2
    if len(shape) == 1:
        scene.markers(shape, color, radius=width + 1)
        return
    scene.line(shape, color, width=width, dashed=dashed)
    if method == "equal-length":
        scene.arrowheads(shape[-1], shape[-1] - shape[-2], color, radius=width + 2.5)
