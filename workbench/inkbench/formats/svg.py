"""SVG: each subpath that is drawn is a stroke, in the picture's own units. svgelements reads it."""

from __future__ import annotations

import io
import re
from collections.abc import Iterator
from typing import Any
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

import numpy as np

from inkbench._support.arrays import Array
from inkbench.dataset import counted
from inkbench.errors import InkError
from inkbench.formats._file import InkFile, stroke_table
from inkbench.formats._xml import parse, root_name, tag

_CURVE_STEPS, _ARC_STEPS = 12, 32
_NOT_DRAWN = {"marker", "mask", "pattern", "clipPath", "metadata", "foreignObject"}


def recognises(head: str) -> bool:
    return root_name(head) == "svg"


def read(file: InkFile) -> None:
    root = parse(file.text)
    _check_uses(root, file)
    _prepare(root, file)
    pieces: list[tuple[Array, bool]] = []
    outlines = points = 0
    try:
        for shape in _shapes(root, file):
            filled = _is_painted(shape.fill) and not _is_painted(shape.stroke)
            for line, single in _lines(shape, filled):
                pieces.append((line, single))
                outlines += filled and len(line) > 2 and np.allclose(line[0], line[-1])
                file.limits.check("points", points := points + len(line))
    except InkError:
        raise
    except (ValueError, TypeError, LookupError, ArithmeticError, AttributeError) as error:
        raise InkError(f"its SVG is damaged ({str(error)[:60] or type(error).__name__})") from error
    if outlines:
        file.report(
            f"has {counted(outlines, 'filled shape')}, whose outlines were read as strokes; "
            "an outline is not the path of a pen"
        )
    if pieces:
        file.add([stroke_table(line, "xy") for line in _joined(pieces, file)])


def _check_uses(root: Element, file: InkFile) -> None:
    """``<use>`` can draw a little ink many times over, or for ever."""
    named = {f"#{element.get('id')}": element for element in root.iter()}
    stored, drawn, waiting = _weight(list(root.iter())), 0, [(root, 0)]
    while waiting:
        element, depth = waiting.pop()
        drawn += _weight([element])
        file.limits.check("nesting", depth)
        file.limits.check("reuse", drawn / stored)
        links = [value for name, value in element.attrib.items() if name.endswith("href")]
        inner = [named[link] for link in links if link in named and tag(element) == "use"]
        waiting += [(child, depth + 1) for child in (*element, *inner)]


def _weight(elements: list[Element]) -> int:
    return sum(20 + len(e.get("d", "")) + len(e.get("points", "")) for e in elements)


def _prepare(root: Element, file: InkFile) -> None:
    # Without a page size to fit, the coordinates stay those that the file has.
    box = re.split(r"[\s,]+", root.attrib.pop("viewBox", "").strip())
    if len(box) == 4:
        root.set("width", box[2])
        root.set("height", box[3])
    for parent in list(root.iter()):
        for child in list(parent):
            if tag(child) in ("text", "image"):
                file.assumptions.add("text and images in an SVG are not ink, and were left out")
            if tag(child) in ("text", "image", *_NOT_DRAWN):
                parent.remove(child)
            elif tag(child) == "symbol" and tag(parent) != "defs":
                parent.remove(child)
                ElementTree.SubElement(root, child.tag.replace("symbol", "defs")).append(child)
            elif re.search(r"[^\s\d.,+eEMmZzLlHhVvCcSsQqTtAa-]", child.get("d", "")):
                file.report(f"the path {child.get('d', '')[:40]!r} is damaged, and read in part")


def _shapes(root: Element, file: InkFile) -> Iterator[Any]:
    import svgelements as svg

    source = io.StringIO(ElementTree.tostring(root, "unicode"))
    for shape in svg.SVG.parse(source, reify=False, on_error="raise").elements():
        if not isinstance(shape, svg.Shape) or shape.values.get("visibility") == "hidden":
            continue
        if isinstance(shape, svg.Rect) and not _is_painted(shape.stroke):
            continue  # The background.
        yield shape


def _is_painted(paint: Any) -> bool:
    return paint is not None and paint.value is not None


def _lines(shape: Any, filled: bool) -> Iterator[tuple[Array, bool]]:
    """The points of each subpath, and whether the whole shape is one line or one curve."""
    import svgelements as svg

    matrix = shape.transform
    linear, shift = np.array([[matrix.a, matrix.b], [matrix.c, matrix.d]]), (matrix.e, matrix.f)
    if filled and isinstance(shape, svg.Circle):  # A dot, as signature_pad draws it.
        yield np.array([[shape.cx, shape.cy]], float) @ linear + shift, False
        return
    segments = list(shape.segments(transformed=False))
    lines: list[list[Any]] = []
    for before, segment in zip([None, *segments], segments, strict=False):
        if isinstance(segment, svg.Move):
            continue
        if not lines or isinstance(before, svg.Move | svg.Close):
            lines.append([tuple(segment.start)])
        if isinstance(segment, svg.Curve):
            steps = _ARC_STEPS if isinstance(segment, svg.Arc) else _CURVE_STEPS
            lines[-1] += map(tuple, segment.npoint(np.arange(1, steps) / steps))
        if not isinstance(segment, svg.Close) or segment.start != segment.end:
            lines[-1].append(tuple(segment.end))
    for line in lines:
        yield np.array(line, float) @ linear + shift, len(segments) == 2


def _joined(pieces: list[tuple[Array, bool]], file: InkFile) -> list[Array]:
    """Some pads vary the pen's width by making an element of every short piece of a stroke."""
    chains: list[list[Array]] = []
    for (before, open_ended), (line, single) in zip(
        [(pieces[0][0], False), *pieces], pieces, strict=False
    ):
        if single and open_ended and (before[-1] == line[0]).all():
            chains[-1].append(line)
        else:
            chains.append([line])
    strokes = []
    for chain in chains:
        # Two straight lines that meet are as likely two strokes.
        if len(chain) == 1 or sum(map(len, chain)) <= 4:
            strokes += chain
        else:
            file.assumptions.add("single curves of an SVG that continue each other are one stroke")
            strokes.append(np.concatenate([chain[0], *(line[1:] for line in chain[1:])]))
    return strokes
