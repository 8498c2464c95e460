"""Your own subclasses in model files. A file holds a class's name, and never its code."""

from functools import cached_property
from typing import Any, TypeVar

import joblib

from inkbench._support.storable import OWN, storable, stored_name
from inkbench.errors import InkError
from inkbench.external.wrapped import WrappedRecognizer
from inkbench.preprocess import Stage
from inkbench.recognizer import Recognizer

_Class = TypeVar("_Class", bound=type)


def register(cls: _Class) -> _Class:
    """Let `load` open models that hold this subclass of `Recognizer` or `Stage`.

    Use it as a decorator. The class is known by its name, so keep that. What it learns must be in
    attributes that end in an underscore. Lesson: 17-building-your-own.
    """
    if not isinstance(cls, type) or not issubclass(cls, Recognizer | Stage):
        raise InkError(f"register takes a subclass of Recognizer or Stage, not {cls!r}")
    return cls if stored_name(cls) and not _is_own(cls) else storable(OWN + cls.__name__)(cls)


def prepare_to_save(model: Recognizer) -> None:
    """Register the classes inside a model, and refuse one that would not come back whole."""
    for part in model.parts():
        if isinstance(part, WrappedRecognizer):
            raise InkError(
                f"cannot save {part.name}: a model file never names code or a program to run. "
                "Keep the call of wrap in a .py file, which --model takes"
            )
        for own in (part, *part.pipeline_.named_stages.values()):
            if _is_own(type(own)):
                _check_nothing_is_lost(own)
                register(type(own))


def _is_own(cls: type) -> bool:
    return (stored_name(cls) or OWN).startswith(OWN)


def _check_nothing_is_lost(own: Any) -> None:
    fresh, cls = vars(type(own)(**own.get_params(deep=False))), type(own)
    for key, value in vars(own).items():
        learned = key.endswith("_") and not key.startswith("_")
        if learned or isinstance(getattr(cls, key, None), cached_property):
            continue
        if key not in fresh or not _same(value, fresh[key]):
            raise InkError(
                f"cannot save {cls.__name__}: its attribute {key} would be lost. Call it "
                f"{key.strip('_')}_, as only options and such learned values are stored"
            )


def _same(first: Any, second: Any) -> bool:
    try:
        return first is second or joblib.hash(first) == joblib.hash(second)
    except Exception:  # Such as a lock, which holds nothing learned, and is made again.
        return type(first) is type(second)
