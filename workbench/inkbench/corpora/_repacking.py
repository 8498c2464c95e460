"""From a corpus as its home serves it to one file for each part."""

import io
import json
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
from inkbench.formats._trees import ZipTree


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
                packed[name] = _zipped(
                    _detexify(files, name) if entry.name == "detexify" else files
                )
    except (InkError, KeyError, TypeError, ValueError) as error:
        raise InkError(f"the download is not {entry.name} as published: {error}") from error
    return packed


def _detexify(files: dict[str, bytes], part: str) -> dict[str, bytes]:
    """Detexify has no test set. Ours is the tenth of it whose ids have a CRC-32 that ends in 0."""
    rejected = json.loads(files["reviews/rejected-samples.json"])["rejected"]
    lines = []
    for symbol in json.loads(files["symbols.json"])["symbols"]:
        path = (symbol.get("samples") or {}).get("path", "")
        for line in files.get(path, b"").strip().splitlines():
            sample = json.loads(line)
            held_out = zlib.crc32(sample["id"].encode()) % 10 == 0
            if sample["id"] not in rejected and held_out == (part == "test"):
                strokes = [
                    [{axis: round(point[axis], 4) for axis in "xy"} for point in stroke]
                    for stroke in sample["strokes"]
                ]
                kept = {"id": sample["id"], "symbolId": symbol["id"], "strokes": strokes}
                lines.append(json.dumps(kept, separators=(",", ":")) + "\n")
    return {"samples.jsonl": "".join(lines).encode(), "symbols.json": files["symbols.json"]}


def _zipped(files: dict[str, bytes]) -> bytes:
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, member in files.items():
            archive.writestr(name, member)
    return content.getvalue()
