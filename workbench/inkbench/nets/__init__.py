"""Neural networks in numpy and numba. Lesson: 12-networks."""

from inkbench.nets.distortion import distort
from inkbench.nets.evidence import NetEvidence
from inkbench.nets.inputs import Inputs
from inkbench.nets.layers import Layer, sliding_windows
from inkbench.nets.mlp import MLPRecognizer
from inkbench.nets.network import Network, check_gradients, cross_entropy
from inkbench.nets.tdnn import TDNNRecognizer
from inkbench.nets.training import Epoch, watch_training

__all__ = [
    "Epoch",
    "Inputs",
    "Layer",
    "MLPRecognizer",
    "NetEvidence",
    "Network",
    "TDNNRecognizer",
    "check_gradients",
    "cross_entropy",
    "distort",
    "sliding_windows",
    "watch_training",
]
