"""Matrix products on one thread, so that their rounding never depends on the number of cores."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from threading import Lock
from typing import Any

from threadpoolctl import ThreadpoolController

_lock, _users = Lock(), 0
_counts_before: list[int] = []


@contextmanager
def one_blas_thread() -> Iterator[None]:
    """Most libraries have one limit for the process, so only the last thread out lifts it.

    Some, such as MKL, have a limit for each thread, so every thread sets it on the way in.
    """
    global _users, _counts_before
    with _lock:
        if not _users:
            _counts_before = [library.num_threads for library in _libraries()]
        _limit([1] * len(_counts_before))
        _users += 1
    try:
        yield
    finally:
        with _lock:
            _users -= 1
            if not _users:
                _limit(_counts_before)


@cache
def _libraries() -> list[Any]:
    return list(ThreadpoolController().select(user_api="blas").lib_controllers)


def _limit(counts: list[int]) -> None:
    for library, count in zip(_libraries(), counts, strict=True):
        if library.num_threads != count:
            _release(library)
            library.set_num_threads(count)
            _release(library)


def _release(library: Any) -> None:
    """threadpoolctl 3.8 ties OpenBLAS to the first thread that limits it, and ignores the rest."""
    if hasattr(library, "clear_controlling_thread"):
        library.clear_controlling_thread(force=True)


def _renew_lock() -> None:
    global _lock
    _lock = Lock()


if hasattr(os, "register_at_fork"):  # Another thread may hold the lock at the moment of a fork.
    os.register_at_fork(after_in_child=_renew_lock)
