"""The bundled context: n-grams, layout and grouping from CROHME's training expressions."""

from pathlib import Path

from inkbench.formats import read
from inkbench.formula.context.model import BUNDLED, Context, save_context
from inkbench.formula.context.training import learn_context

TARGET, save = BUNDLED, save_context


def build(data_folder: Path) -> Context:
    return learn_context(read(data_folder / "crohme" / "train.zip"))
