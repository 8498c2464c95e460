"""A symbol's label as it looks in print, as HTML that needs no script and no font."""

import html
import re
import threading
from functools import lru_cache

from inkbench import symbols
from inkbench.labels import to_unicode

# Only one command or one character is typeset. Any other label is someone's text, and stays text.
_ONE_SYMBOL = re.compile(r"\\[A-Za-z]+(\{[A-Za-z]\})?|\\[{}|#%$]|[A-Za-z0-9+\-=()\[\]/|!,.<>]")
_AS_MATHTEXT = {r"\lt": "<", r"\gt": ">", r"\sqrt": r"\sqrt{\;}", r"\prime": r"{}^\prime"}
_SIZE = 100
_COMMANDS = {1: "M", 2: "L", 3: "Q", 4: "C"}
_parser_lock = threading.Lock()  # matplotlib has one parser for all threads.


@lru_cache(maxsize=4096)
def typeset(label: str) -> str:
    """An inline SVG in the colour and size of the text around it; failing that, the text."""
    outline = _outline(label) if _ONE_SYMBOL.fullmatch(label) else None
    return outline or symbols.picture(label) or html.escape(to_unicode(label))


def _outline(label: str) -> str | None:
    from matplotlib.font_manager import FontProperties
    from matplotlib.textpath import TextPath

    font = FontProperties(math_fontfamily="stix")
    try:
        with _parser_lock:
            path = TextPath((0, 0), f"${_AS_MATHTEXT.get(label, label)}$", _SIZE, font)
    except ValueError:
        return None
    steps = [(points, int(code)) for points, code in path.iter_segments() if code in _COMMANDS]
    if len(steps) < 3:
        return None
    xs, ys = ([value for points, _ in steps for value in points[axis::2]] for axis in (0, 1))
    # A common baseline and height keep c and C, or a comma and a prime, apart.
    top, bottom = max(*ys, 0.8 * _SIZE) + 2, min(*ys, -0.25 * _SIZE) - 2
    box = f"{min(xs) - 2:.0f} {-top:.0f} {max(xs) - min(xs) + 4:.0f} {top - bottom:.0f}"
    data = "".join(_COMMANDS[code] + " ".join(f"{v:.1f}" for v in points) for points, code in steps)
    return (
        f'<svg viewBox="{box}" role="img" aria-label="{html.escape(label)}" '
        'style="height:1.1em;max-width:2em;vertical-align:-0.27em">'
        f'<path transform="scale(1 -1)" fill="currentColor" d="{data}"/></svg>'
    )
