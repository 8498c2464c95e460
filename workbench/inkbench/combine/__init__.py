"""Ensembles, confidence and rejection. Lesson: 13-combining-and-rejecting."""

from inkbench._support.lazy import lazy_names
from inkbench._support.released import old_names

# A model file names these classes, so they must be defined once the package is imported.
from inkbench.combine.ensemble import Ensemble
from inkbench.combine.generation import KeepPoints
from inkbench.combine.rejection import Rejection

_HOMES = {
    "Calibration": "confidence",
    "OnRules": "baseline",
    "RejectionRate": "rejection",
    "Reliability": "confidence",
    "RuleVote": "baseline",
    "Votes": "votes",
    "calibrate": "confidence",
    "calibration": "confidence",
    "junk_probability": "rejection",
    "merged_neighbours": "junk",
    "parts_of_symbols": "junk",
    "rejection_rate": "rejection",
    "reliability": "confidence",
    "rule_shares": "rules",
    "scribbles": "junk",
    "with_junk": "junk",
}
__all__ = ["Ensemble", "KeepPoints", "Rejection", *_HOMES]
__getattr__, __dir__ = lazy_names(__name__, _HOMES)
__all__ += old_names(__name__)
