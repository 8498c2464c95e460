"""The formula pad's panel for one symbol: its rival labels and parents, and ways to correct it."""

from typing import Any

import ipywidgets as w

from inkbench.dataset import RELATIONS
from inkbench.explanation import Candidate
from inkbench.formula.result import Formula, RivalParent
from inkbench.labels import to_unicode
from inkwidgets.parts.base import Words, row
from inkwidgets.parts.candidates import CandidateList
from inkwidgets.parts.controls import Controls
from inkwidgets.tools.line_pad import _menu_name

_RIVALS = 4
_PHRASES = dict(
    zip(
        RELATIONS,
        ("right of", "superscript of", "subscript of", "above", "below", "inside"),
        strict=True,
    )
)


class Inspector(w.VBox):
    """``pad`` is the `FormulaPad` whose methods the controls call."""

    def __init__(self, pad: Any) -> None:
        self._pad, self._controls = pad, Controls(pad.guard)
        self._rivals: list[RivalParent] = []
        menu = self._controls.menu
        self._heading, self._alone = Words(kind="title"), Words(kind="caption")
        self.labels = CandidateList(pad.guard()(pad.correct))
        self._other = menu("Or", [], action=lambda: pad.correct(self._other.value or None))
        self.parents = [
            pad.button("", lambda rank=rank: pad.relate(*self._rivals[rank][:2]), "Put it here")
            for rank in range(_RIVALS)
        ]
        for button in self.parents:
            button.add_class("ink-parent")
        self.relation = menu("Or", [(words, name) for name, words in _PHRASES.items()])
        self.parent = menu("", [])
        place = pad.button("Set", lambda: pad.relate(self.parent.value, self.relation.value))
        self._partner = menu("Join with", [], action=lambda: pad.join(self._partner.value))
        column = {"width": "340px"}
        labels = w.VBox([self._heading, self.labels, self._alone, self._other], layout=column)
        edges = [Words("Where it stands", "title"), *self.parents]
        edges.append(row(self.relation, self.parent, place))
        actions = row(
            self._partner,
            pad.button("Split", pad.split, "Make a symbol of each of this one's strokes"),
            pad.button("Forget corrections", pad.forget),
            pad.button(
                "Open in the Workbench", pad.open_in_workbench, "See why its ink was read so"
            ),
        )
        super().__init__([row(labels, w.VBox(edges, layout=column), kind="panels"), actions])

    def show(self, formula: Formula, selected: int, known: list[str]) -> None:
        symbol, update = formula.symbols[selected], self._controls.update
        names = [f"{to_unicode(s.label)} ({at + 1})" for at, s in enumerate(formula.symbols)]
        self._heading.text = f"Symbol {selected + 1}: click a candidate to correct it"
        rivals = formula.rival_labels(selected, _RIVALS)
        self.labels.show([Candidate(*rival[:2]) for rival in rivals], symbol.label)
        alone = (f"{to_unicode(rival.label)} {_share(rival.alone)}" for rival in rivals)
        self._alone.text = f"From its ink alone: {', '.join(alone)}"
        others = [("another symbol…", ""), *((_menu_name(label), label) for label in known)]
        update(self._other, options=others, index=0)

        self._rivals = formula.rival_parents(selected, _RIVALS)
        for rank, button in enumerate(self.parents):
            button.layout.display = None if rank < len(self._rivals) else "none"
        for button, (parent, relation, probability) in zip(
            self.parents, self._rivals, strict=False
        ):
            words = "first" if parent is None else f"{_PHRASES[str(relation)]} {names[parent]}"
            button.description = f"{words}: {_share(probability)}"
            is_chosen = (parent, relation) == (symbol.parent, symbol.relation)
            button.button_style, button.disabled = "primary" * is_chosen, parent is None
        options = [(name, at) for at, name in enumerate(names) if at != selected]
        update(self.parent, options=options)
        if symbol.parent is not None:
            update(self.parent, value=symbol.parent)
            update(self.relation, value=symbol.relation)
        update(self._partner, options=[("…", -1), *options], index=0)


def _share(probability: float) -> str:
    return "<0.1%" if probability < 0.001 else f"{probability:.1%}"
