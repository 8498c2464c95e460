"""Inkbench's widgets: the pad, the views, and the Workbench that joins them."""

from inkbench._support.lazy import lazy_names
from inkwidgets import views

_HOMES = {
    **dict.fromkeys(views.__all__, "views"),
    "Auditor": "tools.auditor",
    "Collector": "tools.collector",
    "CorpusBrowser": "tools.corpus_browser",
    "CorpusComparison": "tools.corpus_comparison",
    "ErrorExplorer": "tools.error_explorer",
    "FormulaPad": "tools.formula_pad",
    **dict.fromkeys(("LBGSteps", "TrellisSteps", "WarpSteps"), "tools.steps"),
    "LiveView": "tools.live",
    "LearningCurve": "tools.learning_curve",
    "LinePad": "tools.line_pad",
    "Pad": "parts.pad",
    "State": "parts.state",
    "View": "parts.view",
    "Workbench": "workbench",
}
__all__ = list(_HOMES)
__getattr__, __dir__ = lazy_names(__name__, _HOMES)
