"""Where files come from: a folder on disk, a zip, or bytes in memory.

A reader reaches other files only through its tree, so an upload cannot reach the disk.
"""

from __future__ import annotations

import io
import lzma
import os
import posixpath
import re
import struct
import zipfile
import zlib
from collections.abc import Callable, Collection
from functools import cached_property
from pathlib import Path
from typing import Any

from inkbench.errors import InkError
from inkbench.formats.limits import Limits

# What the standard library raises for a damaged, encrypted or exotic archive.
ARCHIVE_ERRORS = (
    zipfile.BadZipFile,
    zlib.error,
    lzma.LZMAError,
    struct.error,
    EOFError,
    OSError,
    OverflowError,
    RuntimeError,
    ValueError,
)
_CLUTTER = re.compile(
    r"(^|/)(__MACOSX|\.git|\.svn|\.ipynb_checkpoints)/"
    r"|(^|/)(\._[^/]*|\.DS_Store|Thumbs\.db|desktop\.ini)$",
    re.IGNORECASE,
)


class Tree:
    """Named files. Names are relative and use ``/``."""

    names: list[str]

    def read(self, name: str) -> bytes:
        raise NotImplementedError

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


class ZipTree(Tree):
    """The entries of a zip. ``spend`` is told their unpacked size before any is unpacked."""

    def __init__(self, source: Path | bytes, limits: Limits, spend: Callable[[int], None]) -> None:
        try:
            self._zip = zipfile.ZipFile(io.BytesIO(source) if isinstance(source, bytes) else source)
        except ARCHIVE_ERRORS as error:
            raise InkError(f"the zip is damaged or cut short ({error})") from error
        self._limits = limits
        try:
            entries = [entry for entry in self._zip.infolist() if not entry.filename.endswith("/")]
            limits.check("entries", len(entries))
            spend(sum(entry.file_size for entry in entries))
            self._entries: dict[str, zipfile.ZipInfo] = {}
            for entry in entries:
                self._entries[entry_name(entry.filename, self._entries)] = entry
        except InkError:
            self.close()
            raise
        self.names = ink_candidates(list(self._entries))

    def read(self, name: str) -> bytes:
        entry = self._entries[name]
        self._limits.check("file_bytes", entry.file_size)
        if entry.flag_bits & 1:
            raise InkError("is locked with a password; unpack the zip first")
        # zipfile unpacks the other methods without a bound, whatever size the entry declares.
        if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise InkError("is packed by a method other than deflate; unpack the zip first")
        try:
            with self._zip.open(entry) as file:
                return file.read(entry.file_size + 1)
        except ARCHIVE_ERRORS as error:
            raise InkError(f"is damaged in the zip ({error})") from error

    def close(self) -> None:
        self._zip.close()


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
        path = self.root / name
        try:
            if not path.is_file():
                raise InkError(
                    "is not a file or folder that can be read; links to folders are not followed"
                )
            self._limits.check("file_bytes", path.stat().st_size)
            return path.read_bytes()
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
