"""Corpora: fetching the public ones, checking any, mending one, and collecting your own."""

from inkbench._support.lazy import lazy_names

_HOMES = {
    "Collection": "collection",
    "Corpus": "catalogue",
    "Difference": "difference",
    "Inspection": "inspection",
    "Review": "review",
    "Space": "spaces",
    "compare_corpora": "difference",
    "corpus": "catalogue",
    "fetch": "fetching",
    "inspect": "inspection",
    "neighbour_map": "embedding",
    "public_corpora": "catalogue",
    "shape_map": "shapes",
    "shape_vectors": "shapes",
    "strangeness": "shapes",
}
__all__ = list(_HOMES)
__getattr__, __dir__ = lazy_names(__name__, _HOMES)
