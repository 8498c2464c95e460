"""`audit`: from a model and labelled ink to its findings."""

from typing import Any

import numpy as np

from inkbench._support.failures import naming_samples
from inkbench.batch import InkBatch
from inkbench.dataset import Dataset, counted
from inkbench.debug.auditing.faults import find_faults
from inkbench.debug.auditing.findings import Audit
from inkbench.debug.auditing.trials import Trials
from inkbench.debug.auditing.weaknesses import find_weaknesses
from inkbench.errors import InkError, check_count
from inkbench.evaluate.answers import as_model_spells
from inkbench.evaluate.samples import labelled, provenance
from inkbench.evaluate.scoring import name_of
from inkbench.labels import canonical
from inkbench.recognizer import Recognizer

_FEW = 50


def audit(model: Recognizer, data: Dataset, *, most: int = 2000, name: str | None = None) -> Audit:
    """What is wrong with a recognizer, worst first. Lesson: 16-debugging-a-recognizer.

    A fault is found by a repair that wins back more accuracy than chance would. The weaknesses
    follow. Only the scores are used, so it works on anything from `inkbench.wrap`.

    Parameters
    ----------
    data
        Labelled ink that the model was not trained on. A few hundred samples are enough.
    most
        Of more samples than this, a seeded choice is used.
    name
        What the findings call the model.
    """
    if not isinstance(model, Recognizer):
        raise InkError(f"audit takes a recognizer, not a {type(model).__name__}: see wrap and load")
    model._check_fitted()
    indices, targets, notes = _usable(model, data)
    # Ink so large that its lengths overflow cannot be changed.
    sane = np.array([np.abs(data.inks[index].points).max() < 1e100 for index in indices])
    if not sane.any():
        raise InkError("this ink is too large to audit: its coordinates are beyond 1e100")
    if not sane.all():
        notes.append(f"Left out for absurd coordinates: {counted(int((~sane).sum()), 'sample')}.")
    indices, targets = indices[sane], targets[sane]
    if len(indices) > check_count("most", most):
        notes.append(f"A random {most:,} of the {len(indices):,} samples were used.")
        chosen = np.sort(np.random.default_rng(0).permutation(len(indices))[:most])
        indices, targets = indices[chosen], targets[chosen]
    if len(indices) < _FEW:
        notes.append("With so few samples, only a gross fault can be told from chance.")

    inks = InkBatch.of([data.inks[index] for index in indices])
    with naming_samples(data.inks, data.files):
        trials = Trials(model, inks, targets, model.class_scores(inks), indices)
    faults, repaired = find_faults(trials)
    weaknesses = find_weaknesses(repaired, data)
    if faults and len(faults) + len(weaknesses) > 1:
        notes.append("Each finding was measured with the faults above it repaired.")
    notes += provenance(data)
    return Audit(
        faults + weaknesses, name or name_of(model), data, len(inks), trials.accuracy, notes
    )


def _usable(model: Recognizer, data: Dataset) -> tuple[Any, Any, list[str]]:
    """The samples whose label the model knows, in any spelling; and that label's column."""
    indices, notes = labelled(data)
    classes = list(map(str, model.classes_.tolist()))
    columns = {canonical(label): column for column, label in enumerate(classes)}
    columns |= {label: column for column, label in enumerate(classes)}
    labels = as_model_spells([data.labels[index] or "" for index in indices], classes)
    targets = np.array([columns.get(label, columns.get(canonical(label), -1)) for label in labels])
    unknown = sorted({label for label, target in zip(labels, targets, strict=True) if target < 0})
    if (targets < 0).all():
        raise InkError(
            f"the model knows none of these labels: the ink has {' '.join(unknown[:5])}, "
            f"and the model has {' '.join(classes[:5])}"
        )
    if unknown:
        notes.append(
            "Left out, as the model does not know their labels: "
            f"{counted(int((targets < 0).sum()), 'sample')} ({' '.join(unknown[:8])}"
            f"{' …' * (len(unknown) > 8)})."
        )
    return np.array(indices)[targets >= 0], targets[targets >= 0], notes
