"""The things that a scene is made of. Places are in the scene's units, and sizes in pixels."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from inkbench._support.arrays import Array
from inkbench.pictures.drawing.colors import Color


@dataclass(frozen=True)
class Lines:
    paths: list[Array]
    color: Any
    width: float
    alpha: float
    dashed: bool


@dataclass(frozen=True)
class Polygons:
    paths: list[Array]
    color: Any
    alpha: float


@dataclass(frozen=True)
class Markers:
    points: Array
    color: Any
    radius: Any
    alpha: float
    shape: str
    # Arrowheads point along these.
    directions: Array | None = None


@dataclass(frozen=True)
class Cells:
    """A table as a grid of shades. ``strengths`` run from -1 to 1, and NaN is left blank."""

    strengths: Array
    box: tuple[float, float, float, float]
    color: Color
    negative: Color


@dataclass(frozen=True)
class Text:
    point: Array
    text: str
    color: Color
    size: float
    align: str
    offset: tuple[float, float]
    bold: bool
    upright: bool = False


@dataclass(frozen=True)
class Link:
    """Places that stand for points of the ink. ``mark`` is "ring", "column" or "row"."""

    points: Array
    origins: Array
    mark: str


Item = Lines | Polygons | Markers | Cells | Text


@dataclass(eq=False, repr=False)
class Sheet:
    """What a `Scene` holds, which is all that a painter needs of it."""

    title: str = ""
    caption: str = ""
    size: tuple[int, int] = (300, 300)
    equal: bool = True
    y_up: bool = False
    bounds: tuple[float, float, float, float] | None = None
    margins: tuple[float, float, float, float] = (18, 18, 18, 18)
    items: list[Item] = field(default_factory=list)
    links: list[Link] = field(default_factory=list)
    key: dict[str, Item] = field(default_factory=dict)
    x_axis: tuple[str, Mapping[float, str] | None] | None = None
    y_axis: tuple[str, Mapping[float, str] | None] | None = None
