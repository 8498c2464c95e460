"""Scenes side by side, each with its title and caption."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import ipywidgets as w
import numpy as np

from inkbench.pictures.scene import Scene
from inkwidgets.base import Words, close_all
from inkwidgets.state import State
from inkwidgets.surface import Surface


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
        self._panels: list[w.VBox] = []

    def show(self, scenes: Sequence[Scene]) -> None:
        self.scenes, retired = list(scenes), []
        for index, scene in enumerate(scenes):
            if index == len(self._panels):
                self._panels.append(self._panel(index, scene.size))
            elif self._panels[index].children[1].size != scene.size:
                retired.append(self._panels[index])
                self._panels[index] = self._panel(index, scene.size)
            title, surface, caption = self._panels[index].children
            title.text, caption.text = scene.title, scene.caption
            surface.show(scene)
        self.children = self._panels[: len(scenes)]
        for panel in retired:
            close_all(panel)

    def _panel(self, index: int, size: tuple[int, int]) -> w.VBox:
        surface = Surface(size, partial(self._clicked, index))
        if self._state is not None:
            surface.share_hover(self._state)
        parts = [Words(kind="title"), surface, Words(kind="caption")]
        return w.VBox(parts, layout={"width": f"{size[0]}px"})

    def _clicked(self, index: int, message: dict[str, Any]) -> None:
        if self._on_click is not None and index < len(self.scenes):
            placement = self._panels[index].children[1].placement
            x, y = placement.from_pixels(np.array(message["place"], dtype=float))
            self._on_click(index, float(x), float(y))
