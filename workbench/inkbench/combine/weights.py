"""How much each member counts, from its answers on ink that it has not seen."""

import numpy as np

from inkbench._support.arrays import Array, softmax
from inkbench.combine.rules import checked_weights, leaders, rule_shares


def performance_weights(opinions: Array, targets: Array) -> Array:
    """In proportion to each member's recognition rate."""
    right = (opinions.argmax(axis=2) == targets).sum(axis=1)
    return checked_weights(right if right.any() else None, len(opinions))


def optimized_weights(opinions: Array, targets: Array, rule: str, depth: int, seed: int) -> Array:
    """The weights with which the rule does best, found by an evolutionary search.

    Votes and Borda points are judged by their errors. The mean and the product are judged by the
    probability that they give to the truth, which is far less noisy.
    """
    from scipy.optimize import differential_evolution

    shares, rows = rule_shares(opinions, rule, depth=depth), np.arange(len(targets))

    def loss(weights: Array) -> float:
        scores = np.tensordot(weights, shares, 1)
        if rule in ("vote", "borda"):
            first = leaders(scores)
            errors = len(rows) - (first[rows, targets] / first.sum(axis=1)).sum()
            return float(errors + 1e-3 * weights.var())
        chances = softmax(scores) if rule == "product" else scores / weights.mean()
        # The last term keeps the weights alike until the data says otherwise.
        return float(-np.log(chances[rows, targets] + 1e-9).sum() + weights.var())

    bounds = [(1e-3, 3.0)] * len(opinions)
    found = differential_evolution(
        loss, bounds, x0=np.ones(len(bounds)), popsize=6, maxiter=20, tol=1e-4, polish=False,
        seed=seed,
    )  # fmt: skip
    return checked_weights(found.x, len(opinions))


def count_confusions(opinions: Array, targets: Array) -> Array:
    """For each member, how often each class (row) got each answer (column)."""
    members, _, classes = opinions.shape
    counts = np.zeros((members, classes, classes))
    np.add.at(counts, (np.arange(members)[:, None], targets, opinions.argmax(axis=2)), 1)
    return counts
