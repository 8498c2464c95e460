"""Calling an outside recognizer safely: one call at a time, in good time, with sound answers."""

import time
from collections.abc import Callable, Sequence
from threading import RLock
from typing import Any, Self

import numpy as np

from inkbench._support.arrays import Array
from inkbench._support.failures import FailedOnInk, HungOnInk
from inkbench.external.outputs import BadAnswer, read_answers
from inkbench.external.worker import TimedOut, Worker
from inkbench.ink import Ink

# A batch is sized to take this share of the timeout, so that slow is not taken for hung.
_SHARE_OF_TIMEOUT = 0.05
_LARGEST_BATCH = 256


class Runner:
    """``call`` takes a list of inks. It may have a ``close`` method, and a ``largest_batch``.

    Copies of a wrapped recognizer share one runner, and so one lock and one process.
    """

    def __init__(
        self,
        call: Callable[[list[Ink]], Any],
        classes: Sequence[Any],
        name: str,
        outputs: str | None,
        timeout: float | None,
    ) -> None:
        self.call, self.classes, self.name = call, list(classes), name
        self.outputs, self.timeout = outputs, timeout
        # Whether the last answer was a ranked list with no numbers.
        self.ranks_only = outputs == "ranking"
        self._lock, self._worker, self._batch = RLock(), Worker(), 1

    def scores(self, inks: list[Ink]) -> Array:
        """A row for each ink, and a column for each of ``classes``."""
        parts, done = [np.empty((0, len(self.classes)))], 0
        with self._lock:
            while done < len(inks):
                parts.append(self._answer_or_blame(inks[done : done + self._batch]))
                done += len(parts[-1])
        return np.concatenate(parts)

    def close(self) -> None:
        if hasattr(self.call, "close"):
            self.call.close()

    def within_time(self, work: Callable[[], Any]) -> Any:
        try:
            return work() if self.timeout is None else self._worker.run(work, self.timeout)
        except (TimedOut, KeyboardInterrupt):
            self.close()
            raise

    def _answer_or_blame(self, inks: list[Ink]) -> Array:
        try:
            return self._answer(inks)
        except FailedOnInk as error:
            if len(inks) == 1:
                raise
            together = error
        # Asked one by one, the ink that is to blame raises an error of its own.
        rows = np.concatenate([self._answer([ink]) for ink in inks])
        if isinstance(together, HungOnInk):
            return rows
        together.what += f". That was for {len(inks)} inks from this one on; it reads each alone"
        raise together

    def _answer(self, inks: list[Ink]) -> Array:
        start = time.perf_counter()
        try:
            answers = self.within_time(lambda: self.call(list(inks)))
            scores, self.ranks_only = read_answers(answers, len(inks), self.classes, self.outputs)
        except TimedOut:
            late = f"gave no answer in {self.timeout:g} s (wrap takes a longer timeout)"
            raise HungOnInk(self.name, late, inks[0]) from None
        except BadAnswer as error:
            raise FailedOnInk(self.name, str(error), inks[0]) from None
        except (Exception, SystemExit) as error:
            raised = f"raised {type(error).__name__}: {error}".removesuffix(": ")
            raise FailedOnInk(self.name, raised, inks[0]) from error
        each = max(time.perf_counter() - start, 1e-9) / len(inks)
        affordable = _SHARE_OF_TIMEOUT * (self.timeout or np.inf) / each
        self._batch = int(
            np.clip(affordable, 1, getattr(self.call, "largest_batch", _LARGEST_BATCH))
        )
        return scores

    def __deepcopy__(self, _: Any) -> Self:
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        return Runner, (self.call, self.classes, self.name, self.outputs, self.timeout)

    def __repr__(self) -> str:
        return self.name
