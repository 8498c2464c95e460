"""The formulas of a dataset, each with its whole ink and what is known of its right reading."""

from dataclasses import dataclass

import numpy as np

from inkbench.dataset import Dataset
from inkbench.errors import InkError
from inkbench.formula.expressions import expressions_of, whole_ink
from inkbench.formula.tree import FormulaSymbol, children_of, roots_of
from inkbench.ink import Ink
from inkbench.labels import canonical


@dataclass(frozen=True, eq=False)
class WrittenFormula:
    """A formula as someone wrote it. Lesson: 18-formulas.

    Attributes
    ----------
    symbols
        Its true symbols, if the file has them.
    latex
        Its LaTeX as the file spells it, or "".
    traces
        The file's own id for each stroke.
    """

    ink: Ink
    symbols: list[FormulaSymbol]
    latex: str
    file: str | None
    writer: str | None
    traces: tuple[str, ...]

    @property
    def has_tree(self) -> bool:
        """Whether the file says how the symbols lie, be it only for some."""
        return len(self.symbols) == 1 or len(roots_of(self.symbols)) < len(self.symbols)

    @property
    def is_sound(self) -> bool:
        """Whether the symbols make one tree for each line that the LaTeX has."""
        try:
            children_of(self.symbols)
        except InkError:
            return False
        return len(roots_of(self.symbols)) == 1 + self.latex.count("\\\\")


def formulas_of(data: Dataset) -> list[WrittenFormula]:
    """Each expression put together again; a sample that is part of none is a formula itself.

    Lesson: 18-formulas.
    """
    found = {min(samples): _from_symbols(data, samples) for samples in expressions_of(data)}
    for at, sample in enumerate(data):
        if sample.place is None:
            traces = tuple(map(str, range(len(sample.ink.hidden))))
            found[at] = WrittenFormula(
                sample.ink, [], sample.label or "", sample.file, sample.writer, traces
            )
    return [found[at] for at in sorted(found)]


def _from_symbols(data: Dataset, samples: list[int]) -> WrittenFormula:
    ink, owners = whole_ink(data, samples)
    places = [place for sample in samples if (place := data.places[sample])]
    numbers: dict[int | None, int] = {place.index: at for at, place in enumerate(places)}
    symbols, traces = [], [str(stroke) for stroke in range(len(owners))]
    for at, (sample, place) in enumerate(zip(samples, places, strict=True)):
        strokes = tuple(np.flatnonzero(owners == at).tolist())
        for stroke, name in zip(strokes, place.traces or place.strokes, strict=False):
            traces[stroke] = str(name)
        parent, label = numbers.get(place.parent), canonical(data.labels[sample] or "")
        relation = None if parent is None else place.relation
        symbols.append(FormulaSymbol(strokes, label, parent, relation))
    known = symbols if all(symbol.label for symbol in symbols) else []
    writer = data.writers[samples[0]]
    return WrittenFormula(ink, known, places[0].truth or "", places[0].file, writer, tuple(traces))
