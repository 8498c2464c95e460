"""The error of a recognizer that fails on one ink, and how that ink gets its name."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from inkbench.errors import InkError


class FailedOnInk(InkError):
    """``name`` did ``what``, such as "returned NaN", when it was given ``ink``."""

    def __init__(self, name: str, what: str, ink: Any) -> None:
        super().__init__(name, what, ink)
        self.name, self.what, self.ink = name, what, ink
        self.sample = "this ink"

    def __str__(self) -> str:
        return f"the recognizer {self.name} failed on {self.sample}, {self.ink!r}: it {self.what}"


class HungOnInk(FailedOnInk):
    """No answer came in time."""


@contextmanager
def naming_samples(inks: Sequence[Any], files: Sequence[str | None] = ()) -> Iterator[None]:
    """Name the ink of a failure inside the block by its index in ``inks``.

    A recognizer sees only a part of the user's list, so the outermost block has the last word.
    """
    try:
        yield
    except FailedOnInk as error:
        found = [index for index, ink in enumerate(inks) if ink == error.ink]
        if found:
            file = files[found[0]] if files else None
            error.sample = f"sample {found[0]}" + (f" (from {file})" if file else "")
        raise
