"""The time-delay neural network."""

from collections.abc import Sequence
from typing import Any, ClassVar

from inkbench._support.storable import storable
from inkbench.nets.base import NetRecognizer
from inkbench.nets.options import DEFAULTS


@storable("nets/tdnn")
class TDNNRecognizer(NetRecognizer):
    """Convolutions along the pen's path (Guyon and others, 1991), then dense layers.

    The dense layers also read the direction maps. Lesson: 12-networks.

    Parameters
    ----------
    preset
        ``"cnn"`` moves the convolutions from the path to finer maps.
    filters
        The filters of each convolution along the path; (48, 64, 96, 128, 128). The first reads
        five steps at a time and the others three. All but the first and third halve the path.
    map_filters
        The same for convolutions over the maps, three cells by three. By default there are none.
    layers
        The neurons of each dense hidden layer; (384,).
    points, epochs
        The steps of the path, 32; and 20 passes.

    The other options are those of `MLPRecognizer`.
    """

    name = "tdnn"
    defaults: ClassVar = DEFAULTS | {"layers": (384,), "filters": (48, 64, 96, 128, 128)}
    presets: ClassVar = {
        "cnn": {
            "filters": (),
            "points": 16,
            "grid": 11,
            "map_filters": (24, 48, 64, 96),
            "layers": (256,),
            "epochs": 16,
        }
    }

    def __init__(
        self,
        *,
        preset: str | None = None,
        pipeline: Any = None,
        filters: Sequence[int] | None = None,
        map_filters: Sequence[int] | None = None,
        layers: Sequence[int] | None = None,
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
        self.filters = filters
        self.map_filters = map_filters
        self.layers = layers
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
