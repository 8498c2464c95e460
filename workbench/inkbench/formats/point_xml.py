"""XML with an element for each point: IAM-OnDB, and the gestures of $1, $N and $P."""

from __future__ import annotations

import re
from xml.etree.ElementTree import Element

from inkbench._support.arrays import Array
from inkbench.errors import InkError
from inkbench.formats._file import InkFile, numbers
from inkbench.formats._names import layout_of, name_of
from inkbench.formats._points import samples_of
from inkbench.formats._xml import attributes, elements, parse, root_name

_IAM_LINE = re.compile(r"(.*?)lineStrokes(?:-all)?/(.+)-(\d\d)\.xml", re.IGNORECASE)


def recognises(head: str) -> bool:
    root = root_name(head)
    return root in ("whiteboardcapturesession", "gesture") or bool(
        root and re.search(r"<stroke\b[^<>]*>\s*<point\s", head, re.IGNORECASE)
    )


def read(file: InkFile) -> None:
    root = parse(file.text)
    if root_name(file.text) == "whiteboardcapturesession":
        _read_whiteboard(root, file)
    elif gestures := elements(root, "gesture"):
        for number, gesture in enumerate(gestures, start=1):
            with file.record(f"gesture {number}"):
                _read_gesture(gesture, file)
    else:
        file.assume_y("down", "XML of an unknown program")
        file.add(_strokes(root, file))


def _read_gesture(gesture: Element, file: InkFile) -> None:
    notes, strokes = attributes(gesture), _strokes(gesture, file)
    count = len(elements(gesture, "point"))
    if notes.get("numpts", str(count)) != str(count):
        file.report(f"declares {notes['numpts'][:20]} points, but has {count}")
    # The logs number the repeats of a gesture: arrow01 in $1, and arrowhead~01 in $N.
    name = notes.get("name", "")
    numbered = re.fullmatch(r"(.+)~\d+|(.*\D|.+(?=\d\d$))(\d\d)", name)
    if numbered and (numbered[1] or not name.isdigit() or "number" in notes):
        name = numbered[1] or numbered[2]
    file.add(strokes, name, notes.get("subject") or notes.get("user"))


def _read_whiteboard(root: Element, file: InkFile) -> None:
    for sensor in elements(root, "sensorlocation"):
        if (corner := attributes(sensor).get("corner", "top_left")).lower() != "top_left":
            file.report(f"its sensor was at {corner[:20]!r}, so the ink may be turned or mirrored")
    lines = [attributes(line).get("text", "") for line in elements(root, "textline")]
    writers = [attributes(form).get("writerid") for form in elements(root, "form")]
    label = " ".join(lines) or _transcription(file)
    file.add(_strokes(root, file, milliseconds=1000), label, writers[0] if writers else None)


def _transcription(file: InkFile) -> str | None:
    """IAM keeps the text of ``lineStrokes/.../a01-000u-03.xml`` in ``ascii/.../a01-000u.txt``."""
    found = _IAM_LINE.fullmatch(file.name)
    name = found and file.tree.find(f"{found[1]}ascii/{found[2]}.txt")
    if not found or not name:
        return None
    text = file.companion(name).partition("CSR:")[2]
    lines = [line.strip() for line in text.split("\n") if line.strip()]
    return lines[int(found[3]) - 1] if 0 < int(found[3]) <= len(lines) else None


def _strokes(parent: Element, file: InkFile, milliseconds: float = 1.0) -> list[Array]:
    """A gesture of $1 is one stroke, and has its points directly."""
    groups = [elements(stroke, "point") for stroke in elements(parent, "stroke") or [parent]]
    points = [point for group in groups for point in group]
    file.limits.check("points", len(points))
    if len(points) != len(elements(parent, "point")):
        raise InkError("its points do not each lie in one stroke")
    if not points:
        raise InkError("it has no points")
    if not all(groups):
        file.report(f"sample {len(file.samples) + 1} had an empty stroke, which was left out")
    keys = list(points[0].attrib)
    layout = layout_of([name_of(key) for key in keys])
    read = {role: key for role, key in zip(layout, keys, strict=True) if role}
    roles = [role for role in ("x", "y", "time", "pressure") if role in read]
    values = numbers([[point.get(read[role], "nan") for role in roles] for point in points])
    # $P's own clouds are flat, with the stroke's number on each point.
    number = read.get("stroke") or read.get("sample", "")
    owners = [(index, p.get(number)) for index, group in enumerate(groups) for p in group]
    cuts = [row for row, owner in enumerate(owners) if not row or owner != owners[row - 1]]
    return next(samples_of(values, roles, file, cuts, milliseconds))
