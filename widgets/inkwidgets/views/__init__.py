"""One module for each view. Each is a tab of the Workbench and a widget of its own."""

from inkbench._support.lazy import lazy_names

_HOMES = {
    "AllomorphsView": "allomorphs",
    "CaseView": "case",
    "CompareView": "compare",
    "ElementsView": "elements",
    "FeaturesView": "features",
    "HMMView": "hmm",
    "MatchView": "match",
    "NetView": "net",
    "OverviewView": "overview",
    "PruningView": "pruning",
    "StagesView": "stages",
    "SymbolsView": "known",
    "TeachView": "teach",
    "TrainingView": "training",
    "VQView": "vq",
    "VotesView": "votes",
    "WhatIfView": "what_if",
    "WhyView": "why",
}
__all__ = list(_HOMES)
__getattr__, __dir__ = lazy_names(__name__, _HOMES)
