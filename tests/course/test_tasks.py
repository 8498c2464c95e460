"""The right answers that students are held to, against peers, brute force and the library."""

from itertools import product

import numpy as np
import pytest
from dtaidistance import dtw as peer
from hmmlearn.hmm import CategoricalHMM

from inkbench import Ink, InkError
from inkbench.combine import rule_shares
from inkbench.corpora import strangeness
from inkbench.decompose import equal_length_elements
from inkbench.exercises.tasks import decisions, hmm, ink, nets, shapes, vq, warping
from inkbench.matching import dtw, warp
from inkbench.preprocess import Resample
from inkbench.vq import lbg


def some(task):
    return list(task.cases(1))[::5]


def test_resampling_is_the_librarys():
    for points, n in some(ink.resample):
        expected = Resample("stroke", n)(Ink([points])).points
        assert np.allclose(ink.resample.reference(points, n), expected)


def test_the_elastic_table_and_path_are_the_librarys():
    for (costs,) in some(warping.fill):
        table = warping.fill.reference(costs)
        assert np.array_equal(table, warp(costs).table)
        assert np.array_equal(warping.backtrack.reference(table), warp(costs).path)


@pytest.mark.parametrize("band", [None, 0, 1, 3])
def test_symmetric_warping_agrees_with_dtaidistance(band):
    for a, b in np.random.default_rng(0).normal(size=(5, 2, 9)):
        found = dtw(np.subtract.outer(a, b) ** 2, band=band)
        window = None if band is None else band + 1
        assert found.total == pytest.approx(peer.distance(a, b, window=window) ** 2)
        assert found.total == pytest.approx(found.costs[tuple(found.path.T)].sum())


def test_a_band_that_misses_the_last_cell_leaves_no_path():
    found = dtw(np.ones((2, 5)), band=1)
    assert (found.total, len(found.path)) == (np.inf, 0)
    with pytest.raises(InkError, match="band"):
        dtw([[1]], band=-1)


def test_lbg_by_hand_is_the_librarys():
    vectors = 5 + np.random.default_rng(0).normal(size=(200, 2))
    expected = lbg(vectors, 8, split="scale", tolerance=0).vectors
    assert np.allclose(vq.grow.reference(vectors, 8), expected)


def test_alpha_beta_and_delta_are_the_probabilities_that_the_lesson_defines():
    for start, a, b, codes in some(hmm.viterbi):
        chances = {
            path: start[path[0]] * a[path[:-1], path[1:]].prod() * b[path, codes].prod()
            for path in product(range(len(a)), repeat=len(codes))
        }
        through = np.zeros((len(codes), len(a)))
        for path, chance in chances.items():
            through[range(len(codes)), path] += chance
        alpha = hmm.forward.reference(start, a, b, codes)
        assert np.allclose(alpha * hmm.backward.reference(a, b, codes), through, atol=0)
        delta, best = hmm.viterbi.reference(start, a, b, codes)
        assert tuple(best) == max(chances, key=chances.get)
        assert delta[-1].max() == pytest.approx(max(chances.values()))
        total = hmm.log_likelihood.reference(start, a, b, codes)
        assert np.exp(total) == pytest.approx(sum(chances.values()))


def test_reestimation_agrees_with_hmmlearn():
    for start, a, b, sequences in some(hmm.reestimate):
        model = CategoricalHMM(len(a), n_features=b.shape[1], n_iter=1, init_params="")
        model.startprob_, model.transmat_, model.emissionprob_ = start, a, b
        model.fit(np.concatenate(sequences)[:, None], list(map(len, sequences)))
        theirs = model.startprob_, model.transmat_, model.emissionprob_
        assert all(map(np.allclose, hmm.reestimate.reference(start, a, b, sequences), theirs))


def test_the_gradient_is_the_slope_of_the_loss():
    for read, targets, *learned in some(nets.gradient):

        def loss(w1, b1, w2, b2, read=read, targets=targets):
            odds = np.exp(np.maximum(read @ w1 + b1, 0) @ w2 + b2)
            return -np.log(odds[range(len(read)), targets] / odds.sum(axis=1)).mean()

        slopes, before = nets.gradient.reference(read, targets, *learned), loss(*learned)
        for values, slope in zip(learned, slopes, strict=True):
            for cell in np.ndindex(values.shape):
                values[cell] += 1e-7
                assert (loss(*learned) - before) / 1e-7 == pytest.approx(slope[cell], abs=1e-5)
                values[cell] -= 1e-7


def test_elements_strangeness_and_borda_are_the_librarys():
    parts = equal_length_elements([np.random.default_rng(0).random((12, 2))], segments=20)
    pieces = [parts.ink.points[first : last + 1] for first, last in parts.spans]
    assert list(map(shapes.element.reference, pieces)) == parts.elements.tolist()
    vectors = np.random.default_rng(0).random((9, 32))
    assert np.allclose(shapes.strange.reference(vectors), strangeness(vectors, ["x"] * 9))
    opinions = np.random.default_rng(0).dirichlet(np.ones(6), 3)
    expected = rule_shares(opinions[:, None], "borda", depth=4).sum(axis=0)[0]
    assert np.allclose(decisions.borda.reference(opinions, 4), expected)
