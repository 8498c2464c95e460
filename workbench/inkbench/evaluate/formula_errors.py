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
    """The edits between two normal forms. Without strokes, a symbol too many or too few is put
    down to grouping, a changed one to its label, and a changed mark of layout to a relation."""
    wanted, given = normal_form(truth), normal_form(read)
    mistakes = []
    for change, a, b, c, d in SequenceMatcher(None, wanted, given, autojunk=False).get_opcodes():
        if change != "equal":
            sides = wanted[a:b], given[c:d]
            old, new = ([token for token in side if token not in _MARKS] for side in sides)
            if len(old) == len(new):
                mistakes += [
                    Mistake("label", x, y) for x, y in zip(old, new, strict=True) if x != y
                ]
            else:
                mistake = Mistake("grouping", " ".join(old), " ".join(new))
                mistakes += [mistake] * max(len(old), len(new) - 1, 1)
            old, new = ([t for t in side if t in _MARKS and t != "end"] for side in sides)
            if old or new:
                mistakes.append(
                    Mistake("relation", " ".join(old) or "right", " ".join(new) or "right")
                )
    if wanted != given and not any(m.cause == "relation" for m in mistakes):
        old, new = ([t if t in _MARKS else "" for t in side] for side in (wanted, given))
        if not mistakes or (len(old) == len(new) and old != new):
            mistakes.append(Mistake("relation", "a part's end", "another end"))
    return mistakes


def _parent(symbol: FormulaSymbol, symbols: Sequence[FormulaSymbol]) -> Group:
    return () if symbol.parent is None else symbols[symbol.parent].strokes
