"""Long work on another thread, which touches no widget: its owner looks in now and then."""

import threading
from collections.abc import Callable, Collection, Iterable, Iterator
from typing import Any

from inkbench import InkError, show_progress
from inkwidgets.parts.base import log


class _Stopped(BaseException):
    """Ends the work at its next report of progress."""


class Job:
    """Runs ``work(job)``, which yields better and better results. ``latest`` is the last so far.

    ``share`` and ``description`` tell of its progress, and ``error`` of its failure.
    """

    def __init__(self, work: Callable[["Job"], Iterable[Any]], description: str) -> None:
        self.latest: Any = None
        self.share, self.description, self.error = 0.0, description, ""
        self.on_stop: Callable[[], None] = lambda: None
        self.work, self.stopped = work, False
        self._thread = threading.Thread(target=self._run, args=(work,), daemon=True)
        self._thread.start()

    @property
    def running(self) -> bool:
        return self._thread.is_alive()

    def wait(self) -> None:
        self._thread.join()

    def stop(self) -> None:
        self.stopped = True
        self.on_stop()

    def _run(self, work: Callable[["Job"], Iterable[Any]]) -> None:
        try:
            with show_progress(self._report):
                for result in work(self):
                    self.latest = result
        except _Stopped:
            pass
        except InkError as error:
            self.error = str(error)
        except Exception as error:
            self.error = f"{type(error).__name__}: {error}"
            log.exception("%s failed", self.description)

    def _report(self, items: Collection[Any], description: str) -> Iterator[Any]:
        for done, item in enumerate(items):
            if self.stopped:
                raise _Stopped
            self.share, self.description = done / len(items), description
            yield item
