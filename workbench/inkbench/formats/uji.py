"""UJI Pen Characters, version 2 (Llorens and others, 2008)."""

import re

from inkbench._support.arrays import Array
from inkbench.errors import InkError
from inkbench.formats._file import InkFile, numbers, stroke_table

_WORD = re.compile(r"^[ \t]*WORD[ \t]+", re.MULTILINE | re.IGNORECASE)


def recognises(head: str) -> bool:
    return bool(_WORD.search(head) and re.search(r"^[ \t]*NUMSTROKES\s", head, re.M | re.I))


def read(file: InkFile) -> None:
    text = re.sub(r"^[ \t]*//.*", "", file.text, flags=re.MULTILINE)
    for number, block in enumerate(_WORD.split(text)[1:], start=1):
        with file.record(f"character {number}"):
            head, *strokes = re.split(r"\n[ \t]*POINTS\s", block, flags=re.IGNORECASE)
            words = head.split()
            if len(words) != 4 or words[2].upper() != "NUMSTROKES":
                raise InkError("expected WORD, a label, a session and NUMSTROKES")
            if words[3] != str(len(strokes)):
                raise InkError(f"it declares {words[3]} strokes but has {len(strokes)}")
            # The session trn_UJI_W01-02 is the second sitting of the writer trn_UJI_W01.
            file.add([_stroke(stroke) for stroke in strokes], words[0], words[1].rsplit("-", 1)[0])


def _stroke(text: str) -> Array:
    count, _, rest = text.partition("#")
    values = numbers(rest.split())
    if not len(values) or len(values) % 2 or count.strip() != str(len(values) // 2):
        raise InkError(f"a stroke declares {count.strip()[:20]} points but has {len(values) / 2:g}")
    return stroke_table(values.reshape(-1, 2), "xy")
