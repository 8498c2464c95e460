"""How common ``math`` takes each symbol to be, and how its members are made to agree with that."""

import string
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

import numpy as np
from scipy.optimize import minimize
from scipy.special import log_softmax

from inkbench._support.arrays import Array
from inkbench.alphabet import ALPHABETS, shape_of
from inkbench.labels import canonical
from inkbench.nets.base import NetRecognizer
from inkbench.recipes.math_ink import SAME_SYMBOL
from inkbench.recognizer import Recognizer

# The default prior expects three kinds of writer in these shares: one who writes formulas like
# CROHME's, one who writes any key of a keyboard, and one who looks up any shape of the alphabet.
SHARES = (0.45, 0.3, 0.25)
# For a symbol in a line or a formula: CROHME's frequencies, its symbols evenly, the keyboard, any
# shape. Context tells c from C, so here the rarer of such a pair must not be held back too far.
SHARES_IN_FORMULAS = (0.67, 0.29, 0.02, 0.02)
# How common a keyboard's signs are beside its letters, and capitals beside small letters.
_SIGNS, _CAPITALS = 0.5, 0.5


def alphabet_priors(classes: Sequence[str], crohme_labels: Iterable[str]) -> dict[str, Array]:
    """For each alphabet, the logarithm of each class's share; -inf outside the alphabet."""

    def shares(counts: Mapping[str, float]) -> Array:
        values = np.array([counts.get(label, 0.0) for label in classes])
        return values / values.sum()

    formulas = shares(Counter(crohme_labels))
    keys = [SAME_SYMBOL.get(key, canonical(key)) for key in string.printable if not key.isspace()]
    keyboard = shares({key: 1.0 if key.isalnum() else _SIGNS for key in keys})
    labels_of = Counter(map(shape_of, classes))
    any_shape = shares({label: 1 / labels_of[shape_of(label)] for label in classes})
    evenly = shares(dict.fromkeys(ALPHABETS["crohme"], 1.0))
    priors = {
        "all": np.dot(SHARES, [formulas, keyboard, any_shape]),
        "formulas": np.dot(SHARES_IN_FORMULAS, [formulas, evenly, keyboard, any_shape]),
        "crohme": formulas,
        "digits": shares(dict.fromkeys(ALPHABETS["digits"], 1.0)),
        "latin": shares({key: _CAPITALS if key.isupper() else 1.0 for key in ALPHABETS["latin"]}),
        "greek": shares(dict.fromkeys(ALPHABETS["greek"], 1.0)),
    }
    with np.errstate(divide="ignore"):
        return {name: np.log(prior) for name, prior in priors.items()}


def fitted_factors(
    tables: Sequence[Array], targets: Sequence[Array], least: Sequence[float | None]
) -> Array:
    """The factor for each table of scores that makes the true labels likeliest.

    Each set of samples has an array of the shape (tables, samples, classes), counts as much as
    the others, and is judged with its own frequencies as the prior. What is fitted is thus a
    likelihood, to which any prior can be added.
    """

    def loss(factors: Array) -> tuple[float, Array]:
        total, gradient = 0.0, np.zeros(len(factors))
        for table, truth in zip(tables, targets, strict=True):
            classes = table.shape[2]
            counts = np.bincount(truth, minlength=classes) + 0.02 * len(truth) / classes
            scores = np.tensordot(factors.astype(table.dtype), table, 1)
            logs = log_softmax(scores + np.log(counts, dtype=table.dtype), axis=1)
            rows, errors = np.arange(len(truth)), np.exp(logs)
            errors[rows, truth] -= 1
            total -= float(logs[rows, truth].mean())
            gradient += np.tensordot(table, errors, 2) / len(truth)
        return total, gradient

    start, bounds = np.full(len(least), 1 / len(least)), [(low, None) for low in least]
    return minimize(loss, start, jac=True, bounds=bounds, options={"maxiter": 25}).x


def with_priors(member: Recognizer, priors: Mapping[str, Array]) -> Recognizer:
    """A copy that adds these logarithms, in the units of its own scores."""
    twin, labels = member.copy(), member.classes_.tolist()
    shifts = {name: member.temperature_ * prior for name, prior in priors.items()}
    if isinstance(twin, NetRecognizer):
        # A network weighs taught samples against its own answer, which must have the prior in it.
        usual = shifts["all"] - shifts["all"].mean()
        twin.prior_ = twin.prior_ + usual
        shifts = {name: shift - usual for name, shift in shifts.items()}
    # The likeliest label gets 0, as does any label that is taught later.
    twin.priors_ = {
        name: {
            label: round(float(value - shift.max()), 6)
            for label, value in zip(labels, shift, strict=True)
            if np.isfinite(value)
        }
        for name, shift in shifts.items()
    }
    twin._drop_caches()
    return twin
