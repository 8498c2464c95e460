"""The surface that takes the pen."""

from typing import Any

import numpy as np
import traitlets as t

from inkbench._support.arrays import Array, finite_array
from inkbench.errors import InkError, check_count
from inkbench.ink import Ink
from inkbench.pictures.drawing.scene import Scene
from inkbench.pictures.rules import draw_rules
from inkwidgets.parts.base import InkWidget, row
from inkwidgets.parts.export import scene_markup
from inkwidgets.parts.surface import Surface
from inkwidgets.parts.traits import InkTrait, RulesTrait


class Pad(InkWidget):
    """Write with a mouse, a pen or a finger. Every point is kept, with its time and pressure.

    ``pad.ink`` is an `Ink`, or None while the pad is empty; it can be read, set and observed.
    Ink that lies outside the pad is shown scaled to fit, and keeps its own coordinates.
    Lesson: 01-first-tour.

    Attributes
    ----------
    order
        Whether to number the strokes, and show their directions.
    rules
        The baseline's y and the x-height to show, or None. Set it to True for `usual_rules`.
    """

    ink = InkTrait()
    order = t.Bool(False)
    rules = RulesTrait()

    def __init__(
        self, ink: Any = None, *, width: int = 280, height: int = 240, hint: str = "Draw here"
    ) -> None:
        super().__init__()
        self._size = (
            check_count("width", width, 20, 4000),
            check_count("height", height, 20, 4000),
        )
        self._hint = hint
        self._bounds = self._whole_pad()
        self._sample: Ink | None = None
        self._cleared: Ink | None = None
        self._drawn: Ink | None = None
        # The page's clock at the ink's time 0; None until a stroke is drawn onto this ink.
        self._epoch: float | None = None
        self._surface = Surface(self._size, self._take_stroke, writable=True)
        self.buttons = row(
            self.button("Undo", self.undo, "Take back the last stroke, or the last Clear"),
            self.button("Clear", self.clear, "Empty the pad"),
        )
        self.arrange(self._surface, self.buttons)
        self.layout.max_width = f"min(100%, {width}px)"
        self.ink = ink
        self.observe(self._show, ["ink", "order", "rules"])
        self._show()

    @property
    def usual_rules(self) -> tuple[float, float]:
        """A baseline and an x-height that leave room for an integral sign."""
        return round(self._size[1] * 0.65), round(self._size[1] * 0.22)

    def offer(self, ink: Any) -> None:
        """Show a sample that the next stroke replaces, where setting ``ink`` would add to it."""
        self._sample = type(self).ink.validate(self, ink)
        self.ink = self._sample
        self._show()

    def undo(self) -> None:
        """Remove the last stroke; on an empty pad, bring back what was cleared."""
        if self.ink is None:
            self.ink, self._cleared = self._cleared, None
        else:
            self._write(_tables(self.ink)[:-1])

    def clear(self) -> None:
        """Empty the pad. `undo` brings the ink back."""
        if self.ink is not None:
            self._cleared, self.ink = self.ink, None

    def scenes(self) -> list[Scene]:
        scene = Scene(size=self._size, bounds=self._bounds, margins=(0, 0, 0, 0))
        left, top, right, bottom = self._bounds
        middle = left / 2 + right / 2
        if self.rules is not None:
            # A sample is scaled to fit, but the rules stay where the next stroke will find them.
            start, unit = (top, (bottom - top) / self._size[1]) if self._is_sample() else (0, 1)
            draw_rules(scene, start + unit * self.rules[0], unit * self.rules[1], left, right)
        if self.ink is None:
            return [scene.text((middle, top / 2 + bottom / 2), self._hint, "muted", size=15)]
        if self._is_sample():
            hint = "A sample. Draw here to replace it."
            scene.text((middle, bottom), hint, "muted", size=11, offset=(0, -11))
        return [scene.ink(self.ink, width=3, order=self.order)]

    def _exported(self) -> list[str]:
        scene = self.scenes()[0] if self.ink is None or not self._is_sample() else self._bare()
        return [scene_markup(scene)]

    def _bare(self) -> Scene:
        """The sample, without the invitation to draw."""
        scene = Scene(size=self._size, bounds=self._bounds, margins=(0, 0, 0, 0))
        return scene.ink(self.ink, width=3, order=self.order)

    def _is_sample(self) -> bool:
        return self.ink is not None and self.ink == self._sample

    def _show(self, _: Any = None) -> None:
        if self.ink is None or self.ink is not self._drawn:
            self._bounds, self._epoch = self._framing(), None
        self._surface.show(self.scenes()[0], "Drawing pad")

    def _whole_pad(self) -> tuple[float, float, float, float]:
        return (0.0, 0.0, *self._size)

    def _framing(self) -> tuple[float, float, float, float]:
        """The part of the ink's plane that the pad shows."""
        if self.ink is None:
            return self._whole_pad()
        size, (low, high) = np.array(self._size), np.reshape(self.ink.bounds, (2, 2))
        scale = (high / size - low / size).max()
        as_it_is = (scale > 0.1 or self.rules is not None) and not self._is_sample()
        if low.min() >= 0 and (high <= size).all() and as_it_is:
            return self._whole_pad()
        middle, half = low / 2 + high / 2, size * min(scale or 1, 1e300) * 0.72
        return (*(middle - half), *(middle + half))

    def _take_stroke(self, message: dict[str, Any]) -> None:
        with self.guard():
            rows = finite_array("the stroke", message.get("rows", []), 2).copy()
            if rows.shape[1] != 4 or not len(rows):
                raise InkError("a stroke from the page must have rows of x, y, time and pressure")
            self._add(rows)
        self._surface.layer.send({"painted": message.get("id")})

    def _add(self, rows: Array) -> None:
        earlier = [] if self.ink is None or self.ink == self._sample else _tables(self.ink)
        if not earlier:
            self._bounds, self._epoch, self._sample = self._whole_pad(), rows[0, 2], None
        elif self._epoch is None:
            self._epoch = rows[0, 2] - np.nan_to_num(earlier[-1][-1, 2]) - 200
        left, top, right, _ = self._bounds
        rows[:, :2] = rows[:, :2] * ((right - left) / self._size[0]) + (left, top)
        rows[:, 2] -= self._epoch
        # The page's numbers carry noise in their last digits, which would clutter saved ink.
        rows[:, 2:] = rows[:, 2:].round(3)
        if self._bounds == self._whole_pad():
            rows[:, :2] = rows[:, :2].round(2)
        self._write([*earlier, rows])

    def _write(self, tables: list[Array]) -> None:
        """Set the ink without framing it anew. It has a channel only if every stroke has it."""
        self._drawn = None
        if tables:
            times, pressures = (
                None if any(np.isnan(s[0, k]) for s in tables) else [s[:, k] for s in tables]
                for k in (2, 3)
            )
            self._drawn = Ink([s[:, :2] for s in tables], times=times, pressures=pressures)
        self.ink = self._drawn


def _tables(ink: Ink) -> list[Array]:
    """Each stroke as rows of x, y, time and pressure, with NaN for what the ink lacks."""
    return list(ink._by_stroke(ink._rows[:, :4]))
