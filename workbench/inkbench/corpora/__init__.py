"""Corpora: fetching the public ones, checking any, mending one, and collecting your own."""

from inkbench._support.lazy import lazy_names

_HOMES = {
    "Collection": "collection",
    "Corpus": "catalogue",
    "Inspection": "inspection",
    "Review": "review",
    "corpus": "catalogue",
    "fetch": "fetching",
    "inspect": "inspection",
    "public_corpora": "catalogue",
    "shape_map": "shapes",
    "shape_vectors": "shapes",
    "strangeness": "shapes",
}
__all__ = list(_HOMES)
__getattr__, __dir__ = lazy_names(__name__, _HOMES)
