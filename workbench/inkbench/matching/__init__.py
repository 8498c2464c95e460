"""Template matchers, and the pruning that can stand in front of them."""

from inkbench.matching.elastic import ElasticMatch, ElasticRecognizer
from inkbench.matching.templates import Match, TemplateMatcher
from inkbench.matching.warping import Warp, elastic_distances, warp

__all__ = [
    "ElasticMatch",
    "ElasticRecognizer",
    "Match",
    "TemplateMatcher",
    "Warp",
    "elastic_distances",
    "warp",
]
