"""From bytes to text, in the one place that knows about encodings and line ends."""

import codecs
import re
from contextlib import suppress

from inkbench.errors import InkError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_STRAY_BYTES = {
    0xDC00 + byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(128, 256)
}
_DECLARED = re.compile(rb"""\s*<\?xml[^>]{0,100}?encoding\s*=\s*["']([\w.-]+)["']""")


def decode(content: bytes, encoding: str | None = None, whole: bool = True) -> tuple[str, bool]:
    """The text with plain line ends, and whether its encoding had to be guessed.

    ``encoding`` applies to content that does not mark its own and is not UTF-8. Unless
    it is ``whole``, it may end in the middle of a character.
    """
    text, guessed = _decode(content, encoding, whole)
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    # Byte-order marks turn up inside files that were joined, and DOS ends a file with Ctrl-Z.
    text = text.replace("\n\ufeff", "\n").lstrip("\ufeff").rstrip("\x1a\0")
    if text.startswith("```"):  # Copied from a page together with its fence.
        text = "\n" + text.partition("\n")[2].rstrip().removesuffix("```")
    return text, guessed


def printable(text: str) -> str:
    """Text from a file, safe for a terminal: control characters are spelled out."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def check_encoding(encoding: str | None) -> None:
    try:
        b"a".decode("utf-8" if encoding is None else encoding, "replace")
    except (LookupError, TypeError, ValueError) as error:
        raise InkError(f"encoding must name a text encoding, not {encoding!r}") from error


def _decode(content: bytes, encoding: str | None, whole: bool) -> tuple[str, bool]:
    if wide := _wide_encoding(content):
        try:
            return content.decode(wide, "strict" if whole else "replace"), False
        except UnicodeError as error:
            raise InkError(f"starts as {wide.upper()} text, but is damaged") from error
    content = content.removeprefix(codecs.BOM_UTF8)
    # Text in another encoding is almost never valid UTF-8, while declarations are often stale.
    with suppress(UnicodeError):
        return content.decode("utf-8"), False
    declared = _DECLARED.match(content)
    if name := encoding or (declared and declared[1].decode()):
        with suppress(LookupError, ValueError):
            if not codecs.lookup(name).name.startswith("utf"):
                return content.decode(name), False
    # Byte by byte, so that one stray letter does not spoil the rest of a UTF-8 file.
    return content.decode("utf-8", "surrogateescape").translate(_STRAY_BYTES), True


def _wide_encoding(content: bytes) -> str | None:
    for mark, name in _MARKS:
        if content.startswith(mark):
            return name
    even, odd = content[0:16:2], content[1:16:2]
    if odd and all(even) and not any(odd):
        return "utf-16-le"
    if odd and all(odd) and not any(even):
        return "utf-16-be"
    return None
