"""Inkbench: recognize on-line handwritten mathematical symbols, and see every step."""

from inkbench._support.lazy import lazy_names
from inkbench._support.version import __version__ as __version__

_HOMES = {
    "Candidate": "explanation",
    "Dataset": "dataset",
    "Explanation": "explanation",
    "Ink": "ink",
    "InkError": "errors",
    "Recognizer": "recognizer",
    "fetch": "corpora",
    "load": "storage",
    "make": "registry",
    "practice_ink": "practice",
    "read": "formats",
    "register": "external.own_classes",
    "save": "storage",
    "show_progress": "_support.progress",
    "threads": "_support.kernels",
    "wrap": "external.wrapping",
    "write": "formats",
}
__all__ = list(_HOMES)
__getattr__, __dir__ = lazy_names(__name__, _HOMES)
