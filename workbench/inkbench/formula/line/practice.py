"""Generated rows of symbols, so that the line pad and its lesson run without a corpus."""

import os
from collections.abc import Iterable
from pathlib import Path

import numpy as np

from inkbench._support.files import PathLike
from inkbench.alphabet import ALPHABETS
from inkbench.dataset import Dataset, Place
from inkbench.errors import InkError
from inkbench.formats import read
from inkbench.formula.context.placement import KINDS, neighbour_kind
from inkbench.formula.expressions import expressions_of, whole_ink
from inkbench.formula.latex import from_latex
from inkbench.ink import Ink
from inkbench.practice import practice_ink

# How far below the baseline a kind's top and bottom lie, and its greatest width; a digit is 1 high.
_BANDS = {
    "small": (-0.6, 0, 0.8),
    "descending": (-0.6, 0.4, 0.9),
    "long": (-1, 0.4, 0.9),
    "capital": (-1.15, 0, 1.2),
    "dash": (-0.6, -0.3, 0.6),
    "operator": (-0.72, -0.14, 0.65),
    "relation": (-0.72, -0.14, 0.65),
    "opening": (-1.15, 0.2, 0.6),
    "closing": (-1.15, 0.2, 0.6),
    "bar": (-1.15, 0.2, 0.8),
    "comma": (-0.08, 0.28, 0.25),
    "function": (-0.9, 0, 2),
    "limits": (-1.2, 0.2, 1.8),
    "integral": (-1.4, 0.45, 0.9),
}
_BAND_OF = {label: band for kind, band in _BANDS.items() for label in KINDS[kind].split()}
_BAND_OF |= {".": (-0.05, 0, 0.05), r"\ldots": (-0.1, 0, 0.9), r"\prime": (-1.15, -0.8, 0.2)}
_BAND_OF |= {r"\cos": (-0.6, 0, 2), r"\infty": (-0.65, -0.1, 1.1)}
_HEIGHT, _BASELINE, _GAP = 56, 100, 0.3


def practice_expressions(expressions: Iterable[str], *, seed: int = 0) -> Dataset:
    """Generated symbols that stand in rows, one row for each LaTeX expression.

    Scripts and fractions are written flat. No figure measured on them says how well a recognizer
    reads people. Lesson: 14-context.
    """
    if isinstance(expressions, str) or not isinstance(expressions, Iterable):
        raise InkError("expected a list of expressions; for one, write [expression]")
    rows = [(latex, from_latex(latex).symbols) for latex in expressions]
    if not rows or not all(symbols for _, symbols in rows):
        raise InkError("each expression must hold a symbol")
    labels = [label for _, symbols in rows for label in symbols]
    stock = practice_ink(labels, each=min(max(map(labels.count, labels)), 8), writers=1, seed=seed)
    shapes = {label: stock.filter(label).inks for label in stock.classes}
    rng, inks, places = np.random.default_rng(seed), list[Ink](), []
    for number, (latex, symbols) in enumerate(rows):
        left, stroke = 0.5, 0
        for index, label in enumerate(symbols):
            shapes[label].append(shapes[label].pop(0))
            shape = shapes[label][-1]
            top, bottom, widest = _BAND_OF.get(label) or _band_of_other(label)
            low, high = np.reshape(shape.bounds, (2, 2))
            scale = rng.uniform(0.94, 1.06) / ((high - low) / (widest, bottom - top)).max()
            width = scale * (high - low)[0]
            centre = (left + width / 2, (top + bottom) / 2 + rng.normal(0, 0.025))
            points = (shape.points - (low + high) / 2) * scale + centre
            inks.append(Ink(shape.with_points(points * _HEIGHT + (0, _BASELINE)).strokes))
            strokes = tuple(range(stroke, stroke + len(shape.strokes)))
            places.append(Place("generated", f"generated-{seed}-{number}", index, strokes, latex))
            left, stroke = left + width + _GAP * rng.uniform(0.8, 1.3), strokes[-1] + 1
    return Dataset(inks, labels, places=places, name="generated rows", generated=True)


def _band_of_other(label: str) -> tuple[float, float, float]:
    kind = None if label in ALPHABETS["crohme"] else neighbour_kind(label)
    return _BANDS.get(kind or "", (-1, 0, 1))


def practice_line(latex: str, *, seed: int = 0) -> Ink:
    """One generated row of symbols as a single ink. Lesson: 14-context."""
    data = practice_expressions([latex], seed=seed)
    return whole_ink(data, list(range(len(data))))[0]


def lesson_expressions(corpus: PathLike | None, expressions: Iterable[str]) -> Dataset:
    """As `lesson_data`, but whole expressions: these, generated, or as many from a real corpus.

    Lesson: 14-context.
    """
    rows, corpus = list(expressions), corpus or os.environ.get("INKBENCH_LESSON_CORPUS")
    if not corpus:
        data = practice_expressions(rows)
        print(f"Using generated practice ink: {len(data)} symbols in {len(rows)} rows.")
        return data
    whole = read(corpus)
    found = [samples for samples in expressions_of(whole) if len(samples) > 1]
    if not found:
        raise InkError(f"{corpus} has no expressions of several symbols, which this lesson needs")
    chosen = np.random.default_rng(0).permutation(len(found))[: len(rows)]
    data = whole[[sample for at in chosen for sample in found[at]]]
    print(f"Using real ink from {Path(corpus).name}: {len(data)} symbols in {len(chosen)} rows.")
    return data
