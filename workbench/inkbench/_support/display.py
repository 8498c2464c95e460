"""The one hook by which a result asks for its picture, without knowing who draws it."""

from importlib import import_module
from typing import Any


def shown(result: Any, form: str, **options: Any) -> Any:
    """``result`` as "scenes", a "figure", a "png" or "html", as `inkbench.pictures` draws it."""
    return getattr(import_module("inkbench.pictures.registry"), form)(result, **options)


class Pictured:
    """A result that has a picture, which a notebook shows."""

    __slots__ = ()

    def plot(self, *, theme: str = "light") -> Any:
        """The picture as a matplotlib figure."""
        return shown(self, "figure", theme=theme)

    def _repr_png_(self) -> bytes:
        return shown(self, "png")
