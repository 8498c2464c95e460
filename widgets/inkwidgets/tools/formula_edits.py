"""What a user has done to a formula: its ink and its corrections. Each edit gives a new draft."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace

from inkbench.formula.result import Formula
from inkbench.formula.tree import Group
from inkbench.ink import Ink
from inkwidgets.tools.line_pad import _shared_strokes


@dataclass(frozen=True)
class Draft:
    """``corrections`` and ``relations`` are as for `read_formula`."""

    ink: Ink | None
    corrections: dict[Group, str | None] = field(default_factory=dict)
    relations: dict[Group, tuple[Group, str]] = field(default_factory=dict)

    def with_groups(self, groups: Mapping[Group, str | None]) -> "Draft":
        """Earlier corrections give way where they divide these strokes differently."""
        taken = {stroke for group in groups for stroke in group}
        kept = self._keeping([g for g in self._named() if g in groups or taken.isdisjoint(g)])
        return replace(kept, corrections=kept.corrections | dict(groups))

    def with_relation(self, child: Group, parent: Group, relation: str) -> "Draft":
        """Earlier relations give way if they hold this place, or would close a circle."""
        draft = self.with_groups({group: self.corrections.get(group) for group in (child, parent)})
        kept = {own: edge for own, edge in draft.relations.items() if edge != (parent, relation)}
        at = parent
        while at in kept and at != child:
            at = kept.pop(at)[0] if kept[at][0] == child else kept[at][0]
        return replace(draft, relations=kept | {child: (parent, relation)})

    def with_reading(self, wanted: Formula, shown: Formula) -> "Draft":
        """Correct whatever ``wanted`` has that ``shown`` has not."""
        labels = {symbol.strokes: symbol.label for symbol in shown.symbols}
        draft = self.with_groups(
            {s.strokes: s.label for s in wanted.symbols if labels.get(s.strokes) != s.label}
        )
        for edge in sorted(_edges(wanted) - _edges(shown)):
            draft = draft.with_relation(*edge)
        return draft

    def with_ink(self, ink: Ink | None) -> "Draft":
        """Corrections stay as long as their strokes do."""
        same = _shared_strokes(self.ink, ink)
        return replace(self._keeping([g for g in self._named() if max(g) < same]), ink=ink)

    def without_strokes(self, erased: Collection[int], ink: Ink | None) -> "Draft":
        """``ink`` is what is left, and the corrections are counted anew."""

        def moved(group: Group) -> Group:
            return tuple(stroke - sum(gone < stroke for gone in erased) for stroke in group)

        kept = self._keeping([group for group in self._named() if not set(group) & set(erased)])
        return Draft(
            ink,
            {moved(group): label for group, label in kept.corrections.items()},
            {moved(child): (moved(parent), to) for child, (parent, to) in kept.relations.items()},
        )

    def _named(self) -> set[Group]:
        return {*self.corrections, *self.relations, *(edge[0] for edge in self.relations.values())}

    def _keeping(self, groups: Collection[Group]) -> "Draft":
        return Draft(
            self.ink,
            {group: label for group, label in self.corrections.items() if group in groups},
            {c: edge for c, edge in self.relations.items() if c in groups and edge[0] in groups},
        )


def _edges(formula: Formula) -> set[tuple[Group, Group, str]]:
    return {
        (symbol.strokes, formula.symbols[symbol.parent].strokes, str(symbol.relation))
        for symbol in formula.symbols
        if symbol.parent is not None
    }
