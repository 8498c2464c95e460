"""The corpus browser's corrections: to the chosen sample, or to all that the gallery holds."""

import os
import warnings
from collections.abc import Callable

import ipywidgets as w
import numpy as np

from inkbench._support.arrays import Array
from inkbench._support.files import PathLike
from inkbench.corpora._journal import beside
from inkbench.corpora.review import Review
from inkbench.dataset import Dataset, counted
from inkbench.errors import InkError
from inkbench.formats import LossWarning
from inkwidgets.parts.base import InkWidget, Words, row
from inkwidgets.parts.gallery import describe


def review_of(data: Dataset, where: PathLike | bool, local_files: bool) -> Review:
    """A review saved at a path; with True, beside the file that the data was read from."""
    if not isinstance(where, bool) and not local_files:
        raise InkError("a review is a local file, so it needs local_files=True")
    path: PathLike | None = None
    if not isinstance(where, bool):
        path = where
    elif where and local_files and data._source is not None:
        path = beside(data._source)
        if not path.exists() and not os.access(path.parent, os.W_OK):
            path = None
    with warnings.catch_warnings(action="ignore", category=UserWarning):  # The panel shows them.
        return Review(data, path)


class ReviewPanel(w.VBox):
    """``on_edit`` is told of each change, with a sample that it touched."""

    def __init__(
        self, owner: InkWidget, review: Review, on_edit: Callable[[int], None], local_files: bool
    ) -> None:
        self._review, self._on_edit, self._local_files = review, on_edit, local_files
        self._chosen = 0
        self._all: Array = np.arange(0)
        self._about, self._origin = Words(kind="title"), Words(kind="caption")
        self._changes = Words()
        self._label = _text_box("New label", "", "such as \\alpha or α")
        self._path = _text_box("File", "reviewed.jsonl", "a new file")
        button = owner.button
        relabel = button("Relabel", lambda: self._relabel([self._chosen]))
        self.exclude = button(
            "Exclude", lambda: self._toggle([self._chosen]), "Leave it out, or take it back"
        )
        self._undo = button("Undo change", self._take_back, "Undo the last relabel or exclude")
        tip = "Every sample in the gallery, on all its pages"
        self._relabel_all = button("Relabel all", lambda: self._relabel(self._all.tolist()), tip)
        self._exclude_all = button("Exclude all", lambda: self._toggle(self._all.tolist()), tip)
        hint = Words("A click with Shift takes a sample out of these.", "caption")
        self._together = row(self._relabel_all, self._exclude_all, hint)
        parts = [
            self._about,
            self._origin,
            row(self._label, relabel, self.exclude, self._undo),
            self._together,
            self._changes,
        ]
        if local_files:
            parts.append(row(self._path, button("Save a copy", self._save)))
        super().__init__(parts, layout={"flex": "1 1 320px"})

    def show(self, chosen: int, matching: Array) -> None:
        review, self._chosen, self._all = self._review, chosen, matching
        sample = review.data[chosen]
        self._about.text = describe(review, chosen)
        origin = [f"From {sample.file}."] if sample.file else []
        if sample.place is not None and sample.place.truth:
            origin.append(f"Symbol {sample.place.index + 1} of {sample.place.truth}")
        self._origin.text = " ".join(origin)
        self.exclude.description = "Include" if review.excluded[chosen] else "Exclude"
        self._undo.disabled = not review.can_undo
        self._together.layout.display = None if 1 < len(matching) < len(review.data) else "none"
        verb = "Include" if review.excluded[matching].all() else "Exclude"
        self._relabel_all.description = f"Relabel all {len(matching):,}"
        self._exclude_all.description = f"{verb} all {len(matching):,}"
        counts = f"{len(review.relabelled):,} relabelled, {review.excluded.sum():,} excluded"
        problems = [f"⚠ {text[0].upper()}{text[1:]}." for text in review.problems]
        self._changes.text = " ".join([f"{counts}.", self._keeping(), *problems])

    def _keeping(self) -> str:
        if self._review.path is not None:
            return f"Each change is saved in {self._review.path}; the source is never changed."
        if self._local_files:
            return 'Changes are not being saved: review="mine.inkreview" names a file for them.'
        return "Changes last until you leave this page."

    def _relabel(self, indices: list[int]) -> None:
        self._review.relabel(indices, self._label.value)
        self._on_edit(self._chosen)

    def _toggle(self, indices: list[int]) -> None:
        self._review.exclude(indices, not self._review.excluded[indices].all())
        self._on_edit(self._chosen)

    def _take_back(self) -> None:
        self._on_edit(next(iter(self._review.undo()), self._chosen))

    def _save(self) -> None:
        with warnings.catch_warnings(action="ignore", category=LossWarning):
            losses = self._review.save(self._path.value.strip())
        saved = counted(int((~self._review.excluded).sum()), "sample")
        self._changes.text = "; ".join([f"Saved {saved} to {self._path.value}", *losses]) + "."


def _text_box(name: str, value: str, hint: str) -> w.Text:
    look = {"style": {"description_width": "66px"}, "layout": {"width": "230px"}}
    return w.Text(value, description=name, placeholder=hint, **look)
