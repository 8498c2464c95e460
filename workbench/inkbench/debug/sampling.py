"""The same strokes with more points or fewer."""

import numpy as np

from inkbench._support.arrays import Array, offsets_of
from inkbench.batch import InkBatch
from inkbench.preprocess._geometry import arc_lengths
from inkbench.preprocess.resample import _equal_steps


def with_counts(inks: InkBatch, counts: Array, *, even: bool) -> InkBatch:
    """``counts[s]`` points for stroke ``s``: at ``even`` distances, or else at the pen's pace."""
    runs, had = inks.stroke_offsets, np.diff(inks.stroke_offsets)
    counts = np.maximum(counts, np.minimum(had, 2)).astype(np.int64)
    indices = np.arange(runs[-1], dtype=float) - np.repeat(runs[:-1], had)
    along = arc_lengths(inks.points, runs) if even else indices
    return inks.with_strokes(_equal_steps(inks.rows, along, runs, offsets_of(counts))[0], counts)


def at_rate(inks: InkBatch, factor: float) -> InkBatch:
    """As a tablet would give that samples ``factor`` times as often."""
    steps = np.diff(inks.stroke_offsets) - 1
    return with_counts(inks, 1 + np.rint(steps * factor), even=False)


def stroke_lengths(inks: InkBatch) -> Array:
    return arc_lengths(inks.points, inks.stroke_offsets)[inks.stroke_offsets[1:] - 1]
