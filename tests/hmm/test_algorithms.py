"""Forward-backward, Viterbi and Baum-Welch against enumeration and against hmmlearn."""

from itertools import product

import numpy as np
import pytest
from hmmlearn.hmm import CategoricalHMM

from inkbench import InkError, threads
from inkbench.hmm import (
    HMM,
    SoftCodes,
    baum_welch,
    forward_backward,
    initial_emissions,
    left_to_right,
    viterbi,
)
from inkbench.hmm.bank import Bank

TOY = HMM([1, 0], [[0.5, 0.5], [0, 1]], [[0.9, 0.1], [0.2, 0.8]])


def random_model(rng, states=3, codes=4, end=None):
    def rows(count, width):
        return rng.dirichlet(np.ones(width), count)

    return HMM(rows(1, states)[0], rows(states, states), rows(states, codes), end)


def random_soft(rng, frames, codes=4):
    return SoftCodes(rng.integers(codes, size=(frames, 2)), rng.integers(1, 9, (frames, 2)) / 8)


def every_route(model, sequence):
    """Each sequence of states, and its probability together with the observations."""
    codes, weights = sequence
    routes = np.array(list(product(range(model.states), repeat=len(codes))))
    emitted = (model.emissions[routes[:, :, None], codes] * weights).sum(axis=2).prod(axis=1)
    moved = model.transitions[routes[:, :-1], routes[:, 1:]].prod(axis=1)
    return routes, model.start[routes[:, 0]] * moved * emitted * model.end[routes[:, -1]]


def peer(model, **options):
    other = CategoricalHMM(model.states, init_params="", n_features=4, **options)
    other.startprob_, other.transmat_ = model.start, model.transitions
    other.emissionprob_ = model.emissions
    return other


def test_a_case_worked_by_hand():
    trellis = forward_backward(TOY, [0, 1])
    assert trellis.log_likelihood == pytest.approx(np.log(0.9 * (0.5 * 0.1 + 0.5 * 0.8)))
    np.testing.assert_allclose(trellis.posteriors, [[1, 0], [1 / 9, 8 / 9]])
    assert viterbi(TOY, [0, 1]).log_probability == pytest.approx(np.log(0.36))


@pytest.mark.parametrize("seed", range(8))
def test_the_tables_agree_with_enumeration(seed):
    rng = np.random.default_rng(seed)
    model = random_model(rng, end=[0, 1, 1] if seed % 2 else None)
    sequence = random_soft(rng, 1 + seed % 6)
    routes, chances = every_route(model, sequence)

    trellis, best = forward_backward(model, sequence), viterbi(model, sequence)

    assert trellis.log_likelihood == pytest.approx(np.log(chances.sum()))
    assert trellis.scales.prod() * trellis.ending == pytest.approx(chances.sum())
    posteriors = np.einsum("r,rts->ts", chances / chances.sum(), np.eye(3)[routes])
    np.testing.assert_allclose(trellis.posteriors, posteriors, atol=1e-12)
    assert best.states.tolist() == routes[chances.argmax()].tolist()
    assert best.log_probability == pytest.approx(np.log(chances.max()))


@pytest.mark.parametrize("seed", range(4))
def test_expected_counts_agree_with_enumeration(seed):
    rng = np.random.default_rng(seed)
    model = random_model(rng, end=[0, 1, 1])
    sequences = [random_soft(rng, frames) for frames in (1, 4, 4, 3)]
    starts, moves, emissions = np.zeros(3), np.zeros((3, 3)), np.zeros((3, 4))
    for codes, weights in sequences:
        routes, chances = every_route(model, (codes, weights))
        for route, share in zip(routes, chances / chances.sum(), strict=True):
            starts[route[0]] += share
            np.add.at(moves, (route[:-1], route[1:]), share)
            mixed = model.emissions[route[:, None], codes] * weights
            np.add.at(emissions, (route[:, None], codes), share * mixed / mixed.sum(1)[:, None])

    counts = baum_welch(model, sequences, iterations=0).counts

    for found, expected in zip(counts, (starts, moves, emissions), strict=False):
        np.testing.assert_allclose(found, expected, atol=1e-6)


@pytest.mark.parametrize("seed", range(4))
def test_all_three_agree_with_hmmlearn(seed):
    rng = np.random.default_rng(seed)
    model = random_model(rng)
    sequences = [rng.integers(4, size=rng.choice([2, 9, 9, 9, 20])) for _ in range(70)]
    column = sequences[0][:, None]

    trellis, best = forward_backward(model, sequences[0]), viterbi(model, sequences[0])
    assert trellis.log_likelihood == pytest.approx(peer(model).score(column))
    np.testing.assert_allclose(trellis.posteriors, peer(model).predict_proba(column), atol=1e-10)
    assert best.log_probability == pytest.approx(peer(model).decode(column)[0])

    ours = baum_welch(model, sequences, iterations=5, tolerance=None)
    theirs = peer(model, n_iter=5, tol=-np.inf)
    theirs.fit(np.concatenate(sequences)[:, None], list(map(len, sequences)))
    np.testing.assert_allclose(ours.log_likelihoods[:-1], theirs.monitor_.history)
    np.testing.assert_allclose(ours.model.start, theirs.startprob_, atol=1e-9)
    np.testing.assert_allclose(ours.model.transitions, theirs.transmat_, atol=1e-9)
    np.testing.assert_allclose(ours.model.emissions, theirs.emissionprob_, atol=1e-9)


@pytest.mark.parametrize("method", ["uniform", "random", "gaussian", "counts"])
def test_the_likelihood_never_falls_and_forbidden_moves_stay_zero(method):
    rng = np.random.default_rng(1)
    sequences = [np.sort(rng.integers(6, size=rng.integers(4, 12))) for _ in range(20)]
    first = left_to_right(initial_emissions(sequences, 5, 7, method=method))

    training = baum_welch(first, sequences, iterations=60, tolerance=None)

    assert len(training.models) == 61
    assert np.diff(training.log_likelihoods).min() > -1e-9
    assert training.log_likelihoods[-1] > training.log_likelihoods[0] + 10
    assert not any(model.transitions[first.transitions == 0].any() for model in training.models)
    assert baum_welch(first, sequences, iterations=500).converged


def test_the_gaussian_start_follows_the_ranks_of_frequency():
    emissions = initial_emissions([[2, 2, 2, 0, 0, 1]], 1, 4, method="gaussian")
    bell = np.append(np.exp(-0.5 * np.array([1, 2, 0]) ** 2), 0)
    np.testing.assert_allclose(emissions[0], 0.95 * bell / bell.sum() + 0.05 / 4)


def test_long_sequences_do_not_underflow_and_threads_change_nothing():
    rng = np.random.default_rng(0)
    model, sequences = random_model(rng), list(rng.integers(4, size=(15, 5000)))
    expected = peer(model).score(sequences[0][:, None])
    assert forward_backward(model, sequences[0]).log_likelihood == pytest.approx(expected)
    with threads(1):
        alone = baum_welch(model, sequences, iterations=1)
    with threads(3):
        shared = baum_welch(model, sequences, iterations=1)
    np.testing.assert_array_equal(alone.model.emissions, shared.model.emissions)
    assert alone.counts.log_likelihoods[0] > expected


def test_more_states_than_frames():
    emissions = np.full((9, 2), 0.5)
    free = baum_welch(left_to_right(emissions, pinned=False), [[0, 1]])
    assert np.isfinite(free.log_likelihoods).all()
    pinned = left_to_right(emissions)
    trellis = forward_backward(pinned, [0, 1])
    assert trellis.log_likelihood == viterbi(pinned, [0, 1]).log_probability == -np.inf
    assert not trellis.posteriors.any()
    with pytest.raises(InkError, match="cannot emit 1 of the sequences"):
        baum_welch(pinned, [[0, 1]])


@pytest.mark.parametrize("pinned", [True, False])
def test_a_bank_scores_as_forward_backward_does(pinned):
    rng = np.random.default_rng(2)
    models = [
        left_to_right(rng.dirichlet(np.ones(4), states), pinned=pinned)
        for states in rng.integers(1, 9, 40)
    ]
    moves = [np.pad(m.transitions, (0, 2))[i, i : i + 3] for m in models for i in range(m.states)]
    bank = Bank(
        np.cumsum([0, *(model.states for model in models)]),
        np.array(moves, dtype=np.float32),
        np.vstack([model.emissions for model in models]).T.astype(np.float32, order="C"),
        pinned,
    )
    sequences = [random_soft(rng, 37) for _ in range(2)]
    codes, weights = map(np.array, zip(*sequences, strict=True))

    scores = bank.log_likelihoods(SoftCodes(codes.astype(np.int32), weights.astype(np.float32)))

    expected = [[forward_backward(m, s).log_likelihood for m in models] for s in sequences]
    np.testing.assert_allclose(scores, expected, rtol=1e-5)


def test_samples_follow_the_model_and_end_where_they_must():
    model = left_to_right([[0.9, 0.1], [0.2, 0.8]])
    draws = [model.sample(3, seed) for seed in range(600)]
    assert all(states[0] == 0 and states[-1] == 1 for states, _ in draws)
    # The routes 0-0-1 and 0-1-1 have the chances 1/4 and 1/2.
    assert np.mean([states[1] for states, _ in draws]) == pytest.approx(2 / 3, abs=0.06)
    assert np.mean([codes[-1] for _, codes in draws]) == pytest.approx(0.8, abs=0.06)
    with pytest.raises(InkError, match="cannot reach an end"):
        model.sample(1)


@pytest.mark.parametrize(
    ("cause", "attempt"),
    [
        ("start is not stochastic", lambda: HMM([0.5], [[1]], [[1]])),
        ("transitions is not stochastic: row 1", lambda: HMM([1, 0], [[1, 0], [1, 1]], [[1], [1]])),
        ("emissions is not stochastic.*negative", lambda: HMM([1], [[1]], [[2, -1]])),
        ("emissions holds NaN", lambda: HMM([1], [[1]], [[np.nan]])),
        ("emissions must have the shape", lambda: HMM([1], [[1]], [[1], [1]])),
        ("end must be 0 or 1", lambda: HMM([1], [[1]], [[1]], [0])),
        ("from 0 to 1", lambda: viterbi(TOY, [0, 2])),
        ("whole numbers", lambda: viterbi(TOY, [0.5])),
        ("from 0 to 1", lambda: baum_welch(TOY, [np.array([-1])])),
        ("is empty", lambda: forward_backward(TOY, [])),
        ("sequence 0 must have 1 axes", lambda: baum_welch(TOY, [0, 1])),
        ("no sequences", lambda: baum_welch(TOY, [])),
        ("expected an HMM", lambda: forward_backward([0, 1], TOY)),
    ],
)
def test_bad_input_is_refused_by_name(cause, attempt):
    with pytest.raises(InkError, match=cause):
        attempt()
