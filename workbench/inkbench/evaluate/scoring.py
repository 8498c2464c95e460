"""Evaluating a trained model."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from inkbench._support.failures import naming_samples
from inkbench._support.flat_list import taken
from inkbench.evaluate.answers import Answers, answer, as_model_spells, classes_of, objects, ranked
from inkbench.evaluate.look_alikes import Merge, merged_names
from inkbench.evaluate.report import Report
from inkbench.evaluate.samples import labelled, provenance


def evaluate(
    model: Any, data: Any, *, merge: Merge = False, context: bool = False, name: str | None = None
) -> Report:
    """Measure a trained model on a `Dataset` that it was not trained on.

    Parameters
    ----------
    model
        A recognizer, or any scikit-learn classifier of inks that has ``predict_proba``.
    merge
        True counts Thoma's `LOOK_ALIKES` as one symbol each; or give your own groups of labels.
    context
        Also use each symbol's size, place and recognised neighbours in its expression. A sample
        with no neighbours is judged by its ink alone, and the report's notes say how many are.
    name
        What the report calls the model.

    Notes
    -----
    A label that the model does not know counts as an error. Lesson: 15-evaluating-honestly.
    """
    indices, notes = labelled(data)
    names, classes = merged_names(merge), classes_of(model)
    inks, all_labels = data.inks, data.labels
    labels = [all_labels[index] for index in indices]
    if context:
        from inkbench.formula.context.model import context_note, predict_in_context

        with naming_samples(inks, getattr(data, "files", ())):
            probabilities = predict_in_context(model, data)[indices]
        answers = ranked(classes, probabilities, probabilities, labels, names)
        notes.append(context_note(data, indices))
    else:
        with naming_samples(inks, getattr(data, "files", ())):
            answers = answer(model, taken(inks, indices), labels, names)
    return report_of(name or name_of(model), data, indices, answers, names, notes, classes)


def report_of(
    name: str,
    data: Any,
    indices: Any,
    answers: Answers,
    names: Mapping[Any, Any],
    notes: Sequence[str],
    classes: Sequence[Any] = (),
    **more: Any,
) -> Report:
    labels = objects([names.get(label, label) for label in as_model_spells(data.labels, classes)])
    merging = ["Look-alike symbols count as one."] * bool(names)
    return Report(
        name=name,
        data=data,
        indices=np.asarray(indices),
        labels=labels[indices],
        writers=objects(data.writers)[indices],
        notes=[*provenance(data), *notes, *merging],
        **answers._asdict(),
        **more,
    )


def name_of(model: Any) -> str:
    name = getattr(model, "name", "custom")
    return type(model).__name__ if name == "custom" else str(name)
