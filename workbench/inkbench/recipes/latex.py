"""``latex``: two networks on Detexify's 1,102 commands."""

from pathlib import Path

from inkbench.combine import Ensemble
from inkbench.formats import read
from inkbench.nets import TDNNRecognizer

_OPTIONS = {"validation": 0.0, "balance": 0.0, "prior": 1.0, "smoothing": 0.1, "dropout": 0.3}
MEMBERS = {
    "tdnn": TDNNRecognizer().set_params(epochs=30, **_OPTIONS),
    "cnn": TDNNRecognizer(preset="cnn").set_params(epochs=24, layers=(384,), **_OPTIONS),
}


def build(data_folder: Path) -> Ensemble:
    data = read(data_folder / "detexify" / "train.zip")
    return Ensemble(recognizers=MEMBERS, validation=0.03).fit(data.inks, data.labels)
