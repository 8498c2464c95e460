"""A symbol's label as it looks in print, as HTML that needs no script and no font."""

import html
import re
import threading
from functools import lru_cache
from typing import Any

from inkbench import symbols
from inkbench.labels import to_unicode

# Only one command or one character is typeset. Any other label is someone's text, and stays text.
_ONE_SYMBOL = re.compile(r"\\[A-Za-z]+(\{[A-Za-z]\})?|\\[{}|#%$]|[A-Za-z0-9+\-=()\[\]/|!,.<>:;?@]")
_AS_MATHTEXT = {r"\lt": "<", r"\gt": ">", r"\sqrt": r"\sqrt{\;}", r"\prime": r"{}^\prime"}
_SIZE = 100
_COMMANDS = {1: "M", 2: "L", 3: "Q", 4: "C"}
_parser_lock = threading.Lock()  # matplotlib has one parser for all threads.


@lru_cache(maxsize=4096)
def typeset(label: str) -> str:
    """An inline SVG in the colour and size of the text around it; failing that, the text."""
    outline = _outline(label)
    return outline or symbols.picture(label) or html.escape(to_unicode(label))


def glyph_steps(label: str) -> list[tuple[str, Any]]:
    """A symbol's outline as the commands and numbers of a path, with y upward; or none."""
    from matplotlib.font_manager import FontProperties
    from matplotlib.textpath import TextPath

    if not _ONE_SYMBOL.fullmatch(label):
        return []
    font = FontProperties(math_fontfamily="stix")
    try:
        with _parser_lock:
            path = TextPath((0, 0), f"${_AS_MATHTEXT.get(label, label)}$", _SIZE, font)
    except ValueError:
        return []
    steps = [(_COMMANDS[int(code)], xy) for xy, code in path.iter_segments() if code in _COMMANDS]
    return steps if len(steps) >= 3 else []


def _outline(label: str) -> str | None:
    if not (steps := glyph_steps(label)):
        return None
    xs, ys = ([value for _, points in steps for value in points[axis::2]] for axis in (0, 1))
    # A common baseline and height keep c and C, or a comma and a prime, apart.
    top, bottom = max(*ys, 0.8 * _SIZE) + 2, min(*ys, -0.25 * _SIZE) - 2
    box = f"{min(xs) - 2:.0f} {-top:.0f} {max(xs) - min(xs) + 4:.0f} {top - bottom:.0f}"
    data = "".join(command + " ".join(f"{v:.1f}" for v in points) for command, points in steps)
    return (
        f'<svg viewBox="{box}" role="img" aria-label="{html.escape(label)}" '
        'style="height:1.1em;max-width:2em;vertical-align:-0.27em">'
        f'<path transform="scale(1 -1)" fill="currentColor" d="{data}"/></svg>'
    )
