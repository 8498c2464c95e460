"""From a layout tree to presentation MathML."""

import re
import unicodedata
from collections.abc import Sequence
from xml.sax.saxutils import escape

from inkbench.formula.spelling import FUNCTIONS, words_of
from inkbench.formula.tree import FormulaSymbol, children_of, descendants, roots_of
from inkbench.labels import canonical, to_unicode

_PAIRS = (
    ("below", "above", "munder", "mover", "munderover"),
    ("sub", "sup", "msub", "msup", "msubsup"),
)
_CHARACTERS = {"-": "−", r"\prime": "′"} | {"\\" + name: name for name in FUNCTIONS}


def mathml_of(symbols: Sequence[FormulaSymbol]) -> str:
    """The MathML of a layout tree. Several lines are the rows of a table. Lesson: 18-formulas."""
    children, roots = children_of(symbols), roots_of(symbols)
    labels, rows = [canonical(symbol.label) for symbol in symbols], dict[int, str]()
    for first in reversed(descendants(children, roots)):
        if symbols[first].parent is None or symbols[first].relation != "right":
            elements, number = [], ""
            words = words_of(labels, children, first)
            for (word, last), (following, _) in zip(words, [*words[1:], ("", 0)], strict=True):
                parts = {at: rows[child] for at, child in children[last].items() if at != "right"}
                # The digits of a number are one element, and a script is on the whole number.
                if (
                    not parts
                    and re.fullmatch(r"\d+(\.\d*)?", number + word + following)
                    and following
                ):
                    number += word
                else:
                    elements.append(_element(number + word, parts))
                    number = ""
            rows[first] = elements[0] if len(elements) == 1 else _tag("mrow", *elements)
    lines = [rows[root] for root in roots]
    if len(lines) > 1:
        lines = [_tag("mtable", *(_tag("mtr", _tag("mtd", line)) for line in lines))]
    return (
        f'<math xmlns="http://www.w3.org/1998/Math/MathML" display="block">{"".join(lines)}</math>'
    )


def _element(label: str, parts: dict[str, str]) -> str:
    if label == "-" and "above" in parts:
        element = _tag("mfrac", parts.pop("above"), parts.pop("below", "<mrow/>"))
    elif label == "-" and "below" in parts:
        element = _tag("mover", parts.pop("below"), "<mo>‾</mo>")
    elif label == r"\sqrt":
        inside, index = parts.pop("inside", "<mrow/>"), parts.pop("above", "")
        element = _tag("mroot" if index else "msqrt", inside, index)
    else:
        element = _token(label)
    for low, high, only_low, only_high, both in _PAIRS:
        if scripts := [parts[place] for place in (low, high) if place in parts]:
            name = both if len(scripts) == 2 else only_low if low in parts else only_high
            element = _tag(name, element, *scripts)
    return _tag("mrow", element, parts["inside"]) if "inside" in parts else element


def _token(label: str) -> str:
    text = _CHARACTERS.get(label) or to_unicode(label)
    text = "".join(character for character in text if character.isprintable()) or "?"
    if re.fullmatch(r"\d+\.?\d*", text):
        return _tag("mn", text)
    is_name = unicodedata.category(text[0]).startswith("L") or text in "∞∅"
    return _tag("mi" if is_name else "mo", escape(text))


def _tag(name: str, *content: str) -> str:
    return f"<{name}>{''.join(content)}</{name}>"
