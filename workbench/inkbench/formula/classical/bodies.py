"""Where a symbol's body lies in its box: the part between the baseline and the height of an x."""

from collections.abc import Sequence

import numpy as np

from inkbench._support.arrays import Array
from inkbench.formula.context.placement import KINDS
from inkbench.formula.spelling import INFIXES, OPENING

# The body's top and bottom, as shares of the box's height.
_BODIES = {
    "small": (0, 1),
    "ascending": (0.4, 1),
    "capital": (0.3, 1),
    "digit": (0.25, 1),
    "descending": (0, 0.55),
}
_BODY_OF = {label: body for kind, body in _BODIES.items() for label in KINDS[kind].split()}
PUNCTUATION = (",", ".", r"\ldots")


def bodies_of(labels: Sequence[str], boxes: Array) -> Array:
    """For each symbol, the top and the bottom of its body."""
    shares = np.array([_BODY_OF.get(label, (0.2, 0.8)) for label in labels])
    return boxes[:, 1:2] + shares * (boxes[:, 3:] - boxes[:, 1:2])


def takes_scripts(label: str) -> bool:
    return label not in (*INFIXES, *OPENING, *PUNCTUATION, "/")


def script_lines(body: Array) -> tuple[float, float]:
    """A symbol whose middle is above the first is a superscript; below the second, a subscript."""
    top, bottom = body
    return top - 0.2 * (bottom - top), bottom + 0.0 * (bottom - top)


def relation_to(base: str, body: Array, label: str, middle: float) -> str:
    """How a symbol with this ``label`` and ``middle`` follows a ``base`` that has this ``body``."""
    high, low = script_lines(body)
    if takes_scripts(base) and label not in PUNCTUATION:
        if middle < high:
            return "sup"
        if middle > low:
            return "sub"
    return "right"
