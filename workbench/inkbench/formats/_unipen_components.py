"""The components of a UNIPEN file: runs of points with the pen down or up."""

from __future__ import annotations

import math
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

from inkbench._support.arrays import Array
from inkbench.errors import InkError
from inkbench.formats._file import InkFile, numbers, stroke_table
from inkbench.ink import TIME, Y

_INCHES = {"INCH": 1.0, "MM": 25.4}


class Resolution:
    """Points to the inch along x and y, as far as they have been declared."""

    def __init__(self) -> None:
        self._axes: dict[str, float] = {}
        self.stretch = 1.0  # What y is multiplied by, to be in the units of x.

    def declare(self, keyword: str, arguments: str) -> None:
        axis, _, unit = keyword.partition("_POINTS_PER_")
        # People write ? or 0 for one that they do not know.
        with suppress(ValueError, LookupError):
            if 0 < (points := float(arguments.split()[0].replace(",", "."))) < math.inf:
                self._axes[axis] = points * _INCHES[unit]
        if {"X", "Y"} <= self._axes.keys():
            self.stretch = self._axes["X"] / self._axes["Y"]


@dataclass
class Component:
    """Its points are parsed only if a segment needs them."""

    text: str
    down: bool
    channels: tuple[str, ...]
    stretch: float
    writer: str | None
    included: bool
    file: InkFile

    @property
    def size(self) -> int:
        """The number of its points, if they are as declared."""
        return max(1, len(self.text.split()) // (len(self.channels) or 2))

    @cached_property
    def table(self) -> Array:
        values, channels = numbers(self.text.split()), self.channels or ("x", "y")
        if not {"x", "y"} <= set(channels):
            raise InkError(".COORD has no X or no Y")
        width, line = len(channels), len(self.text.partition("\n")[0].split())
        ragged = False
        # A line may hold many points or part of one, but short lines of one length are points.
        if 1 < line < 5 and (line % width if self.channels else line != width):
            ragged = {len(row.split()) for row in self.text.split("\n")} - {0} != {line}
            if ragged and not self.channels:
                raise InkError("the lines of a component differ in length")
            if not ragged:
                said = f".COORD names {width}" if self.channels else "no .COORD says what they are"
                read = " ".join(channels[:line]).upper()
                self.file.report_once(f"points have {line} values, and {said}; {read} were read")
                width = line
        if len(values) % width:
            raise InkError(f"a component does not hold whole points of {width} values")
        table = stroke_table(values.reshape(-1, width), channels)
        if ragged and (table[1:, TIME] < table[:-1, TIME]).any():
            self.file.report_once("lines differ in length and time runs back; is a value missing?")
        if self.stretch != 1:
            table[:, Y] *= self.stretch
        return table
