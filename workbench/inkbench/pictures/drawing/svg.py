"""Scenes as SVG, for pages that have no Python behind them."""

import html
import math
from collections.abc import Iterable
from itertools import groupby

import numpy as np

from inkbench._support.arrays import Array
from inkbench.pictures.drawing.items import Text

_ANCHORS = {"left": "start", "center": "middle", "right": "end"}


class SvgPainter:
    """A `Painter` whose ``elements`` go inside an svg element of the scene's size."""

    def __init__(self) -> None:
        self.elements: list[str] = []

    def lines(
        self, paths: list[Array], colors: Array, alpha: float, width: float, dashed: bool
    ) -> None:
        style = f'fill="none" stroke-width="{width:g}"' + ' stroke-dasharray="4 5"' * dashed
        self._paths(map(_path, paths), colors, "stroke", alpha, style)

    def polygons(self, paths: list[Array] | Array, colors: Array, alpha: float) -> None:
        self._paths((f"{_path(path)}z" for path in paths), colors, "fill", alpha)

    def dots(self, points: Array, radii: Array, colors: Array, alpha: float) -> None:
        circles = (
            f"M{x - r:.1f} {y:.1f}a{r:g} {r:g} 0 1 0 0-.01z"
            for (x, y), r in zip(points.tolist(), radii.round(1).tolist(), strict=True)
        )
        self._paths(circles, colors, "fill", alpha)

    def text(self, item: Text, color: tuple[int, ...], paper: tuple[int, ...]) -> None:
        x, y = item.point.tolist()
        if math.isfinite(x + y):
            place = f"translate({x:.1f} {y:.1f})" + " rotate(-90)" * item.upright
            weight = ' font-weight="600"' * item.bold
            self.elements.append(
                f'<text transform="{place}" font-size="{item.size:g}"{weight} '
                f'text-anchor="{_ANCHORS[item.align]}" fill="#{bytes(color).hex()}" '
                f'stroke="#{bytes(paper).hex()}">{html.escape(item.text)}</text>'
            )

    def _paths(
        self, paths: Iterable[str], colors: Array, role: str, alpha: float, style: str = ""
    ) -> None:
        self.elements.append(f'<g {role}-opacity="{alpha:g}" {style}>')
        coloured = zip(np.asarray(colors, np.uint8).tolist(), paths, strict=True)
        # Opaque things of one colour share a path. Others must darken where they overlap.
        for color, run in groupby(coloured, key=lambda pair: pair[0]):
            own = [path for _, path in run if "nan" not in path]
            for path in ["".join(own)] if alpha == 1 else own:
                self.elements.append(f'<path {role}="#{bytes(color).hex()}" d="{path}"/>')
        self.elements.append("</g>")


def _path(points: Array) -> str:
    return "M" + " ".join(f"{value:g}" for value in np.clip(points, -1e5, 1e5).round(1).flat)
