"""``math/hmm``: discrete HMMs of CROHME's training symbols, with none of its ink."""

from pathlib import Path

from inkbench.formats import read
from inkbench.recognizer import Recognizer
from inkbench.registry import make


def build(data_folder: Path) -> Recognizer:
    data = read(data_folder / "crohme" / "train.zip")
    return make("hmm", keep=0).fit(data.inks, data.labels)
