"""How kernels are compiled and spread over cores.

Kernels release the interpreter lock and run on ordinary Python threads. Numba's own thread pools
are not used: one of them aborts when two threads call it, and another after a fork.
"""

import os
import tempfile
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from functools import partial
from typing import Any, TypeVar

import numba
from numba.core import event
from numba.core.runtime import rtsys

from inkbench.errors import check_count

# The last Numba whose private cache we have tried; a later one loads kernels in its own way.
_LAST_TRIED = (0, 68)
_Result = TypeVar("_Result")
_thread_limit: ContextVar[int | None] = ContextVar("thread_limit", default=None)
_compile_notices: ContextVar[list[Callable[[], None]] | None] = ContextVar("notices", default=None)


def kernel(function: Callable[..., Any]) -> Any:
    """Compile a function on first use, and keep the machine code for later processes."""
    return _compile(function, fastmath=False)


def fast_kernel(function: Callable[..., Any]) -> Any:
    """A `kernel` whose sums may be reordered to vectorise. It must meet no infinity or NaN."""
    return _compile(function, fastmath=True)


def lean_kernel(function: Callable[..., Any]) -> Any:
    """A `kernel` that makes no arrays, and so need not count the references to any."""
    return _compile(function, fastmath=False, _nrt=False)


def inlined(function: Callable[..., Any]) -> Any:
    """A piece of an inner loop, which is written into each kernel that calls it."""
    return numba.njit(inline="always")(function)


def _compile(function: Callable[..., Any], **options: Any) -> Any:
    compiled = numba.njit(nogil=True, error_model="numpy", **options)(function)
    if hasattr(compiled, "enable_caching"):  # It is a plain function under NUMBA_DISABLE_JIT.
        try:
            compiled.enable_caching()
        except RuntimeError:  # Neither the install nor the home folder can be written.
            with suppress(RuntimeError, OSError):
                numba.config.CACHE_DIR = _private_temporary_folder()  # type: ignore[attr-defined]
                compiled.enable_caching()
        if numba.version_info.short <= _LAST_TRIED and hasattr(compiled._cache, "_load_overload"):
            compiled._cache.load_overload = partial(_load_machine_code, compiled._cache)
    return compiled


def _load_machine_code(cache: Any, signature: Any, context: Any) -> Any:
    """As Numba does, without first importing its whole compiler, which takes a quarter second."""
    rtsys.initialize(context)
    with cache._guard_against_spurious_io_errors():
        return cache._load_overload(signature, context)


def _private_temporary_folder() -> str:
    """Cached code is executed, so the folder must be one that no other user can write."""
    if not hasattr(os, "getuid"):
        return os.path.join(tempfile.gettempdir(), "inkbench-kernels")
    folder = os.path.join(tempfile.gettempdir(), f"inkbench-kernels-{os.getuid()}")
    os.makedirs(folder, mode=0o700, exist_ok=True)
    status = os.lstat(folder)
    if status.st_uid != os.getuid() or status.st_mode & 0o022:
        raise OSError(f"{folder} is open to other users")
    return folder


@contextmanager
def on_compile(notify: Callable[[], None]) -> Iterator[None]:
    """Call ``notify`` once if this thread has to compile anything inside the block."""
    token = _compile_notices.set([notify])
    try:
        yield
    finally:
        _compile_notices.reset(token)


class _CompileListener(event.Listener):
    def on_start(self, _: Any) -> None:
        if notices := _compile_notices.get():
            notices.pop()()

    def on_end(self, _: Any) -> None:
        pass


event.register("numba:compile", _CompileListener())


@contextmanager
def threads(count: int) -> Iterator[None]:
    """Run Inkbench's kernels on ``count`` threads inside the block.

    The default is one for each core, or ``NUMBA_NUM_THREADS``. Results never depend on it.
    """
    token = _thread_limit.set(check_count("the number of threads", count))
    try:
        yield
    finally:
        _thread_limit.reset(token)


def thread_count() -> int:
    return _thread_limit.get() or int(numba.config.NUMBA_NUM_THREADS)  # type: ignore[attr-defined]


def in_chunks(work: Callable[[slice], _Result], count: int, chunk: int) -> list[_Result]:
    """Call ``work`` on consecutive slices of ``range(count)``, on threads; results are in order.

    The slices do not depend on the number of threads, so neither does a sum over the results.
    Keep each under a second: an interrupt is honoured between them.
    """
    parts = [slice(start, min(start + chunk, count)) for start in range(0, count, chunk)]
    workers = min(thread_count(), len(parts))
    if workers <= 1:
        return [work(part) for part in parts]
    # A worker must not start threads of its own.
    pool = ThreadPoolExecutor(workers, initializer=_thread_limit.set, initargs=(1,))
    try:
        return list(pool.map(work, parts))
    finally:
        pool.shutdown(cancel_futures=True)
