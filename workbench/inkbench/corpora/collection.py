"""Collecting ink into a file that is whole after every sample."""

import os
import unicodedata
from collections import Counter
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from inkbench._support.files import PathLike
from inkbench.dataset import Dataset, Problem, Sample
from inkbench.errors import InkError, check_count
from inkbench.formats import read
from inkbench.formats._file import VERSION
from inkbench.formats.writers import json_lines
from inkbench.ink import as_ink
from inkbench.labels import canonical

_OUR_START = b'{"inkbench":'


class Collection:
    """Asks each writer for ``each`` samples of every label, and appends them to a file.

    The file is JSON lines, and is the only state: opening it again resumes where it ended.
    Lesson: 08-exploring-a-corpus
    """

    def __init__(self, path: PathLike, labels: Iterable[str], *, each: int = 3) -> None:
        self.path = Path(path).expanduser().absolute()
        listed = list(labels)
        if not listed or not all(isinstance(label, str) and label.strip() for label in listed):
            raise InkError("labels must be a list of the symbols to ask for, as text")
        self.labels = list(dict.fromkeys(canonical(label.strip()) for label in listed))
        self.each = check_count("each", each)
        if self.path.is_dir() or not self.path.parent.is_dir():
            raise InkError(f"cannot collect into {path}: name a file in a folder that exists")
        data = self.data
        self.problems = data.problems
        self._counts = Counter(zip(data.writers, data.labels, strict=True))
        self._added: list[tuple[bytes, Sample]] = []

    @property
    def data(self) -> Dataset:
        """Everything in the file now."""
        try:
            with open(self.path, "rb") as file:
                start = file.read(2**16).removeprefix(b"\xef\xbb\xbf").lstrip()
        except FileNotFoundError:
            start = b""
        except OSError as error:
            raise InkError(f"cannot read {self.path}: {error.strerror}") from error
        if not _OUR_START.startswith(start.partition(b"\n")[0][: len(_OUR_START)]):
            raise InkError(f"{self.path} is not a collection, and was left alone: name a new file")
        try:
            return read(self.path) if start else Dataset([])
        except InkError as error:
            # A power cut during the very first sample leaves half a line and nothing else.
            if b"}\n" in start or len(start) == 2**16:
                raise
            return Dataset([], problems=[Problem(self.path.name, str(error))])

    @property
    def writers(self) -> list[str]:
        """Those who have written something."""
        return sorted({writer for (writer, _), n in self._counts.items() if writer and n})

    def done(self, writer: str) -> int:
        """How many of the samples asked of this writer are in. Lesson: 08-exploring-a-corpus"""
        return sum(min(self._count(writer, label), self.each) for label in self.labels)

    def prompt(self, writer: str, skipping: Iterable[str] = ()) -> str | None:
        """The label to ask for next, or None when the writer has finished.

        The labels come round in turns, since a symbol written twice running comes out too alike.
        Lesson: 08-exploring-a-corpus
        """
        skipped = set(skipping)
        wanted = [s for s in self.labels if self._count(writer, s) < self.each and s not in skipped]
        return min(wanted, key=lambda label: self._count(writer, label), default=None)

    def add(self, ink: Any, label: str, writer: str) -> None:
        """Append a sample. It is on the disk when this returns. Lesson: 08-exploring-a-corpus"""
        if not all(isinstance(text, str) and text.strip() for text in (label, writer)):
            raise InkError("a sample needs a label and the name of its writer")
        writer = unicodedata.normalize("NFC", writer)
        sample = Sample(as_ink(ink), canonical(label), writer, None, None)
        line = "".join(json_lines([sample], [str(VERSION)])).encode()
        try:
            with open(self.path, "a+b") as file:
                file.seek(max(file.tell() - 1, 0))
                # A line that a crash cut short must not swallow this one.
                file.write(line if file.read(1) in (b"", b"\n") else b"\n" + line)
                file.flush()
                os.fsync(file.fileno())
        except OSError as error:
            raise InkError(f"cannot write {self.path}: {error.strerror}") from error
        self._counts[writer, sample.label] += 1
        self._added.append((line, sample))

    def take_back(self) -> Sample:
        """Remove the last sample that this object added. Lesson: 08-exploring-a-corpus"""
        if not self._added:
            raise InkError("nothing has been saved in this sitting")
        line, sample = self._added[-1]
        try:
            with open(self.path, "r+b") as file:
                start = file.seek(max(file.seek(0, os.SEEK_END) - len(line), 0))
                if file.read() != line:
                    raise InkError(f"{self.path} has changed since, so the sample stays")
                file.truncate(start)
        except OSError as error:
            raise InkError(f"cannot write {self.path}: {error.strerror}") from error
        self._added.pop()
        self._counts[sample.writer, sample.label] -= 1
        return sample

    def _count(self, writer: str, label: str) -> int:
        return self._counts[unicodedata.normalize("NFC", writer), label]
