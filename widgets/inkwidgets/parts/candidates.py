"""The ranked answers, typeset, each a button."""

from collections.abc import Callable, Sequence
from typing import Any

import anywidget
import traitlets as t

from inkbench import symbols
from inkbench.explanation import Candidate
from inkbench.pictures.typeset import typeset
from inkwidgets.parts.assets import asset


class CandidateList(anywidget.AnyWidget):
    """See static/candidates.js. ``on_choose`` gets the label that was clicked."""

    _esm = asset("candidates.js")
    rows: Any = t.List().tag(sync=True)
    chosen = t.Unicode(None, allow_none=True).tag(sync=True)

    def __init__(self, on_choose: Callable[[Any], None]) -> None:
        super().__init__()
        self._labels: dict[str, Any] = {}
        self.on_msg(lambda _, message, __: on_choose(self._labels.get(message.get("label"))))

    def show(self, candidates: Sequence[Candidate], chosen: Any = None) -> None:
        self._labels = {str(label): label for label, _ in candidates}
        with self.hold_sync():
            self.rows = [_row(str(label), probability) for label, probability in candidates]
            self.chosen = None if chosen is None else str(chosen)


def _row(label: str, probability: float) -> dict[str, Any]:
    return {
        "label": label,
        "symbol": typeset(label),
        "probability": probability,
        "share": "<0.1%" if probability < 0.001 else f"{probability:.1%}",
        "remark": symbols.package(label),
    }
