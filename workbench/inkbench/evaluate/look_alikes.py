"""Symbols that the ink alone cannot tell apart."""

from collections.abc import Iterable
from typing import Any, TypeAlias

from inkbench.alphabet import shape_of
from inkbench.errors import InkError
from inkbench.labels import to_unicode

Merge: TypeAlias = bool | Iterable[Iterable[str]]

# Thoma (2014), table B.1. A group goes by its first name.
LOOK_ALIKES: tuple[tuple[str, ...], ...] = (
    (r"\ldots", r"\dots", r"\textellipsis"),
    ("|", r"\textbar", r"\mid"),
    ("-", r"\textendash", r"\textemdash", r"\--", r"\---", r"\----"),
    (r"\_", r"\textunderscore"),
    ("i", "!`", "!'", r"\textexclamdown"),
    ("0", "o", "O"),
    ("x", r"\times", "X"),
)


def merged_names(merge: Merge) -> dict[Any, Any]:
    """The name that each merged label goes by. True stands for `LOOK_ALIKES`."""
    if merge is None or isinstance(merge, bool):
        merge = LOOK_ALIKES if merge else ()
    names: dict[Any, Any] = {}
    for group in merge if isinstance(merge, Iterable) else [merge]:
        if isinstance(group, str) or not isinstance(group, Iterable):
            raise InkError(f"merge takes True or groups such as [('x', 'X')], not {merge!r}")
        labels = list(dict.fromkeys(group))
        for label in labels:
            if label in names:
                raise InkError(f"{label} is in two of the groups to merge")
            names[label] = labels[0]
    return names


def look_alike(first: Any, second: Any) -> bool:
    """Whether two labels are in one group of `LOOK_ALIKES`, print alike, or have one shape."""
    if to_unicode(str(first)) == to_unicode(str(second)):
        return True
    together = any(first in group and second in group for group in LOOK_ALIKES)
    return together or shape_of(first) == shape_of(second)
