"""A layout tree as it looks in print: an SVG that needs no script and no font."""

import html
from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from inkbench._support.arrays import Array
from inkbench.formula.setting import HOOK, set_in_type
from inkbench.formula.spelling import INTEGRALS, latex_of
from inkbench.formula.tree import FormulaSymbol, children_of
from inkbench.labels import to_unicode
from inkbench.pictures.typeset import glyph_steps

# The height of a digit in the units of `glyph_steps`.
_DIGIT = 68
_GAP, _RULE, _PAD = 0.1, 0.065, 0.15


def typeset_formula(symbols: Sequence[FormulaSymbol]) -> str:
    """In the colour and size of the text around it. Each symbol is a group with ``data-index``."""
    if not symbols:
        return ""
    glyphs = [_glyph(symbol.label) for symbol in symbols]

    def measure(at: int) -> list[float]:
        left, top, right, bottom = glyphs[at][1] / _DIGIT
        growth = 1.35 if symbols[at].label in (*INTEGRALS, r"\sum", r"\prod") else 1
        axis = np.array([0, -0.4, -0.4])
        return list((np.array([right - left, top, bottom]) - axis) * growth + axis)

    boxes, parts = set_in_type(symbols, measure, _GAP), []
    for at, (symbol, own, box) in enumerate(zip(symbols, children_of(symbols), boxes, strict=True)):
        left, top, right, bottom = box
        if symbol.label == r"\sqrt":
            hook = min(HOOK, 0.7 * (bottom - top), right - left)
            knee = bottom - min(0.45 * (bottom - top), 0.7)
            xs = left + hook * np.array([0, 0.2, 0.55, 1])
            mark = _rule([*xs, right], [knee + 0.12 * hook, knee, bottom, top, top])
        elif symbol.label == "-" and own.keys() & {"above", "below"}:
            mark = _rule([left, right], [(top + bottom) / 2] * 2)
        else:
            shape, own_box = glyphs[at]
            scale = (box[2:] - box[:2]) / (own_box[2:] - own_box[:2])
            matrix = (scale[0], 0, 0, scale[1], *(box[:2] - own_box[:2] * scale))
            mark = f'<g transform="matrix({_numbers(matrix)})">{shape}</g>'
        x, y, width, height = (f"{v:.3f}" for v in (*box[:2] - 0.08, *box[2:] - box[:2] + 0.16))
        target = f'<rect x="{x}" y="{y}" width="{width}" height="{height}" rx=".1" fill="none"/>'
        parts.append(f'<g data-index="{at}">{target}{mark}</g>')
    low = boxes[:, :2].min(axis=0) - _PAD
    size = boxes[:, 2:].max(axis=0) + _PAD - low
    return (
        f'<svg viewBox="{_numbers([*low, *size])}" role="img" fill="currentColor" '
        f'aria-label="{html.escape(latex_of(symbols))}" '
        f'style="width:{0.68 * size[0]:.2f}em;max-width:100%">{"".join(parts)}</svg>'
    )


@lru_cache(maxsize=1024)
def _glyph(label: str) -> tuple[str, Array]:
    """A label's shape and its box, with y downward from the baseline."""
    if steps := glyph_steps(label):
        points = np.concatenate([values for _, values in steps]).reshape(-1, 2) * (1, -1)
        box = np.concatenate([points.min(axis=0), points.max(axis=0)])
        data = "".join(command + " ".join(f"{v:.1f}" for v in values) for command, values in steps)
        return f'<path transform="scale(1 -1)" d="{data}"/>', box + np.array([0, 0, 0.1, 0.1])
    text = to_unicode(label)[:20] or "?"
    width = 62 * len(text)
    shape = f'<text font-size="95" textLength="{width}">{html.escape(text)}</text>'
    return shape, np.array([0, -_DIGIT, width, 0])


def _rule(xs: Sequence[float], ys: Sequence[float]) -> str:
    points = _numbers(np.column_stack([xs, ys]).ravel())
    style = f'fill="none" stroke="currentColor" stroke-width="{_RULE}" stroke-linejoin="round"'
    return f'<polyline points="{points}" {style}/>'


def _numbers(values: Sequence[float] | Array) -> str:
    return " ".join(f"{value:.5g}" for value in values)
