"""From LaTeX to the symbols that a pen would write, and from a row of symbols back to LaTeX."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from inkbench.errors import InkError
from inkbench.labels import canonical

# Thoma's table 1.1. The longer run of each kind comes first, so that it wins.
COMPOUNDS = {
    (r"\int",) * 3: r"\iiint",
    (r"\int",) * 2: r"\iint",
    ("<",) * 3: r"\lll",
    ("<",) * 2: r"\ll",
    (">",) * 3: r"\ggg",
    (">",) * 2: r"\gg",
}
# Labels that LaTeX would refuse, or set wrongly, as they stand.
_AS_LATEX = {r"\lt": "<", r"\gt": ">", r"\sqrt": r"\surd", r"\prime": "'"}
_AS_LATEX |= {sign: "\\" + sign for sign in "#$%&_{}"}
_AS_LATEX |= {"\\": r"\backslash", "^": r"\hat{}", "~": r"\sim"}
_PARTS = {whole: parts for parts, whole in COMPOUNDS.items()}

_TOKEN = re.compile(
    r"%[^\n]*"
    r"|\\(?:begin\s*\{array\}|begin|end|label|tag|ref|[hv]space|[hv]?phantom|color)\*?\s*\{[^{}]*\}"
    r"|\\(?:left|right)\s*\."
    r"|(?P<kept>\\math(?:bb|cal|frak|scr|ds)\{[A-Za-z0-9]\}|\\[A-Za-z]+|\\.|\S)",
    re.DOTALL,
)
# Commands that leave no ink of their own.
_INKLESS = re.compile(
    r"[$&~]|\\[\s,;:!\\()\[\]]|\\(left|right|middle|[bB]igg?[lrm]?|(no)?limits|q?quad|nonumber"
    r"|notag|mbox|hbox|text(rm|it|bf)?|math(rm|it|bf|sf|tt|op|bin|rel)|operatorname|boldsymbol"
    r"|rm|bf|it|(display|text|script|scriptscript)style)"
)
_FRACTIONS = (r"\frac", r"\dfrac", r"\tfrac", r"\cfrac")
_SCRIPTS = {"_": "subscript", "^": "superscript"}
_DEEPEST = 100


@dataclass
class Written:
    """The symbols of an expression in reading order, and where its scripts begin.

    Each of ``scripts`` is the index of a base, "subscript" or "superscript", and the index of
    the script's first symbol.
    """

    symbols: list[str] = field(default_factory=list)
    scripts: list[tuple[int, str, int]] = field(default_factory=list)


def to_latex(labels: Iterable[str], *, compounds: bool = True) -> str:
    r"""A row of symbols as LaTeX, with Thoma's rewrites of compound symbols.

    Lesson: 14-context.

    Examples
    --------
    >>> print(to_latex([r"\int", r"\int", "x", r"\lt", r"\lt", "1", "0"]))
    \iint x \ll 10
    """
    left = [_AS_LATEX.get(label, label) for label in map(str, labels)]
    text, at = "", 0
    while at < len(left):
        runs = (run for run in COMPOUNDS if compounds and tuple(left[at : at + len(run)]) == run)
        run = next(runs, None)
        word = COMPOUNDS[run] if run else left[at]
        in_number = at and all(re.fullmatch(r"[0-9.]", part) for part in left[at - 1 : at + 1])
        text += word if in_number or not at or word == "'" else " " + word
        at += len(run) if run else 1
    return text


def from_latex(latex: str) -> Written:
    r"""The symbols that writing ``latex`` takes. A fraction is its top, a ``-``, and its bottom.

    Macros are not expanded, and unbalanced braces are forgiven.

    Examples
    --------
    >>> from_latex(r"\frac{x^2}{3}")
    Written(symbols=['x', '2', '-', '3'], scripts=[(0, 'superscript', 1)])
    """
    if not isinstance(latex, str):
        raise InkError(f"an expression must be LaTeX text, not {type(latex).__name__}")
    kept = (match["kept"] for match in _TOKEN.finditer(latex))
    tokens = (token for token in kept if token and not _INKLESS.fullmatch(token))
    written = Written()
    _read_group(tokens, written, depth=0)
    return written


def _read_group(tokens: Iterator[str], written: Written, depth: int, closer: str = "}") -> None:
    base = None
    for token in tokens:
        if token == closer and depth:
            return
        before = len(written.symbols)
        if token in _SCRIPTS:
            _read_one(next(tokens, "}"), tokens, written, depth + 1)
            if base is not None and len(written.symbols) > before:
                written.scripts.append((base, _SCRIPTS[token], before))
        else:
            _read_one(token, tokens, written, depth + 1)
            if len(written.symbols) > before:
                base = len(written.symbols) - 1


def _read_one(token: str, tokens: Iterator[str], written: Written, depth: int) -> None:
    if depth > _DEEPEST:
        raise InkError(f"the LaTeX is nested more than {_DEEPEST} deep")
    if token == "{":
        _read_group(tokens, written, depth)
    elif token in _FRACTIONS:
        _read_one(next(tokens, "}"), tokens, written, depth + 1)
        written.symbols.append("-")
        _read_one(next(tokens, "}"), tokens, written, depth + 1)
    elif token == r"\sqrt":
        written.symbols.append(token)
        following = next(tokens, "}")
        if following == "[":
            _read_group(tokens, written, depth, closer="]")
        else:
            _read_one(following, tokens, written, depth + 1)
    elif token != "}" and token not in _SCRIPTS:
        written.symbols += map(canonical, _PARTS.get(token, (token,)))
