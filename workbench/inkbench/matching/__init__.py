"""Template matchers, and the pruning that can stand in front of them."""

from inkbench.matching.chaincode import ChainCodeMatch, ChainCodeRecognizer
from inkbench.matching.classical import dtw
from inkbench.matching.deformable import DeformableMatch, DeformableRecognizer
from inkbench.matching.direction_element import DirectionElementMatch, DirectionElementRecognizer
from inkbench.matching.elastic import ElasticMatch, ElasticRecognizer
from inkbench.matching.greedy import GreedyMatch, GreedyRecognizer
from inkbench.matching.pruners import FeatureRules, HenningRules, Shortlist
from inkbench.matching.pruning import Coverage, Cut, Funnel, Pruner
from inkbench.matching.stroke_features import StrokeFeatureMatch, StrokeFeatureRecognizer
from inkbench.matching.subspace import SubspaceMatch, SubspaceRecognizer
from inkbench.matching.templates import Match, TemplateMatcher
from inkbench.matching.warping import Warp, elastic_distances, warp

__all__ = [
    "ChainCodeMatch",
    "ChainCodeRecognizer",
    "Coverage",
    "Cut",
    "DeformableMatch",
    "DeformableRecognizer",
    "DirectionElementMatch",
    "DirectionElementRecognizer",
    "ElasticMatch",
    "ElasticRecognizer",
    "FeatureRules",
    "Funnel",
    "GreedyMatch",
    "GreedyRecognizer",
    "HenningRules",
    "Match",
    "Pruner",
    "Shortlist",
    "StrokeFeatureMatch",
    "StrokeFeatureRecognizer",
    "SubspaceMatch",
    "SubspaceRecognizer",
    "TemplateMatcher",
    "Warp",
    "dtw",
    "elastic_distances",
    "warp",
]
