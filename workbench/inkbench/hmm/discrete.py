"""The discrete HMM recognizer, after Xie (2007)."""

from typing import Any, ClassVar

from inkbench._support.storable import storable
from inkbench.errors import check_choice, check_count
from inkbench.hmm.base import StreamRecognizer
from inkbench.hmm.features import Features
from inkbench.preprocess import AddHiddenStrokes
from inkbench.preprocess.presets import PRESETS

FEATURES = ("path", "positional", "chain-code", "joint", "combined")


@storable("hmm/hmm")
class HMMRecognizer(StreamRecognizer):
    """Discrete left-to-right HMMs over a codebook, with one path for each allomorph.

    Parameters
    ----------
    preset
        ``"xie"``: the joint features, 64 codes, states from the decomposition, the Gaussian
        start, up to 200 iterations, no priors, no smoothing, and the thesis's preprocessing.
    features
        ``"path"`` (default): x, y, cos, sin and pen. Xie's are ``"positional"``,
        ``"chain-code"``, ``"joint"`` (both in one vector) and ``"combined"`` (a model of each,
        and the square root of the product of their probabilities).
    codes
        The size of the codebook; 256.
    quantize_chain
        False: a chain code is observed as it is. True: its vector goes through the codebook.
    split
        How `lbg` splits a code; ``"widest"``.
    points, segments
        The frames of an ink: 32 points, or for chain codes 10 segments.
    states
        Of a path: 12, or ``"decomposition"`` for the most elements in any of its samples.
    reach, pinned
        A move goes on by at most 2 states, and a path must end in its last state (True).
    allomorphs
        The most paths for one class; 16.
    start
        The method of `initial_emissions`; ``"counts"``.
    iterations, tolerance
        Of `baum_welch`; 12 and 0.01.
    smoothing
        How far an emission spreads to neighbouring codes, in cell radii; 0.5.
    priors, prior_weight
        Whether common classes are favoured (True), by adding 3 times their log share.
    temperature
        Frames are not independent, so likelihoods overstate their case by this factor; 8.
    keep
        About how many training samples the model keeps, for the views; 2000.
    seed
        For the codebook's sample and the random start; 0.

    Notes
    -----
    Lesson: 06-hidden-markov-models.
    """

    name = "hmm"
    defaults: ClassVar = {
        "features": "path",
        "codes": 256,
        "quantize_chain": False,
        "split": "widest",
        "points": 32,
        "segments": 10,
        "states": 12,
        "reach": 2,
        "pinned": True,
        "allomorphs": 16,
        "start": "counts",
        "iterations": 12,
        "tolerance": 0.01,
        "smoothing": 0.5,
        "priors": True,
        "prior_weight": 3.0,
        "temperature": 8.0,
        "keep": 2000,
        "seed": 0,
    }
    presets: ClassVar = {
        "xie": {
            "pipeline": (*PRESETS["xie"], AddHiddenStrokes()),
            "features": "joint",
            "codes": 64,
            "split": "scale",
            "states": "decomposition",
            "pinned": False,
            "allomorphs": 4,
            "start": "gaussian",
            "iterations": 200,
            "smoothing": 0.0,
            "priors": False,
        }
    }

    def __init__(
        self,
        *,
        preset: str | None = None,
        pipeline: Any = None,
        features: str | None = None,
        codes: int | None = None,
        quantize_chain: bool | None = None,
        split: str | None = None,
        points: int | None = None,
        segments: int | None = None,
        states: int | str | None = None,
        reach: int | None = None,
        pinned: bool | None = None,
        allomorphs: int | None = None,
        start: str | None = None,
        iterations: int | None = None,
        tolerance: float | None = None,
        smoothing: float | None = None,
        priors: bool | None = None,
        prior_weight: float | None = None,
        temperature: float | None = None,
        keep: int | None = None,
        seed: int | None = None,
    ) -> None:
        super().__init__(preset=preset, pipeline=pipeline)
        self.features, self.codes, self.quantize_chain = features, codes, quantize_chain
        self.split, self.points, self.segments = split, points, segments
        self.states, self.reach, self.pinned, self.allomorphs = states, reach, pinned, allomorphs
        self.start, self.iterations, self.tolerance = start, iterations, tolerance
        self.smoothing, self.priors, self.temperature = smoothing, priors, temperature
        self.prior_weight, self.keep, self.seed = prior_weight, keep, seed

    def _plan(self, unit: float) -> dict[str, tuple[Features, float]]:
        kind, points, segments = (self.settings_[key] for key in ("features", "points", "segments"))
        check_choice("features", kind, FEATURES)
        check_choice("quantize_chain", self.settings_["quantize_chain"], (True, False))
        check_count("segments", segments, 1, 1000 if kind in ("path", "positional") else points)
        kinds = ("positional", "chain-code") if kind == "combined" else (kind,)
        frames = {name: segments if name == "chain-code" else points for name in kinds}
        return {
            name: (Features(kind=name, frames=count, unit=unit, segments=segments), 1 / len(kinds))
            for name, count in frames.items()
        }
