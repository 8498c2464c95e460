"""The corpus browser: a gallery and a map of the samples, their replay, and corrections."""

import os
from collections import Counter
from collections.abc import Iterable
from typing import Any

import ipywidgets as w
import numpy as np

import inkbench as ib
from inkbench._support.arrays import Array
from inkbench._support.files import PathLike
from inkbench.corpora.shapes import strangeness
from inkbench.dataset import Dataset, counted
from inkbench.errors import InkError, check_count
from inkbench.labels import canonical, to_unicode
from inkbench.pictures import sheet_scene
from inkbench.pictures.drawing.scene import Scene
from inkwidgets.parts.base import InkWidget, Words, row
from inkwidgets.parts.controls import Controls
from inkwidgets.parts.gallery import Gallery, Pages, Replay, corpus_style
from inkwidgets.parts.pad import Pad
from inkwidgets.tools.corpus_map import CorpusMap
from inkwidgets.tools.review_panel import ReviewPanel, review_of
from inkwidgets.workbench import Workbench

_ALL = "all"
# In a corpus of whole expressions, nearly every sample has a label of its own.
_MOST_OPTIONS = 2000
_ORDERS = ("as read", "strangest first", "changed only")


class CorpusBrowser(InkWidget):
    """Look through a corpus, open any sample in the Workbench, and relabel or exclude samples.

    The changes are kept in ``review`` and can be undone; ``result`` is the corrected dataset.
    Neither the dataset nor its files are touched. ``selection`` has the indices that were lassoed
    or found, or is None. Lesson: 08-exploring-a-corpus.

    Parameters
    ----------
    data
        A dataset, or a path to read. By default, generated practice ink.
    bench
        The Workbench in which a click opens a sample. By default one appears below.
    page_size
        How many samples the gallery shows at once.
    local_files
        Whether it may keep files on the computer that runs this.
    review
        The file in which each change is saved. By default it is ``NAME.inkreview``, beside the
        file or folder that the data was read from. False saves nothing.
    model
        The recognizer, or its name, whose features and errors the map can show. By default the
        Workbench's.
    """

    def __init__(
        self,
        data: Dataset | str | os.PathLike[str] | None = None,
        *,
        bench: Workbench | None = None,
        page_size: int = 40,
        local_files: bool = True,
        review: PathLike | bool = True,
        model: Any = None,
    ) -> None:
        super().__init__()
        if not isinstance(data, Dataset):
            data = ib.practice_ink() if data is None else ib.read(data)
        if not len(data):
            raise InkError("there are no samples to browse")
        self.data, self.review, self.bench = data, review_of(data, review, local_files), bench
        self.chosen = 0
        self.matching: Array = np.arange(len(data))
        self.selection: Array | None = None
        self._passing, self._drawn = self.matching, False
        self._model = ib.load(model) if isinstance(model, str | os.PathLike) else model
        self._page_size = check_count("page_size", page_size, 1, 500)
        self._scores = np.full(len(data), np.nan)
        self._controls = Controls(self.guard, self._filter)
        self.gallery = Gallery(self.guard()(self.open_sample), self.guard()(self._drop))
        self._pages = Pages(self, self.review, self.gallery, self._page_size)
        self._map = CorpusMap(self.review, self.guard, self._recognizer, self._turn_to, self.select)
        self._strokes = self._map.strokes.tolist()
        self.replay = Replay(self.guard)
        self._edits = ReviewPanel(self, self.review, self._edited, local_files)
        self._finder, self._below = row(kind="panels"), w.VBox()
        self.arrange(
            corpus_style(),
            self._build_filters(),
            self._finder,
            row(self._pages, self._map, kind="panels"),
            row(self.replay, self._edits, kind="panels"),
            self._below,
        )
        with self.guard():
            self._list_labels()
            self._filter()

    @property
    def result(self) -> Dataset:
        """The corpus with the new labels and without the excluded samples."""
        return self.review.result

    def show(
        self,
        label: str | None = None,
        writer: str | None = None,
        strokes: int | None = None,
        order: str = "as read",
    ) -> None:
        """Set the filters; None means all. It clears the selection.

        ``order`` is "as read", "strangest first" or "changed only". Lesson: 08-exploring-a-corpus.
        """
        if label is not None and label not in self.review.labels:
            label = canonical(label)
        wanted = [_ALL if value is None else [value] for value in (label, writer, strokes)]
        settings = list(zip(self._menus, [*wanted, order], strict=True))
        for menu, column, value in zip(self._menus, self._columns, wanted, strict=False):
            if value != _ALL and value[0] in column and not _offers(menu.options, value):
                self._controls.update(menu, options=[*menu.options, (str(value[0]), value)])
        for menu, value in settings:
            if not _offers(menu.options, value):
                shown = value[0] if isinstance(value, list) else value
                raise InkError(f"{menu.description} offers no {shown!r}")
        for menu, value in settings:
            self._controls.update(menu, value=value)
        self.selection, self._drawn = None, False
        self._filter()

    def select(self, samples: Iterable[int] | None) -> None:
        """Fill the gallery with these samples, as a lasso does. None clears the selection.

        The filters still apply. Lesson: 08-exploring-a-corpus.
        """
        if samples is not None:
            last = len(self.data) - 1
            listed = samples.tolist() if isinstance(samples, np.ndarray) else samples
            checked = dict.fromkeys(check_count("a sample's index", i, 0, last) for i in listed)
        self.selection = None if samples is None else np.array(list(checked), dtype=int)
        self._drawn = False
        self._fill()

    def find(self, ink: Any) -> None:
        """Select a page of the samples most like this ink, among those that pass the filters.

        They are alike in the way that the map shows. Lesson: 08-exploring-a-corpus.
        """
        self.selection = self._map.shown.space.nearest(ink, self._page_size, self._passing)
        self._drawn = True
        self._fill()

    def open_sample(self, index: int) -> None:
        """Choose a sample and open it in the Workbench. Lesson: 08-exploring-a-corpus."""
        self._choose(check_count("the sample's index", index, 0, len(self.data) - 1))
        ink = self.data.inks[index]
        if self.bench is None:
            given = {} if self._model is None else {"model": self._model}
            self.bench = Workbench(ink, data=self.data, **given)
            self._below.children = [Words("The sample in the Workbench", "title"), self.bench]
        self.bench.state.open(ink, self.review.labels[index])

    def scenes(self) -> list[Scene]:
        page = self._pages.page
        inks, labels = [self.data.inks[i] for i in page], [self.review.labels[i] for i in page]
        sheet = sheet_scene(inks, labels, title=self._pages.title.text, columns=8, cell=60)
        return [sheet, self._map.scene()]

    def close(self) -> None:
        if hasattr(self, "_map"):
            self._map.close()
        super().close()

    def _build_filters(self) -> w.Widget:
        menu = self._controls.menu
        self._menus = (
            menu("Class", [(_ALL, _ALL)]),
            menu("Writer", _options(self.data.writers, str)),
            menu("Strokes", _options(self._strokes, str)),
            menu("Order", [(order, order) for order in _ORDERS]),
        )
        for control in self._menus:
            control.layout.max_width = "240px"
        self._draw = self.button("Find by drawing", self._toggle_pad)
        self._clear = self.button("Clear selection", lambda: self.select(None))
        return row(*self._menus, self._draw, self._clear)

    def _toggle_pad(self) -> None:
        if not self._finder.children:
            pad = Pad(width=220, height=150, hint="Draw what to find")
            follow = self.guard()(lambda: self.find(pad.ink) if pad.ink else self.select(None))
            pad.observe(lambda _: follow(), "ink")
            self._finder.children = [pad]
        opening = self._draw.description == "Find by drawing"
        self._finder.layout.display = None if opening else "none"
        self._draw.description = "Hide the pad" if opening else "Find by drawing"

    def _recognizer(self) -> ib.Recognizer:
        if self._model is not None:
            return self._model
        return ib.load("math") if self.bench is None else self.bench.state.model

    @property
    def _columns(self) -> tuple[list[Any], ...]:
        """What the first three menus choose by."""
        return self.review.labels, self.data.writers, self._strokes

    def _strangeness(self) -> Array:
        """That of each matching sample. Only their classes are measured, but those in full."""
        labels = self.review.labels
        if classes := {labels[i] for i in self.matching[np.isnan(self._scores[self.matching])]}:
            members = [i for i, label in enumerate(labels) if label in classes]
            vectors = self._map.shapes.vectors[members].astype(float)
            self._scores[members] = strangeness(vectors, [labels[i] for i in members])
        return self._scores[self.matching]

    def _list_labels(self) -> None:
        menu = self._menus[0]
        options, kept = _options(self.review.labels, _spelled), menu.value
        # A class stays on offer while it is on show, even if its last sample was relabelled.
        if kept != _ALL and not _offers(options, kept):
            count = self.review.labels.count(kept[0])
            options.append((f"{_spelled(kept[0] or '(none)')}  ({count})", kept))
        self._controls.update(menu, options=options)

    def _filter(self) -> None:
        keep = np.ones(len(self.data), dtype=bool)
        for menu, column in zip(self._menus, self._columns, strict=False):
            if menu.value != _ALL:
                keep &= np.array(column, dtype=object) == menu.value[0]
        if self._menus[3].value == "changed only":
            changed = self.review.excluded.copy()
            changed[self.review.relabelled] = True
            keep &= changed
        self._passing = np.flatnonzero(keep)
        self._scores[:] = np.nan  # Code may have changed the review's labels.
        self._map.light(self._passing)
        self._fill()

    def _fill(self, *, keep_page: bool = False) -> None:
        picked = self.selection
        self.matching = self._passing if picked is None else picked[np.isin(picked, self._passing)]
        if self._menus[3].value == "strangest first" and not self._drawn:
            self.matching = self.matching[np.argsort(-self._strangeness(), kind="stable")]
        title = counted(len(self.data), "generated sample" if self.data.generated else "sample")
        if picked is not None or len(self.matching) < len(self.data):
            how = "" if picked is None else " nearest" if self._drawn else " selected"
            title = f"{len(self.matching):,}{how} of {title}"
        self._pages.show(self.matching, title, keep_page=keep_page)
        self._map.scatter.highlight(None if picked is None else self.matching)
        self._clear.layout.display = "none" if picked is None else None
        self._choose(next(iter(self._pages.page), self.chosen))

    def _choose(self, index: int) -> None:
        self.chosen = self.gallery.chosen = self._map.scatter.chosen = index
        self._edits.show(index, self.matching)
        self.replay.show(self.data.inks[index])

    def _turn_to(self, index: int) -> None:
        self._pages.turn_to(index)
        self.open_sample(index)

    def _drop(self, index: int) -> None:
        self.selection = self.matching[self.matching != index]
        self._fill(keep_page=True)

    def _edited(self, index: int) -> None:
        """The samples keep their places on the page, so that the change can be seen and undone."""
        self._scores[:] = np.nan
        self._list_labels()
        self._pages.draw()
        self._map.light(self._passing)
        self._choose(index)
        if self.bench is not None and self.bench.ink == self.data.inks[index]:
            self.bench.state.truth = self.review.labels[index]


def _options(values: list[Any], spell: Any) -> list[tuple[str, Any]]:
    """Each value goes in a list, which keeps the class called "all" apart from all classes."""
    counts = Counter(values)
    known = sorted(value for value, _ in counts.most_common(_MOST_OPTIONS) if value is not None)
    options = [(f"{spell(value)}  ({counts[value]:,})", [value]) for value in known]
    return [(_ALL, _ALL), *options, *[(f"(none)  ({counts[None]:,})", [None])] * (None in counts)]


def _offers(options: Any, value: Any) -> bool:
    return any(offered == value for _, offered in options)


def _spelled(label: str) -> str:
    sign = to_unicode(label)
    return label if sign == label else f"{sign}  {label}"
