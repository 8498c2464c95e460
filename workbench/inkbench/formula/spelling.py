"""From a layout tree to LaTeX that is well formed, and spelt as a person would type it."""

import re
from collections.abc import Sequence

from inkbench import symbols as table
from inkbench.formula.latex import _AS_LATEX
from inkbench.formula.tree import FormulaSymbol, children_of, descendants, roots_of, row_from
from inkbench.labels import canonical, to_unicode

FUNCTIONS = (
    *("arcsin", "arccos", "arctan", "sinh", "cosh", "tanh", "sin", "cos", "tan", "cot", "sec"),
    *("csc", "log", "lim", "exp", "min", "max", "det", "gcd", "ln"),
)


def _labels(text: str) -> frozenset[str]:
    return frozenset(text.split())


# LaTeX sets the scripts of these above and below.
WITH_LIMITS = _labels(r"\sum \prod \coprod \lim \min \max \det \gcd \bigcup \bigcap")
INTEGRALS = _labels(r"\int \oint \iint \iiint \oiint \fint")
# These have space on both sides, unless they are a sign before a number.
SIGNS = _labels(r"+ - \pm \mp")
INFIXES = SIGNS | _labels(
    r"= \lt \gt \leq \geq \neq \approx \equiv \sim \simeq \cong \propto \times \div \cdot \in "
    r"\notin \ni \subset \subseteq \supset \supseteq \cup \cap \wedge \vee \oplus \otimes \perp "
    r"\rightarrow \leftarrow \leftrightarrow \Rightarrow \Leftarrow \Leftrightarrow \mapsto"
)
OPENING, CLOSING = ("(", "[", r"\{"), (")", "]", r"\}")
_TEXT_MODE = _labels(r"\AA \aa \AE \ae \L \O \o \ss")
_ESCAPES = {sign: "\\" + sign for sign in "#$%&_{}"} | {
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
}
_PRIME = r"\prime"


def latex_of(symbols: Sequence[FormulaSymbol]) -> str:
    r"""The LaTeX of a layout tree. Several lines are set in ``gathered``. Lesson: 18-formulas.

    Examples
    --------
    >>> latex_of([FormulaSymbol((0,), "x"), FormulaSymbol((1,), "2", 0, "sup")])
    'x^2'
    """
    children, roots = children_of(symbols), roots_of(symbols)
    labels, rows = [canonical(symbol.label) for symbol in symbols], dict[int, str]()
    # Inner rows come first, so that no depth of nesting needs recursion.
    for first in reversed(descendants(children, roots)):
        if symbols[first].parent is None or symbols[first].relation != "right":
            parent, relation = symbols[first].parent, symbols[first].relation
            limit = parent is not None and labels[parent] != "-" and relation != "inside"
            words = [
                (
                    word,
                    {
                        place: rows[child]
                        for place, child in children[last].items()
                        if place != "right"
                    },
                )
                for word, last in words_of(labels, children, first)
            ]
            rows[first] = _row(words, spaced=not limit and relation not in ("sub", "sup"))
    if len(roots) < 2:
        return rows[roots[0]] if roots else ""
    # After \\ or \begin{gathered}, a [ would open an optional argument.
    lines = ("{}" * rows[root].startswith(("[", "*")) + rows[root] for root in roots)
    return r"\begin{gathered} " + r" \\ ".join(lines) + r" \end{gathered}"


def words_of(
    labels: Sequence[str], children: Sequence[dict[str, int]], first: int
) -> list[tuple[str, int]]:
    r"""A row's labels, each with its symbol. Letters that spell a function become one: ``\ln``."""
    row, words, at = row_from(children, first), [], 0
    while at < len(row):
        word, length = labels[row[at]], 1
        for name in FUNCTIONS if word.isalpha() else ():
            run = row[at : at + len(name)]
            plain = all(len(children[symbol]) == 1 for symbol in run[:-1])
            if [labels[symbol] for symbol in run] == list(name) and plain:
                word, length = "\\" + name, len(name)
                break
        at += length
        words.append((word, row[at - 1]))
    return words


def _row(words: list[tuple[str, dict[str, str]]], spaced: bool) -> str:
    text, before, is_apart, has_scripts = "", None, False, False
    for label, parts in words:
        is_fraction = label == "-" and bool(parts.keys() & {"above", "below"})
        is_sign = label in SIGNS and (before is None or before in (*INFIXES, *OPENING, ","))
        is_infix = label in INFIXES and not is_fraction and not is_sign
        word = _word(label, dict(parts))
        if label == _PRIME and before is not None and not parts:
            word = "{}'" if has_scripts else "'"
        is_wanted = spaced and (is_apart or is_infix)
        is_needed = re.search(r"\\[A-Za-z]+$", text[-30:]) and word[0].isalnum()
        # x_1 2 and x^n y are easily misread without the space.
        is_clearer = has_scripts and text[-1].isalnum() and (word[0].isalnum() or word[0] == "\\")
        text += " " * bool(text and (is_wanted or is_needed or is_clearer)) + word
        is_apart = is_infix or label == "," or label in WITH_LIMITS | INTEGRALS
        has_scripts = bool(parts.keys() & {"sub", "sup"}) or (
            label in WITH_LIMITS | INTEGRALS and bool(parts)
        )
        before = r"\frac" if is_fraction else label
    return text


def _word(label: str, parts: dict[str, str]) -> str:
    """One symbol with all that hangs on it. ``parts`` has the LaTeX of each of its rows."""
    if label == "-" and "above" in parts:
        text = rf"\frac{{{parts.pop('above')}}}{{{parts.pop('below', '')}}}"
    elif label == "-" and "below" in parts:
        text = rf"\overline{{{parts.pop('below')}}}"
    elif label == r"\sqrt":
        index = parts.pop("above", "")
        index = f"{{{index}}}" if "]" in index else index
        text = rf"\sqrt{f'[{index}]' if index else ''}{{{parts.pop('inside', '')}}}"
    else:
        text = _command(label)
    limits = {"sub": parts.get("below"), "sup": parts.get("above")}
    if label in WITH_LIMITS | INTEGRALS and any(limits.values()) and not parts.keys() & limits:
        text += r"\limits" * (label in INTEGRALS)
        parts |= {script: limit for script, limit in limits.items() if limit}
    else:
        for place, command in (("below", r"\underset"), ("above", r"\overset")):
            if place in parts:
                text = f"{command}{{{parts[place]}}}{{{text}}}"
    if re.fullmatch(r"(\\prime'*)", parts.get("sup", "")):
        text += parts.pop("sup").replace(_PRIME, "'")
    for place, mark in (("sub", "_"), ("sup", "^")):
        if script := parts.get(place):
            text += mark + (script if len(script) == 1 and script.isalnum() else f"{{{script}}}")
    return text + (f"{{{parts['inside']}}}" if "inside" in parts else "")


def _command(label: str) -> str:
    """A label as LaTeX. One that is no known symbol is someone's text, and stays text."""
    if label in (_PRIME, "'"):
        return _PRIME
    if label in _AS_LATEX:
        return _AS_LATEX[label]
    if label in _TEXT_MODE or (label.startswith(r"\text") and table.picture(label)):
        return rf"\text{{{label}}}"
    is_known = to_unicode(label) != label or table.picture(label) or label[1:] in FUNCTIONS
    if re.fullmatch(r"[!-~]|\\[{}|#$%&_]", label) or (is_known and label.startswith("\\")):
        return label
    return r"\text{" + "".join(_ESCAPES.get(character, character) for character in label) + "}"
