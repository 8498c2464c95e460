"""How symbols, probabilities and recognizers are named in sentences."""

from typing import Any

import numpy as np

from inkbench.ink import Ink
from inkbench.labels import to_unicode

_RECOGNIZERS = {
    "tdnn": "path network",
    "cnn": "image network",
    "mlp": "plain network",
    "elastic": "elastic matcher",
    "hmm": "Markov model",
    "semicontinuous-hmm": "three-stream Markov model",
}


def quoted(label: Any) -> str:
    """In quotes, since a symbol may be a comma or the word "a"."""
    return f"“{to_unicode(str(label))}”"


def percent(share: float) -> str:
    return "<1%" if share < 0.005 else ">99%" if 0.995 <= share < 1 else f"{share:.0%}"


def ordinal(rank: int) -> str:
    if rank <= 3:
        return ("first", "second", "third")[rank - 1]
    endings = {} if rank % 100 in (11, 12, 13) else {1: "st", 2: "nd", 3: "rd"}
    return f"{rank}{endings.get(rank % 10, 'th')}"


def plain_name(name: str) -> str:
    """A recognizer's name for a newcomer: "tdnn" gives "path network"."""
    return _RECOGNIZERS.get(name, name)


def full_name(name: str) -> str:
    """Both names, to follow "the"."""
    plain = _RECOGNIZERS.get(name, f"{name} recognizer")
    return plain if plain.startswith(name) else f"{plain} ({name})"


def place_on(ink: Ink, point: int) -> str:
    """Where one of an ink's points is, such as "at the top left"."""
    if not ink.pen_down[point]:
        return "where the pen is in the air between two strokes"
    halves = ink.points / 2  # The extent of halves cannot overflow.
    low, high = halves.min(axis=0), halves.max(axis=0)
    away = (halves[point] - (low + high) / 2) / ((high - low).max() or 1)
    across, down = np.digitize(away, (-1 / 6, 1 / 6))
    words = f"{('top', '', 'bottom')[down]} {('left', '', 'right')[across]}".strip()
    return f"at the {words}" if words else "in the middle"
