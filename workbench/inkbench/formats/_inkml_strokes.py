"""The strokes of an InkML document, and how views cut them and continuations join them."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

import numpy as np

from inkbench._support.arrays import Array
from inkbench.errors import InkError


class Stroke(NamedTuple):
    """A trace, or a run of its points from ``start``. ``number`` counts the traces in order.

    ``prior`` is the number of the trace that this one continues, with no lift of the pen.
    ``down`` tells at which points the pen touches, unless it does at all.
    """

    number: int
    table: Array
    hidden: bool
    prior: int | None
    down: Array | None = None
    start: int = 0

    def part(self, first: int, stop: int) -> Stroke:
        return self._replace(
            table=self.table[first:stop],
            prior=None if first else self.prior,
            down=None if self.down is None else self.down[first:stop],
            start=self.start + first,
        )


Selection: TypeAlias = "Stroke | list[Selection]"


def joined(strokes: list[Stroke]) -> list[Stroke]:
    """One stroke for each trace and its continuations, as a program that streams ink sends them."""
    if len(strokes) == 1:
        return strokes
    runs: list[list[Stroke]] = []
    ending_in: dict[int | None, list[Stroke]] = {}
    for stroke in strokes:
        if (run := ending_in.pop(stroke.prior, None)) is None:
            runs.append(run := [])
        run.append(stroke)
        ending_in[stroke.number] = run
    return [
        run[0]._replace(table=np.vstack([s.table for s in run])) if len(run) > 1 else run[0]
        for run in runs
    ]


def position(text: str | None) -> list[int]:
    """``from="2:5"`` is the fifth point of the second trace."""
    if text and not re.fullmatch(r"[1-9]\d{0,8}(:[1-9]\d{0,8})*", text.strip()):
        raise InkError(f"a view has the bad range {text[:40]!r}")
    return [int(part) - 1 for part in text.split(":")] if text else []


def cut(whole: Selection, first: list[int], last: list[int]) -> Selection:
    if (not first and not last) or not whole:
        return whole
    size = len(whole.table if isinstance(whole, Stroke) else whole)
    start, end = first[0] if first else 0, last[0] if last else size - 1
    if not start <= end < size:
        raise InkError(f"a view asks for {start + 1} to {end + 1} of {size}")
    if isinstance(whole, Stroke):
        return whole.part(start, end + 1)
    return [
        cut(whole[i], first[1:] if i == start else [], last[1:] if i == end else [])
        for i in range(start, end + 1)
    ]


def flatten(selection: Selection) -> Iterator[Stroke]:
    if isinstance(selection, Stroke):
        yield selection
    else:
        for part in selection:
            yield from flatten(part)
