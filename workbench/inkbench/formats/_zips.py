"""The entries of a zip, read one at a time and never past the limits."""

from __future__ import annotations

import io
import lzma
import struct
import zipfile
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import BinaryIO

from inkbench.errors import InkError
from inkbench.formats._trees import Tree, entry_name, ink_candidates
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
_LISTING, _END, _END64 = b"PK\x01\x02", b"PK\x05\x06", b"PK\x06\x06"
_SMALLEST_LISTING, _LONGEST_END = 46, 2**16 + 100
# The shortest files of ink, such as [[1,2]], have this many bytes.
_SMALLEST_INK = 7


class ZipTree(Tree):
    """The entries of a zip. ``spend`` is told their unpacked size before any is unpacked."""

    def __init__(self, source: Path | bytes, limits: Limits, spend: Callable[[int], None]) -> None:
        self._limits = limits
        try:
            with io.BytesIO(source) if isinstance(source, bytes) else open(source, "rb") as file:
                _check_listing(file, limits)
            self._zip = zipfile.ZipFile(io.BytesIO(source) if isinstance(source, bytes) else source)
        except InkError:
            raise
        except ARCHIVE_ERRORS as error:
            raise InkError(f"the zip is damaged or cut short ({error})") from error
        try:
            entries = [entry for entry in self._zip.infolist() if not entry.filename.endswith("/")]
            limits.check("entries", len(entries))
            spend(sum(entry.file_size for entry in entries))
            if len(entries) > 1000 and all(entry.file_size < _SMALLEST_INK for entry in entries):
                raise InkError(f"its {len(entries):,} files are empty, or too short to hold ink")
            self._entries: dict[str, zipfile.ZipInfo] = {}
            for entry in entries:
                self._entries[entry_name(entry.filename, self._entries)] = entry
        except InkError:
            self.close()
            raise
        self.names = ink_candidates(list(self._entries))

    def read(self, name: str) -> bytes:
        size = self._entries[name].file_size
        self._limits.check("file_bytes", size)
        return self.head(name, size + 1)

    def head(self, name: str, size: int) -> bytes:
        entry = self._entries[name]
        if entry.flag_bits & 1:
            raise InkError("is locked with a password; unpack the zip first")
        # zipfile unpacks the other methods without a bound, whatever size the entry declares.
        if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise InkError("is packed by a method other than deflate; unpack the zip first")
        if not entry.file_size:
            return b""
        try:
            with self._zip.open(entry) as file:
                return file.read(min(size, entry.file_size + 1))
        except ARCHIVE_ERRORS as error:
            raise InkError(f"is damaged in the zip ({error})") from error

    def close(self) -> None:
        self._zip.close()


def _check_listing(file: BinaryIO, limits: Limits) -> None:
    """Count the entries in a long listing before zipfile makes an object of each."""
    length = file.seek(0, io.SEEK_END)
    file.seek(max(0, length - _LONGEST_END))
    tail = file.read()
    if (end := tail.rfind(_END)) < 0:
        return
    size = struct.unpack_from("<L", tail, end + 12)[0]
    if end >= 76 and tail.startswith(_END64, end - 76):
        end -= 76
        size = struct.unpack_from("<Q", tail, end + 40)[0]
    if size > _SMALLEST_LISTING * limits.entries:
        file.seek(max(0, length - len(tail) + end - size))
        blocks = iter(lambda: file.read(2**24), b"")
        # A folder's name ends in a slash, and it is no file.
        limits.check("entries", sum(b.count(_LISTING) - b.count(b"/" + _LISTING) for b in blocks))
