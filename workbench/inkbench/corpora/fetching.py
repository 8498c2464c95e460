"""`fetch`: find a public corpus on this computer, or else download, verify and keep it."""

from __future__ import annotations

import logging
import os
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from inkbench._support.files import PathLike, atomic_write
from inkbench.corpora._repacking import repack
from inkbench.corpora.catalogue import Corpus, Part, corpus, fingerprint
from inkbench.dataset import Dataset, Problem
from inkbench.errors import InkError, check_choice
from inkbench.formats import read, read_bytes

_TIMEOUT = 30


def fetch(
    name: str,
    part: str | None = None,
    *,
    data: PathLike | None = None,
    url: str | None = None,
    quiet: bool = False,
) -> Dataset:
    """A public corpus: pendigits, uji1, uji2, crohme, detexify or unipen.

    It is looked for in the folder ``INKBENCH_DATA`` and then in the cache, and is downloaded only
    if neither has it. Its credit, licence and size are printed on standard error.
    Lesson: 08-exploring-a-corpus

    Parameters
    ----------
    part
        Such as ``"test"``. By default the training set, so that test ink never comes unasked.
    data
        The only place to look: a data folder, or the part's own file. Nothing is downloaded.
    url
        A mirror of the download. It is verified like the original.
    quiet
        Print neither the terms nor the progress.
    """
    entry = corpus(name)
    part = next(iter(entry.parts)) if part is None else part
    check_choice(f"the part of {entry.name}", part, entry.parts)
    if not quiet:
        print(entry, file=sys.stderr)
    return obtain(entry, part, data, url, quiet)[1]


def obtain(
    entry: Corpus, part: str, data: PathLike | None, url: str | None, quiet: bool
) -> tuple[Path, Dataset]:
    """Where a part of a corpus lies, and its samples."""
    wanted = entry.parts[part]
    if path := _supplied(entry, wanted, data):
        found = read(path)
        if fault := _fault(found, wanted):
            found.problems.append(Problem(path.name, f"is not the published corpus: {fault}"))
    else:
        path = cache_folder() / wanted.paths[0]
        found = _cached(path, wanted) or _download(entry, url or entry.url, quiet)[part]
    found.name = entry.name if len(entry.parts) == 1 else f"{entry.name} {part}"
    return path, found


def cache_folder() -> Path:
    """``INKBENCH_CACHE``, or the system's place for caches. It is laid out as a data folder."""
    import pooch

    return Path(os.environ.get("INKBENCH_CACHE") or pooch.os_cache("inkbench")).expanduser()


def _supplied(entry: Corpus, part: Part, data: PathLike | None) -> Path | None:
    folder = data if data is not None else os.environ.get("INKBENCH_DATA")
    if not folder:
        return None
    root = Path(folder).expanduser()
    if data is not None and root.is_file():
        return root
    if not root.is_dir():
        raise InkError(f"{'INKBENCH_DATA' if data is None else 'data'}: there is no folder {root}")
    # The folder may also be the corpus's own, such as data/crohme.
    own = data is not None or root.name == entry.name
    names = part.paths + [Path(path).name for path in part.paths if own]
    found = next((root / name for name in names if (root / name).exists()), None)
    if found is None and data is not None:
        raise InkError(f"{root} does not hold {entry.name}: it has no {' or '.join(part.paths)}")
    return found


def _cached(path: Path, part: Part) -> Dataset | None:
    """The cached samples, unless they are missing or have been damaged."""
    try:
        found = read(path)
    except InkError:
        return None
    return None if _fault(found, part) else found


def _fault(data: Dataset, part: Part) -> str | None:
    if len(data) != part.samples:
        return f"it has {len(data):,} samples instead of {part.samples:,}"
    if part.fingerprint and fingerprint(data, part.coordinates) != part.fingerprint:
        return "its samples do not match the catalogue's checksum"
    return None


def _download(entry: Corpus, url: str, quiet: bool) -> dict[str, Dataset]:
    """Every part of the corpus. Nothing enters the cache until all of it has been verified."""
    cache, parts = cache_folder(), {}
    try:
        (cache / entry.name).mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=cache) as scratch:
            packed = repack(entry, _retrieve(entry, url, Path(scratch), quiet))
    except OSError as error:
        raise InkError(f"cannot use the cache {cache}: {error}; set INKBENCH_CACHE") from error
    for name, part in entry.parts.items():
        parts[name] = read_bytes(part.paths[0], packed[name])
        if fault := _fault(parts[name], part):
            raise InkError(f"{url} is not the published {entry.name} {name}: {fault}")
    for name, part in entry.parts.items():
        with atomic_write(cache / part.paths[0]) as file:
            file.write(packed[name])
    return parts


def _retrieve(entry: Corpus, url: str, folder: Path, quiet: bool) -> Path:
    import pooch

    downloader = pooch.HTTPDownloader(progressbar=not quiet, timeout=_TIMEOUT, chunk_size=2**16)
    try:
        with _muted(pooch.get_logger()):
            return Path(
                pooch.retrieve(url, entry.sha256, "download", folder, downloader=downloader)
            )
    except OSError as error:
        raise InkError(
            f"cannot download {entry.name} from {url} ({error}). Offline, set INKBENCH_DATA to a "
            f"folder that holds {next(iter(entry.parts.values())).paths[0]}"
        ) from error
    except ValueError as error:
        raise InkError(f"{url} does not match the checksum of {entry.name}: {error}") from error


@contextmanager
def _muted(logger: logging.Logger) -> Iterator[None]:
    level = logger.level
    logger.setLevel(logging.ERROR)
    try:
        yield
    finally:
        logger.setLevel(level)
