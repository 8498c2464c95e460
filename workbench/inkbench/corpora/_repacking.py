"""From a corpus as its home serves it to one file for each part."""

import io
import json
import posixpath
import re
import zipfile
import zlib
from contextlib import closing
from functools import partial
from pathlib import Path

from inkbench._support.progress import progress
from inkbench.corpora.catalogue import Corpus
from inkbench.errors import InkError
from inkbench.formats import Limits
from inkbench.formats._zips import ZipTree

_INCLUDE = re.compile(r"^\.INCLUDE[ \t]+(\S+)", re.MULTILINE)


def repack(entry: Corpus, download: Path) -> dict[str, bytes]:
    """The content of each part's file in the cache."""
    limits, packed = Limits(), {}
    try:
        with closing(ZipTree(download, limits, partial(limits.check, "unpacked_bytes"))) as tree:
            for name, part in entry.parts.items():
                members = {m[1]: n for n in tree.names if (m := re.search(part.members, n))}
                if not members:
                    raise InkError(f"it has none of the files of the part {name!r}")
                files = {kept: tree.read(members[kept]) for kept in progress(members, "Unpacking")}
                if entry.name == "detexify":
                    files = _detexify(files, name)
                elif entry.name == "unipen":
                    kept, member = next(iter(members.items()))
                    files |= _included(files, tree, member.removesuffix(kept))
                packed[name] = _zipped(files)
    except (InkError, KeyError, TypeError, ValueError) as error:
        raise InkError(f"the download is not {entry.name} as published: {error}") from error
    return packed


def detexify_part(sample_id: str) -> str | None:
    """Detexify has no parts of its own. Ours go by the last digit of an id's CRC-32."""
    return {0: "test", 1: None}.get(zlib.crc32(sample_id.encode()) % 10, "train")


def _detexify(files: dict[str, bytes], part: str) -> dict[str, bytes]:
    rejected = json.loads(files["reviews/rejected-samples.json"])["rejected"]
    lines = []
    for symbol in json.loads(files["symbols.json"])["symbols"]:
        path = (symbol.get("samples") or {}).get("path", "")
        for line in files.get(path, b"").strip().splitlines():
            sample = json.loads(line)
            if sample["id"] not in rejected and detexify_part(sample["id"]) == part:
                strokes = [
                    [{axis: round(point[axis], 4) for axis in "xy"} for point in stroke]
                    for stroke in sample["strokes"]
                ]
                kept = {"id": sample["id"], "symbolId": symbol["id"], "strokes": strokes}
                lines.append(json.dumps(kept, separators=(",", ":")) + "\n")
    return {"samples.jsonl": "".join(lines).encode(), "symbols.json": files["symbols.json"]}


def _included(files: dict[str, bytes], tree: ZipTree, root: str) -> dict[str, bytes]:
    """The files of UNIPEN's ``include`` tree that these name, and those that they name in turn."""
    found: dict[str, bytes] = {}
    waiting = list(files.items())
    while waiting:
        includer, content = waiting.pop()
        for wanted in _INCLUDE.findall(content.decode("latin-1")):
            folders = (posixpath.dirname(includer), "include")
            names = (tree.find(posixpath.join(root + folder, wanted)) for folder in folders)
            if (name := next(filter(None, names), None)) is None:
                raise InkError(f"{includer} includes {wanted!r}, which it does not have")
            if (kept := name.removeprefix(root)) not in found:
                found[kept] = tree.read(name)
                waiting.append((kept, found[kept]))
    return dict(sorted(found.items()))


def _zipped(files: dict[str, bytes]) -> bytes:
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, member in files.items():
            archive.writestr(name, member)
    return content.getvalue()
