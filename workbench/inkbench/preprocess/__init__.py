"""Preprocessing: the stages of the papers, and the pipeline that records them."""

from inkbench.preprocess.clean import Dehook, ReduceDots, RemoveWildPoints
from inkbench.preprocess.normalize import CorrectSlant, NormalizeSize
from inkbench.preprocess.order import AddHiddenStrokes, RedirectStrokes, ReorderStrokes
from inkbench.preprocess.path import along_path, path_features
from inkbench.preprocess.pipeline import Pipeline, Step, Trace
from inkbench.preprocess.resample import DouglasPeucker, Resample
from inkbench.preprocess.smooth import Smooth
from inkbench.preprocess.stage import FunctionStage, Span, Stage

__all__ = [
    "AddHiddenStrokes",
    "CorrectSlant",
    "Dehook",
    "DouglasPeucker",
    "FunctionStage",
    "NormalizeSize",
    "Pipeline",
    "RedirectStrokes",
    "ReduceDots",
    "RemoveWildPoints",
    "ReorderStrokes",
    "Resample",
    "Smooth",
    "Span",
    "Stage",
    "Step",
    "Trace",
    "along_path",
    "path_features",
]
