"""Lets several questions about one ink share each recognizer's scores."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import wraps
from typing import Any

from inkbench._support.arrays import Array

_memo: ContextVar[dict[Any, Any] | None] = ContextVar("scores", default=None)


@contextmanager
def remembering(memo: dict[Any, Any]) -> Iterator[None]:
    """Inside the block, scores of single inks are kept in ``memo``. Empty it to forget them."""
    token = _memo.set(memo)
    try:
        yield
    finally:
        _memo.reset(token)


def remembered(score: Callable[[Any, Any], Array]) -> Callable[[Any, Any], Array]:
    """Marks a recognizer's method from a batch of inks to their scores."""

    @wraps(score)
    def scores(model: Any, inks: Any) -> Array:
        memo = _memo.get()
        if memo is None or len(inks) != 1:
            return score(model, inks)
        tables = (inks.rows, inks.stroke_offsets, inks.hidden)
        key = (id(model), id(model.classes_), *(table.tobytes() for table in tables))
        if key not in memo:
            # The objects are kept too, so that no others can take their ids.
            memo[key] = (score(model, inks), model, model.classes_)
        return memo[key][0].copy()

    return scores
