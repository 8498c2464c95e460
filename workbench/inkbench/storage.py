"""Make, save and load recognizers."""

import os
from functools import cache
from inspect import signature
from typing import Any

import inkdata
from inkbench._archive import read_archive, write_archive
from inkbench._files import PathLike
from inkbench._storable import stored_class
from inkbench.errors import InkError, check_choice
from inkbench.recognizer import Recognizer

FORMAT_VERSION = 1

# The package that holds each recognizer; it is stored as "package/name".
RECOGNIZERS = {
    "elastic": "matching",
    "greedy": "matching",
    "deformable": "matching",
    "chaincode": "matching",
    "stroke-features": "matching",
    "direction-element": "matching",
    "subspace": "matching",
    "hmm": "hmm",
    "semicontinuous-hmm": "hmm",
    "mlp": "nets",
    "tdnn": "nets",
    "ensemble": "combine",
}


def make(name: str, **options: Any) -> Recognizer:
    """A new, untrained recognizer.

    Examples
    --------
    >>> make("elastic", preset="xie")
    ElasticRecognizer(preset='xie')
    """
    check_choice("the recognizer", name, RECOGNIZERS)
    cls = stored_class(f"{RECOGNIZERS[name]}/{name}")
    known = signature(cls).parameters
    for option in options:
        if option not in known:
            raise InkError(f"{name} has no option {option!r}; it has {', '.join(known)}")
    model: Recognizer = cls(**options)
    return model


def save(model: Recognizer, path: PathLike) -> None:
    """Write a trained recognizer as arrays and JSON. An existing file is replaced atomically."""
    if not isinstance(model, Recognizer):
        raise InkError(f"save takes a recognizer and then a path, not a {type(model).__name__}")
    model._check_fitted()
    write_archive(path, "model", FORMAT_VERSION, model)


def load(name: PathLike = "math") -> Recognizer:
    """A bundled model such as ``"math"``, a member such as ``"math/hmm"``, or a saved file.

    A bundled name wins over a file of that name; write ``"./math"`` for the file.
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
        raise InkError(
            f"there is no model file {name}; the bundled models are "
            + ", ".join(inkdata.bundled_models())
        )
    return _read(name)


@cache
def _bundled(name: str) -> Recognizer:
    return _read(inkdata.bundled_models()[name])


def _read(path: PathLike) -> Recognizer:
    model = read_archive(path, "model", FORMAT_VERSION)
    if not isinstance(model, Recognizer):
        raise InkError(f"cannot open {path}: it is damaged: it holds no recognizer")
    return model
