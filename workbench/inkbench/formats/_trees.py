"""Where files come from: a folder on disk, bytes in memory, or a zip (in _zips.py).

A reader reaches other files only through its tree, so an upload cannot reach the disk.
"""

from __future__ import annotations

import os
import posixpath
import re
from collections.abc import Collection
from functools import cached_property
from pathlib import Path
from typing import Any

from inkbench.errors import InkError
from inkbench.formats.limits import Limits

_CLUTTER = re.compile(
    r"(^|/)(__MACOSX|\.git|\.svn|\.ipynb_checkpoints)/"
    r"|(^|/)(\._[^/]*|\.DS_Store|Thumbs\.db|desktop\.ini|_SUCCESS|[^/]*\.inkreview)$",
    re.IGNORECASE,
)


class Tree:
    """Named files. Names are relative and use ``/``."""

    names: list[str]

    def read(self, name: str) -> bytes:
        raise NotImplementedError

    def head(self, name: str, size: int) -> bytes:
        """The first ``size`` bytes of a file, or all of a shorter one."""
        return self.read(name)[:size]

    def find(self, name: str) -> str | None:
        """The true name of a file, in any case; `InkError` if it lies outside the corpus."""
        name = posixpath.normpath(name)
        if leads_out(name):
            raise InkError("leads out of the corpus")
        return name if name in self._known else self._folded.get(name.lower())

    @cached_property
    def memo(self) -> dict[str, Any]:
        """What was made of files that many others consult, by name."""
        return {}

    @cached_property
    def _known(self) -> set[str]:
        return set(self.names)

    @cached_property
    def _folded(self) -> dict[str, str]:
        return {name.lower(): name for name in self.names}


class MemoryTree(Tree):
    def __init__(self, files: dict[str, bytes]) -> None:
        self.names = ink_candidates(list(files))
        self._files = files

    def read(self, name: str) -> bytes:
        return self._files[name]


class FolderTree(Tree):
    """A folder, or one file of it. The corpus is that folder and the nearest ``include`` tree."""

    def __init__(self, path: Path, limits: Limits) -> None:
        self._limits = limits
        self._listings: dict[Path, dict[str, str]] = {}
        self.root = Path(os.path.realpath(path if path.is_dir() else path.parent))
        self.names = self._walk() if path.is_dir() else [path.name]
        self._bounds = [self.root]
        for folder in (self.root, *self.root.parents)[:8]:
            if include := self._child(folder.parent, "include"):
                self._bounds.append(Path(os.path.realpath(include)))
                if folder.name.lower() == "data":
                    self._bounds.append(folder)
                break

    def read(self, name: str) -> bytes:
        return self.head(name, -1)

    def head(self, name: str, size: int) -> bytes:
        path = self.root / name
        try:
            if not path.is_file():
                raise InkError(
                    "is not a file or folder that can be read; links to folders are not followed"
                )
            if size < 0:
                self._limits.check("file_bytes", path.stat().st_size)
            with open(path, "rb") as file:
                return file.read(size)
        except OSError as error:
            raise InkError(f"cannot be read: {error.strerror}") from error

    def find(self, name: str) -> str | None:
        if "\0" in name:
            return None
        path = Path(os.path.normpath(self.root / name))
        found: Path | None = Path(path.anchor)
        for part in path.parts[1:]:
            found = found and self._child(found, part)
        real = Path(os.path.realpath(found or path))
        if not any(real.is_relative_to(bound) for bound in self._bounds):
            raise InkError("leads out of the corpus")
        if found is None or not os.path.isfile(found):
            return None
        return Path(os.path.relpath(found, self.root)).as_posix()

    def _walk(self) -> list[str]:
        # A folder that cannot be listed is named too, so that reading it reports the fault.
        errors: list[OSError] = []
        paths: list[str] = []
        for folder, folders, files in os.walk(self.root, onerror=errors.append):
            links = [name for name in folders if os.path.islink(os.path.join(folder, name))]
            paths += [os.path.join(folder, name) for name in files + links]
        paths += [error.filename for error in errors]
        return ink_candidates([Path(path).relative_to(self.root).as_posix() for path in paths])

    def _child(self, folder: Path, name: str) -> Path | None:
        """A folder's entry of that name; old CDs and Windows change the case."""
        if os.path.lexists(folder / name):
            return folder / name
        if folder not in self._listings:
            try:
                self._listings[folder] = {entry.lower(): entry for entry in os.listdir(folder)}
            except OSError:
                self._listings[folder] = {}
        found = self._listings[folder].get(name.lower())
        return folder / found if found else None


def leads_out(name: str) -> bool:
    return name.startswith(("/", "../")) or name == ".." or bool(re.match("[A-Za-z]:/", name))


def entry_name(stored: str, taken: Collection[str]) -> str:
    """The name of an archive's entry in its tree."""
    name = posixpath.normpath(stored.replace("\\", "/"))
    if leads_out(name):
        raise InkError(f"the entry {stored!r} leads out of the archive")
    return f"{name} (entry {len(taken) + 1})" if name in taken else name


def ink_candidates(names: list[str]) -> list[str]:
    """The names in one order on every system, less what file managers leave behind."""
    return sorted(name for name in names if not _CLUTTER.search(name))
