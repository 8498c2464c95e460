"""The parts of the formula pad: a pad with an eraser, the answer, and a memory for the model."""

import html
from collections.abc import Callable, Collection
from typing import Any

import anywidget
import ipywidgets as w
import numpy as np
import traitlets as t
from scipy.spatial import KDTree

from inkbench._support.arrays import Array
from inkbench.batch import InkBatch
from inkbench.combine.priors import in_formulas
from inkbench.formula.result import Formula
from inkbench.ink import Ink
from inkbench.pictures.line import WIDTH
from inkbench.pictures.typeset_formula import typeset_formula
from inkbench.recognizer import Recognizer
from inkwidgets.parts.assets import asset
from inkwidgets.parts.pad import Pad, _tables

_OTHERS, _REMEMBERED = 3, 5000
# In pixels: how near the eraser must come.
_REACH = 8


class ErasingPad(Pad):
    """While ``eraser`` is on, the pen names the strokes that it touches instead of writing."""

    def __init__(self, on_undo: Callable[[], None], on_erase: Callable[[list[int]], None]) -> None:
        super().__init__(width=WIDTH, height=240, hint="Write a formula")
        self._on_undo, self._on_erase = on_undo, on_erase
        self.eraser = w.ToggleButton(description="Eraser", layout={"width": "auto"})
        self.eraser.tooltip = "While this is on, the pen erases the strokes that it touches"
        self.buttons.children[0].tooltip = "Take back the last stroke, erasure or correction"
        self.buttons.children += (self.eraser,)

    def undo(self) -> None:
        self._on_undo()

    def remove(self, strokes: Collection[int]) -> None:
        """Erase some strokes, and leave the others where they are on the page."""
        tables = _tables(self.ink) if self.ink else []
        self._write([table for at, table in enumerate(tables) if at not in strokes])

    def _add(self, rows: Array) -> None:
        if not self.eraser.value or self.ink is None:
            self.eraser.value = False
            return super()._add(rows)
        left, top, right, _ = self._bounds
        path = KDTree(_dense(rows[:, :2]))
        strokes = ((s - (left, top)) * (self._size[0] / (right - left)) for s in self.ink.strokes)
        gaps = np.array([path.query(_dense(stroke))[0].min() for stroke in strokes])
        # A stroke that is crossed goes for certain; a tap takes only the nearest.
        if touched := np.flatnonzero(gaps <= min(max(gaps.min(), 2), _REACH)).tolist():
            self._on_erase(touched)


class Answer(anywidget.AnyWidget):
    """See static/formula.js. The two callbacks get the index of a symbol, or of an alternative."""

    _esm = asset("formula.js")
    answer: Any = t.Dict().tag(sync=True)
    selected = t.Int(None, allow_none=True).tag(sync=True)

    def __init__(self, on_symbol: Callable[[Any], None], on_reading: Callable[[Any], None]) -> None:
        super().__init__(answer={"svg": "", "latex": "", "mathml": "", "others": []})
        self.on_msg(
            lambda _, message, __: (
                on_reading(message["reading"])
                if "reading" in message
                else on_symbol(message.get("symbol"))
            )
        )

    def show(self, formula: Formula | None) -> None:
        self.answer = {
            "svg": typeset_formula(formula.symbols) if formula else "",
            "latex": formula.latex if formula else "",
            "mathml": formula.mathml if formula else "",
            "others": [
                {"svg": typeset_formula(other.symbols), "latex": other.latex}
                for other in (formula.alternatives[:_OTHERS] if formula else ())
            ],
        }

    def _exported(self) -> list[str]:
        latex = html.escape(self.answer["latex"])
        return [
            f'<div style="font-size:28px">{self.answer["svg"]}</div><div><code>{latex}</code></div>'
        ]


class Remembering:
    """A model that is asked only once about each ink, so that a new stroke costs little."""

    def __init__(self, model: Recognizer) -> None:
        self.model, self.classes_ = model, model.classes_
        self._known: dict[Ink, Array] = {}

    def predict_proba(self, batch: InkBatch) -> Array:
        if len(self._known) > _REMEMBERED:
            self._known.clear()
        inks = list(batch)
        if new := [ink for ink in inks if ink not in self._known]:
            table = in_formulas(self.model, self.model.predict_proba(new))
            self._known.update(zip(new, table, strict=True))
        return np.array([self._known[ink] for ink in inks])


def _dense(points: Array) -> Array:
    """A path with a point at about every second pixel."""
    along = np.append(0, np.hypot(*np.diff(points, axis=0).T).cumsum())
    steps = np.linspace(0, along[-1], int(min(along[-1] / 2, 2000)) + 2)
    return np.column_stack([np.interp(steps, along, values) for values in points.T])
