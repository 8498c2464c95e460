import numpy as np
import pytest

import inkbench as ib
from inkbench.combine import rule_shares
from inkbench.combine.generation import boosted
from inkbench.combine.weights import count_confusions, optimized_weights, performance_weights

OPINIONS = np.array([[[0.5, 0.4, 0.1]], [[0.6, 0.1, 0.3]], [[0.1, 0.7, 0.2]]])


@pytest.mark.parametrize(
    ("rule", "options", "expected"),
    [
        ("mean", {}, [0.4, 0.4, 0.2]),
        ("mean", {"weights": [1, 0, 3]}, [0.2, 0.625, 0.175]),
        ("product", {}, np.log([0.03, 0.028, 0.006]) / 3),
        ("max", {}, [0.6, 0.7, 0.3]),
        ("min", {}, [0.1, 0.1, 0.1]),
        ("median", {}, [0.5, 0.4, 0.2]),
        ("vote", {}, [2, 1, 0]),
        ("vote", {"weights": [1, 1, 4]}, [1, 2, 0]),
        ("borda", {"depth": 3}, [7, 6, 5]),
        ("borda", {"depth": 2}, [4, 3, 2]),
        ("borda", {"depth": 2, "weights": [1, 1, 4]}, [2, 4.5, 2.5]),
    ],
)
def test_each_rule_by_hand(rule, options, expected):
    np.testing.assert_allclose(rule_shares(OPINIONS, rule, **options).sum(axis=0)[0], expected)


@pytest.mark.parametrize("members", [1, 2, 4, 5])
@pytest.mark.parametrize("rule", ["max", "min", "median", "mean"])
def test_score_rules_agree_with_numpy(rule, members):
    opinions = np.random.default_rng(0).dirichlet(np.ones(6), (members, 9))
    np.testing.assert_allclose(
        rule_shares(opinions, rule).sum(axis=0), getattr(np, rule)(opinions, 0)
    )


def test_bayes_gives_the_share_of_each_class_among_inks_with_that_answer():
    confusions = [[[20_000, 60_000], [0, 20_000]]]
    odds = np.exp(rule_shares([[[0.1, 0.9]]], "bayes", confusions=confusions).sum(axis=0)[0])
    np.testing.assert_allclose(odds / odds.sum(), [0.75, 0.25], atol=1e-3)


@pytest.fixture
def one_good_member():
    rng = np.random.default_rng(0)
    targets, opinions = rng.integers(4, size=300), rng.dirichlet(np.ones(4), (3, 300))
    opinions[1] = (opinions[1] + 2 * np.eye(4)[targets]) / 3
    return opinions, targets


@pytest.mark.parametrize("rule", ["vote", "borda", "mean", "product"])
def test_optimized_weights_find_the_one_good_member(one_good_member, rule):
    opinions, targets = one_good_member
    weights = optimized_weights(opinions, targets, rule, depth=4, seed=0)
    assert (rule_shares(opinions, rule, weights=weights).sum(0).argmax(1) == targets).mean() > 0.98


def test_performance_weights_and_confusions_count_the_answers():
    opinions, targets = np.eye(2)[[[0, 0, 1], [1, 1, 1]]], np.array([0, 0, 1])
    np.testing.assert_allclose(performance_weights(opinions, targets), [1.5, 0.5])
    assert count_confusions(opinions, targets).tolist() == [[[2, 0], [0, 1]], [[0, 2], [0, 1]]]


def test_adaboost_gives_the_mistakes_half_of_the_chances():
    equal = np.full(4, 0.25)
    np.testing.assert_allclose(boosted(equal, np.arange(4) == 0), [1 / 2, 1 / 6, 1 / 6, 1 / 6])
    np.testing.assert_allclose(boosted(equal, np.zeros(4, bool)), equal)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"rule": "sum"}, "rule"),
        ({"rule": "max", "weights": [1, 1, 1]}, "weights belong"),
        ({"weights": [1, 1]}, "3 numbers"),
        ({"weights": [0, 0, 0]}, "not all 0"),
        ({"rule": "bayes"}, "confusions"),
    ],
)
def test_bad_options_are_named(options, cause):
    with pytest.raises(ib.InkError, match=cause):
        rule_shares(OPINIONS, **options)
