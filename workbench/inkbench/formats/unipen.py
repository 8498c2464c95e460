"""UNIPEN 1.0 (Guyon and others, 1994), in which pendigits and UJI 1 are written too."""

from __future__ import annotations

import posixpath
import re
from collections import Counter
from dataclasses import dataclass, field
from typing import NamedTuple

from inkbench.dataset import Place, counted
from inkbench.errors import InkError
from inkbench.formats._file import InkFile
from inkbench.formats._unipen_components import Component, Resolution
from inkbench.formats._unipen_statements import Statements
from inkbench.labels import to_unicode

_KEYWORDS = re.compile(
    r"^[ \t]*\.(VERSION|INCLUDE|SEGMENT|PEN_DOWN|PEN_UP|COORD|HIERARCHY|LEXICON|DATA_SOURCE)\s",
    re.MULTILINE | re.IGNORECASE,
)
_RANGE = re.compile(r"(?:(\d{1,9})(?::(\d{1,9}))?)?(?:-(?:(\d{1,9})(?::(\d{1,9}))?)?)?")
_POINTS = re.compile(r"(?:\s*+[-+]?[\d.]++){2,}+")
_ESCAPES = {"\\": "\\", '"': '"', "t": "\t", "n": "\n", " ": " "}


class _Piece(NamedTuple):
    component: int
    points: slice


@dataclass
class _Segment:
    level: str
    delineation: str
    label: str | None
    writer: str | None
    position: int  # how many components came before it


@dataclass
class _Set:
    components: list[Component] = field(default_factory=list)
    segments: list[_Segment] = field(default_factory=list)


def recognises(head: str) -> bool:
    # Documentation may quote UNIPEN, but does not start with a keyword.
    start = head.split("\n", 3)[:3]
    return any(line.lstrip().startswith(".") for line in start) and (
        bool(_KEYWORDS.search(head)) or head.upper().startswith(".COMMENT")
    )


def read(file: InkFile) -> None:
    reader = _Reader(file)
    for keyword, arguments, included in Statements(file):
        reader.take(keyword, arguments, included)
    for number, data in enumerate(reader.sets):
        if data.components or data.segments:
            reader.add(data, number)


class _Reader:
    def __init__(self, file: InkFile) -> None:
        self.file = file
        self.sets = [_Set()]
        self.channels: tuple[str, ...] = ()
        self.hierarchy: list[str] = []
        self.writer: str | None = None
        self.own = False
        self.resolution = Resolution()
        self.down: bool | None = None
        self.open: Component | None = None  # The component that further points would continue.
        head, self.name = file.text[:4000], posixpath.basename(file.name)
        self.pendigits = bool(re.search(r"dene\.doc", head, re.IGNORECASE))
        self.uji = "Class #01: [A]" in head or self.name.lower().startswith("ujipenchars")
        if self.uji:
            self.writer = self.name

    def take(self, keyword: str, arguments: str, included: bool) -> None:
        if keyword in ("PEN_DOWN", "PEN_UP"):
            self.down, self.open = keyword == "PEN_DOWN", None
            self._add_points(arguments, included)
        elif keyword == "DT":
            # The pen stood still for a while, and its points may then go on.
            self._add_points("".join(arguments.split(None, 1)[1:]), included)
        else:
            if self.down and _POINTS.fullmatch(rest := arguments.partition("\n")[2]):
                self.file.report_once(f"points that follow .{keyword} were added to the stroke")
                self._add_points(rest, included)
                arguments = arguments.partition("\n")[0].strip()
            elif keyword != "COMMENT":
                self.down = self.open = None
            self._declare(keyword, arguments)

    def _add_points(self, text: str, included: bool) -> None:
        if text and self.open is not None:
            self.open.text += "\n" + text
        elif text and self.down is not None:
            stretch = self.resolution.stretch
            self.open = Component(
                text, self.down, self.channels, stretch, self.writer, included, self.file
            )
            self.sets[-1].components.append(self.open)
        elif text:
            self.file.report_once("points after .DT belong to no component, and were left out")

    def _declare(self, keyword: str, arguments: str) -> None:
        current = self.sets[-1]
        if "_POINTS_PER_" in keyword:
            self.resolution.declare(keyword, arguments)
        elif keyword == "SEGMENT":
            current.segments.append(_segment(arguments, self.writer, len(current.components)))
        elif keyword == "COORD":
            self.channels = tuple(arguments.lower().split())
        elif keyword == "HIERARCHY":
            self.hierarchy = arguments.upper().split()
        elif keyword == "WRITER_ID":
            self.writer = None if arguments == "?" else _label(arguments) or arguments
        # Some files list a set's segments before they start it.
        elif keyword == "START_SET" and current.components:
            self.sets.append(_Set())
        elif keyword == "COMMENT":
            self._comment(arguments.split())

    def _comment(self, words: list[str]) -> None:
        if words[:1] == ["inkbench-format"]:
            self.own = True
            self.file.own_format(words[1:])
        elif self.pendigits and len(words) == 3 and words[1].isdigit():
            # Each file numbers its writers from 1, and they are different people.
            part = re.search(r"\b(tra|tes)", self.name.lower())
            self.writer = f"{part[1] if part else self.name}-{words[1]}"

    def add(self, data: _Set, number: int) -> None:
        y_up = self._y_up(data)
        _fill_delineations(data)
        levels = self._levels([segment for segment in data.segments if segment.label])
        if not levels:
            # Without labels, the segments still tell where each character ends.
            cutting = [s for s in data.segments if s.level != "STROKE" and s.delineation != "?"]
            levels = self._levels(cutting)[-1:]
        if not levels and not self.own:
            everything = [_Piece(index, slice(None)) for index in range(len(data.components))]
            self._add_sample(data, everything, None, self.writer, y_up, None)
            return
        found: list[tuple[_Segment, list[_Piece]]] = []
        for segment in data.segments:
            if self.own or (
                segment.level == levels[-1] and (segment.label or segment.delineation != "?")
            ):
                with self.file.record(f"the segment {segment.delineation[:40]}"):
                    found.append((segment, self._pieces(segment, data)))
        self._check_reuse(data, [piece for _, pieces in found for piece in pieces])
        places = self._places(data, found, levels[-2], number) if len(levels) > 1 else {}
        for index, (segment, pieces) in enumerate(found):
            with self.file.record(f"the segment {segment.delineation[:40]}"):
                self._add_sample(
                    data, pieces, segment.label, segment.writer, y_up, places.get(index)
                )
        # An included file is shared: other files label the rest of its ink.
        used = {piece.component for _, pieces in found for piece in pieces}
        self.file.report_unlabelled(
            sum(c.down and not c.included and i not in used for i, c in enumerate(data.components))
        )

    def _check_reuse(self, data: _Set, pieces: list[_Piece]) -> None:
        uses = Counter(piece.component for piece in pieces)
        if max(uses.values(), default=0) > self.file.limits.reuse:
            sizes = [component.size for component in data.components]
            used = sum(len(range(sizes[index])[points]) for index, points in pieces)
            self.file.limits.check("reuse", used / sum(sizes))

    def _y_up(self, data: _Set) -> bool:
        if self.uji:
            return False
        if self.own or self.pendigits or any(c.included for c in data.components):
            return True
        bare = [(s.delineation, s.label) for s in data.segments] == [("?", None)]
        if bare or re.search(r"lipi ?t|\bhp labs|\bhpl\b", self.file.text[:4000], re.IGNORECASE):
            return self.file.assume_y("down", "UNIPEN as Lipi Toolkit writes it")
        return self.file.assume_y("up", "UNIPEN")

    def _levels(self, segments: list[_Segment]) -> list[str]:
        """The levels of these segments, from the largest unit down to the symbol."""
        present = dict.fromkeys(segment.level for segment in segments)
        order = {
            level: rank for rank, level in enumerate([*self.hierarchy, "CHARACTER", "STROKE"][::-1])
        }
        levels = sorted(present, key=lambda level: -order.get(level, len(order) + 2))
        if "CHARACTER" in levels:
            return levels[: levels.index("CHARACTER") + 1]
        return [level for level in levels if level != "STROKE"] or levels

    def _pieces(self, segment: _Segment, data: _Set) -> list[_Piece]:
        """Read ``A[:M]-B[:N],C``: components A to B, from point M to point N, and then C.

        Without A it starts at the first component, and without B it ends at the last.
        """
        pieces: list[_Piece] = []
        for part in segment.delineation.split(","):
            if not part.strip("-") or not (found := _RANGE.fullmatch(part)):
                raise InkError("it has no ink" if part == "?" else "its range cannot be read")
            first, start, last, end = (None if n is None else int(n) for n in found.groups())
            first = first or 0
            if last is None:
                last = len(data.components) - 1 if "-" in part else first
            if not first <= last < len(data.components):
                raise InkError(f"the file has {counted(len(data.components), 'component')}")
            self.file.count_points(last - first + 1)
            for index in range(first, last + 1):
                stop = end + 1 if index == last and end is not None else None
                pieces.append(_Piece(index, slice(start if index == first else None, stop)))
        return pieces

    def _places(
        self, data: _Set, found: list[tuple[_Segment, list[_Piece]]], level: str, number: int
    ) -> dict[int, Place]:
        """Place each symbol in the word or formula that holds its first component."""
        parents: dict[int, int] = {}
        for index, segment in enumerate(data.segments):
            if segment.level == level:
                with self.file.record(f"the segment {segment.delineation[:40]}"):
                    parents |= {piece.component: index for piece in self._pieces(segment, data)}
        members: dict[int, list[int]] = {}
        for index, (_, pieces) in enumerate(found):
            if pieces[0].component in parents:
                members.setdefault(parents[pieces[0].component], []).append(index)
        places: dict[int, Place] = {}
        for parent, symbols in members.items():
            starts = [
                [(i, cut.start or 0) for i, cut in found[symbol][1] if data.components[i].down]
                for symbol in symbols
            ]
            ranks = {key: n for n, key in enumerate(sorted({key for own in starts for key in own}))}
            strokes = [[ranks[key] for key in own] or [0] for own in starts]
            truth, part = data.segments[parent].label, f".{number}.{parent}"
            places |= zip(symbols, self.file.places(strokes, truth, part), strict=True)
        return places

    def _add_sample(
        self,
        data: _Set,
        pieces: list[_Piece],
        label: str | None,
        writer: str | None,
        y_up: bool,
        place: Place | None,
    ) -> None:
        tables, hidden = [], []
        for index, points in pieces:
            component = data.components[index]
            if not component.down and not self.own:
                self.file.note_air()
                continue
            size = len(component.table)
            if (points.stop or 0) > size:
                self.file.report(f"a segment runs past the {size} points of component {index}")
            if not len(table := component.table[points]):
                raise InkError(f"its range holds none of the {size} points of component {index}")
            tables.append(table)
            hidden.append(not component.down)
        if pieces and not self.own:
            writer = data.components[pieces[0].component].writer or writer
        self.file.add(tables, label, writer, y_up=y_up, hidden=hidden, place=place)


def _segment(arguments: str, writer: str | None, position: int) -> _Segment:
    words = arguments.partition('"')[0].split()
    label = _label(arguments) or (words[3] if len(words) > 3 else None)
    delineation = words[1] if len(words) > 1 and not words[1].isalpha() else "?"
    return _Segment("".join(words[:1]).upper(), delineation, label, writer, position)


def _label(arguments: str) -> str | None:
    text = arguments.partition('"')[2].rpartition('"')[0].replace("\n", " ")
    # People forget to double the backslash, and \theta is not a tab followed by "heta".
    if len(text) > 2 and to_unicode(text) != text:
        return text
    return re.sub(r"\\(.)", lambda escape: _ESCAPES.get(escape[1], escape[0]), text) or None


def _fill_delineations(data: _Set) -> None:
    """A segment without a range has the ink up to the next of its level, or since the last."""
    levels: dict[str, list[_Segment]] = {}
    for segment in data.segments:
        levels.setdefault(segment.level, []).append(segment)
    for segments in levels.values():
        edges, count = [segment.position for segment in segments], len(data.components)
        edges = [0, *edges] if edges[-1] == count and edges[0] > 0 else [*edges, count]
        for segment, start, end in zip(segments, edges, edges[1:], strict=False):
            if segment.delineation == "?" and start < end:
                segment.delineation = f"{start}-{end - 1}"
