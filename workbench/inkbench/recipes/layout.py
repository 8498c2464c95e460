"""The bundled layout model, from CROHME's training formulas."""

from pathlib import Path

from inkbench.formats import read
from inkbench.formula.layout.model import BUNDLED, LayoutModel, save_layout
from inkbench.formula.layout.training import learn_layout

TARGET, save = BUNDLED, save_layout


def build(data_folder: Path) -> LayoutModel:
    return learn_layout(read(data_folder / "crohme" / "train.zip"))
