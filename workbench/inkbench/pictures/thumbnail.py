"""An ink as a small SVG, for pages that list many."""

import numpy as np

from inkbench.ink import Ink
from inkbench.pictures.inks import fitted

_MOST_POINTS = 200


def ink_svg(ink: Ink, size: int = 64) -> str:
    """The ink in the colour of the text around it, with a dot where each stroke starts."""
    step = -(-len(ink.points) // _MOST_POINTS)
    lines, starts = [], []
    for stroke, hidden in zip(fitted(ink, (50, 50), 78).strokes, ink.hidden, strict=True):
        if not hidden:
            points = [f"{x:.1f} {y:.1f}" for x, y in np.vstack([stroke[::step], stroke[-1:]])]
            lines.append("M" + " ".join(points))
            starts.append(f"M{points[0]}h0")
    return (
        f'<svg viewBox="0 0 100 100" width="{size}" height="{size}" role="img" aria-label="ink" '
        'fill="none" stroke="currentColor" stroke-linecap="round" stroke-linejoin="round">'
        f'<path stroke-width="3" d="{"".join(lines)}"/>'
        f'<path stroke-width="8" d="{"".join(starts)}"/></svg>'
    )
