"""The ranked answers, typeset, each a button. Look-alikes can share a row."""

import html
from collections.abc import Callable, Sequence
from typing import Any

import anywidget
import traitlets as t

from inkbench import symbols
from inkbench.explanation import Candidate
from inkbench.pictures.typeset import typeset
from inkbench.pictures.words import percent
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
        """A row for each candidate."""
        self.show_rows([[candidate] for candidate in candidates], chosen)

    def show_rows(self, rows: Sequence[Sequence[Candidate]], chosen: Any = None) -> None:
        """Rows as `by_shape` gives them. A row's figure is that of its first label."""
        self._labels = {str(label): label for row in rows for label, _ in row}
        with self.hold_sync():
            self.rows = list(map(_row, rows))
            self.chosen = None if chosen is None else str(chosen)

    def _exported(self) -> list[str]:
        lines = (
            f"<tr><td>{row['symbol']}<td><code>{html.escape(row['label'])}</code>"
            f"<td>{html.escape(row['share'])}"
            for row in self.rows
        )
        return [f'<div class="ink-ranking"><table>{"".join(lines)}</table></div>']


def _row(candidates: Sequence[Candidate]) -> dict[str, Any]:
    best, *alikes = (_entry(str(label), probability) for label, probability in candidates)
    probability, total = candidates[0][1], sum(probability for _, probability in candidates)
    share = "<0.1%" if probability < 0.001 else f"{probability:.1%}"
    return best | {"alikes": alikes, "probability": probability, "total": total, "share": share}


def _entry(label: str, probability: float) -> dict[str, Any]:
    return {
        "label": label,
        "symbol": typeset(label),
        "own": percent(probability),
        "remark": symbols.package(label),
    }
