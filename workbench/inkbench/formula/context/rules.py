"""Smirnova and Watt's three ways to combine recognition with prediction (Xie 13.4.3)."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from inkbench._support.arrays import Array, finite_array
from inkbench.errors import InkError, check_choice, check_number
from inkbench.formula.ngrams import NGrams

COMBINATIONS = ("sum", "product", "exponential")


def combine_prediction(
    recognition: ArrayLike,
    prediction: ArrayLike,
    combination: str = "product",
    *,
    alpha: float = 1.0,
    beta: float = 1.0,
) -> Array:
    """One score for each candidate, from its recognition score R and its prediction score P.

    Lesson: 14-context.

    Parameters
    ----------
    recognition, prediction
        A value from 0 to 1 for each candidate.
    combination
        "sum" is their C1, ``alpha R + beta P``; "product" is C2, ``R**alpha P**beta``; and
        "exponential" is C3, ``alpha exp(R) + beta exp(P)``.

    Examples
    --------
    >>> combine_prediction([0.5, 0.25], [0.25, 1.0], "sum", alpha=2, beta=1)
    array([1.25, 1.5 ])
    """
    check_choice("combination", combination, COMBINATIONS)
    alpha, beta = check_number("alpha", alpha, 0, 1e6), check_number("beta", beta, 0, 1e6)
    r, p = finite_array("recognition", recognition, 1), finite_array("prediction", prediction, 1)
    if r.shape != p.shape:
        raise InkError(f"there are {len(r)} recognition scores but {len(p)} prediction scores")
    if ((r < 0) | (r > 1) | (p < 0) | (p > 1)).any():
        raise InkError("recognition and prediction scores must run from 0 to 1")
    if combination == "sum":
        return alpha * r + beta * p
    if combination == "product":
        return r**alpha * p**beta
    return alpha * np.exp(r) + beta * np.exp(p)


def paper_probabilities(
    recognition: Array,
    classes: Sequence[str],
    ngrams: NGrams,
    combination: str,
    normalisation: str,
    alpha: float,
    beta: float,
) -> Array:
    """Read an expression from its start, predicting each symbol from those already decided.

    The combined scores become probabilities in proportion to their lead over R = P = 0.
    """
    result, history = recognition.copy(), list[str]()
    nothing = combine_prediction([0], [0], combination, alpha=alpha, beta=beta)[0]
    for row in result:
        if history:
            recent, every = history[-ngrams.length :], len(ngrams.symbols_)
            offered = dict(ngrams.predict(recent, normalisation=normalisation, top=every))
            prediction = [offered.get(label, 0.0) for label in classes]
            scores = combine_prediction(row, prediction, combination, alpha=alpha, beta=beta)
            lead = np.maximum(scores - nothing, 0)
            if lead.any():
                row[:] = lead / lead.sum()
        history.append(classes[row.argmax()])
    return result
