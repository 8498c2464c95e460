"""Zinnia (Kudo, 2008): a compiled recognizer with a linear support vector machine a class."""

import os
import re
import shutil
import subprocess
import tempfile
import zlib
from collections.abc import Iterable
from pathlib import Path
from typing import Any
from urllib.parse import quote, unquote

import numpy as np

from inkbench._support.files import PathLike, atomic_write
from inkbench._support.targets import encode_labels
from inkbench.batch import as_inks
from inkbench.errors import InkError
from inkbench.external.inputs import drawn_strokes
from inkbench.external.outputs import BadAnswer
from inkbench.external.program import Program
from inkbench.external.runner import Runner
from inkbench.external.wrapped import WrappedRecognizer
from inkbench.ink import Ink

# Zinnia reads whole numbers in a box of a stated size, and keeps 15 bytes of a label.
_BOX, _LONGEST_NAME = 1000, 15


def train_zinnia(inks: Iterable[Any], labels: Iterable[Any], path: PathLike) -> WrappedRecognizer:
    """Have ``zinnia_learn`` write a model to ``path``, and return it wrapped.

    Lesson: 17-building-your-own.
    """
    checked, learn = as_inks(inks), _installed("zinnia_learn")
    classes, targets = encode_labels(labels, len(checked))
    if len(classes) < 2:
        raise InkError("Zinnia needs samples of at least two classes")
    names = list(map(_name, classes))
    with atomic_write(path) as file, tempfile.TemporaryDirectory() as folder:
        lines = (f"{_character(ink, names[t])}\n" for ink, t in zip(checked, targets, strict=True))
        with Path(folder, "ink").open("w", encoding="utf-8") as samples:
            samples.writelines(lines)
        done = subprocess.run([learn, "ink", "model"], cwd=folder, capture_output=True, check=False)
        if done.returncode:
            said = (done.stderr or done.stdout).decode(errors="replace")[-200:]
            raise InkError(f"zinnia_learn ended with status {done.returncode}: {said}")
        file.write(Path(folder, "model").read_bytes())
    return wrap_zinnia(path, classes.tolist())


def wrap_zinnia(
    path: PathLike, classes: Iterable[Any] | None = None, *, timeout: float | None = 30.0
) -> WrappedRecognizer:
    """The program ``zinnia`` with the model at ``path``. Each ink is centred in its box.

    ``classes``, in any order, restores labels that were too long for Zinnia, or were numbers.
    Lesson: 17-building-your-own.
    """
    program, model = _installed("zinnia"), os.path.abspath(Path(path).expanduser())
    # Asked for more answers than it has classes, it lists them all.
    asked = [program, "--model", model, "--nbest", "1000000"]
    dot = f"{_character(Ink([[(0, 0)]]))}\n".encode()
    done = subprocess.run(asked, input=dot, capture_output=True, timeout=timeout, check=False)
    names = [line.split()[0] for line in done.stdout.decode(errors="replace").splitlines()[1:]]
    if done.returncode or not names:
        raise InkError(f"Zinnia cannot open {path}: {done.stderr.decode(errors='replace')[-200:]}")
    given = {} if classes is None else {_name(label): label for label in classes}
    labels = [given.get(name, unquote(name)) for name in names]
    runner = Runner(_Zinnia(asked, names), labels, "zinnia", "scores", timeout)
    return WrappedRecognizer(runner)


class _Zinnia(Program):
    """For each ink it prints a heading, and then a line ``label score`` for each class."""

    def __init__(self, command: list[str], names: list[str]) -> None:
        super().__init__(command)
        self._columns = {name: column for column, name in enumerate(names)}

    def __call__(self, inks: list[Ink]) -> Any:
        table = np.empty((len(inks), len(self._columns)))
        for row, ink in zip(table, inks, strict=True):
            heading, *lines = self.exchange(_character(ink), 1 + len(row))
            if not heading.startswith("Answer:"):
                self.close()
                raise BadAnswer(f"printed {heading[:80]!r}, which is not how Zinnia answers")
            words = " ".join(lines).split()
            row[[self._columns[name] for name in words[::2]]] = list(map(float, words[1::2]))
        return table


def _character(ink: Ink, name: str = "?") -> str:
    """The ink as the S-expression that Zinnia reads."""
    boxed = (np.rint(stroke * _BOX).astype(int).tolist() for stroke in drawn_strokes(ink, True))
    strokes = "".join(f"({''.join(f'({x} {y})' for x, y in stroke)})" for stroke in boxed)
    return f"(character (value {name})(width {_BOX})(height {_BOX})(strokes {strokes}))"


def _name(label: Any) -> str:
    """The label without the characters that Zinnia's files use, or its checksum if that is long."""
    name = re.sub(r"[()%:;\s\0]", lambda found: quote(found[0], safe=""), str(label))
    return name if len(name.encode()) <= _LONGEST_NAME else f"#{zlib.crc32(name.encode()):08x}"


def _installed(program: str) -> str:
    found = shutil.which(program)
    if found is None:
        raise InkError(f"{program} is not installed: on Debian or Ubuntu it is in zinnia-utils")
    return found
