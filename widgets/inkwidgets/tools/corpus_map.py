"""The map of a whole corpus. It shows principal components at once, and t-SNE as it settles."""

import html
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager
from functools import partial
from typing import Any, NamedTuple

import ipywidgets as w
import numpy as np

from inkbench import Recognizer, show_progress
from inkbench._support.arrays import Array
from inkbench._support.flat_list import taken
from inkbench._support.progress import progress
from inkbench.batch import batches
from inkbench.corpora.embedding import ROUNDS, Refinement
from inkbench.corpora.review import Review
from inkbench.corpora.shapes import shape_map, spread
from inkbench.corpora.sources import sources
from inkbench.corpora.spaces import Space
from inkbench.dataset import counted
from inkbench.labels import to_unicode
from inkbench.pictures.corpus import map_scene
from inkbench.pictures.drawing.scene import Scene
from inkbench.pictures.thumbnail import ink_svg
from inkwidgets.parts.base import Words, row
from inkwidgets.parts.controls import Controls
from inkwidgets.parts.gallery import describe, stroke_counts
from inkwidgets.parts.job import Job
from inkwidgets.parts.scatter import Scatter

_IN_A_STILL = 1500
_VERDICTS = {"misread": "bad", "read rightly": 5, "label not in the model": 1, "no label": "muted"}
_HINT = "Drag round samples to select them. Hover to see one, and scroll to zoom."


class _Layout(NamedTuple):
    space: Space
    places: Array


class CorpusMap(w.VBox):
    """``model`` is called when the map needs one. ``parts`` names each sample's part, if any."""

    def __init__(
        self,
        review: Review,
        guard: Callable[[], AbstractContextManager],
        model: Callable[[], Recognizer],
        on_choose: Callable[[int], None],
        on_select: Callable[[Array | None], None],
        parts: Sequence[str] | None = None,
    ) -> None:
        self._review, self._model, self._parts = review, model, parts
        # The work for a layout, or for the model's answers, with the model that it was done for.
        self._jobs: dict[str, tuple[Any, Job]] = {}
        self._answers: Array | None = None
        self._known: set[str] = set()
        self._lit = np.arange(len(review.data))
        self.strokes = stroke_counts(review.data)
        self.shapes = Space(review.data.inks)
        self._first = self.shown = _Layout(self.shapes, shape_map(self.shapes.vectors))
        controls = Controls(guard)
        colourings = ["part"] * (parts is not None) + ["class", "writer", "source", "strokes"]
        self._by = controls.menu("Map by", ["shape", "model"], action=self._rearrange)
        self._colour = controls.menu("Colour by", [*colourings, "error"], action=self._recolour)
        self._status = Words(_HINT, "caption")
        self.scatter = Scatter(guard, self._sample, on_choose, on_select, self._poll, self._pause)
        self.scatter.move(self.shown.places)
        self.scatter.working = True  # The work starts when a page shows the map and asks after it.
        top = row(self._by, self._colour)
        super().__init__([top, self.scatter, self._status], layout={"width": "500px"})

    def light(self, indices: Array) -> None:
        """Colour these samples by their present labels, and leave the others faint."""
        self._lit = indices
        fixed: Mapping[str, Any] = _VERDICTS if self._colour.value == "error" else {}
        self.scatter.colour(len(self._review.data), indices, self._groups(indices), fixed)

    def wait(self) -> None:
        """Finish the work that is under way or due."""
        self._poll()
        for _, job in self._jobs.values():
            job.wait()
        self._poll()

    def scene(self) -> Scene:
        """A still picture, of some of the samples."""
        some, chosen = self._lit[spread(len(self._lit), _IN_A_STILL)], self.scatter.chosen
        marked = chosen is not None and chosen in self._lit
        if marked:
            some = np.union1d(some, [chosen])
        return map_scene(
            self.shown.places[some],
            self._groups(some),
            inks=taken(self._review.data.inks, some),
            chosen=int(some.searchsorted(chosen or 0)) if marked else None,
            caption=f"{len(some):,} of the samples. Those written alike lie together.",
        )

    def close(self) -> None:
        if hasattr(self, "_jobs"):
            self._pause()
        super().close()

    def _groups(self, indices: Array) -> list[str]:
        data, by = self._review.data, self._colour.value
        labels = taken(self._review.labels, indices)
        if by == "error":
            answers = [None] * len(labels) if self._answers is None else self._answers[indices]
            return list(map(self._verdict, labels, answers))
        # Within one class, the number of strokes is what tells its styles apart.
        if by == "strokes" or (by == "class" and len(set(labels)) == 1):
            values, spell = self.strokes[indices].tolist(), partial(counted, one="stroke")
        elif by == "class":
            values, spell = labels, to_unicode  # type: ignore[assignment]
        else:
            column = {"part": self._parts, "writer": data.writers}.get(by) or sources(data.files)
            values, spell = taken(column, indices), str  # type: ignore[assignment]
        names = {value: "(none)" if value is None else spell(value) for value in set(values)}
        return [names[value] for value in values]

    def _verdict(self, label: str | None, answer: str | None) -> str:
        if label is None or answer is None:
            return "no label" if label is None else "not read yet"
        if label not in self._known:
            return "label not in the model"
        return "read rightly" if label == answer else "misread"

    def _sample(self, index: int, size: int) -> dict[str, Any]:
        remark = describe(self._review, index)
        if self._colour.value == "error" and self._answers is not None:
            remark += f" Read as {self._answers[index]}."
        elif self._colour.value in ("source", "part"):
            remark += f" From {(self._parts or self._review.data.files)[index] or 'no file'}."
        picture = ink_svg(self._review.data.inks[index], size)
        return {"index": index, "picture": picture, "remark": remark}

    def _rearrange(self) -> None:
        by = self._by.value
        self._pause("model" if by == "shape" else "shape")
        model = self._model() if by == "model" else None
        self._start(by, model, partial(self._lay_out, model), "Refining the map")
        if by == "shape":
            self._move(self._first)
        self._poll()

    def _recolour(self) -> None:
        if self._colour.value == "error":
            model = self._model()
            self._known, self._answers = set(model.classes_.tolist()), None
            self._start("answers", model, partial(self._read_all, model), "Recognizing")
            self._poll()
        else:
            self._pause("answers")
        self.light(self._lit)

    def _start(self, name: str, model: Any, work: Callable[[Job], Any], description: str) -> None:
        if name in self._jobs:
            used, job = self._jobs[name]
            if used is model and not job.error:
                return
            job.stop()
        self._jobs[name] = model, Job(work, description)

    def _pause(self, *names: str) -> None:
        """Stop these jobs, or all. One that is unfinished starts afresh when it is next wanted."""
        for name, (_, job) in self._jobs.items():
            if job.running and (name in names or not names):
                job.stop()

    def _lay_out(self, model: Recognizer | None, job: Job) -> Iterator[_Layout]:
        space = self.shapes if model is None else Space(self._review.data.inks, model)
        if model is not None:
            yield _Layout(space, shape_map(space.vectors))
        refinement = Refinement(space.vectors)
        job.on_stop = refinement.stop
        steps = progress(range(ROUNDS), "Refining the map")
        for _, places in zip(steps, refinement, strict=False):
            yield _Layout(space, places)

    def _read_all(self, model: Recognizer, _: Job) -> Iterator[Array]:
        inks = self._review.data.inks
        answers, done = np.full(len(inks), None), 0
        for batch in batches(inks, "Recognizing", 512):
            with show_progress(lambda items, _: items):
                answers[done : done + len(batch)] = model.predict(batch).tolist()
            done += len(batch)
            yield answers.copy()

    def _poll(self) -> None:
        if self._by.value == "shape" and "shape" not in self._jobs:
            self._start("shape", None, partial(self._lay_out, None), "Refining the map")
        wanted = [self._by.value, "answers" if self._colour.value == "error" else None]
        for name, (model, job) in self._jobs.items():
            if name in wanted and job.stopped:
                self._jobs[name] = model, Job(job.work, job.description)
        jobs = {name: job for name, (_, job) in self._jobs.items() if name in wanted}
        # Asked first, so that a job which ends during this call is looked at once more.
        running = [job for job in jobs.values() if job.running]
        for name, job in jobs.items():
            if (latest := job.latest) is None:
                continue
            if name != "answers":
                self._move(latest)
            elif latest is not self._answers:
                self._answers = latest
                self.light(self._lit)
        bars = [
            f'<progress max="1" value="{job.share:.2f}"></progress> {html.escape(job.description)}'
            for job in running
        ]
        errors = [html.escape(f"⚠ {job.error}") for job in jobs.values() if job.error]
        self._status.value = "<br>".join([*errors, *bars, _HINT])
        self.scatter.working = bool(running)

    def _move(self, layout: _Layout) -> None:
        if layout is not self.shown:
            self.shown = layout
            self.scatter.move(layout.places)
