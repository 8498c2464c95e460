"""What the course's notebooks need: their choice of data, and the checks of their exercises."""

import os
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from inkbench.dataset import Dataset
from inkbench.errors import InkError
from inkbench.formats import read
from inkbench.practice import USUAL_LABELS, practice_ink

__all__ = ["check", "lesson_data"]


def lesson_data(
    corpus: str | Path | None = None, labels: Iterable[str] | None = None, *, each: int = 24
) -> Dataset:
    """The samples for a lesson, saying which they are: practice ink, or part of a real corpus.

    Parameters
    ----------
    corpus
        The path of labelled ink. None takes ``INKBENCH_LESSON_CORPUS`` if that is set, and
        otherwise generated practice ink.
    labels, each
        The symbols, and the most samples of each. A corpus gives a seeded choice.
    """
    corpus = corpus or os.environ.get("INKBENCH_LESSON_CORPUS")
    wanted = list(USUAL_LABELS if labels is None else labels)
    if not corpus:
        data = practice_ink(wanted, each=each)
        print(f"Using generated practice ink: {len(data)} samples of {len(wanted)} symbols.")
        return data
    whole, rng = read(corpus), np.random.default_rng(0)
    known = np.array(whole.labels, dtype=object)
    members = {label: rng.permutation(np.flatnonzero(known == label))[:each] for label in wanted}
    if not any(map(len, members.values())):
        raise InkError(f"{corpus} has none of this lesson's symbols: {' '.join(wanted)}")
    # In turns, like practice ink, so that any stretch of it holds every symbol.
    data = whole[[own[k] for k in range(each) for own in members.values() if k < len(own)]]
    print(f"Using real ink from {Path(corpus).name}: {len(data)} samples.")
    if lacking := [label for label, own in members.items() if not len(own)]:
        print(f"It has no samples of {' '.join(lacking)}.")
    return data


def check(
    answer: Any,
    expected: Any,
    hint: str,
    *,
    mistakes: Mapping[Any, str] | None = None,
    tolerance: float = 1e-3,
) -> bool | None:
    """Say whether an answer is right, with a hint if it is not. None is not answered yet.

    Parameters
    ----------
    expected
        The right value, or a function that tells whether an answer is right.
    mistakes
        A hint of its own for each likely wrong answer.
    tolerance
        The relative error allowed in numbers.
    """
    if answer is None:
        print("Not answered yet.")
        return None
    if _passes(answer, expected, tolerance):
        print("✓ Correct.")
        return True
    known = (text for wrong, text in (mistakes or {}).items() if _passes(answer, wrong, tolerance))
    print(f"✗ Not yet. {next(known, hint)}")
    return False


def _passes(answer: Any, expected: Callable[[Any], Any] | Any, tolerance: float) -> bool:
    try:
        if callable(expected):
            return bool(expected(answer))
        given, right = np.asarray(answer), np.asarray(expected)
        if given.shape != right.shape:
            return False
        if right.dtype.kind == "f":
            return bool(np.allclose(given, right, rtol=tolerance, atol=1e-9))
        return bool(np.all(given == right))
    except (TypeError, ValueError, AttributeError, IndexError, KeyError) as error:
        print(f"The check could not use this answer: {error}")
        return False
