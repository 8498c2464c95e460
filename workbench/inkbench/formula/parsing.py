"""From LaTeX to a layout tree, and to a normal form in which two spellings can be compared."""

import re
from collections import deque
from dataclasses import replace

from inkbench.errors import InkError
from inkbench.formula.latex import _DEEPEST, _FRACTIONS, _INKLESS, _PARTS, _TOKEN
from inkbench.formula.layout.vocabulary import meant
from inkbench.formula.spelling import FUNCTIONS, WITH_LIMITS
from inkbench.formula.tree import FormulaSymbol, children_of, descendants, reordered, roots_of

_Ends = tuple[int, int] | None
_NEW_LINE, _LIMITS = "\\\\", r"\limits"
_STACKS = {r"\overset": "above", r"\stackrel": "above", r"\underset": "below"}
# Signs and names that a pen writes as several symbols.
_SPELT = _PARTS | {
    "\\" + name: tuple(name)
    for name in FUNCTIONS
    if name not in ("sin", "cos", "tan", "log", "lim")
}
_ALSO = {r"\cdots": r"\ldots", r"\parallel": r"\|"}


def tree_of(latex: str) -> list[FormulaSymbol]:
    r"""The layout tree that LaTeX stands for; its symbols have no strokes. Lesson: 18-formulas.

    Macros are not expanded, and unbalanced braces are forgiven.

    Examples
    --------
    >>> [(s.label, s.parent, s.relation) for s in tree_of(r"\frac{x^2}{3}")]
    [('-', None, None), ('x', 0, 'above'), ('2', 1, 'sup'), ('3', 0, 'below')]
    """
    if not isinstance(latex, str):
        raise InkError(f"a formula must be LaTeX text, not {type(latex).__name__}")
    kept = filter(None, (match["kept"] for match in _TOKEN.finditer(latex)))
    parser = _Parser(
        deque(t for t in kept if t in (_NEW_LINE, _LIMITS) or not _INKLESS.fullmatch(t))
    )
    while parser.tokens:
        parser.row(0, _NEW_LINE)
    symbols = parser.symbols
    return reordered(symbols, descendants(children_of(symbols), roots_of(symbols)))


def normal_form(latex: str) -> list[str]:
    r"""Tokens that are equal for two spellings of one formula. Lesson: 19-learning-layout.

    Spaces, sizes, needless braces and the order of scripts do not count. Limits are scripts, a
    prime stands in its row, and ``\sin`` is three letters.
    """
    if re.search(r"\\begin\s*\{(\w?matrix|array|cases)", latex):
        return ["matrix", *normal_form(re.sub(r"\\begin", r"\\end", latex))]
    symbols = tree_of(latex)
    children, tokens = children_of(symbols), []
    waiting: list[int | str] = [item for root in roots_of(symbols) for item in (_NEW_LINE, root)][
        :0:-1
    ]
    while waiting:
        if isinstance(at := waiting.pop(), str):
            tokens.append(at)
            continue
        label, following = _ALSO.get(symbols[at].label, symbols[at].label), list[int | str]()
        tokens += list(label[1:]) if label[0] == "\\" and label[1:] in FUNCTIONS else [label]
        for place in ("above", "below", "inside", "sub", "sup", "right"):
            if (child := children[at].get(place)) is None:
                continue
            row = descendants(children, [child]) if place == "sup" else []
            if place == "right" or (row and all(symbols[s].label == r"\prime" for s in row)):
                following.append(child)
            else:
                following += [place, child, "end"]
        if label not in ("-", r"\sqrt"):
            following = _limits_as_scripts(following)
        waiting += reversed(following)
    return tokens


def _limits_as_scripts(items: list[int | str]) -> list[int | str]:
    if items[:1] == ["above"] and items[3:4] == ["below"]:
        items = items[3:6] + items[:3] + items[6:]
    return [{"above": "sup", "below": "sub"}.get(str(item), item) for item in items]


class _Parser:
    def __init__(self, tokens: deque[str]) -> None:
        self.tokens, self.symbols = tokens, list[FormulaSymbol]()
        self.children: dict[tuple[int, str], int] = {}

    def row(self, depth: int, closer: str) -> _Ends:
        """The first and the last symbol on the baseline, up to ``closer``."""
        ends, has_limits = None, False
        while self.tokens and (token := self.tokens.popleft()) != closer:
            if token == _LIMITS:
                has_limits = True
            elif token in ("_", "^") and ends:
                has_limits |= self.symbols[ends[1]].label in WITH_LIMITS
                places = ("below", "above") if has_limits else ("sub", "sup")
                self.attach(ends[1], places[token == "^"], self.argument(depth))
            elif found := self.atom(token, depth + 1):
                if ends:
                    self.attach(ends[1], "right", found)
                ends, has_limits = ((ends or found)[0], found[1]), False
        return ends

    def argument(self, depth: int) -> _Ends:
        return self.atom(self.tokens.popleft(), depth + 1) if self.tokens else None

    def atom(self, token: str, depth: int) -> _Ends:
        if depth > 2 * _DEEPEST:
            raise InkError(f"the LaTeX is nested more than {_DEEPEST} deep")
        if token == "{":
            return self.row(depth, "}")
        if token in ("}", "_", "^", _NEW_LINE, _LIMITS):
            return None
        if token in _STACKS:
            mark, base = self.argument(depth), self.argument(depth)
            if base:
                self.attach(base[1], _STACKS[token], mark)
            return base or mark
        first = len(self.symbols)
        if token in (*_FRACTIONS, r"\overline", r"\bar"):
            self.symbols.append(FormulaSymbol((), "-"))
            for place in ("above", "below") if token in _FRACTIONS else ("below",):
                self.attach(first, place, self.argument(depth))
        elif token == r"\sqrt":
            self.symbols.append(FormulaSymbol((), token))
            if self.tokens and self.tokens[0] == "[":
                self.tokens.popleft()
                self.attach(first, "above", self.row(depth, "]"))
            self.attach(first, "inside", self.argument(depth))
        else:
            for at, label in enumerate(_SPELT.get(token, (token,)), start=first):
                self.symbols.append(FormulaSymbol((), meant(label)))
                if at > first:
                    self.attach(at - 1, "right", (at, at))
            return first, len(self.symbols) - 1
        return first, first

    def attach(self, parent: int, relation: str, child: _Ends) -> None:
        """If the place is taken, as in ``{x^a}^b``, the child follows the row that has it."""
        if child:
            while (parent, relation) in self.children:
                parent, relation = self.children[parent, relation], "right"
            self.children[parent, relation] = child[0]
            self.symbols[child[0]] = replace(
                self.symbols[child[0]], parent=parent, relation=relation
            )
