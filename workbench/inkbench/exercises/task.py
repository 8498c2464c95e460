"""A task: what a student's function must compute, and the inputs on which it is tried."""

import inspect
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from importlib import import_module
from typing import Any

import numpy as np

from inkbench.errors import InkError

Inputs = Callable[[np.random.Generator, int], tuple[Any, ...] | None]
_SIZES, _EACH = 7, 8


@dataclass(frozen=True)
class Task:
    """See `task`."""

    reference: Callable[..., Any]
    inputs: Inputs
    hint: str
    parts: tuple[str, ...]
    backwards: bool

    @property
    def arguments(self) -> list[str]:
        return list(inspect.signature(self.reference).parameters)

    def cases(self, seed: int) -> Iterator[tuple[Any, ...]]:
        """The inputs, smallest first."""
        rng = np.random.default_rng(seed)
        drawn = (self.inputs(rng, size) for size in range(1, _SIZES + 1) for _ in range(_EACH))
        return (case for case in drawn if case is not None)


def task(
    inputs: Inputs, hint: str, *, parts: tuple[str, ...] = (), backwards: bool = False
) -> Callable[[Callable[..., Any]], Task]:
    """Make a task of the function that gives the right answers.

    Parameters
    ----------
    inputs
        ``inputs(rng, size)`` draws the arguments for a size from 1 to 7, in numbers that can be
        followed by hand. It returns None for a draw that has two right answers.
    parts
        The names of the results, if there are several.
    backwards
        Whether the table is filled from its last row, so that its first wrong cell is sought there.
    """
    return lambda reference: Task(reference, inputs, hint, parts, backwards)


def named_task(name: str) -> Task:
    module, _, function = str(name).partition(".")
    try:
        found = getattr(import_module(f"inkbench.exercises.tasks.{module}"), function, None)
    except ModuleNotFoundError:
        found = None
    if not isinstance(found, Task):
        raise InkError(f"there is no task named {name}")
    return found
