"""The classes that a model file may hold. A file can name no other, so it can run no code."""

from collections.abc import Callable
from contextlib import suppress
from importlib import import_module
from typing import TypeVar

from inkbench.errors import InkError

_Class = TypeVar("_Class", bound=type)
_PACKAGES = ("preprocess", "features", "decompose", "matching", "hmm", "nets", "combine")
# The start of the name of a user's class. No such name ever leads to an import.
OWN = "own/"
_classes: dict[str, type] = {}
_names: dict[type, str] = {}


def storable(name: str) -> Callable[[_Class], _Class]:
    """Let a dataclass or an estimator be saved under ``name``, which must never change.

    The name is ``package/thing``; importing ``inkbench.package`` must define the class.
    A dataclass is stored as its fields, an estimator as its parameters and its attributes that
    end in an underscore. These may hold arrays, numbers, text, None, `Ink`, other storable
    objects, and lists, tuples and dicts of them.
    """

    def register(cls: _Class) -> _Class:
        _classes[name] = cls
        _names[cls] = name
        return cls

    return register


def stored_name(cls: type) -> str | None:
    return _names.get(cls)


def stored_class(name: str) -> type:
    package = name.partition("/")[0]
    if name not in _classes and package in _PACKAGES:
        with suppress(ModuleNotFoundError):
            import_module(f"inkbench.{package}")
    if name not in _classes and name.startswith(OWN):
        own = name.removeprefix(OWN)
        raise InkError(f"it holds a {own!r}: import that class, and pass it to inkbench.register")
    if name not in _classes:
        raise InkError(f"it holds a {name!r}, which this version of Inkbench does not know")
    return _classes[name]
