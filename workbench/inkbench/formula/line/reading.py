"""Reading a row of symbols: group the strokes, recognise each group, and weigh it in context."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from inkbench._support.arrays import Array, offsets_of
from inkbench._support.display import Pictured
from inkbench.batch import InkBatch
from inkbench.combine.priors import in_formulas
from inkbench.errors import InkError, check_count
from inkbench.explanation import Candidate
from inkbench.formula.context.model import FLOOR, Context, ContextVotes, as_context, check_model
from inkbench.formula.expressions import in_units
from inkbench.formula.grouping.joiner import best_runs
from inkbench.formula.latex import to_latex
from inkbench.ink import Ink, as_ink
from inkbench.labels import canonical
from inkbench.recognizer import Recognizer

Group = tuple[int, ...]


@dataclass(frozen=True)
class Grouping:
    """Strokes that were considered as one symbol.

    ``label`` and ``confidence`` are the recognizer's best answer for them alone. ``probability``
    is that of their being exactly one symbol, over all ways to divide the line.
    """

    strokes: Group
    label: str
    confidence: float
    probability: float
    chosen: bool


@dataclass(frozen=True)
class LineSymbol:
    """One symbol of a line: its ``label`` in context, and the best label of its ink ``alone``."""

    strokes: Group
    label: str
    probability: float
    alone: str
    corrected: bool


@dataclass(frozen=True, eq=False, repr=False)
class Line(Pictured):
    """A line as it was read. ``symbols`` and the rows of ``votes`` are in reading order."""

    ink: Ink
    symbols: list[LineSymbol]
    groupings: list[Grouping]
    votes: ContextVotes

    @property
    def labels(self) -> list[str]:
        return [symbol.label for symbol in self.symbols]

    @property
    def latex(self) -> str:
        """The symbols in a row, with compounds rewritten. Scripts and fractions are not set."""
        return to_latex(self.labels)

    def candidates(self, index: int, top: int = 5) -> list[Candidate]:
        """The best labels in context for one of `symbols`. Lesson: 14-context."""
        row = self.votes.probabilities[check_count("index", index, 0, len(self.symbols) - 1)]
        order = np.argsort(-row, kind="stable")[: check_count("top", top)]
        return [Candidate(self.votes.classes[c], float(row[c])) for c in order]

    def __repr__(self) -> str:
        return f"Line({self.latex})"


def read_line(
    model: Recognizer,
    ink: Any,
    *,
    context: Context | None = None,
    corrections: Mapping[Group, str | None] | None = None,
    finished: bool = True,
) -> Line:
    """Find and recognise the symbols in an ink that holds several. Lesson: 14-context.

    Parameters
    ----------
    context
        The bundled one by default.
    corrections
        Strokes, counted from 0, that are known to be one symbol; with its label, or with None
        to leave the label to the model.
    finished
        False while more may be written.
    """
    check_model(model)
    ink, context = as_ink(ink), as_context(context)
    if all(ink.hidden):
        raise InkError("the line has no strokes that touch the surface")
    fixed = _checked_corrections(corrections or {}, ink)
    chain = context.joiner.chain(ink).without({stroke for group in fixed for stroke in group})
    runs = list(chain.runs())
    groups = [tuple(sorted(chain.strokes[start:end])) for start, end, _ in runs] + list(fixed)
    inks = InkBatch.of([ink]).take_strokes(np.concatenate(groups), offsets_of([*map(len, groups)]))
    probabilities = in_formulas(model, model.predict_proba(inks))
    confidences, classes = probabilities.max(axis=1), [str(label) for label in model.classes_]
    alone = [classes[best] for best in probabilities.argmax(axis=1)]

    bonuses = context.shape_weight * np.log(np.maximum(confidences, FLOOR))
    scored = [(start, end, score + bonuses[at]) for at, (start, end, score) in enumerate(runs)]
    chosen, shares = best_runs(scored, len(chain.strokes))
    chosen = sorted([*chosen, *range(len(runs), len(groups))], key=groups.__getitem__)
    chosen = [chosen[at] for at in _reading_order(inks.bounds[chosen])]
    shares = np.append(shares, np.ones(len(fixed)))

    known = {at: label for at, g in enumerate(chosen) if (label := fixed.get(groups[g]))}
    boxes = inks.bounds[chosen]
    votes = context.votes(probabilities[chosen], classes, boxes, known=known, finished=finished)
    spelling = {canonical(label): label for label in classes}
    best = zip(chosen, votes.labels, votes.probabilities.max(axis=1).tolist(), strict=True)
    symbols = [
        LineSymbol(groups[g], spelling[canonical(known[at])], 1.0, alone[g], corrected=True)
        if at in known
        else LineSymbol(groups[g], label, probability, alone[g], corrected=False)
        for at, (g, label, probability) in enumerate(best)
    ]
    taken = set(chosen)
    groupings = [
        Grouping(group, alone[g], float(confidences[g]), float(shares[g]), g in taken)
        for g, group in enumerate(groups)
    ]
    return Line(ink, symbols, groupings, votes)


def _reading_order(boxes: Array) -> Iterable[int]:
    """Left to right in a plain row. Where symbols stand over each other, the writer knows best."""
    left, top, right, bottom = in_units(boxes).T
    # A root sign reaches over its contents, so a wide symbol is placed by its beginning.
    order = np.argsort(left + np.minimum(right - left, 1) / 2, kind="stable")
    a, b = order[:-1], order[1:]
    across = np.minimum(right[a], right[b]) - np.maximum(left[a], left[b])
    down = np.minimum(bottom[a], bottom[b]) - np.maximum(top[a], top[b])
    narrower = np.minimum(right[a] - left[a], right[b] - left[b])
    return range(len(boxes)) if ((across > narrower / 2) & (down < 0)).any() else order.tolist()


def _checked_corrections(corrections: Any, ink: Ink) -> dict[Group, str | None]:
    if not isinstance(corrections, Mapping):
        raise InkError("corrections must be a dict such as {(0, 1): 'x'}")
    fixed, taken = {}, set[int]()
    for strokes, label in corrections.items():
        if not isinstance(strokes, tuple) or not strokes or not isinstance(label, str | None):
            raise InkError(f"a correction is a tuple of strokes and a label, not {strokes!r}")
        for stroke in strokes:
            if check_count("a corrected stroke", stroke, 0, len(ink.hidden) - 1) in taken:
                raise InkError(f"stroke {stroke} is corrected twice")
            taken.add(stroke)
        fixed[tuple(sorted(map(int, strokes)))] = label
    return fixed
