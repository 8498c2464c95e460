"""Ink drawn from a model: sample states, sample a code from each, and follow the codes."""

from functools import lru_cache

import numpy as np

from inkbench._support.arrays import Array, normalized
from inkbench.decompose.elements import ink_along
from inkbench.hmm.algorithms import forward_backward
from inkbench.hmm.model import HMM
from inkbench.hmm.stream import Stream
from inkbench.ink import Ink

# How much more a step's direction is trusted than a frame's position.
_STIFFNESS = 4.0


def write(stream: Stream, paths: Array, variety: float, seed: int) -> Ink:
    rng, shares = np.random.default_rng(seed), stream.shares[paths]
    hmm, mean_route = _path_model(stream, int(rng.choice(paths, p=shares / shares.sum())))
    features = stream.features
    # An HMM's stays vary far more than a writer's, so the route too is drawn towards its mean.
    drawn = hmm.sample(features.frames, rng)[0]
    states = np.rint(variety * drawn + (1 - variety) * mean_route).astype(int)
    emitted = normalized(hmm.emissions[states], 0.0)
    codes = rng.multinomial(1, emitted).argmax(axis=1)
    book = stream.codebook.vectors / features.weights
    table = dict(zip(features.names, book.T, strict=True))
    if "angle" in table:  # Angles wrap around, so their sines and cosines are averaged.
        table |= {"cos": np.cos(table["angle"]), "sin": -np.sin(table["angle"])}
    frames = {}
    for name, values in table.items():
        # The pen is either up or down, so at an even share every stray code would leave a dot.
        share = variety**3 if name == "pen" else variety
        frames[name] = share * values[codes] + (1 - share) * (emitted @ values)
    steps, pen_down = np.column_stack([frames["cos"], frames["sin"]]), frames["pen"] > 0.5
    if "x" in frames:
        points = _reconcile(np.column_stack([frames["x"], frames["y"]]), steps)
    else:
        points = np.vstack([np.zeros(2), steps.cumsum(axis=0)])
        pen_down = np.append(pen_down[0], pen_down)
    points = (points - points.min(axis=0)) / max(np.ptp(points, axis=0).max(), 1e-12)
    return ink_along(points, pen_down | ~pen_down.any())


@lru_cache(maxsize=1)  # A view writes many inks from one path.
def _path_model(stream: Stream, path: int) -> tuple[HMM, Array]:
    """The path's HMM, and its expected state at each frame when nothing is observed."""
    hmm = stream.hmm([path])
    blind = HMM(hmm.start, hmm.transitions, np.ones((hmm.states, 1)), hmm.end)
    posteriors = forward_backward(blind, np.zeros(stream.features.frames)).posteriors
    return hmm, posteriors @ np.arange(hmm.states)


def _reconcile(places: Array, directions: Array) -> Array:
    """The path that best agrees, by least squares, with both the places and the directions."""
    between = (directions[1:] + directions[:-1]) / 2
    length = (np.diff(places, axis=0) * between).sum() / max((between**2).sum(), 1e-12)
    differences = np.diff(np.eye(len(places)), axis=0)
    return np.linalg.solve(
        np.eye(len(places)) + _STIFFNESS * differences.T @ differences,
        places + _STIFFNESS * differences.T @ (max(length, 0) * between),
    )
