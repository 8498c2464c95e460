"""The parts of the corpus browser: a page of samples, and the replay of one."""

from collections.abc import Callable
from contextlib import AbstractContextManager
from typing import Any

import anywidget
import ipywidgets as w
import numpy as np
import traitlets as t

from inkbench._support.arrays import Array, offsets_of
from inkbench.batch import batches
from inkbench.corpora.review import Review
from inkbench.dataset import Dataset
from inkbench.ink import Ink
from inkbench.labels import to_unicode
from inkbench.pictures.corpus import replay_clock, replay_scene
from inkbench.pictures.thumbnail import ink_svg
from inkwidgets.parts.assets import asset
from inkwidgets.parts.base import InkWidget, Words, row
from inkwidgets.parts.board import Board
from inkwidgets.parts.controls import Controls

_FRAMES = 20


def corpus_style() -> w.HTML:
    return w.HTML(f"<style>{asset('corpus.css')}</style>", layout={"display": "none"})


class Gallery(anywidget.AnyWidget):
    """See static/gallery.js.

    ``on_choose`` gets the index of the sample that was clicked, or with Shift ``on_drop`` does.
    """

    _esm = asset("gallery.js")
    samples: t.List[dict[str, Any]] = t.List().tag(sync=True)
    chosen = t.Int(None, allow_none=True).tag(sync=True)

    def __init__(
        self, on_choose: Callable[[int], None], on_drop: Callable[[int], None] | None = None
    ) -> None:
        super().__init__()

        def clicked(_: Any, message: dict[str, Any], buffers: Any) -> None:
            (on_drop if on_drop and message.get("drop") else on_choose)(message["index"])

        self.on_msg(clicked)

    def show(self, review: Review, indices: list[int]) -> None:
        self.samples = [_entry(review, index) for index in indices]


class Pages(w.VBox):
    """A gallery of any number of samples under a title, a page at a time."""

    def __init__(self, owner: InkWidget, review: Review, gallery: Gallery, size: int) -> None:
        self.gallery, self._review, self._size = gallery, review, size
        self._indices: Array = np.arange(0)
        self.title, self._total = Words(kind="title"), Words(kind="caption")
        self._controls = Controls(owner.guard, self.draw)
        look = {"style": {"description_width": "initial"}, "layout": {"width": "110px"}}
        number = w.BoundedIntText(1, min=1, max=1, description="Page", **look)
        self._number = self._controls.watch(number)
        self.previous = owner.button("Previous", lambda: setattr(number, "value", number.value - 1))
        self.next = owner.button("Next", lambda: setattr(number, "value", number.value + 1))
        self._pager = row(self.previous, self.next, number, self._total)
        hint = Words("Dots mark where strokes start. A click opens the Workbench.", "caption")
        super().__init__([self.title, gallery, hint, self._pager], layout={"width": "500px"})

    @property
    def page(self) -> list[int]:
        start = (self._number.value - 1) * self._size
        return self._indices[start : start + self._size].tolist()

    def show(self, indices: Array, title: str, *, keep_page: bool = False) -> None:
        self._indices, self.title.text = indices, title
        pages = max(-(-len(indices) // self._size), 1)
        number = min(self._number.value, pages) if keep_page else 1
        self._controls.update(self._number, value=number, max=pages)
        self._total.text = f"of {pages:,}"
        self._pager.layout.display = None if pages > 1 else "none"
        self.draw()

    def turn_to(self, index: int) -> None:
        """Show the page that has this sample, if any has."""
        for place in np.flatnonzero(self._indices == index)[:1]:
            self._number.value = int(place) // self._size + 1

    def draw(self) -> None:
        self.gallery.show(self._review, self.page)
        self.previous.disabled = self._number.value == 1
        self.next.disabled = self._number.value == self._number.max


class Replay(w.VBox):
    """One ink, with buttons that play its writing and a slider that steps through it."""

    def __init__(self, guard: Callable[[], AbstractContextManager]) -> None:
        self.board = Board()
        self._ink: Ink | None = None
        self._controls = Controls(guard, self._draw)
        self.frame = self._controls.slider("", _FRAMES, 0, _FRAMES)
        self.frame.readout, self.frame.layout.width = False, "125px"
        self._player = self._controls.player(self.frame)
        super().__init__([self.board, row(self._player, self.frame)])

    def show(self, ink: Ink) -> None:
        self._ink = ink
        self._player.interval = int(np.clip(replay_clock(ink)[-1] / _FRAMES, 60, 500))
        self._controls.update(self.frame, value=_FRAMES)
        self._draw()

    def _draw(self) -> None:
        if self._ink is not None:
            self.board.show([replay_scene(self._ink, self.frame.value / _FRAMES)])


def describe(review: Review, index: int) -> str:
    """A sentence about a sample, with what the review has done to it."""
    sample, label = review.data[index], review.labels[index]
    parts = [f"Sample {index}", "no label" if label is None else f"label {label}"]
    if label != sample.label:
        parts[-1] += f" (was {sample.label or 'none'})"
    if sample.writer is not None:
        parts.append(f"writer {sample.writer}")
    return ", ".join(parts) + ", excluded" * bool(review.excluded[index]) + "."


def stroke_counts(data: Dataset) -> Array:
    """How many strokes each sample has on the surface."""
    parts = batches(data.inks, "Counting strokes")
    return np.concatenate([np.diff(offsets_of(~p.hidden)[p.ink_offsets]) for p in parts])


def _entry(review: Review, index: int) -> dict[str, Any]:
    label, excluded = review.labels[index], bool(review.excluded[index])
    mark = "✗ " if excluded else "✎ " if label != review.data.labels[index] else ""
    return {
        "index": index,
        "picture": ink_svg(review.data.inks[index], 50),
        "label": mark + to_unicode(label or ""),
        "remark": describe(review, index),
        "excluded": excluded,
    }
