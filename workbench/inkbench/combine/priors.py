"""Changing the prior of probabilities that a model has already given."""

from typing import Any

import numpy as np

from inkbench._support.arrays import Array
from inkbench.combine.ensemble import Ensemble


def in_formulas(model: Any, probabilities: Array) -> Array:
    """A model's probabilities under its prior for formulas, where rare shapes are rarer still.

    They are unchanged if it has no such prior, or is held to an alphabet that has its own.
    """
    change = _change(model, "formulas")
    if not np.any(change):
        return probabilities
    weighed = probabilities * np.exp(change - np.max(change))
    return weighed / np.maximum(weighed.sum(axis=1, keepdims=True), 1e-300)


def _change(model: Any, name: str) -> Array | float:
    """What that prior adds to the logarithm of each class's probability."""
    if isinstance(model, Ensemble) and model.settings_["rule"] == "product":
        total = np.zeros(len(model.classes_))
        members = model.members().values()
        for member, columns, weight in zip(members, model._columns, model.weights_, strict=True):
            total[columns] += weight * _change(member, name)
        return total / len(members) / model.temperature_
    if name not in getattr(model, "priors_", {}) or model.alphabet_ != "all":
        return 0.0
    wanted = np.array([model.priors_[name].get(label, 0.0) for label in model.classes_.tolist()])
    return (wanted - model._prior) / model.temperature_
