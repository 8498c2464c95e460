"""How well whole expressions are read when nobody says which strokes make a symbol."""

from dataclasses import dataclass

import numpy as np

from inkbench._support.progress import progress
from inkbench.dataset import Dataset
from inkbench.errors import InkError
from inkbench.formula.context.model import Context
from inkbench.formula.expressions import expressions_of, whole_ink
from inkbench.formula.line.reading import read_line
from inkbench.labels import canonical
from inkbench.recognizer import Recognizer


@dataclass(frozen=True)
class LineScores:
    """Counts over the true symbols and expressions, and rates from 0 to 1.

    Attributes
    ----------
    grouped
        The share of true symbols whose strokes, and no others, were taken as one symbol.
    right
        The share that was both grouped and labelled right.
    precision
        The share of the symbols found that were grouped and labelled right.
    whole
        The share of expressions with every symbol right. Their layout is not judged.
    """

    expressions: int
    symbols: int
    grouped: float
    right: float
    precision: float
    whole: float

    def __str__(self) -> str:
        return (
            f"{self.symbols:,} symbols: {self.grouped:.2%} grouped right, {self.right:.2%} grouped "
            f"and labelled right (precision {self.precision:.2%})\n"
            f"{self.expressions:,} expressions: {self.whole:.2%} with every symbol right"
        )


def score_lines(model: Recognizer, data: Dataset, *, context: Context | None = None) -> LineScores:
    """Read each expression from its strokes alone, and compare with its labelled symbols.

    Lesson: 14-context.
    """
    counts = []
    for samples in progress(expressions_of(data), "Reading expressions"):
        ink, owners = whole_ink(data, samples)
        truth = {
            tuple(np.flatnonzero(owners == owner).tolist()): canonical(label)
            for owner, sample in enumerate(samples)
            if (label := data.labels[sample]) is not None
        }
        if truth:
            found = read_line(model, ink, context=context).symbols
            grouped = [symbol for symbol in found if symbol.strokes in truth]
            right = sum(canonical(symbol.label) == truth[symbol.strokes] for symbol in grouped)
            counts.append((len(truth), len(found), len(grouped), right, right == len(truth)))
    if not counts:
        raise InkError("the dataset has no labelled symbols that were cut from expressions")
    symbols, offered, grouped, right, whole = np.sum(counts, axis=0).tolist()
    rates = (grouped / symbols, right / symbols, right / offered, whole / len(counts))
    return LineScores(len(counts), symbols, *rates)
