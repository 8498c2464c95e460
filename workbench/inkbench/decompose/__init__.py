"""Symbols taken apart: their elements, and their ways of being written (Xie, 2007)."""

from inkbench.decompose.allomorphs import Allomorph, find_allomorphs
from inkbench.decompose.curvature import curvature_elements
from inkbench.decompose.elements import (
    CURVATURE_ELEMENTS,
    EQUAL_LENGTH_ELEMENTS,
    Decomposition,
    element_shape,
)
from inkbench.decompose.equal_length import equal_length_elements
from inkbench.decompose.styles import WriterStyles, writer_styles

__all__ = [
    "CURVATURE_ELEMENTS",
    "EQUAL_LENGTH_ELEMENTS",
    "Allomorph",
    "Decomposition",
    "WriterStyles",
    "curvature_elements",
    "element_shape",
    "equal_length_elements",
    "find_allomorphs",
    "writer_styles",
]
