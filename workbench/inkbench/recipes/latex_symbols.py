"""The table behind `inkbench.symbols`: ``python -m inkbench.recipes.latex_symbols DATA_FOLDER``."""

import json
import re
import sys
import zipfile
from pathlib import Path
from typing import Any

import numpy as np
from scipy.optimize import linear_sum_assignment

from inkbench._support.arrays import Array
from inkbench._support.files import atomic_write
from inkbench.formats import read
from inkbench.ink import Ink
from inkbench.labels import canonical
from inkbench.preprocess import DouglasPeucker, NormalizeSize, Pipeline, Resample
from inkbench.symbols import SIDE, TABLE

_POINTS, _AVERAGED, _FEWEST = 32, 4, 3
# Detexify lists these under amssymb, but LaTeX itself defines them.
_PLAIN = re.compile(r"\\(leq|geq|neq|ll|gg|mathcal\{.\})")
_CREDIT = (
    "From Detexify, by Daniel Kirsch and the site's visitors, under the Open Database License 1.0. "
    "Each picture is an average of three or four drawings."
)


def build(data_folder: Path) -> dict[str, Any]:
    source = data_folder / "detexify" / "train.zip"
    with zipfile.ZipFile(source) as archive:
        listed = json.loads(archive.read("symbols.json"))["symbols"]
    symbols: dict[str, dict[str, Any]] = {}
    # Where several packages have a command, plain LaTeX wins, and then the first in the alphabet.
    for entry in sorted(listed, key=lambda entry: entry.get("package") or ""):
        plain = entry.get("package") == "latex2e" or _PLAIN.fullmatch(entry["command"])
        name = None if plain else entry.get("package")
        symbols.setdefault(
            canonical(entry["command"]), {"package": name, "fontenc": entry["fontenc"]}
        )
    data = read(source)
    for label, symbol in symbols.items():
        inks = [ink for ink, own in zip(data.inks, data.labels, strict=True) if own == label]
        symbol["strokes"] = _outline(average_drawing(inks)) if len(inks) >= _FEWEST else []
    return {"version": 1, "credit": _CREDIT, "symbols": dict(sorted(symbols.items()))}


def average_drawing(inks: list[Ink]) -> Ink:
    """The mean of the few drawings that are most alike, stroke by stroke."""
    prepared = Pipeline([NormalizeSize(), Resample("stroke", _POINTS)]).transform(inks)
    drawings = [np.array([np.resize(s, (_POINTS, 2)) for s in ink.strokes]) for ink in prepared]
    best, least = drawings[0], np.inf
    for centre in drawings:
        aligned = sorted((_aligned(centre, other) for other in drawings), key=lambda pair: pair[0])
        # A typical drawing is near to many, and not only to the few that are averaged.
        spread = np.mean([cost for cost, _ in aligned[: max(_AVERAGED, len(aligned) // 3)]])
        if spread < least:
            best = np.mean([strokes for _, strokes in aligned[:_AVERAGED]], axis=0)
            least = float(spread)
    return Ink(best)


def _aligned(centre: Array, other: Array) -> tuple[float, Array]:
    """For each stroke of ``centre``, the stroke of ``other`` that suits it, run the same way."""
    both_ways = np.stack([other, other[:, ::-1]])
    costs = ((centre[:, None, None] - both_ways) ** 2).mean(axis=(3, 4))
    nearest = costs.min(axis=1)
    chosen = nearest.argmin(axis=1)
    if len(other) >= len(centre):
        chosen = linear_sum_assignment(nearest)[1]
    rows = np.arange(len(centre))
    cost = nearest[rows, chosen].mean() + 0.05 * abs(len(centre) - len(other))
    return float(cost), both_ways[costs[rows, :, chosen].argmin(axis=1), chosen]


def _outline(ink: Ink) -> list[list[int]]:
    simple = Pipeline([NormalizeSize(size=SIDE), DouglasPeucker(0.008)])(ink)
    return [np.rint(stroke).astype(int).ravel().tolist() for stroke in simple.strokes]


if __name__ == "__main__":
    table = json.dumps(build(Path(sys.argv[1])), separators=(",", ":"))
    with atomic_write(TABLE) as file:
        file.write(table.replace("]},", "]},\n").encode() + b"\n")
