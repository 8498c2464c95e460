"""The corpus browser: a gallery and a map of the samples, their replay, and corrections."""

import os
import warnings
from collections import Counter
from typing import Any

import ipywidgets as w
import numpy as np

import inkbench as ib
from inkbench._support.arrays import Array
from inkbench.corpora.review import Review
from inkbench.corpora.shapes import shape_map, shape_vectors, spread, strangeness
from inkbench.dataset import Dataset, counted
from inkbench.errors import InkError, check_count
from inkbench.formats import LossWarning
from inkbench.labels import canonical, to_unicode
from inkbench.pictures import sheet_scene
from inkbench.pictures.corpus import map_scene
from inkbench.pictures.drawing.scene import Scene
from inkwidgets.parts.base import InkWidget, Words, row
from inkwidgets.parts.board import Board
from inkwidgets.parts.controls import Controls
from inkwidgets.parts.gallery import Gallery, Replay, corpus_style, describe
from inkwidgets.workbench import Workbench

_ALL = "all"
_MAPPED = 1500
# In a corpus of whole expressions, nearly every sample has a label of its own.
_MOST_OPTIONS = 2000
_ORDERS = ("as read", "strangest first", "changed only")


class CorpusBrowser(InkWidget):
    """Look through a corpus, open any sample in the Workbench, and relabel or exclude it.

    The changes are kept in ``review`` and can be undone; ``result`` is the corrected dataset.
    Neither the dataset nor its files are touched. Lesson: 08-exploring-a-corpus.

    Parameters
    ----------
    data
        A dataset, or a path to read. By default, generated practice ink.
    bench
        The Workbench in which a click opens a sample. By default one appears below.
    page_size
        How many samples the gallery shows at once.
    local_files
        Whether to offer saving to a file on the computer that runs this.
    """

    def __init__(
        self,
        data: Dataset | str | os.PathLike[str] | None = None,
        *,
        bench: Workbench | None = None,
        page_size: int = 40,
        local_files: bool = True,
    ) -> None:
        super().__init__()
        if not isinstance(data, Dataset):
            data = ib.practice_ink() if data is None else ib.read(data)
        if not len(data):
            raise InkError("there are no samples to browse")
        self.data, self.review, self.bench = data, Review(data), bench
        self.chosen = 0
        self.matching: Array = np.arange(len(data))
        self._page_size = check_count("page_size", page_size, 1, 500)
        self._strokes = [ink.hidden.count(False) for ink in data.inks]
        self._sampled = self._mapped = self.matching[:0]
        self._shapes, self._places = shape_vectors([]), np.empty((0, 2))
        self._controls = Controls(self.guard, self._filter)
        self._below = w.VBox()
        panels = row(self._build_gallery(), self._build_map(), kind="panels")
        self.arrange(
            corpus_style(),
            self._build_filters(),
            panels,
            self._build_sample(local_files),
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
        """Set the filters; None means all. Lesson: 08-exploring-a-corpus.

        ``order`` is "as read", "strangest first" or "changed only".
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
        self._filter()

    def open_sample(self, index: int) -> None:
        """Choose a sample and open it in the Workbench. Lesson: 08-exploring-a-corpus."""
        self._choose(check_count("the sample's index", index, 0, len(self.data) - 1))
        ink = self.data.inks[index]
        if self.bench is None:
            self.bench = Workbench(ink, data=self.data)
            self._below.children = [Words("The sample in the Workbench", "title"), self.bench]
        self.bench.state.open(ink, self.review.labels[index])

    def scenes(self) -> list[Scene]:
        page = self._page()
        inks, labels = [self.data.inks[i] for i in page], [self.review.labels[i] for i in page]
        sheet = sheet_scene(inks, labels, title=self._count.text, columns=8, cell=60)
        return [sheet, *self._map.scenes]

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
        return row(*self._menus)

    def _build_gallery(self) -> w.Widget:
        self._count, self._pages = Words(kind="title"), Words(kind="caption")
        self.gallery = Gallery(self.guard()(self.open_sample))
        look = {"style": {"description_width": "initial"}, "layout": {"width": "110px"}}
        number = w.BoundedIntText(1, min=1, max=1, description="Page", **look)
        self._number = self._controls.watch(number, self._draw_page)
        self._previous = self.button("Previous", lambda: setattr(number, "value", number.value - 1))
        self._next = self.button("Next", lambda: setattr(number, "value", number.value + 1))
        pager = row(self._previous, self._next, number, self._pages)
        hint = Words("Dots mark where strokes start. A click opens the Workbench.", "caption")
        return w.VBox([self._count, self.gallery, hint, pager], layout={"width": "500px"})

    def _build_map(self) -> w.Widget:
        self._map = Board(on_click=self.guard()(self._map_clicked))
        return self._map

    def _build_sample(self, local_files: bool) -> w.Widget:
        self.replay = Replay(self.guard)
        self._about, self._origin = Words(kind="title"), Words(kind="caption")
        self._changes = Words()
        self._label = _text_box("New label", "", "such as \\alpha or α")
        self._path = _text_box("File", "reviewed.jsonl", "a new file")
        self._exclude = self.button("Exclude", self._toggle, "Leave it out, or take it back")
        self._undo = self.button("Undo change", self._take_back, "Undo the last relabel or exclude")
        parts = [
            self._about,
            self._origin,
            row(self._label, self.button("Relabel", self._relabel), self._exclude, self._undo),
            self._changes,
        ]
        if local_files:
            parts.append(row(self._path, self.button("Save a copy", self._save)))
        return row(self.replay, w.VBox(parts, layout={"flex": "1 1 320px"}), kind="panels")

    @property
    def _columns(self) -> tuple[list[Any], ...]:
        """What the first three menus choose by."""
        return self.review.labels, self.data.writers, self._strokes

    def _strangeness(self) -> Array:
        """That of each matching sample. Only their classes are measured, but those in full."""
        labels = self.review.labels
        classes = {labels[i] for i in self.matching}
        members = [i for i, label in enumerate(labels) if label in classes]
        vectors = shape_vectors([self.data.inks[i] for i in members])
        scores = strangeness(vectors, [labels[i] for i in members])
        return scores[np.searchsorted(members, self.matching)]

    def _list_labels(self) -> None:
        menu = self._menus[0]
        options, kept = _options(self.review.labels, _spelled), menu.value
        # A class stays on offer while it is on show, even if its last sample was relabelled.
        if kept != _ALL and not _offers(options, kept):
            count = self.review.labels.count(kept[0])
            options.append((f"{_spelled(kept[0] or '(none)')}  ({count})", kept))
        self._controls.update(menu, options=options)

    def _filter(self) -> None:
        keep, order = np.ones(len(self.data), dtype=bool), self._menus[3].value
        for menu, column in zip(self._menus, self._columns, strict=False):
            if menu.value != _ALL:
                keep &= np.array(column, dtype=object) == menu.value[0]
        if order == "changed only":
            changed = self.review.excluded.copy()
            changed[self.review.relabelled] = True
            keep &= changed
        self.matching = np.flatnonzero(keep)
        self._sampled = self.matching[spread(len(self.matching), _MAPPED)]
        self._shapes = shape_vectors([self.data.inks[i] for i in self._sampled])
        if order == "strangest first":
            self.matching = self.matching[np.argsort(-self._strangeness(), kind="stable")]
        pages = max(-(-len(self.matching) // self._page_size), 1)
        self._controls.update(self._number, value=1, max=pages)
        self._pages.text = f"of {pages:,}"
        samples = counted(len(self.data), "generated sample" if self.data.generated else "sample")
        self._count.text = samples if keep.all() else f"{len(self.matching):,} of {samples}"
        self._draw_page()
        self._choose(int(self.matching[0]) if len(self.matching) else self.chosen)

    def _page(self) -> list[int]:
        start = (self._number.value - 1) * self._page_size
        return self.matching[start : start + self._page_size].tolist()

    def _draw_page(self) -> None:
        self.gallery.show(self.review, self._page())
        self._previous.disabled = self._number.value == 1
        self._next.disabled = self._number.value == self._number.max

    def _choose(self, index: int) -> None:
        self.chosen = self.gallery.chosen = index
        sample, review = self.data[index], self.review
        self.replay.show(sample.ink)
        self._about.text = describe(review, index)
        origin = [f"From {sample.file}."] if sample.file else []
        if sample.place is not None and sample.place.truth:
            origin.append(f"Symbol {sample.place.index + 1} of {sample.place.truth}")
        self._origin.text = " ".join(origin)
        self._exclude.description = "Include" if review.excluded[index] else "Exclude"
        self._undo.disabled = not review.can_undo
        counts = f"{len(review.relabelled):,} relabelled, {review.excluded.sum():,} excluded"
        self._changes.text = f"{counts}. The source is never changed."
        self._draw_map()

    def _draw_map(self) -> None:
        self._mapped, shapes = self._sampled, self._shapes
        # Of a large corpus the map shows only some, but always the chosen one.
        if self.chosen not in self._sampled and self.chosen in self.matching:
            self._mapped = np.append(self._sampled, self.chosen)
            shapes = np.vstack([shapes, shape_vectors([self.data.inks[self.chosen]])])
        self._places = shape_map(shapes)
        mapped, one_class = self._mapped.tolist(), self._menus[0].value != _ALL
        groups = [
            counted(self._strokes[i], "stroke")
            if one_class
            else self.review.labels[i] or "no label"
            for i in mapped
        ]
        part = f" It shows {_MAPPED:,} of them." * (len(self.matching) > _MAPPED)
        scene = map_scene(
            self._places,
            groups,
            inks=[self.data.inks[i] for i in mapped],
            chosen=mapped.index(self.chosen) if self.chosen in mapped else None,
            caption=f"Samples written alike lie together. Click one to open it.{part}"
            if mapped
            else "No sample passes these filters.",
        )
        self._map.show([scene])

    def _map_clicked(self, _: int, x: float, y: float) -> None:
        if len(self._mapped):
            away = (self._places - (x, y)) / (np.ptp(self._places, axis=0) + 1e-12)
            index = int(self._mapped[np.hypot(*away.T).argmin()])
            self._number.value = int(np.argmax(self.matching == index)) // self._page_size + 1
            self.open_sample(index)

    def _relabel(self) -> None:
        self.review.relabel(self.chosen, self._label.value)
        self._edited(self.chosen)

    def _toggle(self) -> None:
        self.review.exclude(self.chosen, not self.review.excluded[self.chosen])
        self._edited(self.chosen)

    def _take_back(self) -> None:
        self._edited(next(iter(self.review.undo()), self.chosen))

    def _edited(self, index: int) -> None:
        """The sample keeps its place on the page, so that the change can be seen and undone."""
        self._list_labels()
        self._draw_page()
        self._choose(index)
        if self.bench is not None and self.bench.ink == self.data.inks[index]:
            self.bench.state.truth = self.review.labels[index]

    def _save(self) -> None:
        with warnings.catch_warnings(action="ignore", category=LossWarning):
            losses = self.review.save(self._path.value.strip())
        saved = counted(int((~self.review.excluded).sum()), "sample")
        self._changes.text = "; ".join([f"Saved {saved} to {self._path.value}", *losses]) + "."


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


def _text_box(name: str, value: str, hint: str) -> w.Text:
    look = {"style": {"description_width": "66px"}, "layout": {"width": "230px"}}
    return w.Text(value, description=name, placeholder=hint, **look)
