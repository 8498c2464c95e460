"""What outlives a page: a folder for each visitor, of files in Inkbench's usual formats."""

import threading
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from inkbench.dataset import Dataset
from inkbench.debug import Case
from inkbench.errors import InkError
from inkbench.formats import read, write
from inkbench.ink import Ink
from inkbench.recognizer import Recognizer
from inkbench.storage import load, save

# What a visitor has taught the model in use, and what they taught others before it.
_TAUGHT, _EARLIER = "taught.jsonl", "taught-earlier.jsonl"
_CASE, _MODEL = "case.json", "own.inkmodel"
_moving = threading.Lock()

Samples = Sequence[tuple[Ink, Any]]


class Locker:
    """Keeping None, or no samples, removes what was kept."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder

    def case(self) -> Case | None:
        return Case.load(path) if (path := self.folder / _CASE).exists() else None

    def keep_case(self, case: Case | None) -> None:
        if case is None:
            (self.folder / _CASE).unlink(missing_ok=True)
        else:
            case.save(self._place(_CASE))

    def ink(self, name: str) -> Ink | None:
        return next((ink for ink, _ in self._read(f"{name}.jsonl")), None)

    def keep_ink(self, name: str, ink: Ink | None) -> None:
        self._write(f"{name}.jsonl", [] if ink is None else [(ink, None)])

    def model(self) -> Recognizer | None:
        return load(path) if (path := self.folder / _MODEL).exists() else None

    def keep_model(self, model: Recognizer) -> None:
        save(model, self._place(_MODEL))

    def taught(self) -> Samples:
        return self._read(_TAUGHT)

    def keep_taught(self, samples: Samples, undone: Samples = ()) -> None:
        """Whatever was kept, and is neither among these nor ``undone``, stays for the teacher."""
        with _moving:
            if dropped := [s for s in self.taught() if s not in _named([*samples, *undone])]:
                self._write(_EARLIER, [*self._read(_EARLIER), *dropped])
            self._write(_TAUGHT, samples)

    def all_taught(self) -> Samples:
        with _moving:
            return [*self._read(_EARLIER), *self.taught()]

    def _place(self, name: str) -> Path:
        try:
            self.folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InkError(f"the server cannot keep your work: {error.strerror}") from error
        return self.folder / name

    def _read(self, name: str) -> Samples:
        data = read(path) if (path := self.folder / name).exists() else Dataset([], [])
        return list(zip(data.inks, data.labels, strict=True))

    def _write(self, name: str, samples: Samples) -> None:
        if samples:
            inks, labels = zip(*_named(samples), strict=True)
            write(Dataset(inks, labels, [self.folder.name] * len(inks)), self._place(name))
        else:
            (self.folder / name).unlink(missing_ok=True)


def collect(folder: Path) -> Dataset:
    """Every symbol that the visitors have taught, each visitor being a writer."""
    found = [
        (ink, label, own.name)
        for own in sorted(folder.glob("visitor-*"))
        for ink, label in Locker(own).all_taught()
    ]
    return Dataset(*zip(*found, strict=True)) if found else Dataset([], [])


def _named(samples: Samples) -> Samples:
    return [(ink, None if label is None else str(label)) for ink, label in samples]
