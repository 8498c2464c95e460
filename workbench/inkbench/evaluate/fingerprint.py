"""A name for a piece of work that changes whenever its result could."""

import hashlib
from collections.abc import Iterator, Mapping
from functools import partial
from types import CodeType, FunctionType, ModuleType
from typing import Any

import joblib
import numpy as np

from inkbench._support.version import __version__
from inkbench.batch import InkBatch

# Code from these is known by its name and Inkbench's version. A user's own is read.
_LIBRARIES = ("inkbench", "sklearn", "numpy", "scipy", "numba", "builtins", "abc")


def fingerprint(*values: Any) -> str:
    """A digest of data, settings and a user's own code that is the same in every process."""
    digest = hashlib.sha256(__version__.encode())
    for piece in _pieces(values, set()):
        data = piece.encode(errors="backslashreplace") if isinstance(piece, str) else piece
        digest.update(f"{len(data)}:".encode())
        digest.update(data)
    return digest.hexdigest()[:32]


def _pieces(value: Any, seen: set[int]) -> Iterator[str | bytes]:
    yield type(value).__name__
    if value is None or isinstance(value, str | bytes | int | float):
        yield repr(value)
    elif isinstance(value, np.ndarray) and value.dtype != object:
        yield from (f"{value.dtype}{value.shape}", value.tobytes())
    elif isinstance(value, InkBatch):
        arrays = (value.rows, value.stroke_offsets, value.ink_offsets, value.hidden)
        yield from _pieces(arrays, seen)
    elif isinstance(value, list | tuple | np.ndarray):
        yield str(len(value))
        for item in value:
            yield from _pieces(item, seen)
    elif isinstance(value, set | frozenset):
        yield from _pieces(sorted(value, key=repr), seen)
    elif isinstance(value, Mapping):
        yield from _pieces(list(value.items()), seen)
    elif isinstance(value, ModuleType):
        yield value.__name__
    elif isinstance(value, CodeType):
        yield from _pieces((value.co_code, value.co_consts, value.co_names), seen)
    elif isinstance(value, partial):
        yield from _pieces((value.func, value.args, value.keywords), seen)
    elif isinstance(value, type | FunctionType):
        yield f"{value.__module__}.{value.__qualname__}"
        if id(value) not in seen:
            seen.add(id(value))
            yield from _pieces(_definition(value), seen)
    elif hasattr(value, "get_params"):
        yield from _pieces((type(value), value.get_params(deep=False)), seen)
    elif hasattr(value, "py_func"):  # A compiled function.
        yield from _pieces(value.py_func, seen)
    else:
        yield joblib.hash(value)


def _definition(value: Any) -> list[Any]:
    """What a class or function is made of, so that editing it in a notebook starts afresh."""
    if str(value.__module__).partition(".")[0] in _LIBRARIES:
        return [getattr(value, "defaults", None), getattr(value, "presets", None)]
    if isinstance(value, type):
        members = {
            name: getattr(member, "__func__", None) or getattr(member, "func", member)
            for name, member in vars(value).items()
        }
        kinds = FunctionType | str | int | float | tuple | dict
        own = {
            name: member.fget if isinstance(member, property) else member
            for name, member in members.items()
            if isinstance(member, kinds | property) and not name.startswith("__")
        }
        return [value.__bases__, own]
    names = [name for name in _names(value.__code__) if name in value.__globals__]
    used = [value.__globals__[name] for name in names]
    used += [cell.cell_contents for cell in value.__closure__ or ()]
    return [value.__code__, value.__defaults__, value.__kwdefaults__, used]


def _names(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names(constant)
