"""Measuring recognizers: protocols, reports and paired tests."""

from inkbench._support.lazy import lazy_names
from inkbench._support.released import old_names

_HOMES = {
    "Comparison": "comparison",
    "Folds": "protocols",
    "FormulaReport": "formulas",
    "Grid": "folds",
    "LOOK_ALIKES": "look_alikes",
    "Report": "report",
    "Table": "table",
    "compare": "comparison",
    "cross_validate": "folds",
    "evaluate": "scoring",
    "evaluate_formulas": "formulas",
    "evaluate_shards": "shards",
    "grid_search": "folds",
    "known_writer": "protocols",
    "mcnemar": "statistics",
    "unknown_writer": "protocols",
    "wilson_interval": "statistics",
    "writer_dependent": "protocols",
}
__all__ = list(_HOMES)
__getattr__, __dir__ = lazy_names(__name__, _HOMES)
__all__ += old_names(__name__)
