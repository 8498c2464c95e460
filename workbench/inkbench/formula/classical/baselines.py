"""A baseline parser: find the main row, share out the rest among regions around it, and repeat."""

from collections.abc import Sequence

import numpy as np

from inkbench._support.arrays import Array
from inkbench.formula.classical.bodies import bodies_of, relation_to, script_lines
from inkbench.formula.spelling import WITH_LIMITS
from inkbench.formula.tree import Edge, Step

_Box = tuple[float, float, float, float]


def parse_baselines(labels: Sequence[str], boxes: Array) -> tuple[list[Edge], list[Step]]:
    """Each symbol's parent and relation, and the regions that held any. Lesson: 18-formulas."""
    edges: list[Edge] = [(None, None)] * len(labels)
    bodies, steps = bodies_of(labels, boxes), list[Step]()
    centres = np.column_stack([boxes[:, ::2].mean(axis=1), bodies.mean(axis=1)])
    # Each task is a row: its symbols, the edge into its first one, and how deep it lies.
    tasks: list[tuple[Array, Edge, int]] = [(np.arange(len(labels)), (None, None), 0)]
    while tasks:
        free, edge, depth = tasks.pop()
        row, held = free, dict[tuple[int, str], list[int]]()
        # Bars, root signs and operators with limits claim their regions first, the widest first.
        for owner in row[np.argsort(boxes[row, 0] - boxes[row, 2], kind="stable")].tolist():
            regions = _regions(labels[owner], boxes[owner], boxes[row]) if owner in free else {}
            claims = {name: _within(box, centres, free, owner) for name, box in regions.items()}
            if labels[owner] == "-" and not all(map(len, claims.values())):
                continue  # With nothing above it or nothing below, it is a minus.
            for name, claimed in claims.items():
                if len(claimed := np.intersect1d(claimed, free)):
                    held[owner, name], free = claimed.tolist(), np.setdiff1d(free, claimed)
        # What is left stands on the baseline, or in a script region of the last that does.
        first, *others = free[np.argsort(boxes[free, 0], kind="stable")].tolist()
        edges[first], baseline = edge, [first]
        for at in others:
            base = baseline[-1]
            relation = relation_to(labels[base], bodies[base], labels[at], centres[at, 1])
            if relation == "right":
                edges[at] = (base, relation)
                baseline.append(at)
            else:
                held.setdefault((base, relation), []).append(at)
        for (owner, name), members in held.items():
            if owner in baseline:
                members = _with_what_they_hold(members, held)
                tasks.append((np.array(members), (owner, name), depth + 1))
                region = _regions(labels[owner], boxes[owner], boxes[row]).get(name)
                region = region or _script_region(name, boxes[owner], bodies[owner], boxes[members])
                steps.append(Step(name, region, depth, owner))
    return edges, steps


def _regions(label: str, box: Array, row: Array) -> dict[str, _Box]:
    """The regions that a symbol rules by its kind. They reach as far up and down as its row."""
    left, top, right, bottom = box
    highest, middle, lowest = row[:, 1].min(), (top + bottom) / 2, row[:, 3].max()
    if label == "-":
        return {"above": (left, highest, right, middle), "below": (left, middle, right, lowest)}
    if label in WITH_LIMITS:
        left, right = left - 0.4 * (right - left), right + 0.4 * (right - left)
        return {"above": (left, highest, right, top), "below": (left, bottom, right, lowest)}
    if label == r"\sqrt":
        hook = 0.3 * min(bottom - top, right - left)
        index = (left - hook / 2, top - hook, left + hook, middle)
        return {"above": index, "inside": (left + hook, top, right, bottom + hook)}
    return {}


def _script_region(name: str, box: Array, body: Array, members: Array) -> _Box:
    high, low = script_lines(body)
    top, bottom = (members[:, 1].min(), high) if name == "sup" else (low, members[:, 3].max())
    return min(box[2], members[:, 0].min()), top, members[:, 2].max(), bottom


def _within(region: _Box, centres: Array, symbols: Array, owner: int) -> Array:
    inside = ((centres[symbols] >= region[:2]) & (centres[symbols] <= region[2:])).all(axis=1)
    return symbols[inside & (symbols != owner)]


def _with_what_they_hold(members: list[int], held: dict[tuple[int, str], list[int]]) -> list[int]:
    """A fraction in an exponent takes its numerator and denominator along."""
    found = list(members)
    for member in found:
        for name in ("above", "below", "inside"):
            found.extend(held.get((member, name), ()))
    return found
