"""Xie (2007), 8.3: one writer's first four sets are prototypes, and four more are tested."""

import string
from typing import Any

import numpy as np

from inkbench._support.arrays import Array
from inkbench.dataset import Dataset
from inkbench.evaluate.answers import answer
from inkbench.evaluate.table import Rate, Table
from inkbench.experiments.outcome import Findings, Printed, gain, judged, superior, top1
from inkbench.experiments.study import Study, fullest_writers, packed, spread, table_of
from inkbench.matching import FeatureRules
from inkbench.registry import make

# For one to four sets: the rate unpruned, the share pruned, and the rate pruned.
_PAPER = [
    (0.818, 0.885, 0.760),
    (0.901, 0.896, 0.855),
    (0.939, 0.895, 0.900),
    (0.948, 0.896, 0.919),
]
_PAPER_COUNTS = [(227, 26), (366, 38), (495, 52), (575, 60)]
_KURTZBERG = [*string.ascii_letters, *string.digits, *".,!()[]-/+"]
_SETS = (1, 2, 3, 4)


class _Result:
    """One setting, over all writers."""

    def __init__(self, parts: list[tuple[Array, int, float]]) -> None:
        ranks, prototypes, candidates = zip(*parts, strict=True)
        self.ranks = np.concatenate(ranks)
        self.rate = top1(self.ranks)
        self.counts = round(float(np.mean(prototypes))), round(float(np.mean(candidates)))
        self.pruned = Rate(1 - sum(candidates) / sum(prototypes))


def run(study: Study) -> Findings:
    writers = fullest_writers(study.shuffled("crohme"), 8, 20 * study.scale)
    own = _results(study, writers, _SETS)
    plain = _results(study, [data.filter(labels=_KURTZBERG) for data in writers], [4])
    crowd = study.shuffled("detexify")
    wide = _results(study, [crowd[table_of(crowd, 8, 227).ravel()]], _SETS)

    unpruned = Table(
        "Table 8.1: without features",
        ("sets", "paper prototypes", "paper", "prototypes", "one writer", "Detexify"),
        [
            (
                n,
                227 * n,
                Printed(_PAPER[n - 1][0]),
                own[n, False].counts[0],
                own[n, False].rate,
                wide[n, False].rate,
            )
            for n in _SETS
        ],
    )
    columns = ("prototypes", "candidates", "pruned", "top-1")
    rows: list[tuple[Any, ...]] = []
    for n in _SETS:
        rows.append((n, "paper", *_PAPER_COUNTS[n - 1], *map(Printed, _PAPER[n - 1][1:])))
        rows += [(n, "one writer", *_row(own[n, True])), (n, "Detexify", *_row(wide[n, True]))]
    pruned = Table(
        "Table 8.2: with features and prototype updating", ("sets", "data", *columns), rows
    )
    kurtzberg = Table(
        "Table 8.3: digits, Latin letters and punctuation",
        ("features", "source", *columns),
        [
            ("with", "Kurtzberg", 121, 47, Printed(0.615), Printed(0.99)),
            ("with", "paper", 169, 24, Printed(0.858), Printed(0.976)),
            ("with", "one writer", *_row(plain[4, True])),
            ("without", "Kurtzberg", 122, 92, None, Printed(0.99)),
            ("without", "paper", 288, 288, None, Printed(0.997)),
            ("without", "one writer", *_row(plain[4, False])),
        ],
    )
    cost, wide_cost = (gain(each[4, True].ranks, each[4, False].ranks) for each in (own, wide))
    claims = [
        superior(
            "Each further set of prototypes raises the rate.",
            [
                (each[n + 1, False].ranks, each[n, False].ranks)
                for each in (own, wide)
                for n in (1, 2, 3)
            ],
        ),
        judged(
            "Features prune nearly nine tenths of the prototypes (judged as 85 % or more).",
            [own[4, True].pruned >= 0.85, wide[4, True].pruned >= 0.85],
            f"{own[4, True].pruned} for one writer, {wide[4, True].pruned} on Detexify.",
        ),
        judged(
            "With four sets, pruning and updating cost about 3 points (judged as 4 or fewer).",
            [cost >= -0.04, wide_cost >= -0.04],
            f"{cost} points for one writer, {wide_cost} on Detexify.",
        ),
        judged(
            "On digits, letters and punctuation they prune more than Kurtzberg's 61.5 %.",
            [plain[4, True].pruned > 0.615],
            f"{plain[4, True].pruned}.",
        ),
    ]
    sizes = spread([len(table_of(data, 8)) for data in writers])
    sample = (
        f"One writer: each of {len(writers)} CROHME writers alone, with the {sizes} symbols that "
        f"they wrote 8 times ({len(own[4, False].ranks):,} tests). Detexify: "
        f"{wide[1, False].counts[0]} symbols by anyone ({len(wide[4, False].ranks):,} tests). "
        "The paper has 227 symbols by one writer."
    )
    return sample, [unpruned, pruned, kurtzberg], claims


def _row(result: _Result) -> tuple[Any, ...]:
    return *result.counts, result.pruned, result.rate


def _results(study: Study, groups: list[Dataset], sets: Any) -> dict[tuple[int, bool], _Result]:
    tables = [(data, table) for data in groups if len(table := table_of(data, 8))]
    settings = [(n, pruning) for n in sets for pruning in (False, True)]
    parts = [
        (packed(data[table[:, :n].ravel()]), packed(data[table[:, 4:].ravel()]), pruning)
        for n, pruning in settings
        for data, table in tables
    ]
    done = iter(study.run(_trial, parts))
    return {setting: _Result([next(done) for _ in tables]) for setting in settings}


def _trial(_: None, train: Any, test: Any, pruning: bool) -> tuple[Array, int, float]:
    rules = FeatureRules(update=True) if pruning else False
    model: Any = make("elastic", preset="xie", pruning=rules).fit(*train)
    prototypes = len(model.template_classes_)
    candidates = model.coverage(*test).candidates if pruning else prototypes
    return answer(model, test[0], test[1], {}).ranks, prototypes, candidates
