"""The bundled context: n-grams, layout and grouping from CROHME's training expressions."""

from pathlib import Path

from inkbench.combine.context import BUNDLED, Context, save_context
from inkbench.combine.context_training import learn_context
from inkbench.formats import read

TARGET, save = BUNDLED, save_context


def build(data_folder: Path) -> Context:
    return learn_context(read(data_folder / "crohme" / "train.zip"))
