"""The rules that combine several recognizers' opinions (Xie, 2007, after Günter and Bunke)."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from inkbench._support.arrays import Array, finite_array
from inkbench.errors import InkError, check_choice, check_count

SCORE_RULES = ("mean", "product", "max", "min", "median")
RULES = (*SCORE_RULES, "vote", "borda", "bayes")
WEIGHTED_RULES = ("mean", "product", "vote", "borda")
# These add logarithms of probabilities; the others add amounts that are 0 or more.
LOG_RULES = ("product", "bayes")
# No member can veto a class outright, not even one that it never saw.
FLOOR = 1e-9


def rule_shares(
    opinions: ArrayLike,
    rule: str = "mean",
    *,
    weights: ArrayLike | None = None,
    depth: int = 5,
    confusions: ArrayLike | None = None,
) -> Array:
    """What each member adds to each class's score. The sum over members is the combined score.

    Lesson: 13-combining-and-rejecting.

    Parameters
    ----------
    opinions
        Probabilities of the shape (members, inks, classes); the result has that shape too.
    rule
        ``"mean"``; ``"product"``, as the mean of logarithms; ``"max"``, ``"min"`` or ``"median"``,
        where only the deciding member adds anything; ``"vote"``, one vote for each member's first
        choice; ``"borda"``, ``depth`` points for a first choice, one fewer for the second, and so
        on; ``"bayes"``, the probability of each class given the members' first choices.
    weights
        One for each member, under the mean, product, vote and Borda rules.
    confusions
        For Bayes's rule: for each member, how often each class (row) got each answer (column).

    Examples
    --------
    >>> opinions = [[[0.6, 0.4]], [[0.6, 0.4]], [[0.1, 0.9]]]
    >>> rule_shares(opinions, "vote").sum(axis=0).tolist()
    [[2.0, 1.0]]
    """
    opinions = finite_array("opinions", opinions, 3)
    check_choice("rule", rule, RULES)
    members, _, classes = opinions.shape
    if not members or not classes or (opinions < 0).any():
        raise InkError("opinions must be probabilities, from one member or more")
    if rule not in WEIGHTED_RULES and weights is not None:
        raise InkError(f"weights belong to the rules {', '.join(WEIGHTED_RULES)}, not to {rule}")
    if rule == "bayes":
        return _bayes(opinions.argmax(axis=2), confusions, classes)
    if rule in ("max", "min", "median"):
        return _order_statistic(opinions, rule)
    plain: dict[str, Callable[[], Array]] = {
        "mean": lambda: opinions / members,
        "product": lambda: np.log(np.maximum(opinions, FLOOR)) / members,
        "vote": lambda: _borda(opinions, 1),
        "borda": lambda: _borda(opinions, check_count("depth", depth)),
    }
    return plain[rule]() * checked_weights(weights, members)[:, None, None]


def checked_weights(weights: ArrayLike | None, members: int) -> Array:
    """The weights, scaled to a mean of 1."""
    weights = finite_array("weights", np.ones(members) if weights is None else weights, 1)
    if len(weights) != members or weights.min() < 0 or not weights.any():
        raise InkError(f"weights must be {members} numbers, none below 0 and not all 0")
    return weights / weights.max() / (weights / weights.max()).mean()


def leaders(scores: Array) -> Array:
    """Which classes share the best score of each ink."""
    return scores >= scores.max(axis=-1, keepdims=True) - 1e-9


def _borda(opinions: Array, depth: int) -> Array:
    best = np.argsort(-opinions, axis=2, kind="stable")[..., :depth]
    points = np.zeros_like(opinions)
    np.put_along_axis(points, best, depth - np.arange(best.shape[2]), axis=2)
    return points


def _order_statistic(opinions: Array, rule: str) -> Array:
    last = len(opinions) - 1
    places = {"min": [0], "max": [last], "median": [last // 2, (last + 1) // 2]}[rule]
    order, members = np.argsort(opinions, axis=0), np.arange(last + 1)[:, None, None]
    return opinions * sum(order[place] == members for place in places) / len(places)


def _bayes(answers: Array, confusions: ArrayLike | None, classes: int) -> Array:
    if confusions is None:
        raise InkError("Bayes's rule needs each member's confusions")
    counts = finite_array("confusions", confusions, 3)
    if counts.shape != (len(answers), classes, classes) or (counts < 0).any():
        raise InkError(f"confusions must be counts of the shape {(len(answers), classes, classes)}")
    # One imagined right answer and a little of every wrong one stand in for what was never seen.
    counts = counts + np.eye(classes) + 0.1 / classes
    totals = counts.sum(axis=2)
    likelihoods = np.log(counts / totals[..., None])
    prior = np.log(totals / totals.sum(axis=1, keepdims=True))[:, None] / len(answers)
    return prior + np.stack([t.T[said] for t, said in zip(likelihoods, answers, strict=True)])
