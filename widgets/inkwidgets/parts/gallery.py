"""The parts of the corpus browser: a page of samples, and the replay of one."""

from collections.abc import Callable
from contextlib import AbstractContextManager
from typing import Any

import anywidget
import ipywidgets as w
import numpy as np
import traitlets as t

from inkbench.corpora.review import Review
from inkbench.ink import Ink
from inkbench.labels import to_unicode
from inkbench.pictures.corpus import replay_clock, replay_scene
from inkbench.pictures.thumbnail import ink_svg
from inkwidgets.parts.assets import asset
from inkwidgets.parts.base import row
from inkwidgets.parts.board import Board
from inkwidgets.parts.controls import Controls

_FRAMES = 20


def corpus_style() -> w.HTML:
    return w.HTML(f"<style>{asset('corpus.css')}</style>", layout={"display": "none"})


class Gallery(anywidget.AnyWidget):
    """See static/gallery.js. ``on_choose`` gets the index of the sample that was clicked."""

    _esm = asset("gallery.js")
    samples: t.List[dict[str, Any]] = t.List().tag(sync=True)
    chosen = t.Int(None, allow_none=True).tag(sync=True)

    def __init__(self, on_choose: Callable[[int], None]) -> None:
        super().__init__()
        self.on_msg(lambda _, message, __: on_choose(message.get("index")))

    def show(self, review: Review, indices: list[int]) -> None:
        self.samples = [_entry(review, index) for index in indices]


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
