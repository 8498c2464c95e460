"""Spares Python's cycle collector the work that makes many objects and no garbage."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

# Whether the program froze objects of its own. Asking counts them all, so a yes is remembered.
_others_freeze = False


@contextmanager
def collector_paused() -> Iterator[None]:
    """The collector would look through every object again and again as their number grows."""
    global _others_freeze
    was_running = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_running:
            _others_freeze = _others_freeze or gc.get_freeze_count() > 0
            if not _others_freeze:  # This makes the new objects old without a look.
                gc.freeze()
                gc.unfreeze()
            gc.enable()
