"""From a wrong answer to its cause. Lesson: 16-debugging-a-recognizer."""

from inkbench._support.lazy import lazy_names

_HOMES = {
    "Case": "cases",
    "Contrast": "contrast",
    "edit_ink": "edits",
    "try_stages": "contrast",
    "why": "contrast",
}
__all__ = list(_HOMES)
__getattr__, __dir__ = lazy_names(__name__, _HOMES)
