"""The collector: it asks for symbols, and saves each one as soon as it is written."""

import os
from collections.abc import Iterable

import ipywidgets as w

from inkbench.corpora.collection import Collection
from inkbench.dataset import Dataset, counted
from inkbench.errors import InkError
from inkbench.labels import to_unicode
from inkbench.pictures.drawing.scene import Scene
from inkbench.pictures.typeset import typeset
from inkwidgets.parts.base import InkWidget, Words, row
from inkwidgets.parts.controls import Controls
from inkwidgets.parts.gallery import corpus_style
from inkwidgets.parts.pad import Pad


class Collector(InkWidget):
    """Collect labelled ink from any number of writers. Lesson: 08-exploring-a-corpus.

    Each sample is on the disk before the next is asked for, so a killed kernel loses nothing.
    Run it again on the same file, and each writer goes on where they stopped.

    Parameters
    ----------
    path
        The file to append to, as JSON lines; `read` opens it.
    labels
        The symbols to ask for, in any spelling.
    each
        How many samples of each symbol to ask of each writer.
    writer
        The first writer's name. It can be changed in the widget.
    """

    def __init__(
        self,
        path: str | os.PathLike[str] = "collected.jsonl",
        labels: Iterable[str] = "0123456789",
        *,
        each: int = 3,
        writer: str = "",
    ) -> None:
        super().__init__()
        self.collection = Collection(path, labels, each=each)
        self.pad = Pad()
        self._skipped: set[tuple[str, str]] = set()
        name = w.Text(writer, description="Writer", placeholder="your name or number")
        name.style.description_width, name.layout.width = "initial", "240px"
        self._writer = Controls(self.guard).watch(name, self._refresh)
        self._request, self._symbol = Words(kind="title"), w.HTML()
        self._progress, self._status = w.HTML(), Words(kind="caption")
        self._save = self.button("Save and next", self.save, "Append this sample to the file")
        self._save.button_style = "primary"
        self._skip = self.button(
            "Skip symbol", self.skip, "Do not ask for it again in this sitting"
        )
        back = self.button("Take back", self.take_back, "Remove the last sample saved, to redo it")
        side = [
            name,
            self._request,
            self._symbol,
            row(self._save, self._skip, back),
            self._progress,
        ]
        beside = w.VBox([*side, self._status], layout={"flex": "1 1 320px"})
        self.arrange(corpus_style(), row(self.pad, beside, kind="panels"))
        self._refresh()
        if problems := self.collection.problems:
            self._status.text += f" {counted(len(problems), 'problem')} in the file: {problems[0]}"

    @property
    def writer(self) -> str:
        """Who is writing now."""
        return str(self._writer.value).strip()

    @writer.setter
    def writer(self, name: str) -> None:
        self._writer.value = name

    @property
    def prompt(self) -> str | None:
        """The symbol that is being asked for, or None when this writer has finished."""
        skipped = [label for writer, label in self._skipped if writer == self.writer]
        return self.collection.prompt(self.writer, skipped)

    @property
    def data(self) -> Dataset:
        """Everything in the file."""
        return self.collection.data

    def save(self) -> None:
        """Append the pad's ink, and ask for the next symbol. Lesson: 08-exploring-a-corpus."""
        if not self.writer:
            raise InkError("type the writer's name first; the drawing is kept")
        if (label := self.prompt) is None:
            raise InkError(f"{self.writer} has finished; type the next writer's name")
        if self.pad.ink is None:
            raise InkError("the pad is empty: write the symbol first")
        self.collection.add(self.pad.ink, label, self.writer)
        self.pad.ink = None
        self._refresh(f"Saved {to_unicode(label)}.")

    def skip(self) -> None:
        """Stop asking this writer for this symbol. Lesson: 08-exploring-a-corpus."""
        if (label := self.prompt) is not None:
            self._skipped.add((self.writer, label))
            self.pad.clear()
            self._refresh(f"Skipped {to_unicode(label)}.")

    def take_back(self) -> None:
        """Move the last sample from the file back onto the pad. Lesson: 08-exploring-a-corpus."""
        sample = self.collection.take_back()
        self.writer, self.pad.ink = sample.writer or "", sample.ink
        self._refresh(f"Took back {to_unicode(sample.label or '')}.")

    def scenes(self) -> list[Scene]:
        (scene,) = self.pad.scenes()
        scene.title = "Finished" if self.prompt is None else f"Write {to_unicode(self.prompt)}"
        scene.caption = f"The collector saves each sample to {self.collection.path.name}."
        return [scene]

    def _refresh(self, news: str = "") -> None:
        collection, label = self.collection, self.prompt
        done, wanted = collection.done(self.writer), collection.each * len(collection.labels)
        self._request.text = (
            "Finished. Thank you! The next writer can type their name."
            if label is None
            else f"Write this symbol: {label}"
        )
        symbol = "✓" if label is None else typeset(label)
        self._symbol.value = f'<div class="ink-prompt tex2jax_ignore mathjax_ignore">{symbol}</div>'
        self._progress.value = (
            f'<progress max="{wanted}" value="{done}"></progress> {done} of {wanted}'
        )
        self._save.disabled = self._skip.disabled = label is None
        name, writers = collection.path.name, len(collection.writers)
        state = f"holds ink from {counted(writers, 'writer')}" if writers else "has no ink yet"
        self._status.text = f"{news} {name} {state}.".strip()
