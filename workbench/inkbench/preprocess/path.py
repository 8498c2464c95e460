"""The pen's whole path as a table of fixed length: what most recognizers read."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from inkbench._support.arrays import Array
from inkbench.batch import CHUNK, InkBatch
from inkbench.ink import ORIGIN
from inkbench.preprocess.resample import Resample

# Ink whose size was not normalized must still square to a finite float32.
FARTHEST = 1e6


def along_path(inks: Iterable[Any], points: int = 32) -> InkBatch:
    """The inks with exactly ``points`` points each. Ink already resampled so is left alone."""
    batch = InkBatch.of(inks)
    if not len(batch):
        return batch
    interpolated = np.logical_or.reduceat(batch.rows[:, ORIGIN] % 1 != 0, batch.point_offsets[:-1])
    ready = interpolated & (np.diff(batch.point_offsets) == points)
    if ready.all():
        return batch
    if not ready.any():
        return Resample("path", points).apply(batch)
    resampled = Resample("path", points).apply(batch.take(np.flatnonzero(~ready)))
    places = np.where(ready, np.arange(len(batch)), len(batch) + np.cumsum(~ready) - 1)
    return InkBatch.joined([batch, resampled]).take(places)


def path_features(inks: Iterable[Any], points: int = 32) -> Array:
    """For each ink and each point of `along_path`: x, y, cos, sin and pen.

    cos and sin give the direction from the point before to the point after, and are both 0
    where the pen stands still. pen is 1 on the surface and 0 in the air.
    The inks should have been through a pipeline. Lesson: 03-elastic-matching.

    Returns
    -------
    A float32 array of the shape (inks, points, 5).
    """
    batch = InkBatch.of(inks)
    if len(batch) > CHUNK:
        starts = range(0, len(batch), CHUNK)
        return np.concatenate([path_features(batch[k : k + CHUNK], points) for k in starts])
    batch = along_path(batch, points)
    places = np.clip(batch.points, -FARTHEST, FARTHEST).reshape(len(batch), points, 2)
    steps = np.asarray(np.gradient(places, axis=1))
    lengths = np.sqrt(steps[..., :1] ** 2 + steps[..., 1:] ** 2)
    features = np.empty((len(batch), points, 5), dtype=np.float32)
    features[..., :2] = places
    features[..., 2:4] = steps / np.maximum(lengths, 1e-12)
    features[..., 4] = batch.pen_down.reshape(len(batch), points)
    return features
