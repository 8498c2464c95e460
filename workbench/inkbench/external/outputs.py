"""From whatever an outside recognizer returns to a score for each class."""

import math
from collections.abc import Mapping, Sequence
from numbers import Real
from typing import Any

import numpy as np

from inkbench._support.arrays import Array

KINDS = ("probabilities", "scores", "ranking")
# A probability of zero has no logarithm. It counts as this, or as less than any other in its row.
_NEXT_TO_NOTHING = math.log(1e-12)
_ROUNDING = 1e-4


class BadAnswer(Exception):
    """What a recognizer did wrong, in words that can follow "it"."""


def read_answers(
    answers: Any, count: int, classes: Sequence[Any], kind: str | None
) -> tuple[Array, bool]:
    """The scores of ``count`` inks in the order of ``classes``, and whether they are only ranks."""
    if hasattr(answers, "detach"):  # A PyTorch tensor.
        answers = answers.detach().cpu().double().numpy()
    elif hasattr(answers, "__array__"):
        answers = np.asarray(answers)
    wanted = f"{(count, len(classes))}: a row for each ink and a column for each class"
    if isinstance(answers, np.ndarray) and answers.dtype.kind in "fiub" and kind != "ranking":
        if answers.shape != (count, len(classes)):
            raise BadAnswer(f"returned the shape {answers.shape}, not {wanted}")
        return _from_numbers(answers.astype(float), kind), False
    if not _is_list(answers):
        raise BadAnswer(f"returned {_brief(answers)}, not a table of the shape {wanted}")
    if len(answers) != count:
        raise BadAnswer(f"returned {len(answers)} rows, not the shape {wanted}")
    columns = {label: column for column, label in enumerate(classes)}
    rows = [_read_row(row, columns, kind) for row in answers]
    return np.array([scores for scores, _ in rows]), all(ranked for _, ranked in rows)


def _read_row(row: Any, columns: Mapping[Any, int], kind: str | None) -> tuple[Array, bool]:
    if hasattr(row, "tolist"):
        row = row.tolist()
    if isinstance(row, str) or (kind == "ranking" and isinstance(row, int)):
        row = [row]
    if isinstance(row, Mapping):
        row = list(row.items())
    if not _is_list(row):
        raise BadAnswer(
            f"returned {_brief(row)} for an ink, not a row of the shape ({len(columns)},)"
        )
    if len(row) and all(_is_list(entry) and len(entry) == 2 for entry in row):
        labels, values = zip(*row, strict=True)
        if kind == "ranking":
            return _from_ranking(labels, columns), True
        table = np.full((1, len(columns)), -np.inf)
        # Backwards, so that a label which is listed twice keeps its first value.
        table[0, _columns_of(labels, columns)[::-1]] = _numbers(values)[::-1]
        return _from_numbers(table, kind)[0], False
    if kind == "ranking" or all(isinstance(entry, str) for entry in row):
        return _from_ranking(row, columns), True
    if len(row) != len(columns):
        raise BadAnswer(f"returned a row of the shape ({len(row)},) for {len(columns)} classes")
    return _from_numbers(_numbers(row)[None], kind)[0], False


def _from_numbers(table: Array, kind: str | None) -> Array:
    """Probabilities become their logarithms. Minus infinity rules a class out."""
    if np.isnan(table).any():
        raise BadAnswer("returned NaN")
    if np.isposinf(table).any():
        raise BadAnswer("returned infinity")
    shares = (np.isneginf(table) | ((table >= 0) & (table <= 1 + _ROUNDING))).all(axis=1)
    if kind == "probabilities" and (table[np.isfinite(table)] < 0).any():
        raise BadAnswer(
            "returned a negative probability: if these are scores, say outputs='scores'"
        )
    # A row of log probabilities can be a 0 among minus infinities.
    shares &= ~(np.isneginf(table).any(axis=1) & (table.max(axis=1) == 0))
    shares = shares if kind is None else np.full(len(table), kind == "probabilities")
    with np.errstate(divide="ignore"):
        scores = np.where(shares[:, None], np.log(np.maximum(table, 0)), table)
    possible = np.isfinite(scores)
    best = scores.max(axis=1, keepdims=True)
    worst = np.where(possible, scores, np.inf).min(axis=1, keepdims=True)
    floor = np.where(np.isfinite(best), np.minimum(best + _NEXT_TO_NOTHING, worst - 1), 0)
    return np.where(possible, scores, floor)


def _from_ranking(labels: Sequence[Any], columns: Mapping[Any, int]) -> Array:
    """Each place has half the share of the one before, and the unlisted divide the next one."""
    listed = list(dict.fromkeys(_columns_of(labels, columns)))
    unlisted = max(len(columns) - len(listed), 1)
    scores = np.full(len(columns), -math.log(2) * (len(listed) + 1) - math.log(unlisted))
    scores[listed] = -math.log(2) * np.arange(1, len(listed) + 1)
    return scores


def _columns_of(labels: Sequence[Any], columns: Mapping[Any, int]) -> list[int]:
    for label in labels:
        if not isinstance(label, str | Real) or label not in columns:
            raise BadAnswer(f"answered {_brief(label)}, which is not one of its classes")
    return [columns[label] for label in labels]


def _numbers(values: Sequence[Any]) -> Array:
    for value in values:
        if not isinstance(value, Real):
            raise BadAnswer(f"returned {_brief(value)} where a number should be")
    return np.array(values, dtype=float)


def _is_list(value: Any) -> bool:
    return isinstance(value, list | tuple) or (isinstance(value, np.ndarray) and value.ndim > 0)


def _brief(value: Any) -> str:
    text = repr(value)
    return text if len(text) <= 60 else f"{text[:60]}…"
