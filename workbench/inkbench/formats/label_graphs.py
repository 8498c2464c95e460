"""CROHME's label graphs (``.lg``): which strokes make which symbol, and how the symbols lie."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from inkbench.dataset import RELATIONS
from inkbench.errors import InkError
from inkbench.labels import canonical

_RELATIONS = {name: name for name in RELATIONS} | {
    **{"r": "right", "hor": "right", "a": "above", "b": "below", "i": "inside"},
    **{"super": "sup", "subsc": "sub"},
}
# The first line of a graph that holds our reading, which must never pass for a truth.
READING_MARK = "# Read by Inkbench\n"
_LEAST_FIELDS = {"O": 5, "N": 3, "E": 4, "R": 4, "EO": 4}


class GraphSymbol(NamedTuple):
    """``traces`` are the ids that the InkML file gives to the strokes."""

    traces: tuple[str, ...]
    label: str
    parent: int | None
    relation: str | None


def parse(text: str) -> list[GraphSymbol]:
    """Read either form: objects and relations (O, R), or strokes and their pairs (N, E)."""
    if text.startswith(READING_MARK.strip()):
        raise InkError("it holds Inkbench's own reading; to make it a truth, delete its first line")
    rows = defaultdict(list)
    for number, line in enumerate(text.splitlines(), start=1):
        kind, *fields = (field.strip() for field in line.split(","))
        if not line.strip() or kind.startswith("#"):
            continue
        if len(fields) + 1 < _LEAST_FIELDS.get(kind, len(fields) + 2):
            raise InkError(f"line {number} is not a line of a label graph: {line[:40]!r}")
        rows["R" if kind == "EO" else kind].append(fields)
    objects = {name: (label, [*filter(None, traces)]) for name, label, _, *traces in rows["O"]}
    pairs = [(parent, child, relation) for parent, child, relation, *_ in rows["R"]]
    pairs += _join_strokes(rows["N"], rows["E"], objects)
    if not objects:
        raise InkError("the label graph has no symbols")
    uses = Counter(trace for _, traces in objects.values() for trace in traces)
    if twice := [trace for trace, count in uses.items() if count > 1]:
        raise InkError(f"stroke {twice[0]} belongs to two symbols")
    edges = _nearest_parents(pairs, list(objects))
    return [
        GraphSymbol(tuple(traces), canonical(label), *edges.get(number, (None, None)))
        for number, (label, traces) in enumerate(objects.values())
    ]


def to_text(symbols: Sequence[GraphSymbol]) -> str:
    """The form with objects and relations, with one relation for each edge of the tree."""
    counts, names, lines = Counter[str](), [], [f"# Objects({len(symbols)}):"]
    for symbol in symbols:
        label = "COMMA" if symbol.label == "," else symbol.label
        for field in (label, *symbol.traces):
            if "," in field or not field.isprintable():
                raise InkError(f"a label graph cannot hold {field!r}")
        counts[label] += 1
        names.append(f"{label}_{counts[label]}")
        lines.append(f"O, {names[-1]}, {label}, 1.0, {', '.join(symbol.traces)}")
    relations = [
        f"R, {names[symbol.parent]}, {name}, {str(symbol.relation).title()}, 1.0"
        for symbol, name in zip(symbols, names, strict=True)
        if symbol.parent is not None
    ]
    return "\n".join([*lines, "", f"# Relations from SRT({len(relations)}):", *relations, ""])


def _join_strokes(
    nodes: list[list[str]], pairs: list[list[str]], objects: dict[str, tuple[str, list[str]]]
) -> list[tuple[str, str, str]]:
    """Add to ``objects`` those that N and E lines describe; return the relations among them."""
    labels = {stroke: label for stroke, label, *_ in nodes}
    groups = {stroke: [stroke] for stroke in labels}
    between = []
    for first, second, name, *_ in pairs:
        if first not in labels or second not in labels:
            raise InkError(f"the edge from {first} to {second} names a stroke with no label")
        # The letter R is also the short name of a relation. Only a join runs both ways.
        joins = name == "*" or name == labels[first] == labels[second]
        if joins and name.lower() in _RELATIONS:
            joins = any(other[:3] == [second, first, name] for other in pairs)
        if joins and groups[first] is not groups[second]:
            joined = groups[first] + groups[second]
            groups.update(dict.fromkeys(joined, joined))
        elif not joins and name != "_":
            between.append((first, second, name))
    objects.update({group[0]: (labels[group[0]], group) for group in groups.values()})
    return [(groups[a][0], groups[b][0], name) for a, b, name in between]


def _nearest_parents(
    pairs: Iterable[tuple[str, str, str]], names: list[str]
) -> dict[int, tuple[int, str]]:
    """Older graphs link a symbol to all its ancestors. Its parent is the one that has the most."""
    numbers = {name: number for number, name in enumerate(names)}
    sources: dict[int, dict[int, str]] = defaultdict(dict)
    for parent, child, relation in pairs:
        if parent not in numbers or child not in numbers:
            raise InkError(f"the relation from {parent} to {child} names an unknown symbol")
        if relation.lower() not in _RELATIONS:
            raise InkError(f"{relation!r} is not one of the relations {', '.join(RELATIONS)}")
        sources[numbers[child]][numbers[parent]] = _RELATIONS[relation.lower()]
    edges = {
        child: max(found.items(), key=lambda edge: len(sources.get(edge[0], ())))
        for child, found in sources.items()
    }
    rooted: set[int] = set()
    for start in edges:
        path, at = set[int](), start
        while at in edges and at not in rooted:
            if at in path:
                raise InkError(f"the relations lead from {names[at]} back to itself")
            path.add(at)
            at = edges[at][0]
        rooted |= path
    return edges
