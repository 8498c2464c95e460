"""From rows of numbers in a known layout to samples of strokes."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from inkbench._support.arrays import Array
from inkbench.errors import InkError
from inkbench.formats._file import InkFile
from inkbench.formats._flags import contact, run_lengths
from inkbench.formats._guesses import report_doubts, unnamed_layout
from inkbench.formats._names import FLAGS, as_option
from inkbench.ink import ORIGIN, PRESSURE, TIME, X, Y

_COLUMNS = {"x": X, "dx": X, "y": Y, "dy": Y, "time": TIME, "pressure": PRESSURE}


def layout_for(values: Array, file: InkFile) -> list[str]:
    """The layout of columns without names: as it was stated, or else as it is guessed."""
    told = file.options.columns
    if told.in_turn:
        return [name.role for name in told.meanings([""] * values.shape[1])]
    layout, doubts = unnamed_layout(values)
    report_doubts(file, doubts, layout)
    if not any(doubts):
        file.assumptions.add(f"columns without names were read with {as_option(layout)}")
    return layout


def samples_of(
    values: Array,
    layout: Sequence[str],
    file: InkFile,
    cuts: Sequence[int] | None = None,
    milliseconds: float = 1.0,
) -> Iterator[list[Array]]:
    """The strokes of each sample. ``cuts`` are the rows where strokes start, if the file says."""
    table = np.full((len(values), ORIGIN), np.nan)
    down, starts = np.ones(len(values), bool), np.zeros(len(values), bool)
    starts[list(cuts or ())] = True
    for role, column in zip(layout, values.T, strict=True):
        if role in _COLUMNS:
            table[:, _COLUMNS[role]] = column
        elif role in FLAGS:
            touches, begins = contact(role, column)
            down &= touches
            starts |= begins
    table[:, TIME] *= milliseconds
    if not np.isfinite(table[:, :TIME]).all():
        raise InkError("a coordinate is missing, NaN or infinite")
    flagged = any(role in FLAGS for role in layout)
    ends = values[:, layout.index("sample_end")] == 1 if "sample_end" in layout else starts & False
    # Samples of one length are made by padding: ends that follow an end, and go nowhere.
    padding = ends & (starts | np.append(False, ends[:-1])) & ~table[:, :TIME].any(axis=1)
    for first, last in pairwise([0, *np.flatnonzero(ends[:-1]) + 1, len(values)]):
        rows = slice(first, last - padding[last - 1])
        if not len(part := table[rows]):
            continue
        if "dx" in layout:
            part[:, :TIME] = part[:, :TIME].cumsum(axis=0)
        if cuts is None and not flagged:
            yield _unmarked_strokes(part, file)
            continue
        strokes = touching(part, down[rows], starts[rows], file)
        if not flagged:
            check_hover(strokes, file)
        yield strokes


def touching(table: Array, down: Array, starts: Array, file: InkFile) -> list[Array]:
    """The runs of rows with the pen down."""
    if not down.all():
        file.note_air()
    edges = [0, *np.flatnonzero((down[1:] != down[:-1]) | starts[1:]) + 1, len(table)]
    return [table[first:last] for first, last in pairwise(edges) if down[first]]


def check_hover(strokes: Sequence[Array], file: InkFile) -> None:
    """A stroke may begin or end without pressure, but it does not go far that way."""
    if file.options.columns.in_turn or not strokes or np.isnan(strokes[0][0, PRESSURE]):
        return
    if any(stroke[:, PRESSURE].any() for stroke in strokes) and any(
        run_lengths(stroke[:, PRESSURE] == 0).max(initial=0) >= 3 for stroke in strokes
    ):
        file.report_once(
            "strokes have runs of points at pressure 0, which were kept as ink but may be in the "
            "air; state the columns (--columns), without one for strokes to leave those points out"
        )


def _unmarked_strokes(table: Array, file: InkFile) -> list[Array]:
    """Where no column marks the strokes, the pressure or the clock may."""
    pressed, starts = table[:, PRESSURE] > 0, np.zeros(len(table), bool)
    if pressed.any() and (table[:, PRESSURE] == 0).any():
        return touching(table, table[:, PRESSURE] != 0, starts, file)
    if len(table) < 8 or file.options.columns.in_turn:
        return [table]
    steps, waits = np.hypot(*np.diff(table[:, :TIME], axis=0).T), np.diff(table[:, TIME])
    pace = np.pad(steps, 1)
    pace = np.maximum(np.maximum(pace[:-2], pace[2:]), np.median(steps))
    advice = "add a 'stroke' column, or state the columns (--columns) to read one stroke"
    if (waits > 0).any():
        starts[1:] = (waits > 8 * np.median(waits[waits > 0])) & (steps > 1.5 * pace)
    if starts.any():
        file.report_once(f"pauses in which the pen jumps were read as pen lifts; {advice}")
    elif ((steps > 5 * pace) & (steps > np.ptp(table[:, :TIME], axis=0).max() / 4)).any():
        file.report_once(f"the pen jumps as if it lifted, but nothing marks the strokes; {advice}")
    return touching(table, np.ones(len(table), bool), starts, file)
