"""The check of a student's function, and its use on real input."""

import sys
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from copy import deepcopy
from textwrap import indent
from typing import Any

import numpy as np

from inkbench.errors import InkError
from inkbench.exercises.differences import Unusable, difference, shown
from inkbench.exercises.task import Task, named_task

# An answer may use ink and datasets, but not the library's own algorithms.
_ALLOWED = ("inkbench.ink", "inkbench.dataset", "inkbench.errors", "inkbench._support")
_LONGEST_SHOWN = 60


def check_function(function: Any, task: str, *, seed: int = 0) -> bool | None:
    """Try a function on many seeded inputs, and show the smallest on which it is wrong.

    A function that returns None for the first is not answered yet. ``task`` names what it should
    compute, such as "hmm.forward".

    Examples
    --------
    >>> check_function(lambda ink: 20, "ink.length")  # doctest: +ELLIPSIS
    ✗ Not yet: the result is 20, and should be ...
    False
    """
    wanted, count = named_task(task), 0
    for count, case in enumerate(wanted.cases(seed), 1):
        right, given = wanted.reference(*deepcopy(case)), None
        try:
            with _without_the_library():
                given = _call(function, case)
            if given is None and count == 1:
                print("Not answered yet.")
                return None
            fault = difference(wanted, given, right)
        except Unusable as error:
            fault = str(error)
        except _Borrowed as name:
            print(f"✗ Not yet: it calls the library's {name}. Write it with numpy alone.")
            return False
        if fault:
            print(f"✗ Not yet: {fault}\n{_account(wanted, case, given, right)}\n{wanted.hint}")
            return False
    print(f"✓ Correct on all {count} inputs.")
    return True


class Yours:
    """A student's function for a view to run. The library's stands in until it is written.

    It is called like the function, and each result is compared with the library's. A wrong result
    is returned all the same, so that it can be seen. `report` says how it went.
    """

    def __init__(self, function: Any, task: str) -> None:
        self._function, self._task = function, named_task(task)
        self._name = getattr(function, "__name__", task.partition(".")[2])
        self._faults: list[str | None] = []
        self._was_called = False

    def __call__(self, *arguments: Any) -> Any:
        right, self._was_called = self._task.reference(*deepcopy(arguments)), True
        try:
            given = _call(self._function, arguments)
            if given is None:
                return right
            self._faults.append(difference(self._task, given, right))
        except Unusable as error:
            raise InkError(f"your {self._name} cannot be shown: {error}") from error
        if self._task.parts:
            return tuple(map(_like, given, right))
        return _like(given, right)

    def report(self) -> str:
        """A sentence on the calls since the last report."""
        faults, self._faults = self._faults, []
        was_called, self._was_called = self._was_called, False
        if self._function is None or not was_called:
            return ""
        if not faults:
            return f"Your {self._name} is not written yet, so the library's stands in."
        if fault := next(filter(None, faults), None):
            return f"Your {self._name} ran, and is wrong here: {fault}"
        return f"Your {self._name} ran, and agrees with the library."


def _like(given: Any, right: Any) -> Any:
    return np.asarray(given) if isinstance(right, np.ndarray) else given


def _call(function: Any, case: tuple[Any, ...]) -> Any:
    if function is None:
        return None
    arguments = deepcopy(case)
    try:
        with np.errstate(all="ignore"):
            return function(*arguments)
    except NotImplementedError:
        return None
    except Exception as error:
        own = traceback.extract_tb(error.__traceback__)[1:2]
        line = f" at `{own[0].line}`" if own and own[0].line else ""
        raise Unusable(f"it raised {type(error).__name__}{line}: {error}") from error


class _Borrowed(BaseException):
    """No Exception, so that an answer's own ``except`` does not swallow it."""


@contextmanager
def _without_the_library() -> Iterator[None]:
    """Stop the block when it calls one of the library's algorithms."""

    def module_of(frame: Any) -> str:
        return str(frame.f_globals.get("__name__")) if frame else ""

    def note(frame: Any, event: str, _: Any) -> None:
        if event == "call" and (module := module_of(frame)).startswith("inkbench."):
            outside = not module_of(frame.f_back).startswith(("inkbench.", "copy", "contextlib"))
            if outside and not module.startswith((*_ALLOWED, __name__)):
                raise _Borrowed(frame.f_code.co_qualname)

    before: Callable[..., Any] | None = sys.getprofile()
    sys.setprofile(note)
    try:
        yield
    finally:
        sys.setprofile(before)


def _account(task: Task, case: tuple[Any, ...], given: Any, right: Any) -> str:
    def line(name: str, value: Any) -> str:
        head = f"  {name} = "
        if isinstance(value, np.ndarray) and value.size > _LONGEST_SHOWN:
            return f"{head}an array of the shape {value.shape}"
        return head + indent(shown(value), " " * len(head)).lstrip()

    lines = ["The smallest input on which it fails:", *map(line, task.arguments, case)]
    if isinstance(right, np.ndarray) and isinstance(given, np.ndarray | list):
        lines += ["The results:", line("yours", given), line("right", right)]
    return "\n".join(lines)
