"""A class's HMM as a graph: one row of states for each allomorph, and ink that it writes."""

from collections.abc import Sequence

import numpy as np

from inkbench._support.arrays import Array
from inkbench.hmm.evidence import Alignment, StreamEvidence
from inkbench.ink import Ink
from inkbench.labels import to_unicode
from inkbench.pictures.drawing.colors import Shade
from inkbench.pictures.drawing.scene import Scene
from inkbench.pictures.inks import fitted

# The scene's units are its pixels.
_WIDTH, _HEIGHT, _ROWS = 612, 300, 6
_PORTRAIT, _FIRST, _LAST = 136, 176, 492


def graph_scene(stream: StreamEvidence, label: str, path: int, state: int | None = None) -> Scene:
    """The likeliest paths between the shared start and end; ``path`` is drawn in full."""
    count, rows = len(stream.shares), _rows(stream, path)
    hidden = f" Only the {len(rows)} likeliest chains are drawn." if count > len(rows) else ""
    scene = Scene(
        f"The HMM of {to_unicode(label)}: a chain for each way of writing it, {count} in all",
        "Left: a chain's share of the training samples, and their mean. Right: the chance that it "
        f"wrote this ink. Bold arrows are the moves of the best path.{hidden}",
        size=(_WIDTH, _HEIGHT),
        bounds=(0, 0, _WIDTH, _HEIGHT),
        margins=(0, 0, 0, 0),
    )
    start, end = (22, _HEIGHT / 2), (_WIDTH - 20, _HEIGHT / 2)
    if path in rows:
        scene.boxes([62, rows[path] - 24, 566, rows[path] + 24], Shade("model", 0.1))
    for number, y in rows.items():
        tone = "ink" if number == path else "muted"
        share, posterior = stream.shares[number], stream.posteriors[number]
        scene.line([start, (62, y)], tone, width=0.8 + 4 * share)
        scene.line([(566, y), end], tone, width=0.8 + 4 * posterior)
        scene.text((66, y - 7), f"chain {number}", tone, size=10, align="left")
        scene.text((66, y + 7), _percent(share), tone, size=11, align="left", bold=True)
        _portrait(scene, stream.portrait(number), (_PORTRAIT, y), 34)
        won = number == stream.winner
        scene.text((536, y - 7 * won), _percent(posterior), tone, size=12, bold=won)
        if won:
            scene.text((536, y + 8), "winner", "accent", size=11, bold=True)
        places = _places(stream.states[number], y)
        if number == path:
            _chosen_path(scene, stream, stream.alignment(path), places, state)
        else:
            scene.line(places, "faint", width=1.5).markers(places, "muted", radius=3)
    for place, name in ((start, "start"), (end, "end")):
        scene.markers(place, "ink", radius=18).markers(place, "paper", radius=16.5)
        scene.text(place, name, size=11)
    return scene


def graph_place(stream: StreamEvidence, path: int, x: float, y: float) -> tuple[int, int | None]:
    """The path at a place in `graph_scene`, and the state there if there is one."""
    rows = _rows(stream, path)
    number = min(rows, key=lambda row: abs(rows[row] - y))
    away = np.abs(_places(stream.states[number], 0)[:, 0] - x)
    return number, int(away.argmin()) if away.min() < 15 else None


def written_scene(inks: Sequence[Ink], label: str) -> Scene:
    """Inks that a model generated, in rows of three."""
    scene = Scene(
        f"The model writes {to_unicode(label)}",
        "Generated: a random path and codes, moved halfway to their means. A dot marks the start.",
        size=(300, 240),
        bounds=(0, 0, 3, -(-len(inks) // 3)),
        margins=(6, 6, 6, 6),
    )
    for number, ink in enumerate(inks):
        _portrait(scene, ink, (number % 3 + 0.5, number // 3 + 0.5), 0.76)
    return scene


def _rows(stream: StreamEvidence, path: int) -> dict[int, float]:
    likeliest = np.argsort(-stream.posteriors, kind="stable").tolist()
    shown = sorted(list(dict.fromkeys([path, *likeliest]))[:_ROWS])
    top = _HEIGHT / 2 - 24.5 * (len(shown) - 1)
    return {number: top + 49 * row for row, number in enumerate(shown)}


def _places(states: int, y: float) -> Array:
    return np.column_stack([np.linspace(_FIRST, _LAST, states), np.full(states, y)])


def _chosen_path(
    scene: Scene, stream: StreamEvidence, alignment: Alignment, places: Array, state: int | None
) -> None:
    route = alignment.best.states
    radius = min(9.0, 0.33 * (_LAST - _FIRST) / max(len(places) - 1, 1))
    taken = set(zip(route.tolist(), route[1:].tolist(), strict=False))
    moves = list(map(tuple, np.argwhere(alignment.hmm.transitions > 0).tolist()))
    for bold in (False, True):
        arcs = [_arc(places, i, j, radius) for i, j in moves if ((i, j) in taken) == bold]
        color = "ink" if bold else Shade("muted", 0.55)
        scene.lines(arcs, color, width=1.8 if bold else 0.8)
        tips, headings = [arc[-1] for arc in arcs], [arc[-1] - arc[-2] for arc in arcs]
        scene.arrowheads(tips, headings, color, radius=3.2 if bold else 2.2)
    numbers = list(range(len(places)))
    scene.markers(places, numbers, radius=radius)
    scene.markers(places, [Shade(number, 0.25) for number in numbers], radius=radius * 0.8)
    for number in numbers if radius >= 6 else ():
        scene.text(places[number], str(number), size=10, bold=True)
    if state is not None:
        scene.markers(places[state], "accent", radius=radius + 3, shape="ring")
    scene.link(places[route[stream.frame_of_points]], stream.ink.origins)


def _arc(places: Array, source: int, target: int, radius: float) -> Array:
    """A loop above a state, a straight step to the next, or a skip below."""
    a, b, along = places[source], places[target], np.linspace(0, 1, 12)[:, None]
    if source == target:
        angles = 0.7 * np.pi + 1.5 * np.pi * along[:, 0]
        return a + (0, -radius - 6) + 5.5 * np.column_stack([np.cos(angles), np.sin(angles)])
    if target == source + 1:
        return np.add([a, b], [(radius, 0), (-radius - 3, 0)])
    a, b = np.add([a, b], [(3, radius), (-5, radius + 1)])
    return a + along * (b - a) + np.sin(np.pi * along) * (0, 9)


def _portrait(scene: Scene, mean: Ink | Array, centre: tuple[float, float], side: float) -> None:
    if isinstance(mean, Ink):
        placed = fitted(mean, centre, side)
        scene.ink(placed, "model", width=1.8, link=False).markers(
            placed.points[0], "model", radius=3
        )
    else:
        x, y = centre
        scene.cells(mean, "model", box=(x - side / 2, y - side / 2, x + side / 2, y + side / 2))


def _percent(share: float) -> str:
    return f"{share:.0%}" if share >= 0.005 else "<1%"
