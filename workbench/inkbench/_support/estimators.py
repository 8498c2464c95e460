"""scikit-learn's base classes, imported in a third of the usual time.

scikit-learn imports pandas and parts of SciPy for a few functions that recognition never calls. So
while it loads, stand-ins take their places, and each imports the real module when it is used.
"""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from importlib.util import find_spec
from types import ModuleType
from typing import Any

__all__ = ["BaseEstimator", "ClassifierMixin", "NotFittedError", "TransformerMixin", "clone"]


class _StandIn(ModuleType):
    def __getattr__(self, name: str) -> Any:
        _withdraw(self.__name__)
        return getattr(import_module(self.__name__), name)


def _withdraw(name: str) -> None:
    if type(sys.modules.get(name)) is _StandIn:
        del sys.modules[name]


@contextmanager
def _put_off(*names: str) -> Iterator[None]:
    for name in names:
        if name not in sys.modules and find_spec(name):
            sys.modules[name] = _StandIn(name)
    try:
        yield
    finally:
        for name in names:
            _withdraw(name)


with _put_off("pandas", "scipy.stats", "scipy.special"):
    from sklearn.base import BaseEstimator, ClassifierMixin, TransformerMixin, clone
    from sklearn.exceptions import NotFittedError
