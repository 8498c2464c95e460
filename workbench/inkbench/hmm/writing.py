"""Ink drawn from a model: sample states, sample a code from each, and follow the codes."""

import numpy as np

from inkbench._arrays import Array
from inkbench.decompose.elements import ink_along
from inkbench.hmm.stream import Stream
from inkbench.ink import Ink

# How much more a step's direction is trusted than a frame's position.
_STIFFNESS = 4.0


def write(stream: Stream, paths: Array, variety: float, seed: int) -> Ink:
    hmm, features = stream.hmm(paths), stream.features
    states, codes = hmm.sample(features.frames, seed)
    book = stream.codebook.vectors / features.weights
    table = dict(zip(features.names, book.T, strict=True))
    if "angle" in table:  # Angles wrap around, so their sines and cosines are averaged.
        table |= {"cos": np.cos(table["angle"]), "sin": -np.sin(table["angle"])}
    frames = {
        name: variety * values[codes] + (1 - variety) * (hmm.emissions @ values)[states]
        for name, values in table.items()
    }
    steps, pen_down = np.column_stack([frames["cos"], frames["sin"]]), frames["pen"] > 0.5
    if "x" in frames:
        points = _reconcile(np.column_stack([frames["x"], frames["y"]]), steps)
    else:
        points = np.vstack([np.zeros(2), steps.cumsum(axis=0)])
        pen_down = np.append(pen_down[0], pen_down)
    points = (points - points.min(axis=0)) / max(np.ptp(points, axis=0).max(), 1e-12)
    return ink_along(points, pen_down | ~pen_down.any())


def _reconcile(places: Array, directions: Array) -> Array:
    """The path that best agrees, by least squares, with both the places and the directions."""
    between = (directions[1:] + directions[:-1]) / 2
    length = (np.diff(places, axis=0) * between).sum() / max((between**2).sum(), 1e-12)
    differences = np.diff(np.eye(len(places)), axis=0)
    return np.linalg.solve(
        np.eye(len(places)) + _STIFFNESS * differences.T @ differences,
        places + _STIFFNESS * differences.T @ (max(length, 0) * between),
    )
