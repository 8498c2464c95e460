"""Vector quantisation: codebooks and their cells. Lesson: 05-vector-quantisation."""

from inkbench._support.lazy import lazy_names

_HOMES = {
    "Codebook": "codebook",
    "SoftCodes": "soft_codes",
    "Step": "codebook",
    "lbg": "codebook",
}
__all__ = list(_HOMES)
__getattr__, __dir__ = lazy_names(__name__, _HOMES)
