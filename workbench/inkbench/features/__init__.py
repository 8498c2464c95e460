"""Features of points and of whole symbols, each with its place on the ink."""

from inkbench.features._basics import COMPASS
from inkbench.features.base import Finding, Findings, InkFeatures
from inkbench.features.cusps import find_cusps
from inkbench.features.intersections import find_intersections, meeting_segments
from inkbench.features.loops import LoopThresholds, Pair, find_loops
from inkbench.features.shape import DENSITIES, QUADRANTS, RATIOS
from inkbench.features.transformers import (
    GlobalFeatures,
    HenningFeatures,
    PointFeatures,
    XieFeatures,
)

__all__ = [
    "COMPASS",
    "DENSITIES",
    "QUADRANTS",
    "RATIOS",
    "Finding",
    "Findings",
    "GlobalFeatures",
    "HenningFeatures",
    "InkFeatures",
    "LoopThresholds",
    "Pair",
    "PointFeatures",
    "XieFeatures",
    "find_cusps",
    "find_intersections",
    "find_loops",
    "meeting_segments",
]
