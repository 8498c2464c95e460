"""Generated formulas with their trees, so that the formula pad and its lessons need no corpus."""

import os
from collections.abc import Iterable
from pathlib import Path

import numpy as np

from inkbench._support.arrays import Array
from inkbench._support.files import PathLike
from inkbench.dataset import Dataset, Place
from inkbench.errors import InkError, check_number
from inkbench.formats import read
from inkbench.formula.expressions import expressions_of
from inkbench.formula.line.practice import _BAND_OF
from inkbench.formula.parsing import tree_of
from inkbench.formula.setting import HOOK, set_in_type
from inkbench.formula.tree import FormulaSymbol, children_of
from inkbench.formula.truth import formulas_of
from inkbench.ink import Ink
from inkbench.practice import practice_ink

_HEIGHT, _MARGIN, _GAP = 40, 30, 0.28


def practice_formulas(formulas: Iterable[str], *, mess: float = 0.0, seed: int = 0) -> Dataset:
    """Generated symbols that are laid out as each LaTeX formula says, with their true trees.

    ``mess`` runs from 0 to 1, and makes the lines slope and the symbols drift and crowd. No figure
    measured on this ink says how well a method reads people. Lesson: 18-formulas.
    """
    if isinstance(formulas, str) or not isinstance(formulas, Iterable):
        raise InkError("expected a list of formulas; for one, write [formula]")
    check_number("mess", mess, 0, 1)
    trees = [(latex, tree_of(latex)) for latex in formulas]
    if not trees or not all(tree for _, tree in trees):
        raise InkError("each formula must hold a symbol")
    labels = sorted({symbol.label for _, tree in trees for symbol in tree})
    stock = practice_ink(labels, each=4, writers=1, seed=seed)
    shapes = {label: stock.filter(label).inks for label in labels}
    rng, inks, names, places = np.random.default_rng(seed), [], [], []
    for number, (latex, tree) in enumerate(trees):
        drawn = _drawn(tree, [shapes[s.label][rng.integers(4)] for s in tree], mess, rng)
        order, stroke = _writing_order(tree), 0
        for index, at in enumerate(order):
            symbol, strokes = tree[at], tuple(range(stroke, stroke + len(drawn[at])))
            edge = None if symbol.parent is None else order.index(symbol.parent), symbol.relation
            places.append(
                Place("generated", f"formula-{seed}-{mess}-{number}", index, strokes, latex, *edge)
            )
            inks.append(Ink(drawn[at]))
            names.append(symbol.label)
            stroke += len(strokes)
    return Dataset(inks, names, places=places, name="generated formulas", generated=True)


def practice_formula(latex: str, *, mess: float = 0.0, seed: int = 0) -> Ink:
    """One generated formula as a single ink. Lesson: 18-formulas."""
    return formulas_of(practice_formulas([latex], mess=mess, seed=seed))[0].ink


def lesson_formulas(corpus: PathLike | None, formulas: Iterable[str], mess: float = 0.5) -> Dataset:
    """As `lesson_data`, but formulas with their trees: these, generated, or as many real ones.

    Lesson: 18-formulas.
    """
    wanted, corpus = list(formulas), corpus or os.environ.get("INKBENCH_LESSON_CORPUS")
    whole = read(corpus) if corpus else Dataset([])
    found = [
        samples
        for samples in expressions_of(whole)
        if any(place and place.relation for place in whole[samples].places)
    ]
    if not corpus or not found:
        reason = f"{Path(corpus).name} has no layout trees. " if corpus else ""
        print(f"{reason}Using generated practice ink: {len(wanted)} formulas.")
        return practice_formulas(wanted, mess=mess)
    chosen = np.random.default_rng(0).permutation(len(found))[: len(wanted)]
    print(f"Using real ink from {Path(corpus).name}: {len(chosen)} formulas.")
    return whole[[sample for at in chosen for sample in found[at]]]


def _drawn(
    tree: list[FormulaSymbol], shapes: list[Ink], mess: float, rng: np.random.Generator
) -> list[list[Array]]:
    """The strokes of each symbol."""

    def measure(at: int) -> tuple[float, float, float]:
        top, bottom, widest = _BAND_OF.get(tree[at].label, (-1, 0, 1))
        sides = np.ptp(shapes[at].points, axis=0) + 1e-9
        width, height = sides / (sides / (widest, bottom - top)).max()
        return width, (top + bottom - height) / 2, (top + bottom + height) / 2

    boxes, drawn = set_in_type(tree, measure, _GAP * (1 - 0.6 * mess)), []
    slope = mess * rng.normal(0, 0.08)
    for symbol, shape, box, own in zip(tree, shapes, boxes, children_of(tree), strict=True):
        if symbol.label == r"\sqrt" or (symbol.label == "-" and own.keys() - {"right"}):
            strokes = [_ruled(symbol.label, box, rng)]
        else:
            low, sides = shape.points.min(axis=0), np.ptp(shape.points, axis=0) + 1e-9
            size = (box[2:] - box[:2]) * np.exp(rng.normal(0, 0.02 + 0.12 * mess))
            centre = (box[:2] + box[2:]) / 2 + rng.normal(0, 0.015 + 0.1 * mess) * np.array(
                [0, size.max()]
            )
            strokes = [((stroke - low) / sides - 0.5) * size + centre for stroke in shape.strokes]
        drawn.append([stroke @ [[1, slope], [0, 1]] * _HEIGHT + _MARGIN for stroke in strokes])
    return drawn


def _ruled(label: str, box: Array, rng: np.random.Generator) -> Array:
    """A bar or a root sign, which has to fit what it holds."""
    left, top, right, bottom = box
    corners = [(left, (top + bottom) / 2), (right, (top + bottom) / 2)]
    if label != "-":
        hook = min(HOOK, (right - left) / 2, (bottom - top) * 0.6)
        start = (left, 0.4 * top + 0.6 * bottom)
        corners = [start, (left + 0.45 * hook, bottom), (left + hook, top), (right, top)]
    path = np.array(corners) + rng.normal(0, 0.015, (len(corners), 2))
    steps = np.linspace(0, len(path) - 1, 10 * (len(path) - 1) + 1)
    return np.column_stack([np.interp(steps, np.arange(len(path)), values) for values in path.T])


def _writing_order(tree: list[FormulaSymbol]) -> list[int]:
    """Reading order, but a fraction's bar is drawn after its numerator."""
    order = list(range(len(tree)))
    for at, own in enumerate(children_of(tree)):
        if tree[at].label == "-" and own.keys() >= {"above", "below"}:
            order.remove(at)
            order.insert(order.index(own["below"]), at)
    return order
