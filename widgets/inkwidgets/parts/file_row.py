"""A file's name with buttons to save to it and to open it."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import ipywidgets as w

from inkbench.errors import InkError
from inkwidgets.parts.base import InkWidget, Words


class FileRow(w.Box):
    """Only for a state whose ``local_files`` is true. It asks before it replaces a file."""

    def __init__(
        self,
        owner: InkWidget,
        thing: str,
        name: str,
        save: Callable[[Path], Any],
        load: Callable[[Path], Any],
    ) -> None:
        self.name = w.Text(name, description="File", style={"description_width": "initial"})
        self.status = Words()
        self._save, self._load = save, load
        self._replaceable: Path | None = None
        buttons = owner.button(f"Save {thing}", self.save), owner.button(f"Open {thing}", self.load)
        super().__init__([self.name, *buttons, self.status])
        self.add_class("ink-row")

    def save(self) -> None:
        path = self._path()
        if path.is_file() and path != self._replaceable:
            self._replaceable = path
            self.status.text = f"{path} exists. Press Save again to replace it."
            return
        self._save(path)
        self._replaceable, self.status.text = None, f"Saved {path}."

    def load(self) -> None:
        path = self._path()
        self._load(path)
        self._replaceable, self.status.text = None, f"Opened {path}."

    def _path(self) -> Path:
        self.status.text = ""
        if not self.name.value.strip():
            raise InkError("type the name of a file first")
        return Path(self.name.value.strip()).expanduser()
