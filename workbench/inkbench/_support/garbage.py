"""Spares Python's cycle collector the work that makes many objects and no garbage."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def collector_paused() -> Iterator[None]:
    """The collector would look through every object again and again as their number grows."""
    was_running = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_running:
            if not gc.get_freeze_count():  # This makes the new objects old without a look.
                gc.freeze()
                gc.unfreeze()
            gc.enable()
