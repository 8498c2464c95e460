"""A canvas that shows one scene, under a layer that takes the pointer."""

import os
from collections.abc import Callable
from typing import Any

import anywidget
import ipywidgets as w
import traitlets as t

from inkbench.pictures.drawing.colors import THEMES
from inkbench.pictures.drawing.layout import Layout
from inkbench.pictures.drawing.painting import paint
from inkbench.pictures.drawing.scene import Scene
from inkwidgets.parts.assets import asset
from inkwidgets.parts.canvas import CanvasPainter
from inkwidgets.parts.export import links_of, scene_markup


class PointerLayer(anywidget.AnyWidget):
    """See static/layer.js. ``pointed`` comes from the page, and ``marked`` goes to it.

    Layers of one ``group`` mark the same point.
    """

    _esm = asset("marks.js") + asset("pen.js") + asset("parcel.js") + asset("layer.js")
    size: Any = t.List().tag(sync=True)
    writable = t.Bool().tag(sync=True)
    description = t.Unicode().tag(sync=True)
    area = t.List([0, 0, 0, 0]).tag(sync=True)
    links: Any = t.List().tag(sync=True)
    group = t.Unicode().tag(sync=True)
    pointed = t.Float(None, allow_none=True).tag(sync=True)
    marked = t.Float(None, allow_none=True).tag(sync=True)


class Surface(w.GridBox):
    """Shows scenes of one size, and shrinks to fit a narrow page.

    ``on_event`` gets the layer's "stroke" and "click" messages.
    """

    def __init__(
        self,
        size: tuple[int, int],
        on_event: Callable[[dict[str, Any]], None],
        *,
        writable: bool = False,
    ) -> None:
        self.size = size
        cell = {"grid_area": "all", "width": "100%", "margin": "0"}
        self._painter = CanvasPainter(size, w.Layout(height="auto", **cell))
        self.layer = PointerLayer(size=list(size), writable=writable, layout=w.Layout(**cell))
        super().__init__(
            [self._painter.canvas, self.layer],
            layout=w.Layout(
                width=f"{size[0]}px",
                max_width="100%",
                flex="none",
                grid_template_areas='"all"',
                grid_template_columns="minmax(0, 1fr)",
            ),
        )
        self.add_class("ink-surface")
        self.placement: Layout | None = None
        self._theme: str | None = None
        self._on_event = on_event
        self.layer.on_msg(self._receive)

    def show(self, scene: Scene, description: str = "") -> None:
        self._scene = scene
        self.placement = placed = Layout(scene)
        with self.layer.hold_sync():
            words = ". ".join(filter(None, (scene.title, scene.caption)))
            self.layer.description = description or words
            self.layer.area = placed.area.round(1).tolist()
            self.layer.links = links_of(scene, placed)
        self._paint()

    @property
    def senders(self) -> list[w.Widget]:
        """The widgets that `show` speaks through, once a page has them; until then none."""
        return [] if self._theme is None else [self.layer, self._painter.manager]

    def share_hover(self, state: t.HasTraits) -> None:
        """Tie the point hovered here to the state's ``hover``, until this surface is closed."""
        self.layer.group = f"{os.getpid()}-{id(state)}"
        self.layer.observe(lambda change: setattr(state, "hover", change.new), "pointed")
        self._hover = t.dlink((state, "hover"), (self.layer, "marked"))

    def _exported(self) -> list[str]:
        return [] if self.placement is None else [scene_markup(self._scene)]

    def _paint(self) -> None:
        # Until a page has reported its theme, there is no page to paint on.
        if self.placement is not None and self._theme is not None:
            with self._painter.frame(THEMES[self._theme]["paper"]):
                paint(self.placement, self._painter, self._theme)

    def _receive(self, _: Any, message: dict[str, Any], buffers: Any) -> None:
        if message.get("event") == "shown":
            self._theme = "dark" if message.get("theme") == "dark" else "light"
            self._paint()
        else:
            self._on_event(message)

    def close(self) -> None:
        if hasattr(self, "_painter"):
            self._painter.close()
        if hover := self.__dict__.pop("_hover", None):
            hover.unlink()
        super().close()
