"""Rounding that halves a network's file, so that the bundled models stay small."""

from dataclasses import replace
from typing import TypeVar

import numpy as np

from inkbench._support.arrays import Array
from inkbench.nets.base import NetRecognizer
from inkbench.recognizer import Recognizer

_Model = TypeVar("_Model", bound=Recognizer)


def compacted(model: _Model) -> _Model:
    """A copy whose networks' numbers end in two zero bytes, which the file's zip squeezes out."""
    twin = model.copy()
    for part in twin.parts():
        if isinstance(part, NetRecognizer):
            part.network_, memory = part.network_.copy(), part.memory_
            for array in part.network_.parameters:
                array[...] = _rounded(array)
            part.memory_ = replace(
                memory, projection=_rounded(memory.projection), landmarks=_rounded(memory.landmarks)
            )
    return twin


def _rounded(array: Array) -> Array:
    """To eight significant bits, which moves no number by more than 0.4 %."""
    fraction, exponent = np.frexp(array)
    return np.ldexp(np.round(fraction * 256) / 256, exponent).astype(np.float32)
