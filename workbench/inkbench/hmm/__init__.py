"""Codebooks, hidden Markov models, and the two recognizers that are made of them."""

from inkbench.hmm.algorithms import BestPath, Trellis, forward_backward, viterbi
from inkbench.hmm.codebook import Codebook, Step, lbg
from inkbench.hmm.discrete import HMMRecognizer
from inkbench.hmm.evidence import Alignment, HMMEvidence, Reading, StreamEvidence
from inkbench.hmm.model import HMM, SoftCodes, left_to_right
from inkbench.hmm.prerecognition import prerecognize
from inkbench.hmm.replay import Replay
from inkbench.hmm.semicontinuous import SemicontinuousHMMRecognizer
from inkbench.hmm.training import Training, baum_welch, initial_emissions

__all__ = [
    "HMM",
    "Alignment",
    "BestPath",
    "Codebook",
    "HMMEvidence",
    "HMMRecognizer",
    "Reading",
    "Replay",
    "SemicontinuousHMMRecognizer",
    "SoftCodes",
    "Step",
    "StreamEvidence",
    "Training",
    "Trellis",
    "baum_welch",
    "forward_backward",
    "initial_emissions",
    "lbg",
    "left_to_right",
    "prerecognize",
    "viterbi",
]
