"""The networks' options: their defaults, their checks, and the layers that they describe."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from inkbench import preprocess as stages
from inkbench.errors import InkError, check_choice, check_count, check_number
from inkbench.nets.inputs import Inputs
from inkbench.nets.layers import ACTIVATIONS, Layer, sliding_windows
from inkbench.nets.network import Network
from inkbench.nets.optimizers import OPTIMIZERS

# Resampling stroke by stroke keeps every dot. It comes before smoothing, which then does the
# same to a mouse's few points as to a tablet's many.
_STAGES = (
    stages.RemoveWildPoints(),
    stages.ReduceDots(),
    stages.Dehook(enabled=False),
    stages.DouglasPeucker(enabled=False),
    stages.RedirectStrokes(enabled=False),
    stages.ReorderStrokes(enabled=False),
    stages.CorrectSlant(enabled=False),
    stages.Resample("spacing", spacing=0.05),
    stages.Smooth(),
    stages.NormalizeSize(),
)
_TRAINING = {
    "epochs": 20,
    "batch_size": None,
    "optimizer": "adam",
    "learning_rate": 0.002,
    "learning_rate_decay": "cosine",
    "momentum": 0.9,
    "weight_decay": 0.05,
    "dropout": 0.2,
    "smoothing": 0.05,
    "distortion": 1.0,
    "balance": 0.5,
    "prior": 0.8,
    "validation": 0.1,
    "patience": None,
    "seed": 0,
}
DEFAULTS = {
    "pipeline": _STAGES,
    "points": 32,
    "strokes": 0,
    "grid": 8,
    "feature_share": 1.0,
    "activation": "relu",
    "filters": (),
    "map_filters": (),
    **_TRAINING,
}


def check_settings(settings: Mapping[str, Any]) -> None:
    for name in ("layers", "filters", "map_filters"):
        if not isinstance(settings[name], list | tuple):
            raise InkError(f"{name} must be a list of sizes like (64, 32), not {settings[name]!r}")
        for size in settings[name]:
            check_count(f"each of {name}", size, 1, 8192)
    for name, low, high in [
        ("points", 0, 1024), ("strokes", 0, 32), ("grid", 0, 64), ("seed", 0, math.inf),
        ("epochs", 1, math.inf),
    ]:  # fmt: skip
        check_count(name, settings[name], low, high)
    for name in ("batch_size", "patience"):
        if settings[name] is not None:
            check_count(name, settings[name])
    for name, most in {
        "learning_rate": 1000, "momentum": 0.999, "weight_decay": 100, "dropout": 0.95,
        "smoothing": 0.9, "distortion": 5, "balance": 1, "prior": 1, "validation": 0.9,
        "feature_share": 1,
    }.items():  # fmt: skip
        check_number(name, settings[name], 0, most)
    if settings["learning_rate_decay"] != "cosine":
        check_number("learning_rate_decay, if not 'cosine',", settings["learning_rate_decay"], 0, 1)
    check_choice("activation", settings["activation"], ACTIVATIONS)
    check_choice("optimizer", settings["optimizer"], OPTIMIZERS)
    if settings["grid"] == 1:
        raise InkError("grid must be 0, for no maps, or at least 2")
    if not settings["grid"] and not settings["points"]:
        raise InkError("points and grid are both 0, which leaves the network nothing to read")


def retuned(settings: Mapping[str, Any], options: Mapping[str, Any]) -> dict[str, Any]:
    """The settings with some of the training options changed."""
    for name in options:
        check_choice("a training option", name, _TRAINING)
    check_settings(changed := {**settings, **options})
    return changed


def build_inputs(
    settings: Mapping[str, Any], frame: tuple[float, float, float], rng: np.random.Generator
) -> Inputs:
    inputs = Inputs(settings["points"], settings["strokes"], settings["grid"], frame)
    if settings["feature_share"] == 1:
        return inputs
    widths = [math.prod(shape) for shape in inputs.shapes]
    used = rng.permutation(sum(widths)) < max(1, round(settings["feature_share"] * sum(widths)))
    return replace(inputs, masks=np.split(used.astype(np.float32), widths[:1]))


def build_network(
    settings: Mapping[str, Any], inputs: Inputs, classes: int, rng: np.random.Generator
) -> Network:
    activation, branches, width = settings["activation"], [], 0
    for (*places, channels), filters in zip(
        inputs.shapes, (settings["filters"], settings["map_filters"]), strict=True
    ):
        branch: list[Layer] = []
        for depth, count in enumerate(filters if places[0] else ()):
            # The path is halved by every layer but the first and third, the maps by every other.
            stride = 1 if depth in (0, 2) else 2
            size = 5 if depth == 0 and len(places) == 1 else 3
            windows = sliding_windows(tuple(places), size, stride)
            branch.append(Layer.random(channels, count, activation, rng, windows))
            places, channels = [math.ceil(length / stride) for length in places], count
        branches.append(branch)
        width += math.prod(places) * channels
    head = []
    for count in settings["layers"]:
        head.append(Layer.random(width, count, activation, rng))
        width = count
    return Network(branches, [*head, Layer.random(width, classes, "linear", rng)])
