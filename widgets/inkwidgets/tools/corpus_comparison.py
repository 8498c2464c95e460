"""Two corpora side by side."""

from collections.abc import Sequence

import ipywidgets as w
import numpy as np

import inkbench as ib
from inkbench._support.arrays import Array
from inkbench._support.files import PathLike
from inkbench.corpora.difference import compare_corpora
from inkbench.corpora.review import Review
from inkbench.dataset import Dataset, counted
from inkbench.errors import check_count
from inkbench.labels import to_unicode
from inkbench.pictures.difference import difference_scenes, shares_scene, styles_scene
from inkbench.pictures.drawing.scene import Scene
from inkwidgets.parts.base import InkWidget, Words, row
from inkwidgets.parts.board import Board
from inkwidgets.parts.controls import Controls
from inkwidgets.parts.gallery import Gallery, Pages, corpus_style
from inkwidgets.tools.corpus_map import CorpusMap
from inkwidgets.workbench import Workbench

_MOST_OPTIONS = 2000
_PAGE = 24


class CorpusComparison(InkWidget):
    """Two corpora, or two parts of one: their classes, styles, near-duplicates and writers.

    ``difference`` is what `compare_corpora` found. By default the parts are two groups of
    simulated writers. Lesson: 08-exploring-a-corpus.

    Parameters
    ----------
    first, second
        Datasets, or paths to read.
    names
        What to call them.
    bench
        The Workbench in which a click opens a sample. By default one appears below.
    """

    def __init__(
        self,
        first: Dataset | PathLike | None = None,
        second: Dataset | PathLike | None = None,
        *,
        names: Sequence[str] | None = None,
        bench: Workbench | None = None,
    ) -> None:
        super().__init__()
        if first is None and second is None:
            practice = ib.practice_ink()
            early = np.isin(practice.writers, sorted(set(map(str, practice.writers)))[::2])
            first, second = practice[early], practice[~early]
        if first is None or second is None:
            raise ib.InkError("give two corpora to compare")
        sides = [data if isinstance(data, Dataset) else ib.read(data) for data in (first, second)]
        self.difference, self.bench = compare_corpora(*sides, names=names), bench
        found, self._split = self.difference, len(sides[0])
        self._both = Review(sides[0] + sides[1])  # The galleries show a review; none is made here.
        self._map: CorpusMap | None = None
        self._controls = Controls(self.guard, self._show)
        topics = [
            (f"Classes ({len(found.classes):,})", "classes"),
            (f"Styles that differ ({len(found.styles):,})", "styles"),
            (f"Near-duplicates ({len(found.leaks):,})", "leaks"),
            (f"Writers in both ({len(found.writers):,})", "writers"),
            ("Map", "map"),
        ]
        self._topic = w.ToggleButtons(options=topics, style={"button_width": "auto"})
        self._controls.watch(self._topic.add_class("ink-steps"), self._open_topic)
        self._which = self._controls.menu("Show", [("", 0)])
        self._note, self._board, self._top, self._below = Words(), Board(), w.VBox(), w.VBox()
        choose = self.guard()(self._open_sample)
        self._pages = [Pages(self, self._both, Gallery(choose), _PAGE) for _ in sides]
        galleries = row(*self._pages, kind="panels")
        self.arrange(
            corpus_style(), self._topic, self._note, self._top, self._which, galleries, self._below
        )
        with self.guard():
            self._open_topic()

    def scenes(self) -> list[Scene]:
        return difference_scenes(self.difference)

    def close(self) -> None:
        if self.__dict__.get("_map") is not None:
            self._map.close()  # type: ignore[union-attr]
        super().close()

    def _open_topic(self) -> None:
        found, topic = self.difference, self._topic.value
        texts = {
            "classes": [f"{to_unicode(name)}  ({a:,} and {b:,})" for name, a, b in found.classes],
            "styles": [f"{to_unicode(gap.label)}  (gap {gap.gap:.0%})" for gap in found.styles],
            "writers": [f"{name}  ({a:,} and {b:,})" for name, a, b in found.writers],
        }.get(topic, [])[:_MOST_OPTIONS]
        self._controls.update(self._which, options=[(t, k) for k, t in enumerate(texts or [""])])
        self._controls.update(self._which, value=0)
        self._which.layout.display = None if texts else "none"
        self._note.text = self._finding(topic)
        if topic == "map" and self._map is None:
            parts = [found.names[0]] * self._split + [found.names[1]] * len(found.second)
            self._map = CorpusMap(
                self._both, self.guard, self._model, self._open_sample, self._select, parts
            )
            self._map.light(np.arange(len(parts)))
        self._top.children = [self._map if topic == "map" else self._board]
        self._show()

    def _finding(self, topic: str) -> str:
        found, (first, second) = self.difference, self.difference.names
        if topic == "classes":
            alone = [[c.name for c in found.classes if not c[side]] for side in (2, 1)]
            return " ".join(
                f"Only in {name}: {' '.join(map(to_unicode, own[:30])) or 'no class'}"
                + (f" and {len(own) - 30:,} more." if len(own) > 30 else ".")
                for name, own in zip(found.names, alone, strict=True)
            )
        if topic == "styles":
            if not found.styles:
                return "No class with 10 samples on each side differs by more than chance would."
            return "The gap is the share of samples that would have to change style to match."
        if topic == "leaks":
            copies = counted(len(found.leaks), "sample")
            return f"{first} has a near-duplicate of {copies} of {second}; pairs are in one order."
        if topic == "writers":
            share = sum(counts.second for counts in found.writers) / len(found.second)
            unknown = self._both.data.writers.count(None)
            doubt = f" No writer is named for {counted(unknown, 'sample')}." * bool(unknown)
            return f"{share:.1%} of {second} is by writers whom {first} names too.{doubt}"
        return "A patch of one colour is a way of writing that only that side has."

    def _show(self) -> None:
        found, topic, which = self.difference, self._topic.value, self._which.value
        data, scenes = self._both.data, []
        indices: Array = np.arange(0)
        if topic == "classes" and found.classes:
            scenes = [shares_scene(found)]
            indices = np.flatnonzero(np.array(data.labels, object) == found.classes[which].name)
        elif topic == "styles" and found.styles:
            gap = found.styles[which]
            scenes = [styles_scene(found, gap)]
            # Each side begins with the style that it favours.
            seconds = [self._split + i for style in gap.styles[::-1] for i in style.second]
            indices = np.array([i for style in gap.styles for i in style.first] + seconds)
        elif topic == "leaks" and found.leaks:
            indices = np.array([(a, self._split + b) for a, b, _ in found.leaks]).T.ravel()
        elif topic == "writers" and found.writers:
            indices = np.flatnonzero(np.array(data.writers, object) == found.writers[which].name)
        self._board.show(scenes)
        self._select(indices if len(indices) else None)

    def _select(self, indices: Array | None) -> None:
        if self._map is not None and self._topic.value == "map":
            self._map.scatter.highlight(indices)
        indices = np.arange(0) if indices is None else indices
        sides = indices[indices < self._split], indices[indices >= self._split]
        for pages, name, own in zip(self._pages, self.difference.names, sides, strict=True):
            pages.show(own, f"{name}: {counted(len(own), 'sample')}")
            pages.layout.display = None if len(indices) else "none"

    def _model(self) -> ib.Recognizer:
        return ib.load("math") if self.bench is None else self.bench.state.model

    def _open_sample(self, index: int) -> None:
        data = self._both.data
        ink, label, *_ = data[check_count("the sample's index", index, 0, len(data) - 1)]
        for pages in self._pages:
            pages.gallery.chosen = index
        if self.bench is None:
            self.bench = Workbench(ink, data=data)
            self._below.children = [Words("The sample in the Workbench", "title"), self.bench]
        self.bench.state.open(ink, label)
