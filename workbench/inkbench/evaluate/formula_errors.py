"""How a reading of a formula differs from the truth: in grouping, in a label, or in a relation."""

from collections.abc import Sequence
from difflib import SequenceMatcher
from typing import NamedTuple

from inkbench.formula.parsing import normal_form
from inkbench.formula.tree import FormulaSymbol, Group

CAUSES = ("grouping", "label", "relation")
_MARKS = frozenset(("above", "below", "inside", "sub", "sup", "end", "matrix", "\\\\"))


class Mistake(NamedTuple):
    """One of `CAUSES`, what was right and what was read, and the true symbol's strokes."""

    cause: str
    truth: str
    answer: str
    strokes: Group = ()


def tree_mistakes(truth: Sequence[FormulaSymbol], read: Sequence[FormulaSymbol]) -> list[Mistake]:
    """Each true symbol can be wrong in its group; or else in its label, its relation, or both.

    An edge to or from a wrong group is that group's fault, and does not count again.
    """
    found, true = {symbol.strokes: symbol for symbol in read}, {s.strokes for s in truth}
    mistakes = []
    for symbol in truth:
        strokes, twin = symbol.strokes, found.get(symbol.strokes)
        if twin is None:
            parts = [other.label for other in read if set(other.strokes) & set(strokes)]
            mistakes.append(Mistake("grouping", symbol.label, " ".join(parts), strokes))
            continue
        if twin.label != symbol.label:
            mistakes.append(Mistake("label", symbol.label, twin.label, strokes))
        wanted, given = _parent(symbol, truth), _parent(twin, read)
        both_grouped = (not wanted or wanted in found) and (not given or given in true)
        if both_grouped and (wanted, symbol.relation) != (given, twin.relation):
            answer = twin.relation or "first"
            answer += " of another" * (symbol.relation == twin.relation)
            mistakes.append(Mistake("relation", symbol.relation or "first", answer, strokes))
    return mistakes


def latex_mistakes(truth: str, read: str) -> list[Mistake]:
    """Line up the symbols of two normal forms. Without strokes, a symbol too many or too few is
    put down to grouping, a changed one to its label, and other marks before it to its relation."""
    (old, old_marks), (new, new_marks) = _symbols_and_marks(truth), _symbols_and_marks(read)
    mistakes = []
    for _, a, b, c, d in SequenceMatcher(None, old, new, autojunk=False).get_opcodes():
        if b - a != d - c:
            mistake = Mistake("grouping", " ".join(old[a:b]), " ".join(new[c:d]))
            mistakes += [mistake] * max(b - a, d - c - 1, 1)
            continue
        for true, found in zip(range(a, b), range(c, d), strict=True):
            if old[true] != new[found]:
                mistakes.append(Mistake("label", old[true], new[found]))
            if old_marks[true] != new_marks[found]:
                mistakes.append(Mistake("relation", old_marks[true], new_marks[found]))
    return mistakes


def _symbols_and_marks(latex: str) -> tuple[list[str], list[str]]:
    symbols, marks, pending = [], [], []
    for token in normal_form(latex):
        if token in _MARKS:
            pending.append(token)
        else:
            symbols.append(token)
            marks.append(" ".join(pending) or "right")
            pending = []
    return symbols, marks


def _parent(symbol: FormulaSymbol, symbols: Sequence[FormulaSymbol]) -> Group:
    return () if symbol.parent is None else symbols[symbol.parent].strokes
