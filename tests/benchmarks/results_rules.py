"""The vote by size and place on CROHME, with each symbol's rules estimated from its neighbours.

With "fit", it prints the figures of each kind in the training expressions instead. Otherwise name
the test sets; test2013 by default. The neighbours are the nearest letters and digits on the
symbol's own baseline, under their true labels. A symbol with fewer than two is left out.
"""

import os
import re
import sys
import zipfile
from collections import defaultdict
from contextlib import suppress
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
from measuring import table

import inkbench as ib
from inkbench.alphabet import shape_of
from inkbench.combine.baseline import RuleVoter, boxes_on_rules
from inkbench.combine.typography import KINDS, kind_of, log_size, size_of
from inkbench.labels import canonical

FOLDER = Path(os.environ["INKBENCH_DATA"]) / "crohme"
NEIGHBOURS = 4
SCRIPTED = ("msub", "msup", "msubsup", "munder", "mover", "munderover", "mroot")


def baselines(node, row, rows):
    """Sort the ids under a MathML node into rows. A prime belongs to the row of its base."""
    if "id" in node.attrib:
        (rows[0] if (node.text or "").strip() in ("'", "prime", "\\prime") else row).append(
            node.get("id")
        )
    for place, child in enumerate(node):
        if node.tag == "mfrac" or (place and node.tag in SCRIPTED):
            rows.append([])
            baselines(child, rows[-1], rows)
        else:
            baselines(child, row, rows)


def rows_of(text):
    """For each baseline of an InkML file, its symbols as (label, strokes)."""
    root = ElementTree.fromstring(re.sub(r'xmlns=["\'][^"\']*["\']|xml:', "", text))
    traces = {
        trace.get("id"): np.array([p.split()[:2] for p in trace.text.split(",")], dtype=float)
        for trace in root.iter("trace")
    }
    symbols, rows = {}, [[]]
    for group in root.iter("traceGroup"):
        strokes = [traces[view.get("traceDataRef")] for view in group.findall("traceView")]
        if strokes and (link := group.find("annotationXML")) is not None:
            symbols[link.get("href")] = canonical(group.findtext("annotation").strip()), strokes
    for math in root.iter("math"):
        baselines(math, rows[0], rows)
    return [[symbols[name] for name in row if name in symbols] for row in rows]


def ruled_symbols(name, every=1):
    """Each symbol's label, strokes, and box on the rules of its neighbours."""
    with zipfile.ZipFile(FOLDER / f"{name}.zip") as archive:
        for file in [n for n in archive.namelist() if n.endswith(".inkml")][::every]:
            rows = []
            with suppress(ElementTree.ParseError, KeyError, ValueError):
                rows = rows_of(archive.read(file).decode("latin-1"))
            for row in filter(None, rows):
                yield from ruled_row(row)


def ruled_row(row):
    points = [np.vstack(strokes) for _, strokes in row]
    bounds = np.array([[*p.min(axis=0), *p.max(axis=0)] for p in points])
    kinds = [kind_of(label) for label, _ in row]
    rulers = [k for k, kind in enumerate(kinds) if kind in ("small", "tall", "digit")]
    for own, (label, strokes) in enumerate(row):
        near = sorted(set(rulers) - {own}, key=lambda k: abs(bounds[k, 0] - bounds[own, 0]))
        near = near[:NEIGHBOURS]
        heights = [(bounds[k, 3] - bounds[k, 1]) / KINDS[kinds[k]].size for k in near]
        if len(near) >= 2 and np.median(heights) > 0:
            baseline = np.average(bounds[near, 3], weights=0.5 ** np.arange(len(near)))
            yield label, strokes, boxes_on_rules(bounds[[own]], baseline, np.median(heights))[0]


def spread(values):
    return 1.4826 * np.median(np.abs(values - np.median(values)))


def fit():
    boxes = defaultdict(list)
    for label, _, box in ruled_symbols("train", every=2):
        boxes[kind_of(label)].append(box)
    row = table("Kind", "Symbols", "Size", "Its spread", "Place", "Its spread")
    for name, kind in KINDS.items():
        if boxes[name]:
            width, foot, top = np.transpose(boxes[name])
            size, place = size_of(width, top - foot), foot + kind.anchor * (top - foot)
            figures = np.median(size), spread(log_size(size)), np.median(place), spread(place)
            row(name, str(len(size)), *(f"{figure:.2f}" for figure in figures))


def measure(names):
    row = table("Set", "Model", "Symbols", "Exact", "On rules", "By shape", "On rules")
    for name in names:
        labels, strokes, boxes = zip(*ruled_symbols(name), strict=True)
        for title, model in (("math", ib.load("math")), ("crohme", ib.load("math").only("crohme"))):
            alone = model.predict_proba(strokes)
            ruled = RuleVoter(model.classes_.tolist()).parts(alone, np.array(boxes)).sum(axis=0)
            rates = [
                np.mean([same(a) == same(b) for a, b in zip(answers, labels, strict=True)])
                for same in (str, shape_of)
                for answers in (model.classes_[s.argmax(axis=1)] for s in (alone, ruled))
            ]
            row(name, title, str(len(labels)), *(f"{rate:.1%}" for rate in rates))


if __name__ == "__main__":
    fit() if sys.argv[1:] == ["fit"] else measure(sys.argv[1:] or ["test2013"])
