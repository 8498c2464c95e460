"""What people call the parts of ink: one vocabulary for table heads, JSON keys and `columns=`.

A *role* is what a column means. A *layout* is the role of each column in turn, "" if it has none.
"""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from inkbench.errors import InkError

_AXIS = (
    "{0} pos{0} {0}pos {0}coord {0}coordinate coord{0} position{0} {0}position point{0} pen{0} "
    "spline{0} sensor{0} location{0} canvas{0} offset{0} client{0} page{0} screen{0} raw{0} {0}s"
)
# Where two columns have one role, the name that comes first here wins.
_NAMES = {
    "x": _AXIS.format("x"),
    "y": _AXIS.format("y"),
    "dx": "dx deltax xdelta δx xoffset relx",
    "dy": "dy deltay ydelta δy yoffset rely",
    "time": "time t timestamp ms seconds timems tms timestampms millis milliseconds "
    "sensortimestamp eventtime elapsed elapsedtime ts times timestamps",
    "pressure": "pressure p force f sensorpressure penpressure normalpressure press pressures",
    "pen_down": "pendown down contact isdown ispendown touching onsurface tipswitch",
    "in_air": "inair air hover hovering",
    "stroke_start": "strokestart startofstroke newstroke isnewstroke sos bos",
    "stroke_end": "strokeend endofstroke eos penup ispenup lift penlift endstroke",
    "not_stroke_start": "notstrokestart",
    "not_stroke_end": "notstrokeend",
    "sample_end": "sampleend endofsample eod endofdigit endofdrawing eoc",
    "flag": "pen penstatus penstate status",
    "event": "event",
    "hidden": "hidden",
    "stroke": "stroke strokeid strokeindex strokeidx strokeno strokenr strokenum strokenumber "
    "strokecount trace traceid traceindex pathid",
    "sample": "sample sampleid sampleindex sampleidx sampleno samplenr samplenum samplenumber "
    "ink inkid drawing drawingid id",
    "label": "label plainname word command latex formulainlatex symbol class character char truth "
    "groundtruth digit letter glyph gesture transcription classname",
    "writer": "writer writerid userid user subject subjectid participant participantid author",
    "own": "inkbenchformat",
}
_ROLES = {
    name: (role, rank) for role, names in _NAMES.items() for rank, name in enumerate(names.split())
}
# A head that is only ``event`` could be anything, so its column is judged by its values.
_VAGUE = ("event",)
FLAGS = (
    "pen_down", "in_air", "stroke_start", "stroke_end", "not_stroke_start", "not_stroke_end",
    "flag", "event",
)  # fmt: skip
NUMERIC = ("x", "y", "dx", "dy", "time", "pressure", *FLAGS, "sample_end", "hidden")
MILLISECONDS = {"s": 1e3, "sec": 1e3, "seconds": 1e3, "us": 1e-3, "μs": 1e-3, "ns": 1e-6}
_UNIT = re.compile(r"[(\[](.{0,20})[)\]]$|[ _](ms|s|sec|us|ns|px|mm|cm|pt)$")


class Name(NamedTuple):
    """A name without its case, spaces and unit, and what it means."""

    plain: str
    role: str
    rank: int
    milliseconds: float


@lru_cache(maxsize=4096)
def name_of(text: str) -> Name:
    text = unicodedata.normalize("NFKC", text[:100]).lower().strip()
    found = _UNIT.search(text)
    plain = re.sub(r"[\W_]", "", text[: found.start()] if found else text)
    unit = (found[1] or found[2] or "") if found else plain
    return Name(plain, *_ROLES.get(plain, ("", 0)), MILLISECONDS.get(unit, 1.0))


@dataclass(frozen=True)
class Stated:
    """What `columns=` says: a role for each column in turn, or for the columns that it names."""

    names: tuple[Name, ...] = ()
    heads: tuple[str, ...] = ()

    @property
    def in_turn(self) -> bool:
        return bool(self.names) and not self.heads

    @property
    def by_axis(self) -> bool:
        """Whether a stroke is a list of xs and a list of ys."""
        return any(name.plain == "xs" for name in self.names)

    @property
    def roles(self) -> list[str]:
        return [name.role for name in self.names]

    @property
    def milliseconds(self) -> float:
        """The unit of the column that was stated to be the time."""
        return next((name.milliseconds for name in self.names if name.role == "time"), 1.0)

    def meanings(self, header: Sequence[str]) -> list[Name]:
        """What the heads of a table or the keys of a point mean, given what was stated."""
        if self.in_turn:
            if len(header) != len(self.names):
                raise InkError(f"has {len(header)} columns, but columns= names {len(self.names)}")
            return list(self.names)
        told = {h: name._replace(rank=-1) for h, name in zip(self.heads, self.names, strict=True)}
        names = [
            name._replace(role="") if name.role in _VAGUE else name for name in map(name_of, header)
        ]
        return [told.get(name.plain, name) for name in names]


def stated(columns: str | Sequence[str] | None) -> Stated:
    """Read ``"dx dy stroke_end"`` or ``"x=left, y=top"``."""
    if columns is None:
        return Stated()
    if isinstance(columns, str):
        columns = columns.split("," if "," in columns else None)
    if not isinstance(columns, list | tuple) or not all(isinstance(c, str) for c in columns):
        raise InkError(f"columns must be text such as 'x y time', not {columns!r:.60}")
    pairs = [[part.strip() for part in column.split("=", 1)] for column in columns]
    for word, *_ in pairs:
        if word not in ("-", "_") and name_of(word).role in ("", "own"):
            known = ", ".join(role for role in _NAMES if role != "own")
            raise InkError(f"columns names {word!r}; a column is one of {known}, or - to skip it")
    heads = tuple(name_of(pair[1]).plain for pair in pairs if len(pair) == 2)
    told = Stated(tuple(name_of(pair[0]) for pair in pairs), heads)
    roles = [role for role in told.roles if role]
    if len(set(roles)) < len(roles):
        raise InkError("columns gives two columns the same meaning")
    if len(heads) != len(pairs) if heads else not has_points(roles):
        raise InkError(
            "columns must list every column, with x and y or dx and dy among them, "
            "or else be pairs such as 'x=left,y=top'"
        )
    return told


def layout_of(names: Sequence[Name]) -> list[str]:
    """Give each role to the column with the best name for it."""
    best: dict[str, int] = {}
    for index, name in enumerate(names):
        if name.role not in best or name.rank < names[best[name.role]].rank:
            best[name.role] = index
    # A position is surer than an offset, and the two would contradict each other.
    unused = {"dx", "dy"} if {"x", "y"} <= set(best) else set()
    return [
        name.role if best[name.role] == index and name.role not in unused else ""
        for index, name in enumerate(names)
    ]


def has_points(layout: Sequence[str]) -> bool:
    return ("x" in layout and "y" in layout) or ("dx" in layout and "dy" in layout)


def as_option(layout: Sequence[str]) -> str:
    """A layout as the user would state it."""
    return f"columns='{' '.join(role or '-' for role in layout)}'"
