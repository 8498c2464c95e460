"""Compressed files and tar archives, unpacked in memory and never past the limits."""

from __future__ import annotations

import bz2
import gzip
import io
import lzma
import tarfile
from collections.abc import Callable, Iterator

from inkbench.errors import InkError
from inkbench.formats._trees import MemoryTree, entry_name
from inkbench.formats._zips import ARCHIVE_ERRORS
from inkbench.formats.limits import Limits

_OPENERS: dict[bytes, Callable[..., io.BufferedIOBase]] = {
    b"\x1f\x8b": gzip.open,
    **{b"BZh%d1AY" % level: bz2.open for level in range(1, 10)},
    b"\xfd7zXZ": lzma.open,
}
_COMPRESS = b"\x1f\x9d"
_TAR_BLOCK = 512


def is_compressed(content: bytes) -> bool:
    return content.startswith((_COMPRESS, *_OPENERS))


def decompress(content: bytes, limits: Limits, spend: Callable[[int], None]) -> bytes:
    unpacked = io.BytesIO()
    try:
        for block in _lzw_blocks(content) if content.startswith(_COMPRESS) else _blocks(content):
            unpacked.write(block)
            spend(len(block))
            limits.check("file_bytes", unpacked.tell())
    except InkError:
        raise
    except ARCHIVE_ERRORS as error:
        raise InkError(f"is compressed, but damaged or cut short ({error})") from error
    return unpacked.getvalue()


def is_tar(content: bytes) -> bool:
    return content[257:262] == b"ustar"


def tar_tree(content: bytes, limits: Limits) -> MemoryTree:
    files: dict[str, bytes] = {}
    if len(content) > _TAR_BLOCK * limits.entries:
        limits.check("entries", _tar_entries(content))
    try:
        with tarfile.open(fileobj=io.BytesIO(content), mode="r:") as archive:
            for count, entry in enumerate(archive, start=1):
                limits.check("entries", count)
                name = entry_name(entry.name, files)
                if entry.issym() or entry.islnk() or entry.issparse():
                    raise InkError(f"the entry {entry.name!r} is a link or sparse, and is refused")
                if entry.isfile() and (file := archive.extractfile(entry)):
                    files[name] = file.read(min(entry.size, len(content)))
    except InkError:
        raise
    except (tarfile.TarError, *ARCHIVE_ERRORS) as error:
        raise InkError(f"the tar archive is damaged or cut short ({error})") from error
    return MemoryTree(files)


def _tar_entries(content: bytes) -> int:
    """Count by stepping from header to header, which is far quicker than reading each."""
    count = at = 0
    while size := content[at + 124 : at + 136].strip(b" \0"):
        if size.strip(b"01234567"):
            break
        count += content[at + 156 : at + 157] not in b"xgLK"  # These describe the next entry.
        at += _TAR_BLOCK * (1 + -(-int(size, 8) // _TAR_BLOCK))
    return count


def _blocks(content: bytes) -> Iterator[bytes]:
    opener = next(opener for magic, opener in _OPENERS.items() if content.startswith(magic))
    with opener(io.BytesIO(content)) as file:
        while block := file.read(2**20):
            yield block


def _lzw_blocks(content: bytes) -> Iterator[bytes]:
    """Unix ``compress`` (.Z), in which pendigits is published. Codes come in groups of eight."""
    if len(content) < 3 or not 9 <= (widest := content[2] & 0x1F) <= 16:
        raise ValueError("a bad header")
    clears = content[2] >= 0x80
    fresh = [bytes([value]) for value in range(256)] + [b""] * clears
    table, width, previous, position = fresh[:], 9, b"", 3
    while group := content[position : position + width]:
        position += width
        bits, block = int.from_bytes(group, "little"), []
        for shift in range(0, len(group) * 8 - width + 1, width):
            code = (bits >> shift) & ((1 << width) - 1)
            if clears and code == 256:
                table, width, previous = fresh[:], 9, b""
                break
            if code > len(table) or (code == len(table) and not previous):
                raise ValueError("a bad code")
            word = table[code] if code < len(table) else previous + previous[:1]
            if previous and len(table) < 1 << widest:
                table.append(previous + word[:1])
            block.append(previous := word)
            if len(table) >= 1 << width and width < widest:
                width += 1
                break
        yield b"".join(block)
