"""The averaged templates of CROHME's training symbols, which their practice ink is made of."""

from pathlib import Path

from inkbench.formats import read
from inkbench.practice import TEMPLATES
from inkbench.recognizer import Recognizer
from inkbench.registry import make

TARGET = TEMPLATES


def build(data_folder: Path) -> Recognizer:
    data = read(data_folder / "crohme" / "train.zip")
    # Strokes keep the direction that people gave them, because practice ink is made of these.
    model = make(
        "elastic",
        templates=6000,
        pipeline="default",
        direction_weight=0.25,
        pen_weight=0.25,
        softness=0.0025,
        temperature=0.004,
    )
    return model.fit(data.inks, data.labels)
