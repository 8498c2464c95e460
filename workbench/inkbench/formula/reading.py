"""`read_formula`: from strokes to a layout tree, by the learned method or a classical one."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np

from inkbench.combine.ensemble import Ensemble
from inkbench.dataset import RELATIONS
from inkbench.errors import InkError, check_choice
from inkbench.formula.classical.baselines import parse_baselines
from inkbench.formula.classical.cuts import cut_apart
from inkbench.formula.context.model import check_model
from inkbench.formula.layout.lines import lines_of
from inkbench.formula.layout.model import LayoutModel, as_layout
from inkbench.formula.layout.search import Reading, Search
from inkbench.formula.page import Page
from inkbench.formula.result import Doubts, Formula
from inkbench.formula.tree import (
    FormulaSymbol,
    Group,
    children_of,
    descendants,
    reordered,
    roots_of,
)
from inkbench.ink import as_ink
from inkbench.recognizer import Recognizer
from inkbench.storage import load

_CLASSICAL = {"cuts": cut_apart, "baselines": parse_baselines}
METHODS = ("learned", *_CLASSICAL)
_ALTERNATIVES = 5
_QUICK_VOTERS = ("tdnn", "cnn", "mlp")


def read_formula(
    ink: Any,
    model: Recognizer | None = None,
    corrections: Mapping[Group, str | None] | None = None,
    *,
    relations: Mapping[Group, tuple[Group, str]] | None = None,
    method: str = "learned",
    layout: LayoutModel | None = None,
) -> Formula:
    """Read rows, scripts, fractions, roots and limits, on one line or several.

    Lesson: 18-formulas.

    Parameters
    ----------
    model
        Any recognizer of symbols; by default the three networks of ``math``.
    corrections
        Strokes, counted from 0, that are known to be one symbol; with its label, or with None
        to leave the label to the model.
    relations
        For the strokes of a symbol, those of its parent and the relation, such as
        ``{(2,): ((0, 1), "sup")}``.
    method
        "learned" chooses groups, labels and tree together. "cuts" (X-Y cutting) and "baselines"
        take its symbols, and find the tree by their own rules.
    layout
        The bundled layout model by default.
    """
    check_choice("method", method, METHODS)
    model = default_model() if model is None else model
    check_model(model)
    if relations and method != "learned":
        raise InkError("only the learned method takes corrected relations")
    page = Page(as_ink(ink), model, as_layout(layout), corrections or {}, relations or {})
    search = Search(page)
    lines = [search.readings({s for group in line for s in group}) for line in lines_of(search)]
    best = [readings[0] for readings in lines]
    formula = _formula(page, best)
    if method != "learned":
        return read_classically(formula, method)
    changes = [(at, other) for at, readings in enumerate(lines) for other in readings[1:]]
    changes.sort(key=lambda change: best[change[0]].score - change[1].score)
    others = [_formula(page, [*best[:at], r, *best[at + 1 :]]) for at, r in changes[:_ALTERNATIVES]]
    return replace(formula, alternatives=others)


@cache
def default_model() -> Recognizer:
    """The networks of ``math``, without its voters that take several times as long."""
    return _networks_of(load("math"))


def _networks_of(whole: Any) -> Recognizer:
    weights = dict(zip(whole.members(), whole.weights_.tolist(), strict=True))
    voters = {name: whole.members()[name] for name in _QUICK_VOTERS}
    model = Ensemble.of_trained(voters, weights=[weights[name] for name in voters])
    model.temperature_ = whole.temperature_
    return model


def _formula(page: Page, lines: list[Reading]) -> Formula:
    symbols, doubts, labels = list[FormulaSymbol](), [], page.vocabulary.labels
    for line in lines:
        grouping, first = line.grouping, len(symbols)
        own = [
            FormulaSymbol(group, labels[label])
            if parent == at
            else FormulaSymbol(group, labels[label], int(parent), RELATIONS[relation])
            for at, (group, label, parent, relation) in enumerate(
                zip(grouping.groups, line.labels, *line.tree, strict=True)
            )
        ]
        order = descendants(children_of(own), roots_of(own))
        places = first + np.argsort(order)
        for at in order:
            parent = own[at].parent
            symbols.append(replace(own[at], parent=None if parent is None else int(places[parent])))
            doubts.append(
                Doubts(labels, grouping.ink[at], grouping.context[at], places, line.edges[at])
            )
    parts = {name: sum(line.parts[name] for line in lines) for name in page.layout.weights}
    return Formula(page.ink, symbols, parts=parts, _doubts=doubts)


def read_classically(learned: Formula, method: str) -> Formula:
    """Each of the learned reading's lines, parsed again from its labels and boxes alone."""
    # Scaled, so that no sum of coordinates can overflow.
    scale = np.abs(learned.boxes).max() or 1.0
    boxes, symbols, steps = learned.boxes / scale, list[FormulaSymbol](), []
    for line in np.split(np.arange(len(boxes)), roots_of(learned.symbols)[1:]):
        # Sorted by strokes, so that the learned order cannot decide a tie.
        members = sorted(line.tolist(), key=lambda at: learned.symbols[at].strokes)
        own = [learned.symbols[at] for at in members]
        edges, taken = _CLASSICAL[method]([symbol.label for symbol in own], boxes[members])
        first = len(symbols)
        for symbol, (parent, relation) in zip(own, edges, strict=True):
            parent = None if parent is None else first + parent
            symbols.append(replace(symbol, parent=parent, relation=relation))
        steps += [(step, None if step.owner is None else first + step.owner) for step in taken]
    order = descendants(children_of(symbols), roots_of(symbols))
    places: dict[int | None, int] = {old: new for new, old in enumerate(order)}
    placed = [
        replace(step, box=tuple(np.multiply(step.box, scale).tolist()), owner=places.get(owner))
        for step, owner in steps
    ]
    index = {symbol.strokes: at for at, symbol in enumerate(learned.symbols)}
    sources = [index[symbols[at].strokes] for at in order] if learned._doubts else []
    doubts = [learned._doubts[at]._replace(edges=np.empty(0)) for at in sources]
    return Formula(learned.ink, reordered(symbols, order), method, steps=placed, _doubts=doubts)
