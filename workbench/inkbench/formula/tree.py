"""The symbol layout tree: each symbol has one parent and one relation, unless it begins a line."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import TypeAlias

from inkbench.dataset import RELATIONS
from inkbench.errors import InkError, check_choice, check_count

Group: TypeAlias = tuple[int, ...]
# A parent's index and a relation, or twice None.
Edge: TypeAlias = tuple[int | None, str | None]
# What hangs on a symbol is read before what follows it.
_READING = ("above", "below", "inside", "sub", "sup", "right")


@dataclass(frozen=True)
class FormulaSymbol:
    """One node of a layout tree. Lesson: 18-formulas.

    Attributes
    ----------
    strokes
        The indices of its strokes in the ink.
    parent, relation
        The index of its parent among the formula's symbols, and how it lies to that: right, sup,
        sub, above, below or inside. Both are None for the first symbol of a line.
    """

    strokes: Group
    label: str
    parent: int | None = None
    relation: str | None = None


def children_of(symbols: Sequence[FormulaSymbol]) -> list[dict[str, int]]:
    """For each symbol, its child in each relation. Raises `InkError` if they form no trees."""
    children: list[dict[str, int]] = [{} for _ in symbols]
    for index, symbol in enumerate(symbols):
        if symbol.parent is None:
            continue
        check_count("a parent", symbol.parent, 0, len(symbols) - 1)
        check_choice("a relation", symbol.relation, RELATIONS)
        if children[symbol.parent].setdefault(str(symbol.relation), index) != index:
            raise InkError(f"symbol {symbol.parent} has two children as {symbol.relation!r}")
    if len(descendants(children, roots_of(symbols))) < len(symbols):
        raise InkError("the parents lead round in a circle")
    return children


def roots_of(symbols: Sequence[FormulaSymbol]) -> list[int]:
    """The first symbol of each line."""
    return [index for index, symbol in enumerate(symbols) if symbol.parent is None]


def descendants(children: Sequence[dict[str, int]], roots: Iterable[int]) -> list[int]:
    """The roots and all that hangs on them, in reading order."""
    found, waiting = [], list(roots)[::-1]
    while waiting:
        found.append(waiting.pop())
        own = children[found[-1]]
        waiting += [own[relation] for relation in reversed(_READING) if relation in own]
    return found


def row_from(children: Sequence[dict[str, int]], first: int | None) -> list[int]:
    """A symbol and those that follow it on its baseline."""
    row = []
    while first is not None:
        row.append(first)
        first = children[first].get("right")
    return row


def reordered(symbols: Sequence[FormulaSymbol], order: Sequence[int]) -> list[FormulaSymbol]:
    """The symbols that ``order`` lists, with their parents counted anew."""
    place: dict[int | None, int] = {old: new for new, old in enumerate(order)}
    return [replace(symbols[old], parent=place.get(symbols[old].parent)) for old in order]


@dataclass(frozen=True)
class Step:
    """A cut or a region that a classical method used: a box in the ink's own units.

    ``kind`` is "cut", whose box is a line, or the relation that a region stands for. ``depth``
    counts the parts that it lies in, and ``owner`` is the symbol that a region lies around.
    """

    kind: str
    box: tuple[float, float, float, float]
    depth: int
    owner: int | None = None
