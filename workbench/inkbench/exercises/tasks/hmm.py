"""Lessons 6 and 7: Rabiner's three problems, and soft codes. A row of a table is a frame."""

from typing import Any

import numpy as np
from numpy.random import Generator

from inkbench._support.arrays import Array, normalized
from inkbench.exercises.task import task


def _chances(rng: Generator, rows: int, columns: int) -> Array:
    """Rows of tenths, none of them 0."""
    return (1 + rng.multinomial(10 - columns, rng.dirichlet(np.ones(columns), rows))) / 10


def _model(rng: Generator, size: int) -> tuple[Array, Array, Array, list[int]]:
    states, kinds = 2 + size // 4, 2 + size // 3
    start, a = _chances(rng, 1, states)[0], _chances(rng, states, states)
    return start, a, _chances(rng, states, kinds), rng.integers(0, kinds, size).tolist()


def _one_best_path(rng: Generator, size: int) -> tuple[Any, ...] | None:
    case = _model(rng, size)
    delta, path = viterbi.reference(*case)
    choices = np.sort(np.vstack([delta[:-1] * case[1].T[path[1:]], delta[-1]]))
    return None if (choices[:, -2] > 0.999 * choices[:, -1]).any() else case


def _to_learn(rng: Generator, size: int) -> tuple[Any, ...]:
    start, a, b, _ = _model(rng, size)
    lengths = rng.integers(2, size + 3, 1 + size // 3)
    return start, a, b, [rng.integers(0, b.shape[1], n).tolist() for n in lengths]


def _long(rng: Generator, size: int) -> tuple[Any, ...]:
    start, a, b, codes = _model(rng, size)
    return start, a, b, np.resize(codes, 2000) if size == 7 and rng.random() < 0.5 else codes


def _soft(rng: Generator, size: int) -> tuple[Array, Array, Array]:
    codes = np.array([rng.permutation(4)[:2] for _ in range(size)])
    return _chances(rng, 2 + size // 3, 4), codes, _chances(rng, size, 2)


def _streams(rng: Generator, size: int) -> tuple[Array, Array, Array]:
    scores = -rng.integers(1, 30, (2 + size // 3, size + 1)).astype(float)
    return scores, _chances(rng, 1, len(scores))[0], _chances(rng, 1, size + 1)[0]


@task(_model, "alpha[t, j] sums alpha[t - 1, i] * a[i, j] over i, and then emits code t.")
def forward(start: Array, a: Array, b: Array, codes: Any) -> Array:
    alpha = b.T[codes]
    for t in range(len(alpha)):
        alpha[t] *= alpha[t - 1] @ a if t else start
    return alpha


@task(
    lambda rng, size: _model(rng, size)[1:],
    "beta[t, i] covers only the codes after t: the next state j emits code t + 1.",
    backwards=True,
)
def backward(a: Array, b: Array, codes: Any) -> Array:
    beta = np.ones((len(codes), len(a)))
    for t in reversed(range(len(codes) - 1)):
        beta[t] = a @ (b[:, codes[t + 1]] * beta[t + 1])
    return beta


@task(
    _one_best_path,
    "Take the maximum where forward sums. Read the path from its end, by each cell's source.",
    parts=("delta", "path"),
)
def viterbi(start: Array, a: Array, b: Array, codes: Any) -> tuple[Array, Array]:
    delta = b.T[codes]
    for t in range(len(delta)):
        delta[t] *= (delta[t - 1] * a.T).max(axis=1) if t else start
    path = [delta[-1].argmax()]
    for row in delta[-2::-1]:
        path.append((row * a[:, path[-1]]).argmax())
    return delta, np.array(path[::-1])


@task(
    _to_learn,
    "Divide each sequence's counts by its own likelihood, add them up, and only then normalise.",
    parts=("start", "a", "b"),
)
def reestimate(start: Array, a: Array, b: Array, sequences: Any) -> tuple[Array, ...]:
    firsts, moves, emitted = np.zeros(start.shape), np.zeros(a.shape), np.zeros(b.shape)
    for codes in sequences:
        alpha, beta = forward.reference(start, a, b, codes), backward.reference(a, b, codes)
        alpha /= alpha[-1].sum()
        firsts += alpha[0] * beta[0]
        moves += a * (alpha[:-1].T @ (b.T[codes] * beta)[1:])
        np.add.at(emitted.T, codes, alpha * beta)
    return firsts / firsts.sum(), normalized(moves, 0.0), normalized(emitted, 0.0)


@task(_long, "Divide alpha by its sum at every frame, and add up the logarithms of those sums.")
def log_likelihood(start: Array, a: Array, b: Array, codes: Any) -> float:
    expected, total = start, 0.0
    for code in codes:
        alpha = expected * b[:, code]
        expected, total = alpha @ a / alpha.sum(), total + np.log(alpha.sum())
    return float(total)


@task(_soft, "For frame t and state j, add up weights[t, k] * b[j, codes[t, k]] over k.")
def soft_emissions(b: Array, codes: Array, weights: Array) -> Array:
    return np.einsum("jtk,tk->tj", b[:, codes], weights)


@task(_streams, "Weight the log-likelihoods, add the log of the prior once, and take the softmax.")
def fuse(log_likelihoods: Array, weights: Array, priors: Array) -> Array:
    scores = weights @ log_likelihoods + np.log(priors)
    return np.exp(scores - np.logaddexp.reduce(scores))
