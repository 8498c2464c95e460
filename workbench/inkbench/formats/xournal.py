"""Notebooks of Xournal++ (.xopp) and Xournal (.xoj). Each page is a sample."""

from xml.etree.ElementTree import Element

from inkbench._support.arrays import Array
from inkbench.errors import InkError
from inkbench.formats._file import InkFile, numbers, stroke_table
from inkbench.formats._xml import attributes, elements, parse, root_name


def recognises(head: str) -> bool:
    return root_name(head) in ("xournal", "mrwriter")


def read(file: InkFile) -> None:
    for number, page in enumerate(elements(parse(file.text), "page"), start=1):
        with file.record(f"page {number}"):
            if strokes := _strokes(page, number, file):
                file.add(strokes)


def _strokes(page: Element, number: int, file: InkFile) -> list[Array]:
    strokes = []
    for stroke in elements(page, "stroke"):
        tool = attributes(stroke).get("tool", "pen").lower()
        values = numbers((stroke.text or "").split())
        if tool == "eraser":
            file.report_once(f"page {number} has white-out, but the ink under it was kept")
        elif tool == "highlighter":
            file.assumptions.add("a highlighter's strokes are not writing, and were left out")
        elif not len(values) or len(values) % 2:
            raise InkError("a stroke is not pairs of x and y")
        else:
            strokes.append(stroke_table(values.reshape(-1, 2), "xy"))
    return strokes
