"""Recursive X-Y cutting: cut at the white gaps of the projection onto x, then y, then x again."""

from collections.abc import Sequence

import numpy as np

from inkbench._support.arrays import Array
from inkbench.formula.classical.bodies import bodies_of, relation_to
from inkbench.formula.spelling import INTEGRALS, WITH_LIMITS
from inkbench.formula.tree import Edge, Step

_X, _Y = 0, 1
# Handwritten neighbours often overlap a little, so each box is first narrowed by this share.
_SHRINK = 0.15


def cut_apart(labels: Sequence[str], boxes: Array) -> tuple[list[Edge], list[Step]]:
    """Each symbol's parent and relation, and the cuts that were made. Lesson: 18-formulas."""
    edges: list[Edge] = [(None, None)] * len(labels)
    bodies, steps = bodies_of(labels, boxes), list[Step]()
    margins = _SHRINK * (boxes[:, 2:] - boxes[:, :2])
    narrow = boxes + np.hstack([margins, -margins])

    def cut(part: list[int], axis: int, depth: int) -> list[list[int]]:
        pieces, places = pieces_of(narrow[part, axis], narrow[part, axis + 2])
        low, high = boxes[part, 1 - axis].min(), boxes[part, 3 - axis].max()
        for at in places:
            steps.append(Step("cut", (low, at, high, at) if axis else (at, low, at, high), depth))
        return [[part[member] for member in piece] for piece in pieces]

    # Each task is a row: its symbols, the edge into its first one, and how deep it lies.
    tasks: list[tuple[list[int], Edge, int]] = [(list(range(len(labels))), (None, None), 0)]
    while tasks:
        row, edge, depth = tasks.pop()
        base, rows = None, dict[Edge, list[int]]()
        columns = cut(row, _X, depth)
        while columns:
            column = columns.pop(0)
            head = _head(column, labels, boxes)
            if head is None:
                # No bar and no sign holds this column together: it is scripts, or a tangle.
                layers = cut(column, _Y, depth + 1)
                if len(layers) == 1:
                    layers = [[at] for at in sorted(column, key=lambda at: boxes[at, 0])]
                if len(layers) > 1:
                    columns[:0] = layers
                    continue
                head = column[0]
            relation = "right"
            if base is not None:
                relation = relation_to(
                    labels[base], bodies[base], labels[head], bodies[head].mean()
                )
            if relation != "right":
                rows.setdefault((base, relation), []).extend(column)
                continue
            edges[head], base = edge if base is None else (base, "right"), head
            if labels[head] != r"\sqrt":
                cut(column, _Y, depth + 1)
            for other in column:
                if other != head:
                    rows.setdefault((head, _side(head, other, labels, boxes)), []).append(other)
        tasks += [(members, into, depth + 2) for into, members in rows.items()]
    return edges, steps


def pieces_of(starts: Array, ends: Array) -> tuple[list[Array], Array]:
    """The runs of intervals that overlap, and the middle of each gap between them."""
    order = np.argsort(starts, kind="stable")
    reached, following = np.maximum.accumulate(ends[order])[:-1], starts[order][1:]
    gaps = np.flatnonzero(following > reached)
    return np.split(order, gaps + 1), (reached[gaps] + following[gaps]) / 2


def _head(column: list[int], labels: Sequence[str], boxes: Array) -> int | None:
    """The widest bar, root sign or operator with limits, which the rest of a column hangs on."""
    holders = [at for at in column if labels[at] in ("-", r"\sqrt", *WITH_LIMITS, *INTEGRALS)]
    middles = boxes[column, 1::2].mean(axis=1)
    for at in sorted(holders, key=lambda at: boxes[at, 0] - boxes[at, 2]):
        between = middles.min() < boxes[at, 1::2].mean() < middles.max()
        if labels[at] not in ("-", *INTEGRALS) or between:
            return at
    return None


def _side(head: int, other: int, labels: Sequence[str], boxes: Array) -> str:
    (left, top, _, bottom), (x, y) = boxes[head], (boxes[other, :2] + boxes[other, 2:]) / 2
    if labels[head] == r"\sqrt":
        is_index = x < left + 0.3 * (bottom - top) and boxes[other, 3] < (top + 2 * bottom) / 3
        return "above" if is_index else "inside"
    if labels[head] in INTEGRALS:
        return "sup" if y < (top + bottom) / 2 else "sub"
    return "above" if y < (top + bottom) / 2 else "below"
