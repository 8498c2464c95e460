"""What is known about the LaTeX commands of the bundled ``latex`` model: packages and pictures."""

import html
import json
from functools import cache
from typing import Any

import inkdata

__all__ = ["package", "picture", "requirements"]

TABLE = inkdata.FOLDER / "symbols.json"
# The pictures are drawn in a square of this side.
SIDE = 100


def package(label: str) -> str | None:
    """The LaTeX package that a command needs; None if it needs none, or is not known.

    Lesson: 12-networks.

    Examples
    --------
    >>> package(r"\\nexists"), package(r"\\alpha")
    ('amssymb', None)
    """
    name: str | None = _symbols().get(label, {}).get("package")
    return name


def requirements(label: str) -> list[str]:
    """The lines that a document's preamble needs for a command. Lesson: 12-networks."""
    encoding = _symbols().get(label, {}).get("fontenc", "OT1")
    lines = [] if encoding == "OT1" else [f"\\usepackage[{encoding}]{{fontenc}}"]
    return [*lines, f"\\usepackage{{{name}}}"] if (name := package(label)) else lines


def picture(label: str) -> str | None:
    """How people draw a command, as an inline SVG in the colour of the text around it.

    It is the average of several similar drawings from Detexify, not the printed glyph.
    None if the command is not known. Lesson: 12-networks.
    """
    strokes = _symbols().get(label, {}).get("strokes")
    if not strokes:
        return None
    # Each stroke ends in a step of no length, which shows a dot as its round cap.
    path = "".join("M" + " ".join(map(str, stroke)) + "h0" for stroke in strokes)
    return (
        f'<svg viewBox="-6 -6 {SIDE + 12} {SIDE + 12}" role="img" '
        f'aria-label="{html.escape(label)}" style="height:1.1em;vertical-align:-0.2em">'
        f'<path d="{path}" fill="none" stroke="currentColor" stroke-width="6" '
        'stroke-linecap="round" stroke-linejoin="round"/></svg>'
    )


@cache
def _symbols() -> dict[str, dict[str, Any]]:
    symbols: dict[str, dict[str, Any]] = json.loads(TABLE.read_text("utf-8"))["symbols"]
    return symbols
