"""Reading symbols in context: their size and position, and the n-grams over their neighbours."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from functools import cache, cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

import inkdata
from inkbench._support.archive import read_archive, write_archive
from inkbench._support.arrays import Array, finite_array, softmax
from inkbench._support.files import PathLike
from inkbench._support.progress import progress
from inkbench._support.storable import storable
from inkbench.combine.priors import in_formulas
from inkbench.dataset import Dataset
from inkbench.errors import InkError, check_choice, check_count, check_number
from inkbench.formula.context.language import Language
from inkbench.formula.context.placement import Layout
from inkbench.formula.context.rules import COMBINATIONS, paper_probabilities
from inkbench.formula.expressions import boxes_of, expressions_of
from inkbench.formula.grouping.joiner import Joiner
from inkbench.formula.ngrams import NORMALISATIONS, NGrams
from inkbench.labels import canonical
from inkbench.recognizer import Recognizer

BUNDLED = inkdata.FOLDER / "context" / "crohme.inkcontext"
FORMAT_VERSION = 1
# Keeps the logarithm of a probability finite.
FLOOR = 1e-12
# Neighbours are recognised first from their ink alone, and then again in their own context.
_ROUNDS = 2


@dataclass(frozen=True, eq=False, repr=False)
class ContextVotes:
    """What spoke for each class at each symbol: tables with a row for each symbol.

    ``ink`` is the logarithm of the recognizer's probability. The three tables add up to the
    logarithm of `probabilities`, but for a constant in each row.
    """

    classes: list[str]
    ink: Array
    layout: Array
    ngrams: Array

    @property
    def probabilities(self) -> Array:
        return softmax(self.ink + self.layout + self.ngrams)

    @property
    def labels(self) -> list[str]:
        """The best class for each symbol, in context."""
        return [self.classes[best] for best in self.probabilities.argmax(axis=1)]

    def __repr__(self) -> str:
        return f"ContextVotes({' '.join(self.labels)})"


@storable("combine/context")
@dataclass(frozen=True, eq=False, repr=False)
class Context:
    """What is known about expressions, apart from any recognizer. `load_context` gives one.

    Parameters
    ----------
    ngrams, layout, joiner
        The sequences of symbols, the network for size and position, and the one for strokes.
    layout_weight, ngram_weight
        How much each counts beside the ink; 0 switches it off.
    smoothing
        How far the n-grams fall back on shorter histories.
    shape_weight
        How much a recognizer's confidence in a group of strokes counts in choosing that group.
    combination, normalisation, alpha, beta
        If ``combination`` is given, the n-grams are used as Smirnova and Watt do: unsmoothed,
        from the symbols before only. See `combine_prediction` and `NGrams.predict`.

    Notes
    -----
    Lesson: 14-context.
    """

    ngrams: NGrams
    layout: Layout
    joiner: Joiner
    layout_weight: float = field(default=0.8, kw_only=True)
    ngram_weight: float = field(default=0.2, kw_only=True)
    smoothing: float = field(default=16.0, kw_only=True)
    shape_weight: float = field(default=2.0, kw_only=True)
    combination: str | None = field(default=None, kw_only=True)
    normalisation: str = field(default="sibling", kw_only=True)
    alpha: float = field(default=6.0, kw_only=True)
    beta: float = field(default=1.0, kw_only=True)

    def __post_init__(self) -> None:
        for name, kind in (("ngrams", NGrams), ("layout", Layout), ("joiner", Joiner)):
            if not isinstance(part := getattr(self, name), kind):
                raise InkError(f"{name} must be {kind.__name__}, not {type(part).__name__}")
        if not hasattr(self.ngrams, "nodes_"):
            raise InkError("these n-grams are not trained: call fit first")
        for name in ("layout_weight", "ngram_weight", "shape_weight", "alpha", "beta"):
            check_number(name, getattr(self, name), 0, 100)
        check_number("smoothing", self.smoothing, 0.01, 1e6)
        check_choice("combination", self.combination, [None, *COMBINATIONS])
        check_choice("normalisation", self.normalisation, NORMALISATIONS)

    def with_options(self, **changes: Any) -> "Context":
        """A copy with other parameters, such as ``ngrams=`` of your own. Lesson: 14-context."""
        known = [item.name for item in fields(self)]
        if unknown := [name for name in changes if name not in known]:
            raise InkError(f"a context has no option {unknown[0]!r}; it has {', '.join(known)}")
        changed = replace(self, **changes)
        if "_language" in vars(self) and not changes.keys() & {"ngrams", "smoothing"}:
            vars(changed)["_language"] = self._language
        return changed

    def votes(
        self,
        probabilities: ArrayLike,
        classes: Sequence[str],
        boxes: ArrayLike,
        *,
        known: Mapping[int, str] | None = None,
        finished: bool = True,
    ) -> ContextVotes:
        """Weigh the symbols of one expression, given in writing order. Lesson: 14-context.

        Parameters
        ----------
        probabilities, classes
            What a recognizer says: a row for each symbol, and a column for each class.
        boxes
            For each symbol: left, top, right, bottom.
        known
            Labels that the user has corrected, by index. Their neighbours rely on them.
        finished
            False while more may be written, so that nothing is expected to end the expression.
        """
        labels = [str(label) for label in classes]
        names = [canonical(label) for label in labels]
        corners = finite_array("boxes", boxes, 2)
        if corners.shape[1] != 4 or not len(corners) or (corners[:, 2:] < corners[:, :2]).any():
            raise InkError("boxes must have a row of left, top, right, bottom for each symbol")
        ink = np.log(np.maximum(_checked(probabilities, len(corners), len(labels)), FLOOR))
        pinned = np.zeros_like(ink)
        for index, label in (known or {}).items():
            check_count("the index of a known symbol", index, 0, len(ink) - 1)
            if canonical(label) not in names:
                raise InkError(f"this model does not know the symbol {label}")
            pinned[index, names.index(canonical(label))] = 1e6

        layout, ngrams = np.zeros((2, *ink.shape))
        for _ in range(_ROUNDS if len(ink) > 1 and self.layout_weight else 0):
            neighbours = softmax(ink + layout + pinned)
            layout = self.layout_weight * self.layout.votes(corners, neighbours, names)
        if len(ink) > 1 and self.ngram_weight:
            neighbours = softmax(ink + layout + pinned)
            if self.combination is None:
                ngrams = self.ngram_weight * self._language.votes(neighbours, names, finished)
            else:
                rule = (self.combination, self.normalisation, self.alpha, self.beta)
                combined = paper_probabilities(neighbours, names, self.ngrams, *rule)
                ngrams = np.log(np.maximum(combined, FLOOR**2)) - ink - layout
                ngrams -= np.median(ngrams, axis=1, keepdims=True)
        return ContextVotes(labels, ink, layout, ngrams)

    @cached_property
    def _language(self) -> Language:
        return Language(self.ngrams, self.smoothing)

    def __repr__(self) -> str:
        return f"Context({self.ngrams!r}, {len(self.layout.classes)} classes)"


def predict_in_context(
    model: Recognizer,
    data: Dataset,
    probabilities: ArrayLike | None = None,
    *,
    context: Context | None = None,
) -> Array:
    """As ``model.predict_proba(data.inks)``, but each symbol is read among its neighbours.

    It uses the inks, and which expression and turn each belongs to; no label and no LaTeX.
    A sample without neighbours keeps the model's answer. Lesson: 14-context.

    Parameters
    ----------
    probabilities
        The model's own probabilities, if they are at hand.
    context
        The bundled one by default.
    """
    check_model(model)
    expressions = [samples for samples in expressions_of(data) if len(samples) > 1]
    context = as_context(context)
    own = model.predict_proba(data.inks) if probabilities is None else probabilities
    result = _checked(own, len(data), len(model.classes_)).copy()
    classes, expected = model.classes_.tolist(), in_formulas(model, result)
    for samples in progress(expressions, "Reading in context"):
        votes = context.votes(expected[samples], classes, boxes_of(data, samples))
        result[samples] = votes.probabilities
    return result


def context_note(data: Dataset, judged: Sequence[int]) -> str:
    """A sentence for a report: how many of the ``judged`` samples had any context to use."""
    in_company = {at for samples in expressions_of(data) if len(samples) > 1 for at in samples}
    count = len(in_company.intersection(judged))
    if not count:
        return (
            "Context changed nothing: no sample has neighbours in an expression, "
            "so each was read from its ink alone."
        )
    note = "With context: size, position and recognised neighbours"
    if count == len(judged):
        return f"{note}."
    return (
        f"{note}, for {count:,} of {len(judged):,} samples. "
        "The rest have no neighbours, and were read from their ink alone."
    )


def load_context(path: PathLike | None = None) -> Context:
    """The bundled context, learned from CROHME, or one that was saved. Lesson: 14-context."""
    return _bundled() if path is None else _read(path)


def save_context(context: Context, path: PathLike) -> None:
    """Write a context as arrays and JSON, replacing any file atomically. Lesson: 14-context."""
    if not isinstance(context, Context):
        raise InkError(f"expected a Context and then a path, not {type(context).__name__}")
    write_archive(path, "context", FORMAT_VERSION, context)


def as_context(context: Context | None) -> Context:
    if context is not None and not isinstance(context, Context):
        raise InkError(f"expected a Context, as load_context gives, not {type(context).__name__}")
    return context or _bundled()


def check_model(model: Recognizer) -> None:
    """Any trained scikit-learn classifier of inks will do, if it gives probabilities."""
    if isinstance(model, Recognizer):
        model._check_fitted()
    elif not (hasattr(model, "classes_") and hasattr(model, "predict_proba")):
        raise InkError(f"expected a recognizer, as load gives, not {type(model).__name__}")


@cache
def _bundled() -> Context:
    return _read(BUNDLED)


def _read(path: PathLike) -> Context:
    context = read_archive(path, "context", FORMAT_VERSION)
    if not isinstance(context, Context):
        raise InkError(f"cannot open {path}: it is damaged: it holds no context")
    return context


def _checked(probabilities: ArrayLike, symbols: int, classes: int) -> Array:
    table = finite_array("probabilities", probabilities, 2)
    if table.shape != (symbols, classes) or (table < 0).any():
        raise InkError(
            f"probabilities must have a row for each of {symbols} symbols, a column for each of "
            f"{classes} classes, and no negative value"
        )
    return table
