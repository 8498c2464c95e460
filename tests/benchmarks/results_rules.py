"""The vote by size and place on CROHME, with each symbol's rules estimated from its neighbours.

With "fit", it prints the figures of each kind in the training expressions instead. Otherwise name
the test sets; test2013 by default. The neighbours are the nearest letters and digits on the
symbol's own baseline, under their true labels. A symbol with fewer than two is left out.
"""

import os
import sys
from collections import defaultdict
from pathlib import Path

import numpy as np
from measuring import table

import inkbench as ib
from inkbench.alphabet import shape_of
from inkbench.combine.baseline import RuleVoter, boxes_on_rules
from inkbench.combine.typography import KINDS, kind_of, log_size, size_of
from inkbench.formula.expressions import boxes_of, expressions_of

FOLDER = Path(os.environ["INKBENCH_DATA"]) / "crohme"
NEIGHBOURS = 4


def baselines(data, samples):
    """One expression's samples, by their baselines. A prime is on that of its base."""
    by_index, rows = {data.places[sample].index: sample for sample in samples}, defaultdict(list)
    for sample in samples:
        first = sample
        while data.places[first].parent in by_index and (
            data.places[first].relation == "right" or data.labels[first] == "\\prime"
        ):
            first = by_index[data.places[first].parent]
        rows[first].append(sample)
    return rows.values()


def ruled_symbols(name, every=1):
    """Each symbol's label, ink, and box on the rules of its neighbours."""
    data = ib.read(FOLDER / f"{name}.zip")
    for samples in expressions_of(data)[::every]:
        for row in baselines(data, samples):
            if len(row) > 2:
                yield from ruled_row(data, row)


def ruled_row(data, row):
    bounds, kinds = boxes_of(data, row), [kind_of(data.labels[sample]) for sample in row]
    rulers = [k for k, kind in enumerate(kinds) if kind in ("small", "tall", "digit")]
    for own, sample in enumerate(row):
        near = sorted(set(rulers) - {own}, key=lambda k: abs(bounds[k, 0] - bounds[own, 0]))
        near = near[:NEIGHBOURS]
        heights = [(bounds[k, 3] - bounds[k, 1]) / KINDS[kinds[k]].size for k in near]
        if len(near) >= 2 and np.median(heights) > 0:
            baseline = np.average(bounds[near, 3], weights=0.5 ** np.arange(len(near)))
            box = boxes_on_rules(bounds[[own]], baseline, np.median(heights))[0]
            yield data.labels[sample], data.inks[sample], box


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
        labels, inks, boxes = zip(*ruled_symbols(name), strict=True)
        for title, model in (("math", ib.load("math")), ("crohme", ib.load("math").only("crohme"))):
            alone = model.predict_proba(inks)
            ruled = RuleVoter(model.classes_.tolist()).parts(alone, np.array(boxes)).sum(axis=0)
            rates = [
                np.mean([same(a) == same(b) for a, b in zip(answers, labels, strict=True)])
                for same in (str, shape_of)
                for answers in (model.classes_[s.argmax(axis=1)] for s in (alone, ruled))
            ]
            row(name, title, str(len(labels)), *(f"{rate:.1%}" for rate in rates))


if __name__ == "__main__":
    fit() if sys.argv[1:] == ["fit"] else measure(sys.argv[1:] or ["test2013"])
