"""Which part of a corpus each sample came from."""

import posixpath
from collections.abc import Sequence


def sources(files: Sequence[str | None]) -> list[str | None]:
    """For each file, the first folder in which the files differ; or the file, if it is in none."""
    known = {file: file.split("/") for file in set(files) if file is not None}
    shared = len(posixpath.commonprefix([parts[:-1] for parts in known.values()]))
    names: dict[str | None, str] = {file: parts[shared] for file, parts in known.items()}
    return [names.get(file) for file in files]
