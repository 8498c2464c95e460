"""`write`: choose a format, say what it cannot hold, and save atomically."""

from __future__ import annotations

import re
import warnings
import zipfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from inkbench._support.files import PathLike, atomic_write
from inkbench._support.progress import progress
from inkbench.dataset import Dataset, Sample, counted
from inkbench.errors import InkError, check_choice
from inkbench.formats import writers
from inkbench.formats._file import VERSION
from inkbench.formats.parquet import write_parquet
from inkbench.ink import Ink
from inkbench.labels import canonical, from_plain, to_plain, to_unicode

_WRITERS: dict[str, Callable[[Iterable[Sample], list[str]], Iterator[str]]] = {
    "inkml": writers.inkml,
    "unipen": writers.unipen,
    "jsonl": writers.json_lines,
    "csv": writers.point_table,
    "orcca": writers.orcca_table,
}
_SUFFIXES = {name: name for name in _WRITERS} | {
    "xml": "inkml",
    "dat": "unipen",
    "unp": "unipen",
    "ndjson": "jsonl",
    "zip": "jsonl",
    "parquet": "parquet",
}
_SPELLERS: dict[str, Callable[[str], str]] = {
    "latex": str,
    "unicode": to_unicode,
    "plain": to_plain,
}
_SURROGATES = re.compile("[\ud800-\udfff]")
_CONTROLS = re.compile("[\0-\x08\x0b-\x1f\ud800-\udfff\ufeff\ufffe\uffff]")


class LossWarning(UserWarning):
    """The format that was chosen cannot hold part of the data."""


def write(
    data: Dataset | Ink | Iterable[Ink],
    path: PathLike,
    format: str | None = None,
    *,
    labels: str = "latex",
    strict: bool = False,
) -> list[str]:
    """Save a dataset in one file, and return what its format could not hold.

    Each such loss is also a `LossWarning`. JSON lines and Parquet hold everything.
    Lesson: 08-exploring-a-corpus

    Parameters
    ----------
    format
        ``"inkml"``, ``"unipen"``, ``"jsonl"``, ``"csv"``, ``"orcca"`` or ``"parquet"``. By
        default the path's suffix decides.
        A ``.zip`` holds one such file, by default of JSON lines.
    labels
        Spell the labels as ``"latex"``, ``"unicode"`` or ``"plain"`` names.
    strict
        Raise `InkError`, and write nothing, if anything would be lost.
    """
    if not isinstance(data, Dataset):
        data = Dataset([data] if isinstance(data, Ink) else data)
    if not len(data):
        raise InkError("there are no samples to write")
    suffix = Path(path).suffix.lower().lstrip(".")
    if format is None and suffix not in _SUFFIXES:
        known = ", ".join(f".{suffix}" for suffix in _SUFFIXES)
        raise InkError(f"cannot tell the format of {path}: name a format, or use one of {known}")
    format = _SUFFIXES[suffix] if format is None else format
    check_choice("format", format, [*_WRITERS, "parquet"])
    check_choice("labels", labels, _SPELLERS)
    spelled, names, losses = _fitted(data, format, "latex" if format == "orcca" else labels)
    if strict and losses:
        raise InkError(f"{path} was not written: {'; '.join(losses)}")
    marks = [str(VERSION)] + ["plain"] * (labels == "plain") + ["generated"] * data.generated
    with atomic_write(path) as whole, ExitStack() as stack:
        file: Any = whole
        if suffix == "zip":
            archive = stack.enter_context(zipfile.ZipFile(whole, "w", zipfile.ZIP_DEFLATED))
            file = stack.enter_context(archive.open(f"samples.{format}", "w", force_zip64=True))
        if format == "parquet":
            write_parquet(data, file, labels == "plain", spelled, names)
        else:
            samples = (
                sample._replace(
                    label=spelled.get(sample.label or "") or None,
                    writer=names.get(sample.writer or "") or None,
                )
                for _, sample in zip(progress(range(len(data)), "Writing"), data, strict=True)
            )
            file.writelines(part.encode() for part in _WRITERS[format](samples, marks))
    for loss in losses:
        warnings.warn(loss, LossWarning, stacklevel=2)
    return losses


def _fitted(data: Dataset, format: str, spelling: str) -> tuple[dict, dict, list[str]]:
    """The text that will be written for each label and each writer, and what will not come back."""
    read_back = from_plain if spelling == "plain" else canonical
    labels = {label: _fit(_SPELLERS[spelling](label), format) for label in data.classes}
    names = {name: _fit(name, format) for name in set(data.writers) if name is not None}
    changed = [old for old, new in labels.items() if not new or read_back(new) != canonical(old)]
    renamed = sorted(old for old, new in names.items() if not new or new != old)
    losses = [
        f"{counted(len(texts), kind)} will read back changed, such as {texts[0]!r}"
        for kind, texts in (("label", changed), ("writer", renamed))
        if texts
    ]
    keeps_places = format in ("jsonl", "inkml", "parquet")
    lost = {"the place in an expression": 0 if keeps_places else sum(map(bool, data.places))}
    if format == "orcca":
        lost["the times"] = sum(ink.times is not None for ink in data.inks)
        lost["the moves in the air"] = sum(any(ink.hidden) for ink in data.inks)
        lost["the all-zero pressure"] = sum(
            ink.pressures is not None and not any(map(any, ink.pressures)) for ink in data.inks
        )
    losses += [
        f"{format} cannot hold {what} of {counted(count, 'sample')}; jsonl can"
        for what, count in lost.items()
        if count
    ]
    return labels, names, losses


def _fit(text: str, format: str) -> str:
    if format in ("jsonl", "parquet"):
        return _SURROGATES.sub("\ufffd", text)
    text = _CONTROLS.sub("\ufffd", text)
    return text.strip() if format in ("csv", "orcca") else text
