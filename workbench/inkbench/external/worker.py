"""A thread on which foreign code runs, so that whoever waits for it can give up."""

import ctypes
import weakref
from collections.abc import Callable
from concurrent.futures import Future, wait
from contextlib import suppress
from contextvars import copy_context
from functools import partial
from queue import SimpleQueue
from threading import Thread
from typing import Any


class TimedOut(Exception):
    """The work was not done in time."""


class _Abandoned(BaseException):
    """Raised inside work that nobody waits for any more."""


class Worker:
    """Runs one job at a time, always on the same thread. It is a daemon, so Python can exit."""

    def __init__(self) -> None:
        self._thread: Thread | None = None

    def run(self, work: Callable[[], Any], timeout: float) -> Any:
        """The result of ``work``. After a timeout or Ctrl-C, the next job gets a new thread."""
        if self._thread is None or not self._thread.is_alive():  # Threads do not survive a fork.
            self._start()
        outcome: Future[Any] = Future()
        self._jobs.put((partial(copy_context().run, work), outcome))
        try:
            if not wait([outcome], timeout).done:
                raise TimedOut
        except BaseException:
            self._abandon()
            raise
        return outcome.result()

    def _start(self) -> None:
        self._jobs: SimpleQueue[Any] = SimpleQueue()
        self._thread = Thread(target=_serve, args=(self._jobs,), name="recognizer", daemon=True)
        self._thread.start()
        self._dismiss = weakref.finalize(self, self._jobs.put, None)
        self._dismiss.atexit = False

    def _abandon(self) -> None:
        """This ends a loop in Python at once, and a call into compiled code when it returns."""
        thread, self._thread = self._thread, None
        if thread is not None and thread.ident is not None:
            interrupt = ctypes.pythonapi.PyThreadState_SetAsyncExc
            interrupt(ctypes.c_ulong(thread.ident), ctypes.py_object(_Abandoned))
            self._dismiss()
            thread.join(0.1)


def _serve(jobs: SimpleQueue[Any]) -> None:
    with suppress(_Abandoned):
        while job := jobs.get():
            work, outcome = job
            try:
                outcome.set_result(work())
            except BaseException as error:
                outcome.set_exception(error)
            del job, work, outcome  # Or an idle thread would keep its recognizer alive.
