"""Inkbench's widgets: the pad, the views, and the Workbench that joins them."""

from inkbench._lazy import lazy_names

_HOMES = {
    "AllomorphsView": "views.allomorphs",
    "CaseView": "views.case",
    "Collector": "collector",
    "CompareView": "views.compare",
    "CorpusBrowser": "corpus_browser",
    "ElementsView": "views.elements",
    "ErrorExplorer": "error_explorer",
    "FeaturesView": "views.features",
    "HMMView": "views.hmm",
    "LearningCurve": "learning_curve",
    "LinePad": "line_pad",
    "MatchView": "views.match",
    "NetView": "views.net",
    "Pad": "pad",
    "PruningView": "views.pruning",
    "StagesView": "views.stages",
    "State": "state",
    "SymbolsView": "views.known",
    "TeachView": "views.teach",
    "TrainingView": "views.training",
    "VQView": "views.vq",
    "View": "view",
    "VotesView": "views.votes",
    "WhatIfView": "views.what_if",
    "WhyView": "views.why",
    "Workbench": "workbench",
}
__all__ = list(_HOMES)
__getattr__, __dir__ = lazy_names(__name__, _HOMES)
