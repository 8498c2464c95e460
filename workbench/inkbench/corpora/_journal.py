"""The file of a review: a line of JSON for each change, on the disk before the change is made."""

import hashlib
import json
import os
from collections import Counter
from pathlib import Path
from typing import Any

import numpy as np

from inkbench._support.files import PathLike
from inkbench.batch import batches
from inkbench.dataset import Dataset
from inkbench.errors import InkError

SUFFIX = ".inkreview"
VERSION = 1
_FORMAT = "inkbench-review"
_HEADER = (
    json.dumps({"format": _FORMAT, "version": VERSION}, separators=(",", ":")).encode() + b"\n"
)


class Journal:
    """Lines are only ever added, so no crash and no second kernel can spoil an earlier one."""

    def __init__(self, path: PathLike) -> None:
        if not isinstance(path, str | os.PathLike) or not os.fspath(path):
            raise InkError(f"expected the path of a review's file, not {path!r:.60}")
        self.path = Path(os.path.abspath(os.path.expanduser(path)))

    def read(self) -> tuple[list[dict[str, Any]], list[int]]:
        """The changes that were not undone, in order; and the numbers of damaged lines."""
        try:
            with open(self.path, "rb") as file:
                self._check_start(file)
                lines = file.read().split(b"\n")
        except FileNotFoundError:
            return [], []
        except OSError as error:
            raise InkError(f"cannot read {self.path}: {error.strerror}") from error
        changes: dict[str, dict[str, Any]] = {}
        damaged = []
        for number, line in enumerate(lines, start=2):
            match record := _parsed(line):
                case {"undo": str(undone)}:
                    changes.pop(undone, None)
                case {"id": str(name), "samples": list(keys), "label": str()} | {
                    "id": str(name),
                    "samples": list(keys),
                    "excluded": bool(),
                } if all(isinstance(key, str) for key in keys):
                    changes[name] = record
                case _ if not _HEADER.startswith(line.strip()):
                    damaged.append(number)
        return list(changes.values()), damaged

    def append(self, record: dict[str, Any]) -> None:
        line = json.dumps(record, separators=(",", ":")).encode() + b"\n"
        try:
            with open(self.path, "a+b") as file:
                file.seek(0)
                self._check_start(file)
                size = file.seek(0, os.SEEK_END)
                file.seek(max(size - 1, 0))
                # A line that a crash cut short must not swallow this one.
                ending = b"" if file.read(1) in (b"", b"\n") else b"\n"
                file.write((_HEADER[size:] or ending) + line)
                file.flush()
                os.fsync(file.fileno())
        except OSError as error:
            raise InkError(
                f"the change was not made: cannot write {self.path}: {error.strerror}"
            ) from error

    def _check_start(self, file: Any) -> None:
        first = file.readline(1000)
        if _HEADER.startswith(first):
            return
        header = _parsed(first)
        if not isinstance(header, dict) or header.get("format") != _FORMAT:
            raise InkError(f"{self.path} is not a review, and is left alone: choose another name")
        if header.get("version") != VERSION:
            raise InkError(
                f"{self.path} has version {header.get('version')!r} of the review format; "
                "update Inkbench"
            )


def beside(corpus: PathLike) -> Path:
    """Where the review of a file or a folder is kept."""
    return Path(os.path.abspath(os.path.expanduser(corpus)) + SUFFIX)


def sample_keys(data: Dataset) -> list[str]:
    """A name for each sample that holds when the corpus is reordered, added to or converted.

    It is a hash of the points, the label and the writer. Exact copies are numbered.
    """
    keys: list[str] = []
    seen: Counter[str] = Counter()
    names = zip(data.labels, data.writers, strict=True)
    for batch in batches(data.inks, "Identifying samples"):
        points = np.asarray(batch.points + 0.0, "<f8").tobytes()
        ends = (16 * batch.point_offsets).tolist()
        for start, end, (label, writer) in zip(ends, ends[1:], names, strict=False):
            text = f"{label or ''}\0{writer or ''}\0".encode(errors="replace")
            key = hashlib.blake2b(text + points[start:end], digest_size=8).hexdigest()
            keys.append(f"{key}-{seen[key]}" if key in seen else key)
            seen[key] += 1
    return keys


def _parsed(line: bytes) -> Any:
    try:
        return json.loads(line)
    except (ValueError, RecursionError):
        return None
