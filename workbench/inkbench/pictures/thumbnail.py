"""An ink as a small SVG, for pages that list many."""

from collections.abc import Iterable

import numpy as np

from inkbench._support.arrays import Array
from inkbench.ink import Ink
from inkbench.pictures.drawing.ink_marks import heading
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


def ordered_svg(ink: Ink, *, points: bool = False) -> str:
    """The ink with its strokes numbered and arrowed, and its moves in the air dashed.

    It takes the colour of the text around it, and its size from a style sheet.
    """
    step, marks, number = -(-len(ink.points) // _MOST_POINTS), [], 0
    strokes = fitted(ink, (50, 50), 74).strokes
    for index, (stroke, hidden) in enumerate(zip(strokes, ink.hidden, strict=True)):
        if hidden:
            ends = [strokes[max(index - 1, 0)][-1], strokes[min(index + 1, len(strokes) - 1)][0]]
            marks.append(f'<path stroke-width="1" stroke-dasharray="2 3" d="M{_pairs(ends)}"/>')
            continue
        number, shown = number + 1, np.vstack([stroke[::step], stroke[-1:]])
        marks.append(f'<path stroke-width="{0.8 if points else 2.2}" d="M{_pairs(shown)}"/>')
        if points:
            dots = "".join(f"M{_pairs([point])}h0" for point in shown)
            marks.append(f'<path stroke-width="3" d="{dots}"/>')
            continue
        leaving, arriving = heading(stroke), -heading(stroke[::-1])
        barbs = stroke[-1] - 7 * arriving + np.outer((4, -4), arriving[::-1] * (1, -1))
        x, y = stroke[0] - 8 * (leaving if leaving.any() else np.array([1, 0]))
        marks += [
            f'<path fill="currentColor" d="M{_pairs([stroke[-1], *barbs])}z"/>',
            f'<text x="{x:.0f}" y="{y + 4:.0f}" fill="currentColor" stroke="none">{number}</text>',
        ]
    return (
        '<svg viewBox="0 0 100 100" class="ink-ordered" role="img" aria-label="ink" fill="none" '
        'stroke="currentColor" stroke-linecap="round" stroke-linejoin="round" font-size="11" '
        f'text-anchor="middle">{"".join(marks)}</svg>'
    )


def _pairs(points: Iterable[Array]) -> str:
    return " ".join(f"{x:.1f} {y:.1f}" for x, y in points)
