"""Pictures of Baum-Welch at work."""

from collections.abc import Sequence

import numpy as np

from inkbench._support.arrays import Array
from inkbench.errors import check_count
from inkbench.hmm.evidence import Reading
from inkbench.hmm.replay import Replay
from inkbench.pictures.drawing.scene import Scene
from inkbench.pictures.hmm import states_scene, trellis_scene
from inkbench.pictures.inks import fitted
from inkbench.pictures.runs import chart, signed, whole_ticks

_MOST_ROWS = 21


def scenes(
    replay: Replay, reading: Reading, iteration: int | None = None, source: str = "training samples"
) -> list[Scene]:
    """The likelihood, and how an ink and some samples align, after one iteration."""
    last = len(replay.curve) - 1
    now = last if iteration is None else check_count("iteration", iteration, 0, last)
    alignment = replay.align(reading, now)
    moment = f"after iteration {now}" if now else "at the start"
    return [
        likelihood_scene(replay.curve, now, None if replay.exact else replay.recorded),
        states_scene(reading, alignment, f"This ink {moment}"),
        trellis_scene(alignment, reading),
        _samples(replay, now, f"Some {source} {moment}"),
        _settling(replay, reading, now),
    ]


def likelihood_scene(
    curve: Sequence[float] | Array, iteration: int | None = None, recorded: Array | None = None
) -> Scene:
    """The log-likelihood after each iteration; ``recorded`` is a second curve to compare."""
    points = np.column_stack([np.arange(len(curve)), curve])
    caption = (
        f"It rises from {signed(points[0, 1])} to {signed(points[-1, 1])}, and can never fall."
    )
    scene = chart("The likelihood of the samples", caption)
    if recorded is not None:
        real = np.column_stack([np.arange(len(recorded)), recorded])
        scene.line(real, "muted", width=1.5, dashed=True, legend="the model's own training")
    scene.line(points, "model", legend="" if recorded is None else "this run")
    scene.markers(points, "model")
    if iteration is not None:
        scene.markers(points[iteration], "accent", radius=7, shape="ring")
        scene.caption += f" Here it is {signed(points[iteration, 1])}."
    longest = max(len(curve), 0 if recorded is None else len(recorded))
    return scene.axes("iteration", "log-likelihood", x_ticks=whole_ticks(longest, 8))


def _samples(replay: Replay, iteration: int, title: str) -> Scene:
    caption = "As training settles, one state comes to mean the same part of every sample."
    scene = Scene(title, caption, size=(300, 240), bounds=(0, 0, 3, 2), margins=(6, 6, 6, 6))
    for number, sample in enumerate(replay.samples):
        states = replay.align(sample, iteration).best.states[sample.frame_of_points]
        placed = fitted(sample.ink, (number % 3 + 0.5, number // 3 + 0.5), 0.78)
        scene.ink(placed, states.tolist(), width=4, link=False)
        # One state is also marked by shape, so that it can be followed without colour.
        middle = replay.training.model.states // 2
        marked = placed.points[states == middle]
        scene.markers(marked, "ink", radius=2.2, legend=f"state {middle}")
    return scene


def _settling(replay: Replay, reading: Reading, now: int) -> Scene:
    last, name = len(replay.curve) - 1, reading.features.frame_name
    shown = np.linspace(0, last, min(last + 1, _MOST_ROWS)).round().astype(int)
    routes = [replay.align(reading, int(iteration)).best.states for iteration in shown]
    moved = [shown[row] for row in range(1, len(shown)) if (routes[row] != routes[row - 1]).any()]
    scene = Scene(
        "How this ink's alignment settles",
        f"One row for an iteration: the state of each {name} on the best path. "
        + (f"It last changes at iteration {moved[-1]}." if moved else "It never changes."),
        size=(612, 240),
        equal=False,
        margins=(18, 6, 22, 18),
    )
    here, frames = int(np.abs(shown - now).argmin()), len(routes[0])
    for row, route in enumerate(routes):
        firsts = np.flatnonzero(np.diff(route, prepend=-1))
        ends, rows = np.append(firsts[1:], frames), np.full(len(firsts), row)
        boxes = np.column_stack([firsts - 0.44, rows - 0.44, ends - 0.56, rows + 0.44])
        scene.boxes(boxes, route[firsts].tolist(), alpha=1 if row == here else 0.45)
        for first, end in zip(firsts, ends, strict=True) if row == here else ():
            scene.text(((first + end - 1) / 2, row), str(route[first]), size=10, bold=True)
    scene.arrowheads((frames - 0.5 + frames / 60, here), (-1, 0), "accent")
    places = np.column_stack([reading.frame_of_points, np.full(len(reading.ink.points), here)])
    scene.link(places, reading.ink.origins, mark="column")
    ticks = {row: str(shown[int(row)]) for row in whole_ticks(len(shown), 13)}
    return scene.axes(name, "iteration", x_ticks=whole_ticks(frames, 8), y_ticks=ticks)
