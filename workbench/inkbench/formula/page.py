"""An ink that is being read as a formula: its strokes, the user's corrections, and its groups."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any

import numpy as np

from inkbench._support.arrays import Array, offsets_of
from inkbench.batch import InkBatch
from inkbench.combine.priors import in_formulas
from inkbench.dataset import RELATIONS
from inkbench.errors import InkError, check_choice
from inkbench.formula.grouping.lattice import Lattice, lengthenings, with_joins
from inkbench.formula.grouping.pairs import Strokes
from inkbench.formula.layout.features import Glyphs
from inkbench.formula.layout.model import LayoutModel
from inkbench.formula.layout.vocabulary import Vocabulary, meant
from inkbench.formula.line.reading import _checked_corrections
from inkbench.formula.tree import Group
from inkbench.ink import Ink
from inkbench.labels import canonical
from inkbench.recognizer import Recognizer

MOST_STROKES = 1000
_COMMONNESS = 0.0


class Page:
    """The recognizer is asked once about each group of strokes.

    Attributes
    ----------
    fixed
        The groups that the user has settled, each with the index of its label or with None.
    told
        For a group whose relation the user has settled: its parent, and the relation's index.
    """

    def __init__(
        self, ink: Ink, model: Recognizer, layout: LayoutModel, corrections: Any, relations: Any
    ) -> None:
        if all(ink.hidden):
            raise InkError("the formula has no strokes that touch the surface")
        if len(ink.hidden) > MOST_STROKES:
            raise InkError(
                f"the ink has {len(ink.hidden):,} strokes, and a formula may have "
                f"{MOST_STROKES:,}: read it in parts"
            )
        self.ink, self.model, self.layout = ink, model, layout
        prior = (layout.counts / np.median(layout.counts)) ** _COMMONNESS
        self.vocabulary = Vocabulary([*map(str, model.classes_)], layout.classes, prior)
        self.told = _checked_relations(relations)
        related = [group for child, (parent, _) in self.told.items() for group in (child, parent)]
        given = _checked_corrections(corrections, ink)
        given = _checked_corrections(dict.fromkeys(related) | given, ink)
        self.fixed = {group: self._label_number(label) for group, label in given.items()}
        self.paths = Strokes.of(ink).paths
        self._probabilities: dict[Group, Array] = {
            group: (np.arange(len(self.vocabulary.labels)) == label).astype(float)
            for group, label in self.fixed.items()
            if label is not None
        }
        self._glyphs: dict[Group, Glyphs] = {}
        self.chain = layout.joiner.chain(ink).without({s for group in self.fixed for s in group})
        self._mend_lengthened()

    def lattice(self, strokes: Collection[int]) -> tuple[Lattice, list[Group]]:
        """The candidate groups among some of the strokes, and the fixed ones."""
        others = set(self.chain.strokes).difference(strokes)
        return Lattice(self.chain.without(others)), [g for g in self.fixed if g[0] in strokes]

    def probabilities(self, groups: Sequence[Group]) -> Array:
        """For each group, the probability of each of the vocabulary's labels from its ink alone."""
        if new := [group for group in dict.fromkeys(groups) if group not in self._probabilities]:
            sizes = offsets_of([*map(len, new)])
            given = self.model.predict_proba(
                InkBatch.of([self.ink]).take_strokes(np.concatenate(new), sizes)
            )
            table = self.vocabulary.probabilities(in_formulas(self.model, given))
            self._probabilities.update(zip(new, table, strict=True))
        rows = [self._probabilities[group] for group in groups]
        return np.reshape(rows, (len(groups), len(self.vocabulary.labels)))

    def glyphs(self, groups: Sequence[Group]) -> Glyphs:
        for group in groups:
            if group not in self._glyphs:
                self._glyphs[group] = Glyphs.of(self.paths, [group])
        return Glyphs(
            *map(np.concatenate, zip(*map(self._glyphs.__getitem__, groups), strict=True))
        )

    def _label_number(self, label: str | None) -> int | None:
        if label is None:
            return None
        for spelling in (canonical(label), meant(label)):
            if spelling in self.vocabulary.labels:
                return self.vocabulary.labels.index(spelling)
        raise InkError(f"this model does not know the symbol {label}")

    def _mend_lengthened(self) -> None:
        """A root sign or a fraction's bar that proved too short is carried on by a later dash."""
        pairs = lengthenings(self.paths, self.chain.strokes) if self.chain.strokes else []
        best = self.probabilities([(first,) for first, _ in pairs]).argmax(axis=1)
        mended: list[tuple[int, int]] = []
        for (first, dash), label in sorted(zip(pairs, best.tolist(), strict=True)):
            (left, right), name = self.paths[[first, dash], :, 0], self.vocabulary.labels[label]
            touches = name == "-" and np.ptp(left) > 1.2 and right.min() < left.max() + 0.05
            if name == r"\sqrt" or touches or any(first == earlier for _, earlier in mended):
                mended.append((first, dash))
        self.chain = with_joins(self.chain, mended)


def _checked_relations(relations: Any) -> dict[Group, tuple[Group, int]]:
    example = "such as {(2,): ((0, 1), 'sup')}"
    if not isinstance(relations, Mapping):
        raise InkError(f"relations must be a dict {example}")
    told: dict[Group, tuple[Group, int]] = {}
    for child, edge in relations.items():
        parent, relation = edge if isinstance(edge, tuple) and len(edge) == 2 else (None, None)
        for group in (child, parent):
            if not isinstance(group, tuple) or not all(
                isinstance(s, int | np.integer) for s in group
            ):
                raise InkError(f"a relation gives strokes their parent's strokes, {example}")
        check_choice("a relation", relation, RELATIONS)
        place = tuple(sorted(parent or ())), RELATIONS.index(relation)
        if place in told.values():
            raise InkError(f"the strokes {parent} are given two children as {relation!r}")
        told[tuple(sorted(child))] = place
    for child in told:
        at = child
        for _ in told:
            if at in told and (at := told[at][0]) == child:
                raise InkError(f"the relations make the strokes {child} their own ancestor")
    return told
