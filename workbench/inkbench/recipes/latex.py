"""``latex``: two networks on Detexify's 1,102 commands."""

from pathlib import Path

import numpy as np

from inkbench.combine import Ensemble, calibration
from inkbench.dataset import Dataset
from inkbench.formats import read
from inkbench.nets import TDNNRecognizer
from inkbench.nets.base import NetRecognizer
from inkbench.nets.training import hold_out
from inkbench.recipes._compact import compacted

_OPTIONS = {"validation": 0.0, "balance": 0.0, "prior": 1.0, "smoothing": 0.1, "dropout": 0.3}
MEMBERS = {
    "tdnn": TDNNRecognizer().set_params(epochs=30, **_OPTIONS),
    "cnn": TDNNRecognizer(preset="cnn").set_params(epochs=24, layers=(384,), **_OPTIONS),
}
_HELD_OUT = 0.03


def build(data_folder: Path) -> Ensemble:
    learned, unseen = split_detexify(data_folder)
    return combined({name: on_detexify(name, learned) for name in MEMBERS}, unseen)


def split_detexify(data_folder: Path) -> tuple[Dataset, Dataset]:
    """The samples to train on, and those to choose the temperature on."""
    train = read(data_folder / "detexify" / "train.zip")
    learned, held = hold_out(np.array(train.labels), _HELD_OUT, seed=0)
    return train[learned], train[held]


def on_detexify(name: str, learned: Dataset) -> NetRecognizer:
    return MEMBERS[name].copy().fit(learned.inks, learned.labels)


def combined(members: dict[str, NetRecognizer], unseen: Dataset) -> Ensemble:
    members = {name: compacted(net) for name, net in members.items()}
    model = Ensemble.of_trained(members)

    # The usual fit sharpens the answers to thin out a tail of 1,100 classes, and leaves the first
    # too sure. So the temperature is chosen by the calibration error itself.
    def error(temperature: float) -> float:
        model.temperature_ = temperature
        return calibration(model, unseen.inks, unseen.labels, bins=5).error

    model.temperature_ = min((percent / 100 for percent in range(70, 121, 2)), key=error)
    return model
