"""Scenes in matplotlib, for papers and saved notebooks. Nothing here touches pyplot's state."""

import io
import textwrap
import warnings
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import EllipseCollection, LineCollection, PolyCollection
from matplotlib.figure import Figure
from matplotlib.patheffects import withStroke
from PIL import Image

from inkbench._support.arrays import Array
from inkbench.errors import check_choice
from inkbench.pictures.drawing.colors import THEMES
from inkbench.pictures.drawing.items import Sheet, Text
from inkbench.pictures.drawing.layout import Layout
from inkbench.pictures.drawing.painting import paint

_PIXELS_PER_INCH = 96
_GAP, _LINE = 12, 15
# matplotlib's font is wider than a browser's, for which scenes are laid out.
_FONT_SCALE = 0.92


class SceneFigure(Figure):
    """A matplotlib figure that shows itself in a notebook without pyplot."""

    def _repr_png_(self) -> bytes:
        return figure_png(self)


def to_figure(scenes: Iterable[Sheet], *, theme: str = "light", width: int = 960) -> Figure:
    """One figure with the scenes side by side, in rows at most ``width`` pixels wide."""
    check_choice("theme", theme, THEMES)
    placed = list(_flow(scenes, width))
    right = max((x + scene.size[0] for scene, x, _ in placed), default=_GAP)
    bottom = max((y + _height_below(scene) for scene, _, y in placed), default=_GAP)
    figure = SceneFigure(
        figsize=(right / _PIXELS_PER_INCH, bottom / _PIXELS_PER_INCH),
        dpi=_PIXELS_PER_INCH,
        facecolor=THEMES[theme]["paper"],
    )
    FigureCanvasAgg(figure)
    for scene, x, y in placed:
        w, h = scene.size
        ax = figure.add_axes((x / right, 1 - (y + h) / bottom, w / right, h / bottom))
        draw_on_axes(scene, ax, theme)
    return figure


def to_png(scenes: Iterable[Sheet], *, theme: str = "light") -> bytes:
    """The scenes as a small PNG file."""
    return figure_png(to_figure(scenes, theme=theme))


def figure_png(figure: Figure) -> bytes:
    """A palette keeps saved notebooks small."""
    full, small = io.BytesIO(), io.BytesIO()
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure.savefig(full, format="png", dpi=_PIXELS_PER_INCH, pil_kwargs={"compress_level": 0})
    image = Image.open(full).convert("RGB")
    image.quantize(255, Image.Quantize.MEDIANCUT).save(small, format="png")
    return small.getvalue()


def draw_on_axes(scene: Sheet, ax: Any, theme: str) -> Any:
    if ax is None:
        return to_figure([scene], theme=theme).axes[0]
    width, height = scene.size
    ax.set(xlim=(0, width), ylim=(height, 0), aspect="equal")
    ax.set_axis_off()
    box = ax.get_window_extent()
    painter = _AxesPainter(ax, min(box.width / width, box.height / height) * 72 / ax.figure.dpi)
    paint(Layout(scene), painter, theme)
    words = {"parse_math": False, "fontsize": 12 * painter.point * _FONT_SCALE}
    title = "\n".join(_wrapped(scene.title, scene))
    ax.set_title(title, loc="left", color=THEMES[theme]["ink"], weight="bold", pad=3, **words)
    caption = "\n".join(_wrapped(scene.caption, scene))
    ax.text(0, height + 3, caption, va="top", color=THEMES[theme]["muted"], **words)
    return ax


def _wrapped(text: str, scene: Sheet) -> list[str]:
    return textwrap.wrap(text, max(int(scene.size[0] / 6.6), 4))


def _height_below(scene: Sheet) -> int:
    return scene.size[1] + _LINE * len(_wrapped(scene.caption, scene)) + 6


def _flow(scenes: Iterable[Sheet], width: int) -> Iterator[tuple[Sheet, int, int]]:
    rows: list[list[tuple[Sheet, int]]] = []
    x = width
    for scene in scenes:
        if x + scene.size[0] > width:
            rows.append([])
            x = 2
        rows[-1].append((scene, x))
        x += scene.size[0] + _GAP
    y = 0
    for row in rows:
        y += 6 + _LINE * max(len(_wrapped(scene.title, scene)) for scene, _ in row)
        yield from ((scene, x, y) for scene, x in row)
        y += max(_height_below(scene) for scene, _ in row)


class _AxesPainter:
    def __init__(self, ax: Any, point: float) -> None:
        self.ax = ax
        self.point = point  # One of the scene's pixels, in matplotlib's points.

    def lines(
        self, paths: list[Array], colors: Array, alpha: float, width: float, dashed: bool
    ) -> None:
        style = {"linestyles": (0, (4 / width, 5 / width))} if dashed else {}
        collection = LineCollection(paths, capstyle="round", joinstyle="round")
        self._add(collection, color=colors / 255, alpha=alpha, lw=width * self.point, **style)

    def polygons(self, paths: list[Array] | Array, colors: Array, alpha: float) -> None:
        self._add(PolyCollection(list(paths)), facecolor=colors / 255, alpha=alpha, lw=0)

    def dots(self, points: Array, radii: Array, colors: Array, alpha: float) -> None:
        collection = EllipseCollection(
            2 * radii, 2 * radii, 0, units="xy", offsets=points, offset_transform=self.ax.transData
        )
        self._add(collection, facecolor=colors / 255, alpha=alpha, lw=0)

    def text(self, item: Text, color: tuple[int, ...], paper: tuple[int, ...]) -> None:
        self.ax.text(
            *item.point,
            item.text,
            color=np.divide(color, 255),
            fontsize=item.size * self.point * _FONT_SCALE,
            weight="bold" if item.bold else "normal",
            ha=item.align,
            va="center" if item.upright else "center_baseline",
            rotation=90 * item.upright,
            parse_math=False,
            clip_on=True,
            zorder=len(self.ax.collections),
            path_effects=[withStroke(linewidth=3 * self.point, foreground=np.divide(paper, 255))],
        )

    def _add(self, collection: Any, **style: Any) -> None:
        collection.set(zorder=len(self.ax.collections) + 0.5, **style)
        self.ax.add_collection(collection, autolim=False)
