"""Hidden Markov models, and the two recognizers that are made of them."""

from inkbench._support.lazy import lazy_names
from inkbench._support.released import old_names
from inkbench.hmm.algorithms import BestPath, Trellis, forward_backward, viterbi
from inkbench.hmm.discrete import HMMRecognizer
from inkbench.hmm.evidence import Alignment, HMMEvidence, Reading, StreamEvidence
from inkbench.hmm.model import HMM, left_to_right
from inkbench.hmm.prerecognition import prerecognize
from inkbench.hmm.replay import Replay
from inkbench.hmm.semicontinuous import SemicontinuousHMMRecognizer
from inkbench.hmm.training import Training, baum_welch, initial_emissions

__all__ = [
    "HMM",
    "Alignment",
    "BestPath",
    "HMMEvidence",
    "HMMRecognizer",
    "Reading",
    "Replay",
    "SemicontinuousHMMRecognizer",
    "StreamEvidence",
    "Training",
    "Trellis",
    "baum_welch",
    "forward_backward",
    "initial_emissions",
    "left_to_right",
    "prerecognize",
    "viterbi",
]
__getattr__, __dir__ = lazy_names(__name__, {})
__all__ += old_names(__name__)
