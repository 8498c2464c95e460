"""Xie (2007), 11.3: half of the samples train discrete HMMs, and the other half test them."""

from collections.abc import Mapping, Sequence
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from inkbench._support.arrays import Array
from inkbench.dataset import Dataset
from inkbench.evaluate.folds import reports_of
from inkbench.evaluate.protocols import Folds
from inkbench.evaluate.table import Table
from inkbench.experiments.outcome import (
    Findings,
    PrintedGain,
    gain,
    p_value,
    superior,
    top1,
)
from inkbench.experiments.study import Study, halves
from inkbench.registry import make

_DYNAMIC, _POSITIONAL, _CHAIN = "decomposition", "positional", "chain-code"
_CODES = (16, 32, 64)
_STATES: tuple[int | str, ...] = (3, 5, 7, _DYNAMIC)


class _Model(NamedTuple):
    features: str
    codes: int
    states: int | str
    start: str = "gaussian"


# The paper prints gains only, here in points and row by row.
_PAPER = {
    "11.2": (3.3, 5.5, 6.4, 2.4, 3.2, 8.6, 2.5, 5.4, 8.8),
    "11.3": (5.2, 6.0, 4.1, 2.6, 4.1, 3.7, 2.2, 1.9, 2.0),
    "11.4": (6.5, 7.1),
    "11.5": (5.4, 6.9, 3.4, 11.4, 5.5, 10.0, 5.6, 9.1),
    "11.6": (1.6, 9.4, 2.8, 10.9, 0.4, 11.6, 1.0, 9.0),
    "11.7": (2.4, 3.8, 2.9),
    "11.8": (2.2, 0.9, 0.8, 5.4, 2.8, 3.4),
}


def _comparisons() -> dict[str, tuple[str, list[tuple[str, _Model, _Model]]]]:
    """For each table: its claim, and for each entry its name, the better model and the worse."""

    def states(kind: str, steps: Sequence[tuple[Any, Any]]) -> list[tuple[str, _Model, _Model]]:
        return [
            (
                f"{codes} codes: {_name(a)} against {b} states",
                _Model(kind, codes, a),
                _Model(kind, codes, b),
            )
            for codes, (a, b) in product(_CODES, steps)
        ]

    def codebooks(kind: str) -> list[tuple[str, _Model, _Model]]:
        return [
            (
                f"{_name(n)} states: {a} against {a // 2} codes",
                _Model(kind, a, n),
                _Model(kind, a // 2, n),
            )
            for n, a in product(_STATES, (64, 32))
        ]

    dynamic, joint = [(_DYNAMIC, n) for n in (7, 5, 3)], _Model("joint", 64, 7)
    combining = [
        ("one joint vector against positional", joint, _Model(_POSITIONAL, 64, 7)),
        ("one joint vector against two models", joint, _Model("combined", 64, 7)),
    ]
    starts = [
        (f"{n} codes", _Model(_CHAIN, n, _DYNAMIC), _Model(_CHAIN, n, _DYNAMIC, "random"))
        for n in _CODES
    ]
    return {
        "11.2": ("Dynamic states beat constant ones, positional", states(_POSITIONAL, dynamic)),
        "11.3": ("Dynamic states beat constant ones, chain codes", states(_CHAIN, dynamic)),
        "11.4": ("Joining the two feature sets in one vector is best", combining),
        "11.5": ("A larger codebook is better, positional", codebooks(_POSITIONAL)),
        "11.6": ("A larger codebook is better, chain codes", codebooks(_CHAIN)),
        "11.7": ("A Gaussian start beats a random one, chain codes", starts),
        "11.8": ("More constant states are better", states(_POSITIONAL, [(7, 5), (5, 3)])),
    }


def run(study: Study) -> Findings:
    train, test = halves(study.shuffled("crohme"), 60 * study.scale)
    comparisons = _comparisons()
    needed = [
        model for _, entries in comparisons.values() for entry in entries for model in entry[1:]
    ]
    options = {"preset": "xie", "quantize_chain": True, "seed": study.seed}
    models = {model: make("hmm", **options, **model._asdict()) for model in needed}
    ranks = held_out_ranks(study, models, train, test)

    tables, claims = [], []
    for number, (claim, entries) in comparisons.items():
        pairs = [(ranks[better], ranks[worse]) for _, better, worse in entries]
        rows = [
            (name, PrintedGain(paper / 100), gain(*pair), p_value(*pair), *map(top1, pair))
            for (name, _, _), paper, pair in zip(entries, _PAPER[number], pairs, strict=True)
        ]
        columns = ("comparison", "paper gain", "our gain", "p", "first", "second")
        tables.append(Table(f"Table {number}: {claim}?", columns, rows))
        claims.append(superior(f"{claim} (table {number}).", pairs))
    sample = f"{describe(train, test)} Chain-code vectors are quantised, to have a codebook's size."
    return sample, tables, claims


def held_out_ranks(
    study: Study, models: Mapping[Any, Any], train: Dataset, test: Dataset
) -> dict[Any, Array]:
    """For each model, the rank of each test sample's label."""
    split = np.arange(len(train)), len(train) + np.arange(len(test))
    named = {str(key): model for key, model in models.items()}
    reports = reports_of(named, train + test, Folds("half and half", [split]), **study.running)
    return {key: report.ranks for key, report in zip(models, reports, strict=True)}


def describe(train: Dataset, test: Dataset) -> str:
    return (
        f"CROHME, {len(train.classes)} symbols: {len(train):,} samples to train and {len(test):,} "
        "to test, with writers on both sides."
    )


def _name(states: int | str) -> str:
    return "dynamic" if states == _DYNAMIC else str(states)
