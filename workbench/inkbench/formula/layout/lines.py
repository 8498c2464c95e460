"""Dividing a page into lines. White space proposes a break, and the network decides."""

from itertools import pairwise

import numpy as np

from inkbench._support.arrays import Array
from inkbench.formula.layout.features import unit_of
from inkbench.formula.layout.search import Search
from inkbench.formula.layout.trees import best_trees
from inkbench.formula.tree import Group

# Between two bands of writing that are both this many symbols wide, plain space is a break.
_PLAINLY_WIDE, _PLAIN_GAP = 7, 0.5
# What it costs to begin a line, beside the network's own opinion.
_NEW_LINE = 1.0


def lines_of(search: Search) -> list[list[Group]]:
    """The groups of each line, from the top down."""
    page = search.page
    groups = search.first_grouping(range(len(page.paths)))
    boxes = page.glyphs(groups).boxes
    lines = [
        block[line]
        for block in _blocks(boxes)
        for line in _lines(search, [groups[at] for at in block], boxes[block])
    ]
    # A relation that the user gave ties its two lines together.
    for child, (parent, _) in page.told.items():
        ends = [groups.index(child), groups.index(parent)]
        first, *others = (at for at, line in enumerate(lines) if np.isin(ends, line).any())
        for other in others:
            lines[first] = np.append(lines[first], lines.pop(other))
    return [[groups[at] for at in sorted(line)] for line in lines]


def _blocks(boxes: Array) -> list[Array]:
    """Cut where no doubt is possible, so that the network never sees a whole page at once."""
    unit, order = unit_of(boxes), np.argsort(boxes[:, 1], kind="stable")
    gaps = boxes[order[1:], 1] - np.maximum.accumulate(boxes[order[:-1], 3])
    bands = np.split(order, np.flatnonzero(gaps > 0) + 1)
    sides = boxes[:, 2:] - boxes[:, :2]
    is_bar = (sides[:, 0] > 3 * unit) & (sides[:, 0] > 5 * sides[:, 1])
    blocks = [bands[0]]
    for (upper, lower), gap in zip(pairwise(bands), gaps[gaps > 0], strict=True):
        wide = min(sides[upper, 0].sum(), sides[lower, 0].sum()) > _PLAINLY_WIDE * 0.7 * unit
        if wide and gap > _PLAIN_GAP * unit and not (is_bar[upper].any() or is_bar[lower].any()):
            blocks.append(lower)
        else:
            blocks[-1] = np.append(blocks[-1], lower)
    return [np.sort(block) for block in blocks]


def _lines(search: Search, groups: list[Group], boxes: Array) -> list[Array]:
    """The trees that the network finds, but those that stand side by side are one line."""
    edges, symbols = search.look(groups).edges.copy(), np.arange(len(groups))
    edges[symbols, symbols] -= _NEW_LINE
    tops = best_trees(edges, 1, one_line=False)[0].parents
    for _ in range(len(tops).bit_length()):
        tops = tops[tops]
    trees = [np.flatnonzero(tops == top) for top in np.unique(tops)]
    trees.sort(key=lambda tree: float(boxes[tree, 1::2].mean()))
    lines = [trees[0]]
    for tree in trees[1:]:
        upper, lower = boxes[lines[-1]], boxes[tree]
        if np.median(lower[:, 1]) > np.median(upper[:, 3]) and _is_clear_of(upper, lower):
            lines.append(tree)
        else:
            lines[-1] = np.append(lines[-1], tree)
    return lines


def _is_clear_of(upper: Array, lower: Array) -> bool:
    """Whether the two overlap in height by less than a third of the smaller."""
    heights = np.ptp(upper[:, 1::2]), np.ptp(lower[:, 1::2])
    return bool(upper[:, 3].max() - lower[:, 1].min() <= min(heights) / 3)
