"""How much a reader accepts. Each limit is far above what real corpora need."""

from dataclasses import dataclass, fields

from inkbench.errors import InkError, check_count

_MEANINGS = {
    "file_bytes": "the size of one file, in bytes",
    "unpacked_bytes": "the unpacked size of one archive, in bytes",
    "expansion": "how many times its own size an archive may unpack to",
    "entries": "the number of files in one archive",
    "includes": "the number of includes of one file",
    "nesting": "the nesting of groups, views and includes",
    "archive_nesting": "the nesting of archives",
    "points": "the number of points in one sample",
    "reuse": "how many times over the samples of a file may use its ink",
}


class LimitError(InkError):
    """Input went past one of the `Limits`."""


@dataclass(frozen=True)
class Limits:
    """The limits of `read`. Pass ``limits=Limits(file_bytes=2**32)`` to move one."""

    file_bytes: int = 2 * 2**30
    unpacked_bytes: int = 8 * 2**30
    expansion: int = 200
    entries: int = 1_000_000
    includes: int = 1000
    nesting: int = 64
    archive_nesting: int = 4
    points: int = 500_000
    reuse: int = 16

    def __post_init__(self) -> None:
        for field in fields(self):
            check_count(field.name, getattr(self, field.name))

    def check(self, name: str, amount: float) -> None:
        """Raise `InkError` if ``amount`` is over the limit called ``name``."""
        if amount > (limit := getattr(self, name)):
            raise LimitError(f"over the limit on {_MEANINGS[name]} ({name}={limit:,})")
