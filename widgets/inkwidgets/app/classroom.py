"""What a visitor sees: the notebook's widgets as pages over one state, and their files."""

import io
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

import ipywidgets as w

import inkwidgets
from inkbench._support.archive import is_archive
from inkbench.dataset import Dataset, counted
from inkbench.debug import Case
from inkbench.errors import InkError
from inkbench.formats import read_bytes, write
from inkbench.formula.reading import default_model
from inkbench.ink import Ink
from inkbench.recognizer import Recognizer
from inkbench.storage import load, load_bytes, save
from inkwidgets.app.class_page import ClassPage
from inkwidgets.app.keeper import OWN_MODEL, Keeper
from inkwidgets.app.lockers import Locker, collect
from inkwidgets.parts.base import InkWidget, Words, close_all
from inkwidgets.parts.controls import Controls
from inkwidgets.parts.state import State
from inkwidgets.views.case import case_of, open_case

_PROBLEMS_SHOWN = 3
_MODEL_BYTES = 256 << 20
# The pages that have ink of their own, and its name in a locker.
_PADS = {"A formula": "formula", "A line of symbols": "line"}


class Classroom(InkWidget):
    """It never names a file on the server: files come and go as bytes.

    The visitor's work is kept in ``locker``. The teacher also gets the folder of all ``lockers``.
    """

    def __init__(
        self, model: str | Recognizer, locker: Locker | None = None, lockers: Path | None = None
    ) -> None:
        super().__init__()
        self._lockers = lockers
        self.state = State(local_files=False)
        if isinstance(model, Recognizer):  # Given by whoever started the server.
            self.state.remember(f"{model.name} (outside)", model.copy())
        elif model in self.state.model_names():
            self.state.use(model)
        else:  # Visitors see the file's name, and not where it lies.
            self.state.remember(Path(model).name, load(model))
        self._makers: dict[str, Callable[[], InkWidget]] = {
            "One symbol": lambda: inkwidgets.Workbench(state=self.state),
            "A formula": lambda: inkwidgets.FormulaPad(
                model=self._formula_model(), bench=self._pages["One symbol"]
            ),
            "A line of symbols": lambda: inkwidgets.LinePad(model=self.state.model),
            "Samples": lambda: inkwidgets.CorpusBrowser(
                self.state.data, bench=self._pages["One symbol"], local_files=False
            ),
            "Errors": lambda: inkwidgets.ErrorExplorer(state=self.state),
        }
        if lockers is not None:
            self._makers["The class"] = lambda: ClassPage(lockers, self.state, self._adopt)
        self._keeper = None if locker is None else Keeper(locker, self.state, self)
        self._pages: dict[str, InkWidget] = {}
        self._tabs = w.ToggleButtons(options=list(self._makers), style={"button_width": "auto"})
        self._tabs.add_class("ink-steps")
        self._note, self._body = Words(), w.VBox(layout={"margin": "10px 0 0 0"})
        self.arrange(self._tabs, self._note, self._body)
        Controls(self.guard).watch(self._tabs, self._open_page)
        self.state.observe(self._show_sample, "ink")
        self.state.observe(self._follow_state, ["data", "model"])
        with self.guard():
            if self._keeper:
                self._keeper.restore()
            self._open_page()
        if self._keeper:
            self._keeper.watch()

    def upload(self, name: str, content: bytes) -> None:
        """Open ink in any format that Inkbench reads, a saved case, or a model."""
        with self.guard():
            self._note.text = ""
            if b'"inkbench-case"' in content[:200]:
                open_case(self.state, Case.from_bytes(content))
                self._note.text = f"Opened the case {name}."
                return
            if is_archive(content):
                self._adopt(model := load_bytes(name, content, _MODEL_BYTES))
                self._note.text = f"Opened {name}: {counted(len(model.classes_), 'symbol')}."
                return
            data = read_bytes(name, content)
            if not len(data):
                raise InkError(f"there is no ink in {name}. {' '.join(data.problems[:1])}")
            with self.state.together():
                self.state.data = data
                self.state.open(data.inks[0], data.labels[0])
            remarks = [f"Opened {name}: {len(data):,} sample{'s' * (len(data) > 1)}."]
            if data.problems:
                remarks += [f"Problems ({len(data.problems)}):", *data.problems[:_PROBLEMS_SHOWN]]
            self._note.text = " ".join([*remarks, *data.assumptions])

    def download(self, kind: str) -> bytes | None:
        """The "ink", "figure", "page", "case", "model" or "class"; None after an error."""
        with self.guard():
            page = self._pages[self._tabs.value]
            if kind == "figure":
                picture = io.BytesIO()
                page.figure().savefig(picture, format="svg")
                return picture.getvalue()
            if kind == "case":
                return case_of(self.state).to_bytes()
            if kind == "page":
                return page.to_html().encode()
            if kind == "model":
                return _saved(save, self.state.model, "own.inkmodel")
            if kind == "class":
                if self._lockers is None or not len(data := collect(self._lockers)):
                    raise InkError("nobody has taught a symbol yet")
                return _saved(write, data, "class.jsonl")
            ink = getattr(page, "ink", self.state.ink)
            if ink is None:
                raise InkError("there is no ink to download: draw a symbol first")
            label = self.state.truth if ink is self.state.ink else None
            return _saved(write, Dataset([ink], [label]), "ink.inkml")
        return None

    def _adopt(self, model: Recognizer) -> None:
        model.recognize(Ink([[(0, 0), (1, 1)]]))  # One that cannot answer changes nothing.
        if self._keeper:
            self._keeper.keep_model(model)
        self.state.remember(OWN_MODEL, model)

    def _formula_model(self) -> Recognizer:
        return default_model() if self.state.model_name == "math" else self.state.model

    def _open_page(self) -> None:
        title = self._tabs.value
        if title not in self._pages:
            self._pages[title] = self._makers[title]()
            if self._keeper and title in _PADS:
                self._keeper.watch_pad(_PADS[title], self._pages[title])
        for name, page in self._pages.items():
            page.layout.display = None if name == title else "none"
        self._body.children = list(self._pages.values())

    def _follow_state(self, change: Any) -> None:
        """Some of the pages keep a model or data of their own."""
        if change.name == "model" and "A formula" in self._pages:
            self._pages["A formula"].model = self._formula_model()
        if change.name == "model" and "A line of symbols" in self._pages:
            self._pages["A line of symbols"].model = change.new
        elif change.name == "data" and "Samples" in self._pages:
            outdated = self._pages.pop("Samples")
            self._open_page()
            close_all(outdated)

    def _show_sample(self, _: object) -> None:
        """A sample clicked on another page opens in the Workbench."""
        if self._tabs.value != "Errors":
            self._tabs.index = 0


def _saved(store: Callable[[Any, Path], Any], thing: Any, name: str) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        store(thing, Path(folder) / name)
        return (Path(folder) / name).read_bytes()
