"""Colours by meaning, for the light and the dark theme.

A colour is a role from `THEMES`, a whole number (one of many categories), ``"#rrggbb"``, or a
`Shade`. Roles keep one look for each idea: the user's ink is ``"ink"``, what a model has learned
is ``"model"``, and the thing to look at is ``"accent"``.
"""

import colorsys
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, TypeAlias

import numpy as np

from inkbench._support.arrays import Array

THEMES = {
    "light": {
        "paper": "#ffffff",
        "ink": "#1c2430",
        "muted": "#667080",
        "faint": "#d3d8e0",
        "model": "#0b6fc2",
        "accent": "#d55e00",
        "good": "#00845f",
        "bad": "#c2255c",
    },
    "dark": {
        "paper": "#15181d",
        "ink": "#eceff4",
        "muted": "#9aa4b2",
        "faint": "#3d4450",
        "model": "#5cb3ff",
        "accent": "#ff9a4d",
        "good": "#3ecf9e",
        "bad": "#ff7aa2",
    },
}
# Begins with Okabe and Ito's set, which people with any common colour vision can tell apart.
_CATEGORIES = (
    "#1f83c9", "#e69f00", "#009e73", "#cc79a7", "#d55e00", "#56b4e9",
    "#8c6bd8", "#a3a31a", "#a9744f", "#e8547a", "#2bb5b0", "#8793a3",
)  # fmt: skip


@dataclass(frozen=True)
class Shade:
    """A colour mixed into the paper: none of it at ``strength`` 0, all of it at 1."""

    color: "Color"
    strength: float


Color: TypeAlias = str | int | np.integer | Shade


@lru_cache(maxsize=4096)
def rgb(color: Color, theme: str) -> tuple[int, ...]:
    """Red, green and blue, from 0 to 255."""
    if isinstance(color, Shade):
        return tuple(mix(color.color, np.array(color.strength), theme).tolist())
    if isinstance(color, str):
        return tuple(bytes.fromhex(THEMES[theme].get(color, color).removeprefix("#")))
    if color < len(_CATEGORIES):
        return rgb(_CATEGORIES[color], theme)
    # Steps of the golden angle keep neighbouring numbers far apart in hue.
    channels = colorsys.hls_to_rgb(int(color) * 0.381966 % 1, (0.42, 0.52, 0.6)[color % 3], 0.6)
    return tuple(round(255 * channel) for channel in channels)


def rgb_rows(colors: Any, count: int, theme: str) -> Array:
    """One row of red, green and blue for each of ``count`` things, from one colour or a list."""
    each = colors if isinstance(colors, list | tuple | np.ndarray) else [colors]
    rows = np.array([rgb(color, theme) for color in each], dtype=np.uint8).reshape(-1, 3)
    return np.broadcast_to(rows, (count, 3))


def mix(color: Color, strengths: Array, theme: str) -> Array:
    paper, full = np.array(rgb("paper", theme)), np.array(rgb(color, theme))
    return np.rint(paper + np.clip(strengths, 0, 1)[..., None] * (full - paper)).astype(np.uint8)
