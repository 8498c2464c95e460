"""SCG_INK, of the MathBrush group: a count of strokes, then a count and the points of each.

In the MathBrush corpus, ANNOTATIONS follow, and a .tex file of the same name has the expression.
"""

import posixpath
import re
from collections.abc import Iterator
from itertools import islice

from inkbench._support.arrays import Array
from inkbench.errors import InkError
from inkbench.formats._file import InkFile, numbers, stroke_table
from inkbench.labels import from_plain

_SYMBOL = re.compile(r"SYMBOL <([0-9, ]+)> ?(\S.*)", re.IGNORECASE)
# MathBrush's names, where they are not the plain ones.
_NAMES = {
    **{"lparen": "(", "rparen": ")", "lbracket": "[", "rbracket": "]", "lbrace": "{"},
    **{"rbrace": "}", "horzline": "-", "vertline": "|", "eq": "=", "plusorminus": r"\pm"},
    **{"Integral": r"\int", "integral": r"\int", "infin": r"\infty", "arrow": r"\rightarrow"},
    # CROHME's copy of the corpus has sums, and no Sigma.
    "Sigma": r"\sum",
}


def recognises(head: str) -> bool:
    return head[:7].upper() == "SCG_INK"


def read(file: InkFile) -> None:
    lines = (line.split() for line in file.text.lstrip()[7:].split("\n") if line.strip())
    strokes = _strokes(lines, file)
    rest = [" ".join(words) for words in lines]
    if rest and rest[0].upper() != "ANNOTATIONS":
        file.report(f"what follows the last stroke was not read, from {rest[0][:40]!r}")
    found = []
    for line in rest:
        if line.upper().startswith("SYMBOL "):
            with file.record(repr(line[:40])):
                found.append(_symbol(line, strokes, file))
    if not found:
        file.add(list(strokes.values()), _expression(file))
        return
    places = file.places([own for _, own in found], _expression(file), "")
    used = sum(len(strokes[number]) for _, own in found for number in own)
    file.limits.check("reuse", used / sum(map(len, strokes.values())))
    for (label, own), place in zip(found, places, strict=True):
        file.add([strokes[number] for number in own], label, place=place)
    file.report_unlabelled(len(set(strokes).difference(*(own for _, own in found))))


def _strokes(lines: Iterator[list[str]], file: InkFile) -> dict[int, Array]:
    strokes, total = {}, 0
    for index in range(_count(next(lines, []), "strokes")):
        name = f"stroke {index + 1}"
        count = _count(next(lines, []), f"points of {name}")
        total += count
        file.limits.check("points", total)
        rows = list(islice(lines, count))
        if len(rows) < count or any(len(row) not in (2, 3) for row in rows):
            raise InkError(f"{name} does not have the {count} points that it declares")
        if rows:
            strokes[index] = stroke_table(numbers(rows), "xyt")
        else:
            file.report(f"{name} is empty, and was left out")
    return strokes


def _symbol(line: str, strokes: dict[int, Array], file: InkFile) -> tuple[str, list[int]]:
    """``SYMBOL <0, 2> plus`` gives strokes 0 and 2 the label +."""
    if not (found := _SYMBOL.fullmatch(line)):
        raise InkError("expected SYMBOL <strokes> name")
    own = sorted({_count([word], "a stroke") for word in re.findall("[0-9]+", found[1])})
    if not own or not all(number in strokes for number in own):
        raise InkError("the file does not have those strokes")
    return _label(found[2], file), own


def _label(name: str, file: InkFile) -> str:
    # A letter stands for itself here, while the plain name P is that of the pilcrow.
    if len(name) == 1 or name in _NAMES:
        return _NAMES.get(name, name)
    label = from_plain(name)
    if label != name or not name.isalpha():
        return label
    if not name.islower():
        label = _NAMES.get(name.lower()) or from_plain(name.lower())
    if label == name.lower():
        file.report_once(f"{name[:40]!r} is not a known name of a symbol, and is kept as a label")
        return name
    return label


def _expression(file: InkFile) -> str | None:
    name = file.nearby(posixpath.splitext(posixpath.basename(file.name))[0] + ".tex")
    if name is None or name == file.name:
        return None
    formula = file.companion(name).partition(r"\begin{displaymath}")[2]
    return formula.partition(r"\end{displaymath}")[0].strip() or None


def _count(words: list[str], what: str) -> int:
    if len(words) != 1 or not re.fullmatch("[0-9]{1,18}", words[0]):
        raise InkError(f"expected the number of {what}, but found {' '.join(words)[:40]!r}")
    return int(words[0])
