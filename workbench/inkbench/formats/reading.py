"""`read`: walk a file, a folder or an archive, and give each file to the reader of its format."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing
from functools import partial
from pathlib import Path
from types import ModuleType
from typing import Any

import numpy as np

from inkbench._support.files import PathLike
from inkbench._support.garbage import collector_paused
from inkbench._support.progress import progress
from inkbench._support.second_process import has_spare_core, started
from inkbench.dataset import Dataset, Problem
from inkbench.errors import InkError, check_choice
from inkbench.formats import (
    arrays,
    inkml,
    json_ink,
    omniglot,
    orcca,
    point_tables,
    point_xml,
    sample_tables,
    scg,
    svg,
    uji,
    unipen,
    xournal,
)
from inkbench.formats._file import InkFile, Options
from inkbench.formats._names import stated
from inkbench.formats._packing import decompress, is_compressed, is_tar, tar_tree
from inkbench.formats._text import check_encoding, decode, printable
from inkbench.formats._trees import FolderTree, MemoryTree, Tree
from inkbench.formats._zips import ZipTree
from inkbench.formats.limits import Limits
from inkbench.formats.parquet import MAGIC, read_parquet, with_tables

# Tried in this order on the head of each file; the loosest formats come last.
_READERS = (
    inkml, svg, xournal, point_xml, json_ink, scg, unipen, uji, omniglot, sample_tables, orcca,
    point_tables,
)  # fmt: skip
_HEAD = 65_536
_PEEK = 4 * _HEAD
# A second process reads the end of a zip of this many files. It also has to start, and to answer.
_MANY_FILES, _OWN_SHARE = 2000, 0.57
# Up to this size an archive may unpack however well it was packed.
_FREE_BYTES = 64 * 2**20
_ZIP = (b"PK\x03\x04", b"PK\x05\x06")


def read(
    path: PathLike,
    *,
    strict: bool = False,
    y_axis: str | None = None,
    labels: str = "latex",
    encoding: str | None = None,
    decimal: str | None = None,
    columns: str | Sequence[str] | None = None,
    limits: Limits | None = None,
) -> Dataset:
    """Read the ink in a file, a folder or an archive. Each file's format is found from content.

    There is one sample for each labelled symbol. A file without such symbols gives one sample
    with all its ink. Whatever is repaired or skipped is listed in the dataset's ``problems``.

    Lesson: 08-exploring-a-corpus

    Parameters
    ----------
    strict
        Raise `InkError` instead of repairing or skipping anything.
    y_axis
        ``"up"`` or ``"down"``: the way that y grows in the files. Upward values are negated.
        By default it follows the format or the corpus, and a guess is listed in ``assumptions``.
    labels
        ``"plain"`` if the files have names such as ``alpha`` and ``bigA`` for labels.
    encoding
        For text that is neither UTF-8 nor marked. By default Latin-1, with a problem listed.
    decimal
        ``"."`` or ``","``, for a table whose numbers leave it in doubt, as 1,234 does.
    columns
        What the values of a point mean, in a table, JSON or an array: each in turn, as in
        ``"dx dy stroke_end"``, or by name, as in ``"x=left,y=top"``.
    limits
        Other `Limits` than the usual ones.

    Raises
    ------
    InkError
        If no sample at all could be read.
    """
    if not isinstance(path, str | os.PathLike) or not os.fspath(path):
        raise InkError(f"expected the path of a file or a folder, not {path!r:.60}")
    place = Path(os.path.expanduser(path))
    if not os.path.exists(place):
        raise InkError(f"{path}: no such file or folder")
    walk = _Walk(y_axis, labels, encoding, decimal, columns, limits)
    name = Path(os.path.abspath(place)).name
    walk.name = "" if place.is_dir() else name
    walk.source = os.path.abspath(place)
    if _is_zip(place):
        walk.is_zip = True
        walk.start_archive(place.stat().st_size)
        # Opened in place, since a whole corpus may be larger than one file may be.
        return walk.dataset(walk.archive(place, "", 1), name, str(path), strict)
    tree = FolderTree(place, walk.options.limits)
    return walk.dataset(walk.tree(tree, "", 0), name, str(path), strict)


def read_bytes(
    name: str,
    content: bytes,
    *,
    strict: bool = False,
    y_axis: str | None = None,
    labels: str = "latex",
    encoding: str | None = None,
    decimal: str | None = None,
    columns: str | Sequence[str] | None = None,
    limits: Limits | None = None,
) -> Dataset:
    """Read an upload, as `read` would read a file of that name and content.

    Nothing on disk is opened: includes are found only inside an uploaded archive.
    Lesson: 08-exploring-a-corpus
    """
    if not isinstance(content, bytes | bytearray | memoryview):
        raise InkError(f"content must be bytes, not {type(content).__name__}")
    walk = _Walk(y_axis, labels, encoding, decimal, columns, limits)
    name = str(name).replace("\\", "/").rpartition("/")[2].lstrip(".") or "upload"
    walk.name = name
    return walk.dataset(walk.tree(MemoryTree({name: bytes(content)}), "", 0), name, name, strict)


def read_part(folder: Path, name: str, *, strict: bool = False, **options: Any) -> Dataset:
    """One file of a folder, as it would be read with the rest. ``options`` are those of `read`."""
    walk = _Walk(**(_DEFAULTS | options))
    tree = FolderTree(folder / "*", walk.options.limits)  # A tree of one file lists no others.
    tree.names = [name]
    return walk.dataset(walk.tree(tree, "", 0), name, str(folder / name), strict)


_DEFAULTS = {name: value for name, value in (read.__kwdefaults__ or {}).items() if name != "strict"}


class _Walk:
    def __init__(
        self,
        y_axis: str | None,
        labels: str,
        encoding: str | None,
        decimal: str | None,
        columns: str | Sequence[str] | None,
        limits: Limits | None,
    ) -> None:
        check_choice("y_axis", y_axis, (None, "up", "down"))
        check_choice("labels", labels, ("latex", "unicode", "plain"))
        check_choice("decimal", decimal, (None, ".", ","))
        check_encoding(encoding)
        if not isinstance(limits, Limits | None):
            raise InkError(f"limits must be a Limits, not {limits!r}")
        self.options = Options(
            y_axis, labels, encoding, decimal, stated(columns), limits or Limits()
        )
        self.name = ""
        self.source: str | None = None
        self.is_zip = False
        self._packed = self._unpacked = 0

    @collector_paused()
    def dataset(self, found: Iterator[InkFile], name: str, path: str, strict: bool) -> Dataset:
        try:
            # Whatever overflows is not finite, and is refused as that.
            with np.errstate(all="ignore"):
                files = list(found)
        except InkError as error:
            raise InkError(f"{path}: {error}") from error
        samples = [sample for file in files for sample in file.samples]
        problems = [problem for file in files for problem in file.problems]
        some_read = bool(samples) or any(file.table for file in files)
        if not some_read or (strict and problems):
            raise InkError(_failure(path, name, problems, some_read))
        inks, labels, writers, places, names = zip(*samples, strict=True) if samples else [()] * 5
        data = Dataset(
            inks,
            labels,
            writers,
            places=places,
            files=names,
            problems=problems,
            assumptions=sorted({text for file in files for text in file.assumptions}),
            name=name,
            generated=any(file.generated for file in files),
        )
        data = with_tables(data, files)
        data._source = self.source
        return data

    def tree(self, tree: Tree, prefix: str, depth: int) -> Iterator[InkFile]:
        # The other parts of an Office document are not ink, and nobody expects them to be.
        office = "[Content_Types].xml" in tree.names and depth > 0
        is_large = isinstance(tree, ZipTree) and len(tree.names) >= _MANY_FILES and not office
        if is_large and depth == 1 and self.is_zip and has_spare_core():
            files = self._on_two_cores(tree)
        else:
            files = self._files(tree, progress(tree.names, "Reading"), prefix, depth, office)
        if office and not files:
            raise InkError("is an Office document without ink; save a table of points as CSV")
        # A file that another one includes or consults has been read already.
        used = {
            name for file in files if file.tree is tree and file.samples for name in file.companions
        }
        yield from (file for file in files if file.tree is not tree or file.name not in used)

    def _files(
        self, tree: Tree, names: Iterable[str], prefix: str, depth: int, office: bool = False
    ) -> list[InkFile]:
        files: list[InkFile] = []
        for name in names:
            file = InkFile(tree, name, printable(prefix + name), self.options)
            try:
                if not office or name.lower().endswith((".xml", ".inkml")):
                    files += self._file(file, depth, office)
            except InkError as error:
                file.samples, file.problems = [], [Problem(file.shown, printable(str(error)))]
                files.append(file)
            file.text = ""
        return files

    def _on_two_cores(self, tree: Tree) -> list[InkFile]:
        cut = int(len(tree.names) * _OWN_SHARE)
        with started(partial(self._later_files, cut)) as result:
            files = self._files(tree, progress(tree.names[:cut], "Reading"), "", 1)
            later = result()
        if later is None:
            return files + self._files(tree, progress(tree.names[cut:], "Reading"), "", 1)
        return files + [InkFile(**fields, tree=tree) for fields in later]

    def _later_files(self, cut: int) -> list[dict[str, Any]]:
        """In the second process. It gives up at an inner archive, so that one walk counts all."""
        tree = ZipTree(Path(str(self.source)), self.options.limits, lambda size: None)
        self._spend = lambda size: sys.exit(1)  # type: ignore[method-assign]
        files = self._files(tree, tree.names[cut:], "", 1)
        return [{key: item for key, item in vars(f).items() if key != "tree"} for f in files]

    def start_archive(self, size: int) -> None:
        """All that an outermost archive holds, at any depth, counts against its limits."""
        self._packed, self._unpacked = size, 0

    def archive(self, source: Path | bytes, prefix: str, depth: int) -> Iterator[InkFile]:
        self.options.limits.check("archive_nesting", depth)
        with closing(ZipTree(source, self.options.limits, self._spend)) as tree:
            yield from self.tree(tree, prefix, depth)

    def _file(self, file: InkFile, depth: int, office: bool) -> list[InkFile]:
        content = file.tree.head(file.name, _PEEK)
        if content.startswith(MAGIC) and isinstance(file.tree, FolderTree):
            return self._parquet(file, file.tree.root / file.name)  # In place, never held whole.
        if len(content) == _PEEK:
            # A video among the ink is known by its start, and the rest is never read.
            if not _is_binary_format(content) and self._reader(content, office) is None:
                return []
            content = file.tree.read(file.name)
        file.limits.check("file_bytes", len(content))
        if depth == 0:
            self.start_archive(len(content))
        while is_compressed(content):
            depth += 1
            file.limits.check("archive_nesting", depth)
            content = decompress(content, file.limits, self._spend)
        prefix = "" if file.shown == self.name else file.shown + "/"
        if content.startswith(_ZIP):
            return list(self.archive(content, prefix, depth + 1))
        if content.startswith(MAGIC):
            return self._parquet(file, content)
        if is_tar(content):
            file.limits.check("archive_nesting", depth + 1)
            return list(self.tree(tar_tree(content, file.limits), prefix, depth + 1))
        if content.startswith(arrays.MAGIC):
            file.weigh(content)
            arrays.read(file, content)
        elif reader := self._reader(content[:_PEEK], office):
            file.load(content)
            del content
            reader.read(file)
        else:
            return []
        if not file.samples and not file.problems:
            raise InkError("holds no ink")
        # Such as a list of boxes in JSON lines beside the ink: one problem, not one for each line.
        if not file.samples and len(file.problems) > 3:
            raise InkError(f"{file.problems[0].cause}; and {len(file.problems) - 1:,} more")
        return [file]

    def _parquet(self, file: InkFile, source: Path | bytes) -> list[InkFile]:
        return read_parquet(file, source, self._spend, lambda text: self._file(text, 1, False))

    def _reader(self, start: bytes, office: bool) -> ModuleType | None:
        """The reader of a text that starts so; None for a part of a document that is not ink."""
        head = decode(start, self.options.encoding, whole=False)[0].lstrip()[:_HEAD]
        if office:
            return inkml if inkml.recognises(head) else None
        if not head and len(start) <= _HEAD:
            raise InkError("the file is empty")
        for reader in _READERS if head.count("\0", 0, 1000) < 8 else ():
            if reader.recognises(head):
                return reader
        if self.options.columns.names and "\0" not in head:
            return point_tables
        raise InkError("is not ink in any known format")

    def _spend(self, size: int) -> None:
        self._unpacked += size
        self.options.limits.check("unpacked_bytes", self._unpacked)
        if self._unpacked > _FREE_BYTES:
            self.options.limits.check("expansion", self._unpacked / self._packed)


def _is_binary_format(start: bytes) -> bool:
    return start.startswith((*_ZIP, MAGIC, arrays.MAGIC)) or is_compressed(start) or is_tar(start)


def _is_zip(path: Path) -> bool:
    try:
        if not path.is_file():
            return False
        with open(path, "rb") as file:
            return file.read(4) in _ZIP
    except OSError:
        return False


def _failure(path: str, name: str, problems: list[Problem], some_read: bool) -> str:
    if not problems:
        return f"{path}: holds no files"
    shown = "; ".join(
        problem.cause if problem.file == name else problem for problem in problems[:3]
    )
    more = f"; and {len(problems) - 3:,} more" if len(problems) > 3 else ""
    alone = some_read or all(problem.file == name for problem in problems)
    return f"{path}: {'' if alone else 'no ink could be read: '}{shown}{more}"
