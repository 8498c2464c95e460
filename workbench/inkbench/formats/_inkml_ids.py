"""What the references in an InkML document point at."""

from __future__ import annotations

from functools import cached_property
from xml.etree.ElementTree import Element

XML_ID = "{http://www.w3.org/XML/1998/namespace}id"


class Ids:
    """Most documents refer only to traces, so the other ids are listed when one is asked for."""

    def __init__(self, root: Element, repairs: set[str]) -> None:
        self._root = root
        self.traces: dict[str | None, Element] = {}
        for trace in root.iter("trace"):
            name = trace.get(XML_ID) or trace.get("id")
            if name and self.traces.setdefault(name, trace) is not trace:
                repairs.add(f"two traces have the id {name!r}; views mean the first")

    def target(self, reference: str) -> Element | None:
        # CROHME can give a group the id of a trace, and its views mean the trace.
        for name in (reference, reference.removeprefix("#")):
            if name in self.traces:
                return self.traces[name]
        return self._others.get(reference, self._others.get(reference.removeprefix("#")))

    @cached_property
    def _others(self) -> dict[str, Element]:
        found: dict[str, Element] = {}
        waiting = list(self._root)[::-1]
        while waiting:
            element = waiting.pop()
            if element.tag not in ("annotation", "annotationXML"):
                if name := element.get(XML_ID) or element.get("id"):
                    found.setdefault(name, element)
                waiting += reversed(element)
        return found
