"""Scenes side by side, each with its title and caption."""

from collections.abc import Callable, Sequence
from contextlib import nullcontext
from functools import partial
from typing import Any

import ipywidgets as w
import numpy as np

from inkbench.pictures.drawing.scene import Scene
from inkwidgets.parts.base import Words, close_all
from inkwidgets.parts.export import scene_markup
from inkwidgets.parts.parcel import parcel
from inkwidgets.parts.state import State
from inkwidgets.parts.surface import Surface

_SPARES = 8
_TAKES_PARCELS = not w.__version__.startswith("7.")


class Board(w.Box):
    """Shows a list of scenes, reusing its canvases while their sizes stay the same.

    With a ``state``, hovering is shared through it. ``on_click(index, x, y)`` is told which scene
    was clicked, and where in that scene's own units.
    """

    def __init__(
        self, state: State | None = None, on_click: Callable[[int, float, float], Any] | None = None
    ) -> None:
        super().__init__()
        self.add_class("ink-panels")
        self.scenes: list[Scene] = []
        self._state, self._on_click = state, on_click
        # By place and size, the last used last. A new canvas is slow, so a few spares are kept.
        self._panels: dict[tuple[int, tuple[int, int]], w.VBox] = {}

    def show(self, scenes: Sequence[Scene]) -> None:
        self.scenes, shown = list(scenes), []
        for index, scene in enumerate(scenes):
            key = index, scene.size
            panel = self._panels[key] = self._panels.pop(key, None) or self._panel(*key)
            shown.append(panel)
        parts = [panel.children for panel in shown]
        live = [part for a, s, b in parts if s.senders for part in (*s.senders, a, b)]
        # Colab, with its ipywidgets 7, has a page of its own making.
        with parcel(live[0], live) if live and _TAKES_PARCELS else nullcontext():
            for (title, surface, caption), scene in zip(parts, scenes, strict=True):
                title.text, caption.text = scene.title, scene.caption
                surface.show(scene)
        self.children = shown
        for key in list(self._panels)[: -len(shown) - _SPARES]:
            close_all(self._panels.pop(key))

    def close(self) -> None:
        for panel in self.__dict__.pop("_panels", {}).values():
            close_all(panel)
        super().close()

    def _exported(self) -> list[str]:
        return [*map(scene_markup, self.scenes[: len(self.children)]), "<div></div>"]

    def _panel(self, index: int, size: tuple[int, int]) -> w.VBox:
        surface = Surface(size, partial(self._clicked, index))
        if self._state is not None:
            surface.share_hover(self._state)
        parts = [Words(kind="title"), surface, Words(kind="caption")]
        # The style sheet sets the scale on a phone.
        return w.VBox(parts, layout={"width": f"calc({size[0]}px * var(--ink-scale, 1))"})

    def _clicked(self, index: int, message: dict[str, Any]) -> None:
        if self._on_click is not None and index < len(self.scenes):
            placement = self.children[index].children[1].placement
            x, y = placement.from_pixels(np.array(message["place"], dtype=float))
            self._on_click(index, float(x), float(y))
