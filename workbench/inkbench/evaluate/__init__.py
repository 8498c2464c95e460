"""Measuring recognizers: protocols, reports, paired tests, and cases that can be reopened."""

from inkbench._lazy import lazy_names

_HOMES = {
    "Case": "cases",
    "Comparison": "comparison",
    "Contrast": "contrast",
    "Folds": "protocols",
    "Grid": "folds",
    "LOOK_ALIKES": "look_alikes",
    "Report": "report",
    "Table": "table",
    "compare": "comparison",
    "cross_validate": "folds",
    "edit_ink": "edits",
    "evaluate": "scoring",
    "grid_search": "folds",
    "known_writer": "protocols",
    "mcnemar": "statistics",
    "try_stages": "contrast",
    "unknown_writer": "protocols",
    "why": "contrast",
    "wilson_interval": "statistics",
    "writer_dependent": "protocols",
}
__all__ = list(_HOMES)
__getattr__, __dir__ = lazy_names(__name__, _HOMES)
