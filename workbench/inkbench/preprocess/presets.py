"""The stages that each paper uses, and those that measure best."""

from inkbench.preprocess.clean import Dehook, ReduceDots, RemoveWildPoints
from inkbench.preprocess.normalize import CorrectSlant, NormalizeSize
from inkbench.preprocess.order import AddHiddenStrokes, RedirectStrokes, ReorderStrokes
from inkbench.preprocess.resample import DouglasPeucker, Resample
from inkbench.preprocess.smooth import Smooth
from inkbench.preprocess.stage import Stage

PRESETS: dict[str, tuple[Stage, ...]] = {
    # The stages that are off stay in the list, so that a view can switch them on.
    "default": (
        RemoveWildPoints(),
        ReduceDots(),
        Dehook(enabled=False),
        Smooth(),
        DouglasPeucker(enabled=False),
        RedirectStrokes(enabled=False),
        ReorderStrokes(enabled=False),
        CorrectSlant(enabled=False),
        NormalizeSize(),
        AddHiddenStrokes(),
        Resample(),
    ),
    "xie": (
        Dehook("xie", angle=90.0, reach=0.12),
        Smooth("average", radius=3),
        Resample("spacing"),
        RedirectStrokes(0.37),
        ReorderStrokes(),
        NormalizeSize("width", 50.0),
    ),
    "maclean": (NormalizeSize("square"), Resample("stroke", points=24)),
    "thoma": (
        RemoveWildPoints(),
        ReduceDots(),
        Dehook("thoma"),
        Smooth("weighted", weights=(1, 4, 1)),
        NormalizeSize("square"),
        Resample("stroke", points=20),
    ),
    "winkler": (
        Smooth(),
        CorrectSlant(),
        NormalizeSize("percentile"),
        AddHiddenStrokes(),
        Resample("path"),
    ),
}
