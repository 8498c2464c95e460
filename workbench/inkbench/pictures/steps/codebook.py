"""LBG, one split, assignment or move at a time."""

from collections.abc import Sequence

import numpy as np

from inkbench._support.arrays import Array
from inkbench.pictures.drawing.scene import Scene
from inkbench.pictures.runs import chart, whole_ticks
from inkbench.pictures.steps.board import WIDTH, number, working_scene
from inkbench.vq.by_hand import EPSILON, Moment

_TITLES = {"split": "Split every code", "assign": "Assign the vectors", "move": "Move a code"}


def scenes(vectors: Array, steps: Sequence[Moment], step: int) -> list[Scene]:
    """The sum, the cells, and the distortion so far. Vectors have 1 or 2 columns."""
    now = steps[step]
    lines = {"split": _split, "assign": _assign, "move": _move}[now.action](vectors, now)
    distortions = np.array([_errors(vectors, moment).mean() for moment in steps])
    curve = np.column_stack([np.arange(len(steps)), distortions])[: step + 1]
    falling = chart("The distortion", "Neither assigning nor moving can raise it.", (300, 340))
    falling.bounds = (0, 0, max(len(steps) - 1, 1), np.nanmax(distortions) * 1.05 or 1)
    falling.line(curve, "model").markers(curve[-1], "accent", radius=5)
    falling.axes("step", "distortion", x_ticks=whole_ticks(len(steps), 6))
    return [working_scene(_TITLES[now.action], lines), _cells(vectors, now), falling]


def _errors(vectors: Array, now: Moment) -> Array:
    return np.square(vectors - now.codes[now.cells]).sum(axis=1)


def _terms(values: Array) -> str:
    terms = [number(value) for value in values]
    return " + ".join(terms if len(terms) <= 5 else [*terms[:3], "…", terms[-1]])


def _vector(values: Array) -> str:
    words = ", ".join(number(value, 5) for value in values)
    return words if len(values) == 1 else f"({words})"


def _split(_: Array, now: Moment) -> list[str]:
    twin = len(now.codes) // 2
    old = _vector(now.codes[0] / (1 + EPSILON))
    return [
        f"Code 0: {old} × {1 + EPSILON} = {_vector(now.codes[0])}",
        f"Code {twin}: {old} × {1 - EPSILON} = {_vector(now.codes[twin])}",
        f"Now there are {len(now.codes)} codes.",
    ]


def _assign(vectors: Array, now: Moment) -> list[str]:
    errors = _errors(vectors, now)
    return [
        "Each vector takes its nearest code.",
        f"Distortion = ({_terms(errors)}) / {len(errors)}",
        f"= {number(errors.mean())}",
    ]


def _move(vectors: Array, now: Moment) -> list[str]:
    own = vectors[now.cells == now.moved]
    sums = [
        f"{name}: ({_terms(values)}) / {len(own)}"
        for name, values in zip("xy", own.T, strict=False)
    ]
    return [
        f"Code {now.moved} goes to its cell's mean.",
        *sums,
        f"= {_vector(now.codes[now.moved])}",
    ]


def _cells(vectors: Array, now: Moment) -> Scene:
    on_a_line = vectors.shape[1] == 1
    dots, codes = (
        np.column_stack([rows, np.full(len(rows), height)]) if on_a_line else rows
        for rows, height in ((vectors, 0.0), (now.codes, -1.0))
    )
    caption = "A dot is a vector, and a diamond is a code. A line joins each vector to its code."
    scene = Scene("The cells", caption, (WIDTH, 340), not on_a_line, margins=(40, 44, 40, 44))
    scene.lines(np.stack([dots, codes[now.cells]], axis=1), now.cells.tolist(), width=1.2)
    scene.markers(dots, now.cells.tolist(), radius=5)
    scene.markers(codes, list(range(len(codes))), radius=10, shape="diamond")
    if now.action == "move":
        scene.markers(codes[now.moved], "accent", radius=16, shape="ring")
    for k, code in enumerate(codes):
        # Twins lie on top of each other after a split, so their numbers go to either side.
        scene.text(
            code, str(k), size=16, offset=(16 if 2 * k < len(codes) else -16, -22), bold=True
        )
    for dot in dots if on_a_line else ():
        scene.text(dot, number(dot[0]), size=18, offset=(0, 22))
    return scene
