"""How far a measured rate can be trusted."""

import math
from statistics import NormalDist

import numpy as np

from inkbench._support.arrays import Array
from inkbench.errors import check_count, check_number

_RESAMPLES = 2000


def wilson_interval(right: int, total: int, confidence: float = 0.95) -> tuple[float, float]:
    """Wilson's (1927) interval for a rate measured on independent samples.

    Lesson: 15-evaluating-honestly.

    Examples
    --------
    >>> [round(end, 3) for end in wilson_interval(9, 10)]
    [0.596, 0.982]
    """
    total = check_count("total", total)
    rate = check_count("right", right, 0, total) / total
    z = NormalDist().inv_cdf(1 - _tail(confidence))
    centre = rate + z * z / (2 * total)
    spread = z * math.sqrt(rate * (1 - rate) / total + (z / (2 * total)) ** 2)
    low, high = ((centre + side * spread) / (1 + z * z / total) for side in (-1, 1))
    return (low if right else 0.0), (high if right < total else 1.0)


def mcnemar(fixed: int, broken: int) -> float:
    """The two-sided p-value of McNemar's (1947) exact test.

    If two models are equally good, each sample that only one gets right is a toss of a fair coin.
    Lesson: 15-evaluating-honestly.

    Examples
    --------
    >>> round(mcnemar(5, 0), 4)
    0.0625
    """
    from scipy.special import bdtr

    tosses = check_count("fixed", fixed, 0) + check_count("broken", broken, 0)
    return min(1.0, 2 * float(bdtr(min(fixed, broken), tosses, 0.5))) if tosses else 1.0


def p_in_words(p: float) -> str:
    return "p < 0.0001" if p < 1e-4 else f"p = {p:.2g}"


def grouped_interval(values: Array, groups: Array, confidence: float) -> tuple[float, float]:
    """A bootstrap interval for the mean of ``values`` that draws whole groups, such as writers."""
    _, members = np.unique(groups, return_inverse=True)
    # Groups of equal sum and size are interchangeable, which keeps many small ones cheap.
    tallies = np.column_stack([np.bincount(members, values), np.bincount(members)])
    kinds, counts = np.unique(tallies, axis=0, return_counts=True)
    draws = np.random.default_rng(0).multinomial(len(tallies), counts / len(tallies), _RESAMPLES)
    sums, sizes = (draws @ kinds).T
    return _middle(sums / sizes, confidence)


def class_mean_interval(right: Array, totals: Array, confidence: float) -> tuple[float, float]:
    """An interval for the mean of the classes' rates, from each class's own uncertainty."""
    # Half a sample each way keeps a small class that was all right from counting as certain.
    rates = (right + 0.5) / (totals + 1)
    spread = math.sqrt((rates * (1 - rates) / totals).sum()) / len(totals)
    reach, mean = NormalDist().inv_cdf(1 - _tail(confidence)) * spread, (right / totals).mean()
    return max(float(mean - reach), 0.0), min(float(mean + reach), 1.0)


def _middle(values: Array, confidence: float) -> tuple[float, float]:
    low, high = np.quantile(values, [_tail(confidence), 1 - _tail(confidence)])
    return float(low), float(high)


def _tail(confidence: float) -> float:
    return (1 - check_number("confidence", confidence, 0.01, 0.999999)) / 2
