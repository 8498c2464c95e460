"""A model's answers to test samples, reduced to what a report needs."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from inkbench._support.arrays import Array
from inkbench._support.progress import progress, show_progress
from inkbench.errors import InkError
from inkbench.recognizer import Recognizer

# The rank of a label that the model does not know: beyond any top k.
UNSEEN = np.iinfo(np.int64).max
# Inks scored at a time, so that the table of all scores is never held.
_ROUND = 1024


class Answers(NamedTuple):
    """For each sample: the best label and its probability; the truth's rank and probability."""

    guesses: Array
    confidences: Array
    ranks: Array
    true_probabilities: Array

    @classmethod
    def joined(cls, parts: Sequence["Answers"]) -> "Answers":
        return cls(*map(np.concatenate, zip(*parts, strict=True)))


def answer(
    model: Any, inks: Sequence[Any], labels: Sequence[Any], names: Mapping[Any, Any]
) -> Answers:
    """Run a recognizer, or any scikit-learn classifier of inks. ``names`` merges labels."""
    classes, parts = classes_of(model), []
    for start in progress(range(0, len(inks), _ROUND), "Evaluating"):
        part = slice(start, start + _ROUND)
        with show_progress(lambda items, _: items):  # One bar is enough.
            scores, probabilities = _scored(model, inks[part])
        parts.append(ranked(classes, scores, probabilities, labels[part], names))
    return Answers.joined(parts)


def ranked(
    classes: Sequence[Any],
    scores: Array,
    probabilities: Array,
    labels: Sequence[Any],
    names: Mapping[Any, Any],
) -> Answers:
    """Rank by score, since small probabilities round to equal zeros. Ties go as in ``predict``."""
    labels = as_model_spells(labels, classes)
    if names:
        classes, scores, probabilities = _merged(classes, scores, probabilities, names)
    column = {label: index for index, label in enumerate(classes)}
    truth = np.array([column.get(names.get(label, label), -1) for label in labels])
    rows, best = np.arange(len(truth)), scores.argmax(axis=1)
    own = scores[rows, truth][:, None]
    ahead = (scores > own) | ((scores == own) & (np.arange(len(classes)) < truth[:, None]))
    return Answers(
        objects(classes)[best],
        probabilities[rows, best],
        np.where(truth < 0, UNSEEN, 1 + ahead.sum(axis=1)),
        np.where(truth < 0, 0.0, probabilities[rows, truth]),
    )


def as_model_spells(labels: Sequence[Any], classes: Sequence[Any]) -> list[Any]:
    r"""A file's ``$`` is the model's ``\$``, and the other way round."""
    known = {_escaped(label): label for label in classes} | {label: label for label in classes}
    return [known.get(label, known.get(_escaped(label), label)) for label in labels]


def _escaped(label: Any) -> Any:
    return f"\\{label}" if label in ("#", "$", "%", "&", "_") else label


def classes_of(model: Any) -> list[Any]:
    if isinstance(model, Recognizer):
        model._check_fitted()
    if not hasattr(model, "classes_"):
        raise InkError(f"expected a trained recognizer, not this {type(model).__name__}")
    return list(np.asarray(model.classes_).tolist())


def objects(values: Sequence[Any]) -> Array:
    """An array of plain Python values."""
    plain = (value.item() if isinstance(value, np.generic) else value for value in values)
    return np.fromiter(plain, dtype=object, count=len(values))


def _scored(model: Any, inks: Sequence[Any]) -> tuple[Array, Array]:
    if isinstance(model, Recognizer):
        scores = model.class_scores(inks)
        return scores, model._probabilities(scores)
    if not hasattr(model, "predict_proba"):
        raise InkError(f"this {type(model).__name__} ranks no classes: it has no predict_proba")
    probabilities = np.asarray(model.predict_proba(list(inks)))
    return probabilities, probabilities


def _merged(
    classes: Sequence[Any], scores: Array, probabilities: Array, names: Mapping[Any, Any]
) -> tuple[list[Any], Array, Array]:
    """A group ranks where its best member did, and has the probability of them all."""
    columns: dict[Any, list[int]] = {}
    for index, label in enumerate(classes):
        columns.setdefault(names.get(label, label), []).append(index)
    return (
        list(columns),
        np.column_stack([scores[:, group].max(axis=1) for group in columns.values()]),
        np.column_stack([probabilities[:, group].sum(axis=1) for group in columns.values()]),
    )
