"""The public corpora: where each lives, on what terms, and how to tell that a copy is right."""

import hashlib
import json
from dataclasses import dataclass
from functools import cache
from importlib.resources import files

from inkbench.dataset import Dataset
from inkbench.errors import check_choice


@dataclass(frozen=True)
class Part:
    """A part of a corpus, such as its training set.

    Attributes
    ----------
    paths
        Where a data folder may hold it. The cache uses the first.
    members
        A regular expression for its files in the download; group 1 is the name that is kept.
    fingerprint
        What `fingerprint` gives for its samples, or None if only the download has a checksum.
    coordinates
        Whether the fingerprint covers the coordinates. Not so where copies differ in rounding.
    """

    paths: list[str]
    members: str
    samples: int
    fingerprint: str | None
    coordinates: bool = True


@dataclass(frozen=True)
class Corpus:
    """An entry of the catalogue. Printing it gives its credit, its licence and its size."""

    name: str
    title: str
    credit: str
    licence: str
    url: str
    sha256: str | None
    parts: dict[str, Part]
    size: str = "of unknown size"

    def __str__(self) -> str:
        return (
            f"{self.title}\n  By: {self.credit}\n  Licence: {self.licence}\n  From: {self.url}\n"
            f"  Download: {self.size}"
        )


@cache
def public_corpora() -> dict[str, Corpus]:
    """The corpora that `fetch` knows, by name. Lesson: 08-exploring-a-corpus"""
    stored = json.loads((files("inkdata") / "corpora.json").read_text(encoding="utf-8"))
    return {
        name: Corpus(name, **entry | {"parts": {k: Part(**v) for k, v in entry["parts"].items()}})
        for name, entry in stored["corpora"].items()
    }


def corpus(name: str) -> Corpus:
    """The catalogue's entry for a corpus. Lesson: 08-exploring-a-corpus"""
    name = name.lower() if isinstance(name, str) else name
    name = "uji1" if name == "uji" else name
    check_choice("the corpus", name, public_corpora())
    return public_corpora()[name]


def fingerprint(data: Dataset, coordinates: bool = True) -> str:
    """A SHA-256 of the labels, the sizes of the strokes and the points, in any order of samples."""
    digests = []
    for ink, label in zip(data.inks, data.labels, strict=True):
        points = (ink.points + 0.0).astype("<f8").tobytes() if coordinates else b""
        digests.append(hashlib.sha256(f"{label}{ink._offsets}".encode() + points).digest())
    return hashlib.sha256(b"".join(sorted(digests))).hexdigest()
