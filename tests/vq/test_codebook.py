import numpy as np
import pytest
from matplotlib.path import Path
from scipy.stats import norm
from sklearn.cluster import KMeans

from inkbench import InkError, threads
from inkbench.vq import lbg
from inkbench.vq.planes import Plane
from inkbench.vq.quantizer import Quantizer

VECTORS = np.random.default_rng(0).normal(size=(1500, 3)) * (3, 2, 1)


def test_xies_example_step_by_step():
    book = lbg([1, 2, 3, 4], 2, split="scale")
    assert book.steps[0].vectors.tolist() == [[2.5]]
    np.testing.assert_allclose(book.steps[1].vectors.ravel(), [2.5025, 2.4975])
    assert book.vectors.ravel().tolist() == [3.5, 1.5]
    assert book.encode([1, 2, 3, 4]).tolist() == [1, 1, 0, 0]
    assert (book.steps[0].distortion, book.distortion) == (1.25, 0.25)


@pytest.mark.parametrize("split", ["widest", "scale"])
@pytest.mark.parametrize("size", [1, 5, 16])
def test_every_step_is_kept_and_true(size, split):
    book = lbg(VECTORS, size, split=split)
    assert len(book) == size
    assert [len(s) for s in book.steps if not s.iteration] == sorted(
        {min(2**k, size) for k in range(5)}
    )
    for before, step in zip(book.steps, book.steps[1:], strict=False):
        squares = ((VECTORS[:, None] - step.vectors) ** 2).sum(axis=2)
        np.testing.assert_array_equal(step.encode(VECTORS), squares.argmin(axis=1))
        assert step.counts.tolist() == np.bincount(squares.argmin(1), minlength=len(step)).tolist()
        assert step.distortion == pytest.approx(squares.min(axis=1).mean())
        assert step.distortion <= before.distortion + 1e-9 or not step.iteration


def test_it_is_about_as_good_as_k_means():
    theirs = KMeans(16, random_state=0).fit(VECTORS).inertia_ / len(VECTORS)
    assert lbg(VECTORS, 16).distortion < 1.05 * theirs


@pytest.mark.parametrize("split", ["widest", "scale"])
def test_zero_means_empty_cells_and_constant_features(split):
    assert sorted(lbg([-1, 1], 2, split=split).vectors.ravel()) == [-1, 1]
    # Scaling (1, 0) separates neither of these, so one cell is empty after the split.
    crosswise = lbg([(1, -1), (1, 1)], 2, split=split)
    assert crosswise.counts.tolist() == [1, 1]
    few = lbg([(0.1, 7)] * 50 + [(0.3, 7)] * 3 + [(0.7, 7)], 16, split=split)
    assert sorted(few.counts) == [1, 3, 50]
    assert few.distortion == pytest.approx(0)
    assert len(lbg(np.full((9, 2), 0.1), 8, split=split)) == 1


def test_threads_change_nothing():
    many = np.random.default_rng(1).random((70_000, 2))
    with threads(1):
        alone = lbg(many, 4)
    with threads(3):
        np.testing.assert_array_equal(lbg(many, 4).vectors, alone.vectors)


@pytest.mark.parametrize("axes", [(0, 2), None])
def test_the_tiles_of_a_slice_are_the_true_cells(axes):
    book, box = lbg(VECTORS, 32), np.array([-5, -4, 5, 4])
    plane = Plane.of(book, axes).moved_to(VECTORS[0])
    places = np.random.default_rng(2).uniform(box[:2], box[2:], (400, 2))
    codes = book.encode(plane.through + (places - plane.project(plane.through)) @ plane.axes)
    tiles = plane.cells(book, box)
    for code, tile in tiles.items():
        np.testing.assert_array_equal(Path(tile).contains_points(places), codes == code)
    assert set(codes) <= set(tiles)


def test_soft_codes_are_the_likeliest_gaussians():
    quantizer = Quantizer(codebook=lbg(VECTORS, 8), gaussians=3)
    spread = np.sqrt(quantizer.variances)
    densities = norm.pdf(VECTORS[:20, None], quantizer.codebook.vectors, spread).prod(axis=2)
    (codes, shares), log_sums = quantizer.observe(VECTORS[None, :20])
    np.testing.assert_array_equal(codes[0], np.argsort(-densities)[:, :3])
    found = shares[0] * np.exp(log_sums[0])[:, None]
    np.testing.assert_allclose(found, -np.sort(-densities)[:, :3], rtol=1e-5)


@pytest.mark.parametrize(
    ("cause", "attempt"),
    [
        ("empty", lambda: lbg([], 2)),
        ("NaN", lambda: lbg([[1, np.nan]], 2)),
        ("beyond", lambda: lbg([1e200, 0], 2)),
        ("size", lambda: lbg([1, 2], 0)),
        ("1 columns", lambda: lbg([1, 2], 2).encode([[1, 2]])),
    ],
)
def test_bad_input_is_refused_by_name(cause, attempt):
    with pytest.raises(InkError, match=cause):
        attempt()
