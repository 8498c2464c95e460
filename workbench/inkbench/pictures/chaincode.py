"""Pictures of two chain codes, aligned."""

import numpy as np

from inkbench._support.arrays import Array
from inkbench.labels import to_unicode
from inkbench.matching.chaincode import ChainCodeMatch
from inkbench.pictures._matches import overlay, score_sentence
from inkbench.pictures.drawing.colors import Shade
from inkbench.pictures.drawing.layout import Layout
from inkbench.pictures.drawing.scene import Scene

# Up to this many codes leave room for a digit under each arrow.
_READABLE = 50


def scenes(match: ChainCodeMatch, label: str) -> list[Scene]:
    """The ink with the steps that differ, and the two chains one above the other."""
    inks = overlay(match, f"Beside the nearest {to_unicode(label)}", score_sentence(match))
    points, differing = match.ink.points, np.flatnonzero(match.differences)
    middles = (points[differing] + points[differing + 1]) / 2
    radii = 2.5 + 1.5 * match.differences[differing]
    inks.markers(middles, "accent", radius=radii, shape="ring", legend="codes differ")
    return [inks, _chains(match)]


def _chains(match: ChainCodeMatch) -> Scene:
    count, reach = len(match.codes), abs(match.shift)
    moves = [f"shifted by {reach}"] * (reach > 0)
    if match.rotation:
        way = "anticlockwise" if match.rotation > 0 else "clockwise"
        moves.append(f"turned {45 * abs(match.rotation)}° {way}")
    caption = (
        "0 is right, 2 up, 4 left and 6 down. A pair costs the eighths of a turn between them, "
        f"{match.differences.sum():g} in all. The template is "
        f"{' and '.join(moves) or 'neither shifted nor turned'}"
    )
    price = match.distance - match.differences.sum()
    scene = Scene(
        "The chain codes, aligned",
        f"{caption}, which costs {price:g} more." if price else f"{caption}.",
        size=(612, 300),
        equal=False,
        bounds=(-reach - 0.6, -0.7, count + reach - 0.4, 3.9),
        margins=(70, 12, 10, 12),
    )
    places = np.arange(count)
    columns = [(i - 0.46, -0.5, i + 0.46, 1.75) for i in np.flatnonzero(match.differences)]
    scene.boxes(columns, Shade("accent", 0.16))
    _row(scene, places, 0, match.codes, "ink")
    _row(
        scene,
        places - match.shift,
        1,
        (match.template_codes.astype(int) + match.rotation) % 8,
        "model",
    )
    tops = 3.7 - 0.4 * match.differences
    scene.boxes(np.column_stack([places - 0.36, tops, places + 0.36, 0 * tops + 3.7]), "accent")
    scene.line([(-0.5, 3.7), (count - 0.5, 3.7)], "faint", width=1)
    if count <= _READABLE:
        for i in np.flatnonzero(match.differences):
            scene.text((i, tops[i]), f"{match.differences[i]:g}", size=11, offset=(0, -8))
    for y, name, color in (
        (0.2, "ink", "ink"),
        (1.2, "template", "model"),
        (3.4, "cost", "accent"),
    ):
        scene.text((-reach - 0.6, y), name, color, align="right", offset=(-6, 0))
    return scene.link(np.column_stack([places, 0 * places]), match.ink.origins[:-1], mark="column")


def _row(scene: Scene, places: Array, y: float, codes: Array, color: str) -> None:
    # Cells are far taller than wide, so the arrows are laid out in pixels.
    pixel = np.diff(Layout(scene).from_pixels(np.array([(0.0, 0.0), (1.0, 1.0)])), axis=0)[0]
    angles, size = codes * np.pi / 4, min(0.44 / pixel[0], 8.0)
    arrows = np.column_stack([np.cos(angles), -np.sin(angles)]) * size * pixel
    centres = np.column_stack([places, np.full(len(places), y)])
    scene.lines(np.stack([centres - arrows, centres + arrows / 2], axis=1), color, width=1.4)
    scene.arrowheads(centres + arrows / 2, arrows, color, radius=size * 0.6)
    if len(codes) <= _READABLE:
        for centre, code in zip(centres, codes, strict=True):
            scene.text(centre, str(code), color, size=11, offset=(0, 22))
