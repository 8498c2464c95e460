"""The multilayer perceptron."""

from collections.abc import Sequence
from typing import Any, ClassVar

from inkbench._support.storable import storable
from inkbench.nets.base import NetRecognizer
from inkbench.nets.options import DEFAULTS


@storable("nets/mlp")
class MLPRecognizer(NetRecognizer):
    """Dense layers over the pen's path and maps of its directions. Lesson: 12-networks.

    Parameters
    ----------
    preset
        ``"thoma"``: x and y of 20 points of each of four strokes, one sigmoid layer, and plain
        gradient descent with momentum.
    layers
        The neurons of each hidden layer; (512, 256).
    activation
        ``"relu"`` (the default), ``"sigmoid"``, ``"tanh"``, ``"softmax"``, ``"step"`` or
        ``"linear"``. The output layer is always a softmax.
    points, strokes, grid
        What the network reads, as in `Inputs`; 24, 0 and 8.
    feature_share
        Use only this share of the inputs, chosen by ``seed``; 1.
    epochs, batch_size
        30 passes, in batches of 16 to 128 according to the number of samples.
    optimizer, momentum, weight_decay
        ``"adam"`` (the default) or ``"sgd"``; 0.9; 0.05.
    learning_rate, learning_rate_decay
        0.002. The decay is a factor for each epoch, or ``"cosine"`` (the default): a short climb,
        then half a cosine down to 0.
    dropout
        The share of hidden neurons left out of each step; 0.2.
    smoothing
        The share of each target that is spread over all classes; 0.05.
    distortion
        The strength of `distort` on the training ink; 1.
    balance
        From 0, to draw every sample once in an epoch, to 1, to draw every class as often; 0.5.
    prior
        From 0, to answer as if all classes were as frequent, to 1, as frequent as in training; 0.8.
    validation, patience
        The share that is held out to choose the best epoch: 0.1, but at most 2,000 samples, and
        none if it would be under 20. Training stops after ``patience`` epochs with no gain there.
    seed
        Fixes the first weights, the order, the distortions and the dropout; 0.
    """

    name = "mlp"
    defaults: ClassVar = DEFAULTS | {"layers": (512, 256), "points": 24, "epochs": 30}
    presets: ClassVar = {
        "thoma": {
            "pipeline": "thoma",
            "epochs": 20,
            "points": 20,
            "strokes": 4,
            "grid": 0,
            "layers": (500,),
            "activation": "sigmoid",
            "optimizer": "sgd",
            "learning_rate": 0.1,
            "learning_rate_decay": 0.95,
            "weight_decay": 0.0,
            "dropout": 0.0,
            "smoothing": 0.0,
            "distortion": 0.0,
            "balance": 0.0,
            "prior": 1.0,
        }
    }

    def __init__(
        self,
        *,
        preset: str | None = None,
        pipeline: Any = None,
        layers: Sequence[int] | None = None,
        strokes: int | None = None,
        activation: str | None = None,
        points: int | None = None,
        grid: int | None = None,
        feature_share: float | None = None,
        epochs: int | None = None,
        batch_size: int | None = None,
        optimizer: str | None = None,
        learning_rate: float | None = None,
        learning_rate_decay: float | str | None = None,
        momentum: float | None = None,
        weight_decay: float | None = None,
        dropout: float | None = None,
        smoothing: float | None = None,
        distortion: float | None = None,
        balance: float | None = None,
        prior: float | None = None,
        validation: float | None = None,
        patience: int | None = None,
        seed: int | None = None,
    ) -> None:
        super().__init__(preset=preset, pipeline=pipeline)
        self.layers = layers
        self.strokes = strokes
        self.activation = activation
        self.points = points
        self.grid = grid
        self.feature_share = feature_share
        self.epochs = epochs
        self.batch_size = batch_size
        self.optimizer = optimizer
        self.learning_rate = learning_rate
        self.learning_rate_decay = learning_rate_decay
        self.momentum = momentum
        self.weight_decay = weight_decay
        self.dropout = dropout
        self.smoothing = smoothing
        self.distortion = distortion
        self.balance = balance
        self.prior = prior
        self.validation = validation
        self.patience = patience
        self.seed = seed
