"""XML, parsed without entities, for all the formats that are written in it."""

import re
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from inkbench.errors import InkError

_ROOT = re.compile(
    r"(?:\s++|<\?.*?\?>|<!--.*?-->|<![^>]*+>|\]\s*+>)*+<(?:[\w.-]+:)?([\w.-]+)", re.S
)
_USUAL_NAMESPACE = re.compile(r"""(<(?:ink|math)) xmlns=["']http://[\w./]+["']""")


def root_name(head: str) -> str:
    """The name of the outermost element in lower case, or "" if this is not XML."""
    found = _ROOT.match(head)
    return found[1].lower() if found else ""


def tag(element: Element) -> str:
    """The name of an element without its namespace."""
    return element.tag.rpartition("}")[2]


def parse_plain(text: str) -> Element:
    """`parse`, with every element's ``tag`` its plain name."""
    # The usual declarations are quicker cut from the text than taken off each element.
    if "<![CDATA[" not in text:
        text = _USUAL_NAMESPACE.sub(r"\1", text)
    root = parse(text)
    if "xmlns" in text:
        for element in root.iter():
            element.tag = tag(element)
    return root


def elements(parent: Element, name: str) -> list[Element]:
    """The elements of that name at any depth, in any case and namespace."""
    return [element for element in parent.iter() if tag(element).lower() == name]


def attributes(element: Element) -> dict[str, str]:
    return {name.lower(): value for name, value in element.attrib.items()}


def parse(text: str) -> Element:
    # With no declarations there is no entity to expand or fetch, and the fast parser is safe.
    if "<!DOCTYPE" in text and re.search("<!(ENTITY|ATTLIST)", text):
        raise InkError("declares XML entities or attribute defaults, which are refused")
    try:
        return ElementTree.fromstring(text.lstrip())
    except (ElementTree.ParseError, ValueError) as error:
        raise InkError(f"is not well-formed XML: {error}") from error
