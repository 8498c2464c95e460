"""The searches and the classical methods, against brute force and cases worked by hand."""

from itertools import product

import numpy as np
import pytest

from inkbench.formula import cut_apart, parse_baselines
from inkbench.formula.grouping.joiner import Chain
from inkbench.formula.grouping.lattice import Lattice
from inkbench.formula.layout.grammar import rule_scores
from inkbench.formula.layout.trees import best_trees


def is_tree(choices):
    parents = [parent for parent, _ in choices]
    tops = set()
    for at in range(len(parents)):
        for _ in parents:
            at = parents[at]
        tops.add(at)
    edges = [choice for child, choice in enumerate(choices) if choice[0] != child]
    return len(tops) == 1 and len(set(edges)) == len(parents) - 1


def test_a_wide_beam_finds_the_best_of_all_trees():
    for seed in range(10):
        edges = np.full((4, 4, 6), -np.inf)
        edges[..., :2] = np.random.default_rng(seed).normal(size=(4, 4, 2))
        edges[range(4), range(4), 1] = -np.inf
        trees = filter(is_tree, product(product(range(4), range(2)), repeat=4))
        scores = sorted(sum(edges[child, *c] for child, c in enumerate(tree)) for tree in trees)
        found = [tree.score(edges) for tree in best_trees(edges, 200)]
        assert found[:3] == pytest.approx(scores[:-4:-1])


def test_groupings_come_best_first_and_cover_each_stroke_once():
    lattice = Lattice(Chain([0, 1, 2, 3], np.array([0.9, 0.4, 0.2])))
    found = [[lattice.groups[r] for r in runs] for runs in lattice.groupings(lattice.joins, 20)]
    assert found[:2] == [[(0, 1), (2,), (3,)], [(0, 1, 2), (3,)]]
    assert all(sum(groups, ()) == (0, 1, 2, 3) for groups in found)


def test_brackets_pair_within_a_row_and_a_letter_keeps_its_case():
    rows = np.array([list("(x)x"), list("(x1x"), list("(x]X"), list("(x1)")])
    # The last symbol is an exponent.
    scores = rule_scores(rows, np.array([0, 0, 1, 2]), np.array([0, 0, 0, 1]))
    assert scores["brackets"].tolist() == [0, -1, -1, -2]
    assert scores["case"].tolist() == [0, 0, -1, 0]


@pytest.mark.parametrize("method", [cut_apart, parse_baselines])
def test_a_classical_method_reads_a_tidy_fraction(method):
    boxes = {
        "x": (1, 2, 3, 4),
        "2": (3.5, 0, 4.5, 2),
        "-": (0, 5, 6, 5.1),
        r"\sqrt": (0.5, 6, 5.5, 10),
        "a": (3, 7.5, 5, 9.5),
        "+": (7, 4, 9, 6),
    }
    edges, steps = method(list(boxes), np.array(list(boxes.values())))
    assert edges == [
        (2, "above"),
        (0, "sup"),
        (None, None),
        (2, "below"),
        (3, "inside"),
        (2, "right"),
    ]
    if method is cut_apart:
        assert 6 < steps[0].box[0] == steps[0].box[2] < 7
    else:
        assert {(s.owner, s.kind) for s in steps} == set(edges) - {(None, None), (2, "right")}


@pytest.mark.parametrize("method", [cut_apart, parse_baselines])
def test_a_classical_method_makes_one_tree_of_any_heap(method):
    for seed in range(150):
        rng = np.random.default_rng(seed)
        labels = rng.choice(["x", "-", r"\sqrt", r"\sum", r"\int", ","], rng.integers(1, 12))
        corners = rng.integers(0, 6, (len(labels), 2, 2)).astype(float)
        edges, _ = method(labels.tolist(), np.sort(corners, axis=1).reshape(-1, 4))
        assert is_tree([(at if p is None else p, r) for at, (p, r) in enumerate(edges)]), seed
