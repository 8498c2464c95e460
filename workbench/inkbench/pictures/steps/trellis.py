"""The trellis of the forward, backward or Viterbi algorithm, cell by cell."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from inkbench._support.arrays import Array
from inkbench.hmm.model import HMM
from inkbench.ink import Ink
from inkbench.pictures.drawing.scene import Scene
from inkbench.pictures.runs import label_points
from inkbench.pictures.steps.board import (
    Cell,
    join,
    number,
    outline,
    table_scene,
    ticks,
    working_scene,
)

_MEANINGS = {
    "forward": ("α", "the codes up to this frame, and being in this state"),
    "backward": ("β", "the codes after this frame, given this state"),
    "Viterbi": ("δ", "the codes up to this frame, along the best path into this state"),
}
_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


class Pass(NamedTuple):
    """One algorithm's table, in plain probabilities. Only Viterbi has a ``path``."""

    algorithm: str
    hmm: HMM
    codes: Array
    table: Array
    path: Array

    @property
    def order(self) -> list[Cell]:
        """The frame and state of each step. The last step sums up, or reaches the path's start."""
        frames, states = self.table.shape
        times = range(frames)[:: -1 if self.algorithm == "backward" else 1]
        cells = [(t, j) for t in times for j in range(states)]
        return cells + (list(enumerate(self.path.tolist()))[::-1] or cells[-1:])

    def name(self, t: int, state: int | str) -> str:
        return f"{_MEANINGS[self.algorithm][0]}{str(t).translate(_LOWERED)}({state})"


def scenes(run: Pass, step: int, ink: Ink | None = None) -> list[Scene]:
    """The sum, the trellis so far, and the ink if there is one, with a point for each frame."""
    cells, size = run.order, run.table.size
    known = np.zeros(run.table.shape, dtype=bool)
    known[tuple(np.transpose(cells[: step + 1]))] = True
    (t, state), traced = cells[step], cells[size : step + 1] if len(run.path) else []
    letter, meaning = _MEANINGS[run.algorithm]
    caption = f"A cell is the probability of {meaning}. Shades compare the cells of one frame."
    shades = run.table / np.maximum(run.table.max(axis=1, keepdims=True), 1e-300)
    table = table_scene(f"The trellis of {letter}", caption, run.table, shades, known)
    if step < size:
        lines, others = _sum(run, t, state)
        join(table, [(other, (t, state)) for other in others], "good", "its terms")
    else:
        lines = _way_back(run, t, state) if traced else _likelihood(run)
    join(table, list(pairwise(traced)), "accent", "best path")
    if step < size or traced:
        outline(table, (t, state))
    across, up = ticks(len(run.codes), run.codes), ticks(run.hmm.states)
    table.axes(
        "frame t (its code)" if ink is None else "frame t", "state", x_ticks=across, y_ticks=up
    )
    title = "Backtracking" if traced else f"The {run.algorithm} algorithm"
    return [working_scene(title, lines), table, *([] if ink is None else [_ink(ink, t, traced)])]


def _sum(run: Pass, t: int, state: int) -> tuple[list[str], list[Cell]]:
    """The working of one cell, and the cells that it reads."""
    a, b, table = run.hmm.transitions, run.hmm.emissions, run.table
    name, result = run.name(t, state), f"= {number(table[t, state])}"
    if run.algorithm == "backward":
        if t == len(table) - 1:
            return ["No codes are left to emit.", f"{name} {result}"], []
        code, ahead = run.codes[t + 1], np.flatnonzero(a[state]).tolist()
        terms = [_product(a[state, j], b[j, code], table[t + 1, j]) for j in ahead]
        rule = f"{name} = Σ a[{state}, j] × b[j, {code}] × {run.name(t + 1, 'j')}"
        lines = [
            rule,
            f"= {' + '.join(terms[:2])}",
            *[f"+ {' + '.join(terms[2:])}"] * (len(terms) > 2),
        ]
        return [*lines, result], [(t + 1, j) for j in ahead]
    code = run.codes[t]
    if t == 0:
        numbers = _product(run.hmm.start[state], b[state, code])
        return [f"{name} = start[{state}] × b[{state}, {code}]", f"= {numbers}", result], []
    behind = np.flatnonzero(a[:, state]).tolist()
    terms = [_product(table[t - 1, i], a[i, state]) for i in behind] or ["0"]
    term = f"{run.name(t - 1, 'i')} × a[i, {state}]"
    if run.algorithm == "forward":
        rule, numbers = f"(Σ {term})", f"({' + '.join(terms)})"
    else:
        rule, numbers = f"max({term})", f"max({', '.join(terms)})"
    lines = [f"{name} = {rule} × b[{state}, {code}]", f"= {numbers} × {number(b[state, code], 3)}"]
    return [*lines, result], [(t - 1, i) for i in behind]


def _likelihood(run: Pass) -> list[str]:
    if run.algorithm == "forward":
        rule, terms = f"Σ {run.name(len(run.table) - 1, 'j')}", run.table[-1]
    else:
        rule = f"Σ start[j] × b[j, {run.codes[0]}] × {run.name(0, 'j')}"
        terms = run.hmm.start * run.hmm.emissions[:, run.codes[0]] * run.table[0]
    largest = [number(term) for term in np.sort(terms[terms != 0])[::-1]] or ["0"]
    written = " + ".join(largest[:3] + ["…"] * (len(largest) > 3))
    return [f"The likelihood = {rule}", f"= {written}", f"= {number(terms.sum())}"]


def _way_back(run: Pass, t: int, state: int) -> list[str]:
    if t == len(run.table) - 1:
        best = f"{run.name(t, state)} = {number(run.table[t, state])}"
        return ["The best path ends in the last frame's greatest cell.", best]
    after = run.path[t + 1]
    moves = run.hmm.transitions[:, after]
    terms = ", ".join(f"{i}: {_product(run.table[t, i], moves[i])}" for i in np.flatnonzero(moves))
    return [f"Which state led to {run.name(t + 1, after)}?", terms, f"The greatest is {state}."]


def _product(*factors: float) -> str:
    return " × ".join(number(factor) for factor in factors)


def _ink(ink: Ink, frame: int, traced: list[Cell]) -> Scene:
    caption = "A point is a frame, and the ring is this one. Backtracking numbers them by state."
    scene = Scene("The ink", caption, (300, 340), margins=(30, 26, 30, 26))
    scene.ink(ink, width=2, points=True)
    if traced:
        frames, states = np.transpose(traced)
        scene.markers(ink.points[frames], states.tolist(), radius=5)
        firsts = np.flatnonzero(np.diff(states, prepend=-1))
        label_points(scene, ink.points, frames[firsts], [str(state) for state in states[firsts]])
    return scene.markers(ink.points[frame], "accent", radius=9, shape="ring")
