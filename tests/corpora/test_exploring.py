import numpy as np
import pytest
from sklearn.manifold import trustworthiness

import inkbench as ib
from inkbench.corpora import Space, compare_corpora, embedding, neighbour_map, shape_map


@pytest.fixture(scope="module")
def blobs():
    """Twelve clusters, one along each axis: no flat view keeps them all apart."""
    kinds = np.arange(240) % 12
    return np.eye(12)[kinds] + np.random.default_rng(0).normal(0, 0.08, (240, 12)), kinds


def purity(places, kinds):
    apart = np.linalg.norm(places[:, None] - places, axis=2)
    return (kinds[apart.argsort(axis=1)[:, 1]] == kinds).mean()


def test_the_map_keeps_neighbours_that_principal_components_lose(blobs):
    vectors, kinds = blobs
    places, flat = neighbour_map(vectors), shape_map(vectors)
    assert purity(places, kinds) == 1 and purity(flat, kinds) < 0.9
    assert trustworthiness(vectors, places) > 0.97 > trustworthiness(vectors, flat)


def test_samples_past_the_most_join_their_nearest(blobs, monkeypatch):
    monkeypatch.setattr(embedding, "_MOST", 120)
    assert purity(neighbour_map(blobs[0]), blobs[1]) == 1


@pytest.mark.parametrize(
    "vectors", [np.eye(3), np.ones((30, 4)), np.eye(2)[[0, 1] * 15], np.eye(20, 1)]
)
def test_few_or_equal_vectors_get_places(vectors):
    places = neighbour_map(vectors)
    assert places.shape == (len(vectors), 2) and np.isfinite(places).all()


def test_another_process_gives_the_same_maps_and_can_be_stopped(blobs, monkeypatch):
    monkeypatch.setattr(embedding, "_WITHOUT_A_PROCESS", 0)
    vectors = np.tile(blobs[0], (3, 1)).astype(np.float32)
    refinement = embedding.Refinement(vectors)
    maps = iter(refinement)
    assert np.allclose(next(maps), next(embedding.rounds(vectors)), atol=1e-4)
    refinement.stop()
    assert list(maps) == [] and refinement._process.returncode


def test_a_failure_of_the_other_process_is_told(monkeypatch):
    monkeypatch.setattr(embedding, "_WITHOUT_A_PROCESS", 0)
    monkeypatch.setattr(embedding, "__name__", "no_such_module")
    with pytest.raises(ib.InkError, match=r"could not be refined: .*No module named"):
        list(embedding.Refinement(np.eye(20)))


def test_a_networks_own_features_put_a_class_together(toy):
    net = ib.make("mlp", epochs=8).fit(toy.inks, toy.labels)
    space = Space(toy, net)
    assert space.vectors.shape == (84, 48)
    found = space.nearest(toy.inks[9], 6)
    assert found[0] == 9 and {toy.labels[i] for i in found} == {toy.labels[9]}
    assert sorted(space.nearest(toy.inks[9], among=[3, 4])) == [3, 4]
    with pytest.raises(ib.InkError, match="trained recognizer"):
        Space(toy, "math")


def test_planted_differences_are_found_and_no_others():
    data = ib.practice_ink(["2", "3", "7", "-"], each=60)
    rng = np.random.default_rng(0)
    order = rng.permutation(len(data))
    first, second = data[order[:120]], data[order[120:]]
    alike = compare_corpora(first, second)
    assert (alike.styles, alike.leaks) == ([], [])

    backwards = [
        ib.Ink([stroke[::-1] for stroke in ink.strokes]) if label == "3" else ink
        for ink, label in zip(second.inks, second.labels, strict=True)
    ]
    twos = [i for i, label in enumerate(first.labels) if label == "2"][:3]
    a, b, c = (first.inks[i] for i in twos)
    copies = [
        a.with_points(a.points * 7 - 100),
        b.with_points((b.points * 2).round()),
        c.with_points(c.points + rng.normal(0, 0.1, c.points.shape)),
    ]
    writers = [None] * 120 + [first.writers[0]] * 3
    found = compare_corpora(
        first, ib.Dataset(backwards + copies, second.labels + ["z"] * 3, writers)
    )
    assert [(gap.label, gap.gap) for gap in found.styles] == [("3", 1)]
    assert {leak[:2] for leak in found.leaks} == set(zip(twos, (120, 121, 122), strict=True))
    assert found.writers == [(first.writers[0], first.writers.count(first.writers[0]), 3)]
    assert ("z", 0, 3) in found.classes and "only in second, 1:   z (3)" in found.report()
    assert found.to_dict()["unknown_writer"] == [0, 120] and found._repr_png_()


def test_dots_and_bars_are_no_evidence_of_a_leak():
    simple = ib.Dataset([[[(1, 1)]], [[(k, 0) for k in range(20)]]])
    found = compare_corpora(simple, simple)
    assert (found.leaks, found.classes) == ([], []) and found._repr_png_()
    with pytest.raises(ib.InkError, match="with samples"):
        compare_corpora(simple, simple[:0])
