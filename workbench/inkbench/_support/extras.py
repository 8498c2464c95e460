"""Libraries that only some users need."""

from importlib import import_module
from typing import Any

from inkbench.errors import InkError


def from_extra(module: str, extra: str, purpose: str) -> Any:
    """Import ``module``, or say which extra of Inkbench brings it."""
    try:
        return import_module(module)
    except ImportError as error:
        raise InkError(f"{purpose} needs {module}: pip install 'inkbench[{extra}]'") from error
