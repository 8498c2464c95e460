"""``math/elastic`` and ``math/hmm``, each trained again by itself."""

from pathlib import Path

from inkbench.recipes.math import calibrated, classical
from inkbench.recipes.math_ink import gather
from inkbench.recognizer import Recognizer
from inkbench.storage import load


def build(data_folder: Path, name: str = "hmm") -> Recognizer:
    parts = gather(data_folder)
    member = calibrated(classical(name, parts.learned), parts)
    return member.with_priors(parts, load("math").temperature_)


def math_with(name: str, member: Recognizer) -> Recognizer:
    """The bundled ``math`` with this member in place of its own."""
    model = load("math")
    vars(model)["members_"][name] = member
    return model
