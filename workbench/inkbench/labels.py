r"""One symbol has three names: LaTeX (``\alpha``), Unicode (``α``) and plain (``alpha``).

Labels are LaTeX everywhere in Inkbench. The other two are for files and for drawing.
"""

import re
import string
import unicodedata
from functools import cache
from importlib.resources import files

__all__ = ["canonical", "from_plain", "to_plain", "to_unicode"]

# Other ways to write a label. Commands that Detexify tells apart, such as \dots and \ldots,
# stay apart: its users look for the command, not the shape.
_SPELLINGS = {
    "<": r"\lt",
    ">": r"\gt",
    "{": r"\{",
    "}": r"\}",
    "#": r"\#",
    "...": r"\ldots",
    "COMMA": ",",
    "−": "-",
    "µ": r"\mu",
    "∆": r"\Delta",
    r"\le": r"\leq",
    r"\ge": r"\geq",
    r"\ne": r"\neq",
    r"\not=": r"\neq",
    r"\to": r"\rightarrow",
    r"\gets": r"\leftarrow",
    r"\lbrace": r"\{",
    r"\rbrace": r"\}",
    r"\lbrack": "[",
    r"\rbrack": "]",
    r"\vert": "|",
    r"\Vert": r"\|",
    r"\land": r"\wedge",
    r"\lor": r"\vee",
    r"\lnot": r"\neg",
    r"\owns": r"\ni",
}
_FUNCTIONS = ("sin", "cos", "tan", "log", "lim", "ln", "exp", "min", "max", "det")
_ALPHABETS = {
    "mathbb": "DOUBLE-STRUCK",
    "mathds": "DOUBLE-STRUCK",
    "mathcal": "SCRIPT",
    "mathscr": "SCRIPT",
    "mathfrak": "FRAKTUR",
}
_DIGITS = ("zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine")
_PLAIN = {
    **{letter: letter for letter in string.ascii_lowercase},
    **{letter: f"big{letter}" for letter in string.ascii_uppercase},
    **dict(zip(string.digits, _DIGITS, strict=True)),
    **{"+": "plus", "-": "minus", "=": "equal", "/": "slash", "|": "bar", "*": "asterisk"},
    **{"(": "leftparen", ")": "rightparen", "[": "leftbracket", "]": "rightbracket"},
    **{r"\{": "leftbrace", r"\}": "rightbrace", r"\|": "doublebar", "!": "exclamation"},
    **{".": "dot", ",": "comma", ";": "semicolon", "?": "question"},
}


def canonical(label: str) -> str:
    r"""The one spelling of a symbol: ``<`` gives ``\lt``, and ``α`` gives ``\alpha``.

    Anything that is not another spelling of a known symbol, such as a word, stays as it is.
    Lesson: 08-exploring-a-corpus
    """
    if label in _SPELLINGS:
        return _SPELLINGS[label]
    if label.isascii():
        return label
    composed = unicodedata.normalize("NFC", label)
    return _commands().get(label) or _commands().get(composed, composed)


def to_unicode(label: str) -> str:
    r"""A label as text to show: ``\alpha`` gives ``α``. A label with no character is kept.

    Lesson: 08-exploring-a-corpus
    """
    return _characters().get(_SPELLINGS.get(label, label), label)


def to_plain(label: str) -> str:
    r"""A name of letters and digits, in the manner of ORCCA (Xie 2007, 4.2).

    ``a`` gives ``a``, ``A`` gives ``bigA`` and ``\alpha`` gives ``alpha``. A label with no such
    name is kept. Lesson: 08-exploring-a-corpus
    """
    return _plain_names().get(canonical(label), label)


def from_plain(name: str) -> str:
    """The label that `to_plain` calls ``name``, or that a key of the old Detexify stands for.

    Lesson: 08-exploring-a-corpus
    """
    if key := re.fullmatch(r"\w+-(?:OT1|T1)-(.+)", name):
        return canonical(re.sub("(?<!_)_", r"\\", key[1]))
    return _plain_labels().get(name) or canonical(name)


@cache
def _characters() -> dict[str, str]:
    lines = (files("inkdata") / "symbols.tsv").read_text(encoding="utf-8").splitlines()
    table = dict(line.split("\t") for line in lines if not line.startswith("#"))
    for command, style in _ALPHABETS.items():
        for letter in string.ascii_letters + string.digits:
            if character := _styled(letter, style):
                table[rf"\{command}{{{letter}}}"] = character
    return table | {f"\\{name}": name for name in _FUNCTIONS}


def _styled(letter: str, style: str) -> str | None:
    name = unicodedata.name(letter).removeprefix("LATIN ").replace("LETTER ", "")
    # Letters such as ℝ are older than the mathematical alphabets, and have older names.
    for prefix in (f"MATHEMATICAL {style}", style.replace("FRAKTUR", "BLACK-LETTER")):
        try:
            return unicodedata.lookup(f"{prefix} {name}")
        except KeyError:
            continue
    return None


@cache
def _commands() -> dict[str, str]:
    # Read backwards, so that the first command of a character wins. A letter of a living
    # alphabet, such as ß, is a label in its own right.
    return {
        character: command
        for command, character in reversed(_characters().items())
        if not unicodedata.name(character[0], "").startswith(("LATIN", "CYRILLIC"))
    }


@cache
def _plain_names() -> dict[str, str]:
    names = dict(_PLAIN)
    taken = set(names.values())
    for command in _characters():
        name = re.sub("[^A-Za-z0-9]", "", command)
        if command not in names and name and name not in taken:
            names[command] = name
            taken.add(name)
    return names


@cache
def _plain_labels() -> dict[str, str]:
    return {name: label for label, name in _plain_names().items()}
