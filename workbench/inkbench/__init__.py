"""Inkbench: recognize on-line handwritten mathematical symbols, and see every step."""

from inkbench._lazy import lazy_names

__version__ = "0.1.0"

_HOMES = {
    "Candidate": "explanation",
    "Dataset": "dataset",
    "Explanation": "explanation",
    "Ink": "ink",
    "InkError": "errors",
    "Recognizer": "recognizer",
    "fetch": "corpora",
    "load": "storage",
    "make": "storage",
    "practice_ink": "practice",
    "read": "formats",
    "save": "storage",
    "show_progress": "_progress",
    "threads": "_compiled",
    "write": "formats",
}
__all__ = list(_HOMES)
__getattr__, __dir__ = lazy_names(__name__, _HOMES)
