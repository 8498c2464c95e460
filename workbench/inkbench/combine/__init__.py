"""Ensembles, confidence and rejection, context, and lines of symbols.

Lessons: 13-combining-and-rejecting, 14-context.
"""

from inkbench._lazy import lazy_names

# A model file names these classes, so they must be defined once the package is imported.
from inkbench.combine.ensemble import Ensemble
from inkbench.combine.generation import KeepPoints
from inkbench.combine.rejection import Rejection

_HOMES = {
    "Calibration": "confidence",
    "Context": "context",
    "Line": "line",
    "NGrams": "ngrams",
    "RejectionRate": "rejection",
    "Reliability": "confidence",
    "Votes": "votes",
    "calibrate": "confidence",
    "calibration": "confidence",
    "combine_prediction": "context_rules",
    "junk_probability": "rejection",
    "learn_context": "context_training",
    "lesson_expressions": "line_practice",
    "load_context": "context",
    "merged_neighbours": "junk",
    "parts_of_symbols": "junk",
    "practice_expressions": "line_practice",
    "practice_line": "line_practice",
    "predict_in_context": "context",
    "read_line": "line",
    "rejection_rate": "rejection",
    "reliability": "confidence",
    "rule_shares": "rules",
    "save_context": "context",
    "score_lines": "line_scores",
    "scribbles": "junk",
    "to_latex": "line_latex",
    "with_junk": "junk",
}
__all__ = ["Ensemble", "KeepPoints", "Rejection", *_HOMES]
__getattr__, _ = lazy_names(__name__, _HOMES)


def __dir__() -> list[str]:
    return sorted(__all__)
