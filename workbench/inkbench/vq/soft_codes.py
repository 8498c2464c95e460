"""Frames that belong to several cells at once."""

from typing import NamedTuple

from inkbench._support.arrays import Array


class SoftCodes(NamedTuple):
    """Frames that each lie between several codes, as a semicontinuous model sees them.

    A state emits frame ``t`` with the likelihood ``weights[t] @ emissions[state, codes[t]]``.
    Both arrays have one row for each frame. Lesson: 07-on-line-with-off-line.
    """

    codes: Array
    weights: Array
