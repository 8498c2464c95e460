"""Save and load recognizers."""

from __future__ import annotations

import os
from functools import cache
from typing import TYPE_CHECKING

import inkdata
from inkbench._support.archive import open_archive, read_archive, write_archive
from inkbench._support.files import PathLike
from inkbench._support.garbage import collector_paused
from inkbench.errors import InkError
from inkbench.ink import Ink

# The recognizers are imported late, so that a file is already unpacking meanwhile.
if TYPE_CHECKING:
    from inkbench.recognizer import Recognizer

FORMAT_VERSION = 2


def save(model: Recognizer, path: PathLike) -> None:
    """Write a trained recognizer as arrays and JSON. An existing file is replaced atomically."""
    from inkbench.external.own_classes import prepare_to_save
    from inkbench.recognizer import Recognizer

    if not isinstance(model, Recognizer):
        raise InkError(f"save takes a recognizer and then a path, not a {type(model).__name__}")
    model._check_fitted()
    prepare_to_save(model)
    write_archive(path, "model", FORMAT_VERSION, model)


def load(name: PathLike = "math") -> Recognizer:
    """A bundled model such as ``"math"``, a member such as ``"math/hmm"``, or a saved file.

    A bundled name wins over a file of that name; write ``"./math"`` for the file.
    A file that holds a class of your own opens once you `register` that class.
    Each call gives a model of its own: teaching it changes no other.
    """
    if not isinstance(name, str | os.PathLike):
        raise InkError(f"load takes the name of a model or a path, not a {type(name).__name__}")
    if isinstance(name, str):
        if name in inkdata.bundled_models():
            return _bundled(name).copy()
        whole, _, member = name.partition("/")
        if whole in inkdata.bundled_models() and member in _bundled(whole).members():
            return _bundled(whole).members()[member].copy()
    if not os.path.exists(os.path.expanduser(name)):
        members = [f"math/{member}" for member in _bundled("math").members()]
        raise InkError(
            f"there is no model file {name}; the bundled models are "
            + ", ".join([*inkdata.bundled_models(), *members])
        )
    return _read(name)


@cache
def _bundled(name: str) -> Recognizer:
    return _read(inkdata.bundled_models()[name])


def warm_bundled() -> None:
    """Work out the tables that ``math`` makes on first use, for all later copies to share."""
    _bundled("math").explain(Ink([[(0, 0), (1, 1)]]))


def load_bytes(name: str, content: bytes, limit: int) -> Recognizer:
    """A model from the bytes of its file, which may unpack to ``limit``."""
    return _checked(open_archive(name, content, "model", FORMAT_VERSION, limit), name)


def _read(path: PathLike) -> Recognizer:
    with collector_paused():  # The first model brings in Numba and scikit-learn.
        return _checked(read_archive(path, "model", FORMAT_VERSION), path)


def _checked(model: object, path: PathLike) -> Recognizer:
    from inkbench.recognizer import Recognizer

    if not isinstance(model, Recognizer):
        raise InkError(f"cannot open {path}: it is damaged: it holds no recognizer")
    return model
