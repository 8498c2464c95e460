"""Each matcher against a case worked by hand, or against its definition in plain numpy."""

import numpy as np
import pytest
from scipy.spatial.distance import cdist

import inkbench as ib
from inkbench.matching.direction_grids import Grid
from inkbench.pictures import evidence_scenes, to_png
from inkbench.pictures.evidence import evidence_steps
from inkbench.preprocess import path_features
from support.shapes import AWKWARD, SHAPES, line

NAMES = ["greedy", "deformable", "chaincode", "stroke-features", "direction-element", "subspace"]


def match(name, ink, template, **options):
    """The evidence for one template, with no preprocessing. It must agree with the batch kernel."""
    model = ib.make(name, **options).set_params(pipeline=[]).fit([template], ["t"])
    explanation = model.explain(ink)
    assert explanation.evidence.distance == pytest.approx(-explanation.score, rel=1e-4, abs=1e-6)
    return explanation.evidence


def kirsch(costs):
    i, j, total = 0, 0, costs[0, 0]
    while i + 1 < costs.shape[0] and j + 1 < costs.shape[1]:
        i, j = min([(i + 1, j), (i, j + 1), (i + 1, j + 1)], key=costs.__getitem__)
        total += costs[i, j]
    return total + costs[i + 1 :, j].sum() + costs[i, j + 1 :].sum()


def cheapest(costs):
    if min(costs.shape) == 1:
        return costs.sum()
    return costs[0, 0] + min(map(cheapest, (costs[1:], costs[:, 1:], costs[1:, 1:])))


def test_greedy_follows_kirsch_and_its_best_path_is_the_best():
    rng, beaten = np.random.default_rng(0), 0
    for _ in range(40):
        a, b = (rng.integers(0, 4, (rng.integers(1, 7), 2)) for _ in range(2))
        found = match("greedy", [a], [b], preset="thoma")
        assert found.distance == pytest.approx(kirsch(cdist(a, b)))
        assert found.best_distance == pytest.approx(cheapest(cdist(a, b)))
        beaten += found.best_distance < found.distance - 1e-6
    assert beaten


def walk(codes):
    angles = np.radians(45 * np.array(codes))
    return [np.cumsum([(0, 0), *np.column_stack([np.cos(angles), -np.sin(angles)])], axis=0)]


def test_chain_codes_follow_macleans_formula():
    rng = np.random.default_rng(0)
    for a, b in rng.integers(0, 8, (30, 2, 6)):
        found = match("chaincode", walk(a), walk(b), points=7, shift_cost=0, rotation_cost=0)
        apart = [
            (x + turn - y) % 8
            for x, y in ((a, b), (a[1:], b[:-1]), (a[:-1], b[1:]))
            for turn in (-1, 0, 1)
        ]
        assert found.codes.tolist() == a.tolist()
        assert found.distance == min(np.minimum(d, 8 - d).sum() for d in apart)


def test_a_move_between_strokes_is_one_code_for_maclean():
    equals = [[(0, 0), (1, 0)], [(0, 1), (1, 1)]]
    found = match("chaincode", equals, equals, preset="maclean", points=3)
    assert found.codes.tolist() == [0, 0, 5, 0, 0]


def test_stroke_features_by_hand():
    dot = [(9, 9)]
    found = match("stroke-features", [[(1, 2), (4, 6)], dot], [[(1, 2), (1, 3)], dot])
    assert found.features[0].tolist() == [2, 1, 3, 4, 1, 2, 4, 6, 5]
    assert found.distance == (3 + 3 + 3 + 3 + 4) / 2


@pytest.mark.parametrize("name", ["stroke-features", "deformable", "chaincode"])
def test_only_macleans_preset_refuses_another_number_of_strokes(name):
    inks, labels = [SHAPES["0"], SHAPES["7"]], ["0", "7"]
    lifted = [line((0.15, 0), (0.85, 0)), line((0.85, 0), (0.4, 1))]
    assert ib.make(name).fit(inks, labels).recognize(lifted)[0].label == "7"
    evidence = ib.make(name, preset="maclean").fit(inks, labels).explain(lifted).evidence
    assert list(evidence.other_scores) == ["no template could be compared"]


def test_direction_elements_by_hand():
    # A step of length 2, at 30 degrees: two thirds of it go right, and one third up.
    step = [[(0, 1), (3**0.5, 0)]]
    plain = {"cells": 2, "directions": 4, "soft": False, "power": 1}
    found = match("direction-element", step, [[(0, 1), (0, 0)]], **plain)
    np.testing.assert_allclose(found.grid[1, 0], [4 / 3, 2 / 3, 0, 0], atol=1e-6)
    assert found.distance == pytest.approx(np.sqrt(16 / 9 + 4 / 9 + 1))

    soft = match("direction-element", SHAPES["0"], step, power=1)
    assert soft.grid.sum() == pytest.approx(np.hypot(*np.diff(SHAPES["0"][0].T)).sum())


def test_macleans_grid_follows_the_shape_of_the_ink():
    shapes = [(1, 1), (1.5, 1), (1, 2.5), (1, 0), (0, 0)]
    expected = [(3, 3, 10), (3, 4, 10), (6, 3, 9), (3, 6, 8), (3, 3, 10)]
    assert [Grid(3, 3, 10).adapted(*sides) for sides in shapes] == expected


def test_deformation_is_expectation_and_maximisation():
    ink, model, variance = line((0, 0), (1, 0.5), count=4), line((0, 0.3), (0.6, 0), count=4), 0.1
    options = {"points": 4, "steps": 3, "variance": variance, "subdivide": True}
    found = match("deformable", [ink], [model], stiffness=1, white_space=1, **options)
    (deformation,) = found.deformations
    for shape, energies in zip(deformation.shapes[1:], deformation.energies, strict=True):
        density = np.exp(-cdist(ink, model, "sqeuclidean") / (2 * variance))
        shares = density / density.sum(axis=1, keepdims=True)
        moved = shares.T @ ink / shares.sum(axis=0)[:, None]
        drift = np.exp(-cdist(moved, model, "sqeuclidean") / (2 * variance))
        chances = [density.mean(axis=1), drift.mean(axis=1), shares.sum(axis=0)]
        np.testing.assert_allclose(energies, -np.log(chances).mean(axis=1), atol=1e-5)
        np.testing.assert_allclose(shape, moved, atol=1e-5)
        ink, model, variance = line(*ink, count=3), line(*moved, count=3), variance / 2
    assert found.distance == pytest.approx(deformation.energies.sum() / 3)
    early = match("deformable", [ink], [model], tolerance=1e6, **options)
    assert len(early.deformations[0].energies) == 1


def test_a_subspace_is_that_of_the_singular_vectors_whether_fitted_or_taught():
    strokes = np.random.default_rng(0).normal(size=(13, 1, 5, 2))
    vectors = path_features(strokes, 5)[..., :2].transpose(0, 2, 1).reshape(13, 10).astype(float)
    axes = np.linalg.svd(vectors[1:])[2][:3]
    left = [vectors[0] @ vectors[0] - ((axes[:k] @ vectors[0]) ** 2).sum() for k in range(4)]
    model = ib.make("subspace", preset="xie", pipeline=[], points=5, components=3)
    model.fit(strokes[1:7], ["a"] * 6).teach(strokes[7:], ["a"] * 6)
    assert model.explain(strokes[0]).score == pytest.approx(-left[-1])
    np.testing.assert_allclose(model.explain(strokes[0]).evidence.residuals, left)


@pytest.mark.parametrize("name", NAMES)
def test_every_match_has_a_picture_at_every_step(name, toy):
    model = ib.make(name).fit([*toy.inks[:21], AWKWARD["dot"]], [*toy.labels[:21], "$."])
    evidence = model.explain(toy.inks[-1]).evidence
    assert evidence.picture == name.replace("-", "_")
    if steps := evidence_steps(evidence):
        titles = {evidence_scenes(evidence, "x", k)[0].title for k in range(steps[1] + 1)}
        assert len(titles) == steps[1] + 1
    for ink in (AWKWARD["dot"], AWKWARD["flat bar"], AWKWARD["40 strokes"]):
        explanation = model.explain(ink)
        assert to_png(evidence_scenes(explanation.evidence, explanation.label)).startswith(
            b"\x89PNG"
        )


@pytest.mark.parametrize(
    ("name", "option", "value"),
    [
        ("greedy", "points", 1),
        ("deformable", "variance", 0),
        ("deformable", "steps", 20),
        ("chaincode", "shift", 40),
        ("stroke-features", "join", "yes"),
        ("direction-element", "cells", 0),
        ("subspace", "components", 500),
    ],
)
def test_bad_options_are_named(name, option, value, toy):
    with pytest.raises(ib.InkError, match=option):
        ib.make(name, **{option: value}).fit(toy.inks, toy.labels)
