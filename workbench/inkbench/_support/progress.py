"""Progress of long jobs. The engine reports; a terminal or a widget chooses to listen."""

import sys
from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, TypeAlias, TypeVar

_Item = TypeVar("_Item")
Reporter: TypeAlias = Callable[[Collection[Any], str], Iterable[Any]]
_reporter: ContextVar[Reporter | None] = ContextVar("reporter", default=None)


def progress(items: Collection[_Item], description: str) -> Iterator[_Item]:
    """Iterate over ``items``, telling whoever listens how far the job has come."""
    reporter = _reporter.get()
    return iter(items if reporter is None or len(items) < 2 else reporter(items, description))


@contextmanager
def show_progress(reporter: Reporter | None = None) -> Iterator[None]:
    """Show progress bars for reading, training and evaluating inside the block.

    ``reporter(items, description)`` replaces the bars; it must yield the items.
    """
    token = _reporter.set(reporter or _bar)
    try:
        yield
    finally:
        _reporter.reset(token)


def _bar(items: Collection[Any], description: str) -> Iterable[Any]:
    from tqdm.auto import tqdm

    # Where the bar is not redrawn in place, it would flood a log.
    pause = 0.1 if sys.stderr.isatty() or "ipykernel" in sys.modules else 10
    return tqdm(items, desc=description, leave=False, delay=0.5, mininterval=pause)
