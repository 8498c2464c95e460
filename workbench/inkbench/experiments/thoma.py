"""Thoma (2014), 6.1: greedy matching, cross-validated over his ten round-robin bins."""

from typing import Any

import numpy as np

from inkbench.evaluate.folds import reports_of
from inkbench.evaluate.protocols import known_writer
from inkbench.evaluate.table import Rate, Table
from inkbench.experiments.outcome import Findings, Printed, judged
from inkbench.experiments.study import Study, table_of
from inkbench.preprocess import NormalizeSize
from inkbench.registry import make

_TOP1, _TOP10, _EACH = 0.8311, 0.9766, 20
_BASELINE = "scaled and shifted"


def run(study: Study) -> Findings:
    corpus = study.shuffled("detexify")
    table = table_of(corpus, _EACH)
    table = table[np.random.default_rng(study.seed).permutation(len(table))]
    models = {
        _BASELINE: make("greedy", preset="thoma", pipeline=[NormalizeSize("square")]),
        "all his stages": make("greedy", preset="thoma"),
    }
    sizes = sorted({min(size, len(table)) for size in (25, 75, 225 * study.scale)})
    rows: list[tuple[Any, ...]] = []
    for size in sizes:
        data = corpus[table[:size].ravel()]
        reports = reports_of(models, data, known_writer(data, 10), **study.running)
        rows += [(each.name, size, Rate(each.top()), Rate(each.top(10))) for each in reports]
    baseline = [row for row in rows if row[0] == _BASELINE]
    claim = judged(
        "Scaled and shifted, it gets 83.11 % top-1 and 97.66 % top-10 (judged as at most 3 less).",
        [top1 >= _TOP1 - 0.03 and top10 >= _TOP10 - 0.03 for _, _, top1, top10 in baseline],
        "; ".join(f"{top1} and {top10} on {n} symbols" for _, n, top1, top10 in baseline) + ".",
    )
    paper = (f"paper, {_BASELINE}", None, Printed(_TOP1), Printed(_TOP10))
    columns = ("preprocessing", "symbols", "top-1", "top-10")
    sample = (
        f"Detexify: {_EACH} drawings each of {', '.join(map(str, sizes))} random symbols. "
        "His draft does not say how many symbols he had."
    )
    return sample, [Table("Section 6.1", columns, [paper, *rows])], [claim]
