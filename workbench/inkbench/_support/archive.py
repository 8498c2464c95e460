"""Inkbench's file format: a zip of one JSON document, its arrays, and a checksum of them all."""

import dataclasses
import hashlib
import io
import json
import math
import re
import zipfile
from collections.abc import Callable, Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np

from inkbench._support.files import PathLike, atomic_write
from inkbench._support.garbage import collector_paused
from inkbench._support.storable import stored_class, stored_name
from inkbench.errors import InkError

MAX_UNPACKED_BYTES = 4 << 30
_DOCUMENT, _CHECKSUM = "content.json", "sha256"
_CLASS = re.compile(rb'{"object": "([\w/-]+)"')
_PLAIN: dict[str, tuple[type, Callable[[Any], list[Any]]]] = {}


def store_as_parts(
    tag: str, cls: type, parts_of: Callable[[Any], list[Any]], build: Callable[..., Any]
) -> None:
    """Let a class that is no dataclass and no estimator be stored, as a list of its parts."""
    _PLAIN[tag] = cls, parts_of
    _BUILDERS[tag] = lambda parts: build(*parts)


def write_archive(path: PathLike, kind: str, version: int, content: Any) -> None:
    """Store ``content`` atomically as an ``inkbench-KIND`` file. Equal content, equal bytes."""
    members: dict[str, bytes] = {}
    document = {"format": f"inkbench-{kind}", "version": version}
    document["content"] = _encode(content, members)
    members = {_DOCUMENT: json.dumps(document, allow_nan=False).encode(), **members}
    members[_CHECKSUM] = _digest(members)
    with atomic_write(path) as file, zipfile.ZipFile(file, "w") as archive:
        for name, data in members.items():
            archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED, compresslevel=4)


def read_archive(path: PathLike, kind: str, version: int) -> Any:
    """The content of an ``inkbench-KIND`` file of ``version`` or earlier."""
    try:
        data = Path(path).expanduser().read_bytes()
    except OSError as error:
        raise InkError(f"cannot read {path}: {error.strerror}") from error
    return open_archive(str(path), data, kind, version, MAX_UNPACKED_BYTES)


def is_archive(data: bytes) -> bool:
    """Whether these bytes begin as `write_archive` begins a file."""
    return data.startswith(b"PK") and data.startswith(_DOCUMENT.encode(), 30)


def open_archive(path: str, data: bytes, kind: str, version: int, limit: int) -> Any:
    """As `read_archive`, from a file's bytes, which may unpack to ``limit``."""
    try:
        with collector_paused():
            return _open(data, kind, version, limit)
    except InkError as error:
        raise InkError(f"cannot open {path}: {error}") from error
    except Exception as error:  # Each compression method of a zip has errors of its own.
        raise InkError(
            f"cannot open {path}: it is damaged, or not an Inkbench {kind} ({error})"
        ) from error


def _open(data: bytes, kind: str, version: int, limit: int) -> Any:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(member.file_size for member in archive.infolist()) > limit:
            raise InkError(f"it unpacks to more than the limit of {limit / 2**30:g} GiB")
        document = json.loads(text := archive.read(_DOCUMENT))
        if document["format"] != f"inkbench-{kind}":
            raise InkError(f"it is not an Inkbench {kind}: its format is {document['format']!r}")
        if document["version"] > version:
            raise InkError(
                f"it has format version {document['version']}, and this Inkbench reads up to "
                f"version {version}: upgrade Inkbench"
            )
        with ThreadPoolExecutor(1) as pool:  # It unpacks while the file's classes are imported.
            members = pool.submit(_unpacked, archive)
            for name in dict.fromkeys(_CLASS.findall(text)):
                with suppress(InkError):  # Decoding says so, if the file is whole.
                    stored_class(name.decode())
    return _decode(document["content"], members.result())


def _unpacked(archive: zipfile.ZipFile) -> dict[str, bytes]:
    members = {name: archive.read(name) for name in archive.namelist()}
    if members.pop(_CHECKSUM) != _digest(members):
        raise InkError("it is damaged: its checksum does not match")
    return members


def _digest(members: Mapping[str, bytes]) -> bytes:
    digest = hashlib.sha256()
    for name in sorted(members):
        digest.update(f"{name}:{len(members[name])}:".encode())
        digest.update(members[name])
    return digest.hexdigest().encode()


def _encode(value: Any, members: dict[str, bytes]) -> Any:
    """JSON for ``value``: a scalar, a list, or an object whose first key tells what it is."""

    def each(values: Mapping[str, Any]) -> dict[str, Any]:
        return {key: _encode(item, members) for key, item in values.items()}

    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, float) and not math.isfinite(value):
        return {"float": str(value)}
    if value is None or isinstance(value, bool | int | float | str):
        return value
    if isinstance(value, list):
        return [_encode(item, members) for item in value]
    if isinstance(value, tuple):
        return {"tuple": _encode(list(value), members)}
    if isinstance(value, dict):
        return {"dict": [_encode(list(pair), members) for pair in value.items()]}
    if isinstance(value, np.ndarray) and value.dtype == object:
        return {"objects": _encode(list(value), members)}
    if isinstance(value, np.ndarray):
        name, buffer = f"arrays/{len(members)}.npy", io.BytesIO()
        np.save(buffer, value, allow_pickle=False)
        members[name] = buffer.getvalue()
        return {"array": name}
    for tag, (cls, parts_of) in _PLAIN.items():
        if isinstance(value, cls):
            return {tag: _encode(parts_of(value), members)}
    kind = stored_name(type(value))
    if kind is None:
        raise InkError(
            f"cannot save {getattr(value, '__name__', type(value).__name__)!r}: a file holds "
            "arrays and JSON, never code, so your own functions and classes cannot go into it"
        )
    if dataclasses.is_dataclass(value):
        fields = {field.name: getattr(value, field.name) for field in dataclasses.fields(value)}
        return {"object": kind, "parameters": each(fields), "learned": {}}
    learned = {key: item for key, item in sorted(vars(value).items()) if _is_learned(key)}
    parameters = value.get_params(deep=False)
    return {"object": kind, "parameters": each(parameters), "learned": each(learned)}


def _decode(value: Any, members: Mapping[str, bytes]) -> Any:
    if isinstance(value, list):
        return [_decode(item, members) for item in value]
    if not isinstance(value, dict):
        return value
    if "object" in value:
        parameters = {key: _decode(item, members) for key, item in value["parameters"].items()}
        built = stored_class(value["object"])(**parameters)
        for key, item in value["learned"].items():
            if not _is_learned(key):
                raise InkError(f"it is damaged: {key!r} is not a learned value")
            setattr(built, key, _decode(item, members))
        if hasattr(built, "_restored"):
            built._restored()
        return built
    if "array" in value:
        return np.load(io.BytesIO(members[value["array"]]), allow_pickle=False)
    ((tag, content),) = value.items()
    return _BUILDERS[tag](_decode(content, members))


_BUILDERS: dict[str, Any] = {
    "float": float,
    "tuple": tuple,
    "dict": dict,
    "objects": lambda items: np.fromiter(items, dtype=object, count=len(items)),
}


def _is_learned(name: str) -> bool:
    return name.endswith("_") and not name.startswith("_")
