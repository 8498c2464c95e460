from itertools import product

import numpy as np
import pytest

import inkbench as ib
from inkbench.matching import elastic_distances, warp


def plain_distance(query, prototype):
    row = [0.0] + [np.inf] * (len(prototype) - 1)
    for i, point in enumerate(query):
        reach = row if i == 0 else [min(row[max(j - 2, 0) : j + 1]) for j in range(len(row))]
        row = [r + sum((point - p) ** 2) for r, p in zip(reach, prototype, strict=True)]
    return row[-1] / len(query)


def test_a_case_worked_by_hand():
    query, prototype = np.array([0.0, 2, 2, 5]), np.array([0.0, 1, 3, 4])
    result = warp((query[:, None] - prototype) ** 2)
    inf = np.inf
    assert result.table.tolist() == [
        [0, inf, inf, inf],
        [4, 1, 1, inf],
        [8, 2, 2, 5],
        [33, 18, 6, 3],
    ]
    assert result.costs[tuple(result.path.T)].sum() == 3
    assert elastic_distances(query[None, :, None], prototype[None, :, None]) == pytest.approx(3 / 4)


def test_the_path_is_the_cheapest_of_all_paths():
    for seed in range(20):
        costs = np.random.default_rng(seed).random((6, 5))
        paths = [
            np.cumsum((0, *steps)) for steps in product((0, 1, 2), repeat=5) if sum(steps) == 4
        ]
        best = min(paths, key=lambda columns: costs[range(6), columns].sum())
        assert warp(costs).path[:, 1].tolist() == best.tolist()


@pytest.mark.parametrize(
    ("n", "m", "features"), [(1, 1, 1), (5, 1, 2), (7, 13, 2), (12, 5, 5), (9, 9, 5), (3, 6, 2)]
)
def test_the_kernel_agrees_with_plain_python(n, m, features):
    rng = np.random.default_rng(n)
    queries, prototypes = rng.normal(size=(3, n, features)), rng.normal(size=(35, m, features))
    expected = [[plain_distance(q, p) for p in prototypes] for q in queries]
    np.testing.assert_allclose(
        elastic_distances(queries, prototypes), expected, rtol=1e-4, atol=1e-7
    )


@pytest.mark.parametrize(("scale", "shift"), [(1e100, 0), (1e-100, 0), (1, 1e9)])
def test_single_precision_survives_any_scale_and_place(scale, shift):
    a, b = np.random.default_rng(0).normal(size=(2, 4, 8, 2))
    found = elastic_distances(a * scale + shift, b * scale + shift)
    np.testing.assert_allclose(found, elastic_distances(a, b) * scale**2, rtol=1e-4)


def test_threads_change_nothing():
    a, b = np.random.default_rng(0).normal(size=(2, 100, 8, 2))
    with ib.threads(1):
        alone = elastic_distances(a, b)
    with ib.threads(3):
        np.testing.assert_array_equal(elastic_distances(a, b), alone)


def test_xies_start_pays_for_every_point_that_it_takes():
    result = warp([[1, 2, 4, 8]], open_start=True)
    assert (result.total, result.path[:, 1].tolist()) == (15, [0, 1, 2, 3])
    assert len(warp([[1, 2, 4, 8]]).path) == 0


@pytest.mark.parametrize(
    ("queries", "cause"),
    [
        (np.zeros((4, 2)), "3 axes"),
        (np.zeros((1, 4, 3)), "3 features"),
        (np.zeros((1, 0, 2)), "empty"),
        (np.full((1, 4, 2), np.nan), "NaN"),
    ],
)
def test_bad_arrays_are_named(queries, cause):
    with pytest.raises(ib.InkError, match=cause):
        elastic_distances(queries, np.zeros((1, 4, 2)))
