"""Setting a layout tree in type: a box for each symbol. Practice ink and pictures fill them."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from inkbench._support.arrays import Array
from inkbench.formula.spelling import CLOSING, INFIXES, OPENING
from inkbench.formula.tree import FormulaSymbol, children_of, descendants, roots_of, row_from

# Lengths are in the height of a digit, and y grows downward from the baseline.
_AXIS, _SCRIPT = -0.4, 0.62
# How far a root sign's hook reaches into its box.
HOOK = 0.7


class _Block(NamedTuple):
    """Some symbols and their boxes, with the baseline at 0."""

    symbols: list[int]
    boxes: Array

    @property
    def bounds(self) -> Array:
        return np.concatenate([self.boxes[:, :2].min(axis=0), self.boxes[:, 2:].max(axis=0)])

    def placed(self, scale: float = 1, **sides: float) -> "_Block":
        """Scaled, and moved so that its left, right or middle, and top or bottom, are as given."""
        left, top, right, bottom = self.bounds * scale
        now = {"left": left, "right": right, "middle": (left + right) / 2}
        dx = sum(sides[side] - now[side] for side in sides.keys() & now.keys())
        dy = sides.get("top", top) - top + sides.get("bottom", bottom) - bottom
        return _Block(self.symbols, self.boxes * scale + (dx, dy, dx, dy))


def set_in_type(
    symbols: Sequence[FormulaSymbol], measure: Callable[[int], Sequence[float]], gap: float
) -> Array:
    """For each symbol: left, top, right, bottom.

    ``measure`` gives the width, top and bottom of the symbol with some index, and ``gap`` is the
    space between neighbours. Bars, root signs and brackets are stretched.
    """
    children, roots, rows = children_of(symbols), roots_of(symbols), dict[int, _Block]()
    for first in reversed(descendants(children, roots)):
        if symbols[first].parent is None or symbols[first].relation != "right":
            blocks, opened, x = list[_Block](), list[int](), 0.0
            for at in row_from(children, first):
                label, (width, top, bottom) = symbols[at].label, measure(at)
                if label in CLOSING and opened and (held := blocks[opened.pop() :])[1:]:
                    _, top, _, bottom = _joined(held).bounds
                    held[0].boxes[0, 1::2] = top, bottom
                if label in OPENING:
                    opened.append(len(blocks))
                parts = {to: rows[child] for to, child in children[at].items() if to != "right"}
                block = _dressed(at, label, (0, top, width, bottom), parts, gap)
                space = 0.2 * (label in INFIXES and not parts and symbols[first].parent is None)
                blocks.append(block.placed(left=x + space))
                x = blocks[-1].bounds[2] + gap + space + 0.2 * (len(label) > 3 and width > 1.2)
            rows[first] = _joined(blocks)
    boxes, y = np.zeros((len(symbols), 4)), 0.0
    for root in roots:
        line = rows[root].placed(top=y)
        boxes[line.symbols], y = line.boxes, line.bounds[3] + 0.9
    return boxes


def _dressed(
    symbol: int, label: str, box: Sequence[float], parts: dict[str, _Block], gap: float
) -> _Block:
    """One symbol with all that hangs on it."""
    (left, top, right, bottom), around, clear = box, [], 0.18 + gap / 3
    stacked = {place: parts[place] for place in ("above", "below") if place in parts}
    if label == "-" and stacked:
        right = max(np.ptp(part.bounds[::2]) for part in stacked.values()) + 0.4
        top, bottom = _AXIS - 0.025, _AXIS + 0.025
    if "inside" in parts:
        around.append(parts["inside"].placed(left=HOOK + gap / 2 + 0.1))
        _, top, right, bottom = around[0].bounds + np.array([0, -clear - 0.05, 0.15, 0.1])
    if label == r"\sqrt" and "above" in parts:
        middle = (top + bottom) / 2 - 0.1
        around.append(stacked.pop("above").placed(0.5, right=HOOK / 2, bottom=middle))
    for place, part in stacked.items():
        side = {"bottom": top - clear} if place == "above" else {"top": bottom + clear}
        around.append(part.placed(1 if label == "-" else _SCRIPT, middle=right / 2, **side))
    if "sup" in parts:
        foot = min(top + 0.35, -0.65)
        around.append(parts["sup"].placed(_SCRIPT, left=right + gap / 2 + 0.03, bottom=foot))
    if "sub" in parts:
        head = max(bottom - 0.45, -0.2)
        around.append(parts["sub"].placed(_SCRIPT, left=right + gap / 2 + 0.03, top=head))
    return _joined([_Block([symbol], np.array([[left, top, right, bottom]], float)), *around])


def _joined(blocks: list[_Block]) -> _Block:
    symbols = [symbol for block in blocks for symbol in block.symbols]
    return _Block(symbols, np.concatenate([block.boxes for block in blocks]))
