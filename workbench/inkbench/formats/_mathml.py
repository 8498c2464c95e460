"""The layout tree in a file's presentation MathML, as CROHME gives it."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TypeAlias
from xml.etree.ElementTree import Element

from inkbench.formats.limits import Limits

# For a symbol that has a parent: the parent's number and the relation.
Edges: TypeAlias = dict[int, tuple[int, str]]
# The first and the last symbol on the baseline of a part of a formula.
_Ends: TypeAlias = tuple[int, int] | None

_ON_A_BASE = {
    "msub": ("sub",),
    "msup": ("sup",),
    "msubsup": ("sub", "sup"),
    "munder": ("below",),
    "mover": ("above",),
    "munderover": ("below", "above"),
}
_ON_A_SIGN = {"mfrac": ("above", "below"), "mroot": ("inside", "above")}


def mathml_edges(root: Element, groups: Sequence[Element], limits: Limits) -> Edges:
    """The edges between ``groups``, each of which points to its MathML element with ``href``.

    The tags have no namespaces.
    """
    numbers = {
        link.get("href", "").removeprefix("#"): number
        for number, group in enumerate(groups)
        for link in group
        if link.tag == "annotationXML" and link.get("href")
    }
    walk = _Walk(numbers, limits)
    for note in root:
        if numbers and note.tag == "annotationXML":
            walk.row(note, 0)
    return walk.edges


class _Walk:
    def __init__(self, numbers: dict[str, int], limits: Limits) -> None:
        self.numbers, self.limits = numbers, limits
        self.edges: Edges = {}

    def row(self, parts: Iterable[Element], depth: int) -> _Ends:
        ends: _Ends = None
        # CROHME nests a row to the right, one level for each symbol. That is no real depth.
        waiting = list(parts)[::-1]
        while waiting:
            part = waiting.pop()
            if part.tag == "mrow":
                waiting += reversed(part)
            elif found := self.element(part, depth + 1):
                self.attach(ends, "right", found)
                ends = ((ends or found)[0], found[1])
        return ends

    def element(self, element: Element, depth: int) -> _Ends:
        name, parts = element.tag, list(element)
        identity = element.get("{http://www.w3.org/XML/1998/namespace}id") or element.get("id")
        # An id is used once, so that no symbol can become its own ancestor.
        number = self.numbers.pop(identity or "", None)
        own = None if number is None else (number, number)
        if not parts:
            return None if name in _ON_A_BASE else own
        self.limits.check("nesting", depth)
        if name == "msqrt":
            self.attach(own, "inside", self.row(parts, depth))
            return own
        if name in _ON_A_BASE:
            own, parts = self.row(parts[:1], depth), parts[1:]
        elif name not in _ON_A_SIGN:
            return own or self.row(parts, depth)
        for relation, part in zip((_ON_A_BASE | _ON_A_SIGN)[name], parts, strict=False):
            self.attach(own, relation, self.row([part], depth))
        return own

    def attach(self, parent: _Ends, relation: str, child: _Ends) -> None:
        if parent and child:
            self.edges[child[0]] = (parent[1], relation)
