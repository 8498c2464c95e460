"""From a wrong answer to its cause. Lesson: 16-debugging-a-recognizer."""

from inkbench._support.lazy import lazy_names

_HOMES = {
    "Audit": "auditing.findings",
    "Case": "cases",
    "Change": "changes",
    "Contrast": "contrast",
    "Finding": "auditing.findings",
    "audit": "auditing.run",
    "edit_ink": "edits",
    "nearest_samples": "neighbours",
    "smallest_change": "changes",
    "try_stages": "contrast",
    "why": "contrast",
}
__all__ = list(_HOMES)
__getattr__, __dir__ = lazy_names(__name__, _HOMES)
