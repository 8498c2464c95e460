"""MacLean (2007), 8: six matchers on one writer (A1, A2) and on other writers (B)."""

import time
from itertools import product
from typing import Any

import numpy as np

from inkbench._support.arrays import Array
from inkbench._support.kernels import threads
from inkbench.dataset import Dataset
from inkbench.evaluate.answers import answer
from inkbench.evaluate.protocols import unknown_writer
from inkbench.evaluate.statistics import p_in_words
from inkbench.evaluate.table import Rate, Table
from inkbench.experiments.outcome import (
    Claim,
    Findings,
    Printed,
    gain,
    judged,
    p_value,
    superior,
)
from inkbench.experiments.study import Study, fullest_writers, packed, spread, table_of
from inkbench.registry import make

_MATCHERS = (
    "elastic",
    "weighted",
    "deformable",
    "chaincode",
    "stroke-features",
    "direction-element",
)
_SETS = {"A1": 625, "A2": 625, "B": 724}
# His counts of top-1 and top-5, and his seconds, for A1, A2 and B: unpruned, and then pruned.
_PAPER = {
    ("elastic", False): [(580, 625, 113.96), (576, 624, 95.55), (642, 712, 310.72)],
    ("weighted", False): [(580, 625, 113.57), (576, 624, 103.24), (638, 717, 314.14)],
    ("deformable", False): [(143, 363, 278.99), (157, 382, 254.13), (129, 396, 701.65)],
    ("chaincode", False): [(344, 519, 21.61), (344, 518, 18.25), (383, 645, 91.65)],
    ("stroke-features", False): [(428, 590, 10.91), (426, 587, 8.81), (401, 609, 41.30)],
    ("direction-element", False): [(335, 543, 16.76), (309, 540, 14.17), (338, 604, 63.14)],
    ("elastic", True): [(580, 625, 34.06), (576, 624, 27.82), (643, 712, 97.4)],
    ("weighted", True): [(580, 625, 33.34), (566, 624, 28.49), (641, 715, 99.18)],
    ("deformable", True): [(253, 567, 81.9), (273, 543, 84.82), (260, 555, 221.72)],
    ("chaincode", True): [(438, 603, 8.41), (448, 610, 6.66), (540, 698, 25.54)],
    ("stroke-features", True): [(428, 590, 5.58), (426, 588, 4.11), (401, 608, 16.29)],
    ("direction-element", True): [(425, 607, 7.5), (427, 602, 5.87), (433, 681, 22.36)],
}


def run(study: Study) -> Findings:
    sets, sample = _sets(study)
    keys = list(product(_MATCHERS, (False, True), _SETS))
    parts = [(*key[:2], [tuple(map(packed, pair)) for pair in sets[key[2]]]) for key in keys]
    results = dict(zip(keys, study.run(_trial, parts), strict=True))
    ranks = {key: result[0] for key, result in results.items()}
    seconds = {key: result[1] for key, result in results.items()}

    tables = []
    for pruned, title in ((False, "Tables 1 to 6: unpruned"), (True, "Tables 7 to 12: pruned")):
        rows = []
        for matcher, (place, name) in product(_MATCHERS, enumerate(_SETS)):
            (first, fifth, taken), key = _PAPER[matcher, pruned][place], (matcher, pruned, name)
            top1 = Printed(first / _SETS[name]), Rate(np.mean(ranks[key] == 1))
            top5 = Printed(fifth / _SETS[name]), Rate(np.mean(ranks[key] <= 5))
            rows.append((matcher, name, *top1, *top5, taken, seconds[key]))
        columns = ("paper top-1", "top-1", "paper top-5", "top-5", "paper seconds", "seconds")
        note = (
            "His rates are from his counts. Our seconds are one core's, and vary from run to run."
        )
        tables.append(Table(title, ("matcher", "set", *columns), rows, note))
    return sample, tables, _claims(ranks, seconds)


def _claims(ranks: dict[Any, Array], seconds: dict[Any, float]) -> list[Claim]:
    def pooled(matcher: str, pruned: bool = False) -> Array:
        return np.concatenate([ranks[matcher, pruned, name] for name in _SETS])

    others = _MATCHERS[2:]
    speed = {m: seconds[m, False, "B"] / max(seconds[m, True, "B"], 1e-9) for m in _MATCHERS}
    order = sorted(["elastic", *others], key=lambda m: -np.mean(pooled(m) == 1))
    quickest = min(_MATCHERS, key=lambda m: seconds[m, False, "B"])
    weighting = pooled("weighted"), pooled("elastic")
    return [
        judged(
            "Pruning makes recognition three to four times as fast (judged as 3 or more, on B).",
            [ratio >= 3 for ratio in speed.values()],
            ", ".join(f"{matcher} {ratio:.1f}" for matcher, ratio in speed.items()) + " times.",
        ),
        superior(
            "Pruning improves the accuracy of most matchers.",
            [(pooled(m, True), pooled(m)) for m in _MATCHERS if m != "stroke-features"],
            most=True,
        ),
        superior(
            "Elastic matching is the most accurate.",
            [(pooled("elastic"), pooled(matcher)) for matcher in others],
        ),
        judged(
            "The others' top-5 is generally below elastic matching's top-1.",
            below := [np.mean(pooled(m) <= 5) < np.mean(pooled("elastic") == 1) for m in others],
            f"So for {sum(below)} of {len(below)}, unpruned.",
        ),
        judged(
            "Weighting makes virtually no difference (judged as within a point).",
            [abs(gain(*weighting)) <= 0.01],
            f"{gain(*weighting)} points ({p_in_words(p_value(*weighting))}).",
        ),
        judged(
            "Unpruned, stroke features are second in accuracy and first in speed.",
            [order[1] == "stroke-features", quickest == "stroke-features"],
            f"By accuracy: {', '.join(order)}. The quickest on B is {quickest}.",
        ),
    ]


def _sets(study: Study) -> tuple[dict[str, list[tuple[Dataset, Dataset]]], str]:
    corpus = study.shuffled("crohme")
    first = []
    for data in fullest_writers(corpus, 10, 5 * study.scale):
        table = table_of(data, 10)
        first.append((data[table[:, :5].ravel()], data[table[:, 5:].ravel()]))
    known, strangers = (corpus[part] for part in unknown_writer(corpus, 2).splits[0])
    templates = known[table_of(known, 10).ravel()]
    test = strangers.filter(labels=templates.classes)[: 724 * study.scale]
    sample = (
        f"A1 and A2: each of {len(first)} CROHME writers alone, with 5 templates and 5 tests of "
        f"{spread([len(train.classes) for train, _ in first])} symbols "
        f"({sum(len(own) for _, own in first):,} tests each). B: 10 templates of "
        f"{len(templates.classes)} symbols, and {len(test):,} symbols by other writers."
    )
    return {"A1": first, "A2": [pair[::-1] for pair in first], "B": [(templates, test)]}, sample


def _trial(_: None, matcher: str, pruned: bool, splits: list[Any]) -> tuple[Array, float]:
    name, preset = (
        ("elastic", "maclean-weighted") if matcher == "weighted" else (matcher, "maclean")
    )
    ranks, seconds = [], 0.0
    for train, (inks, labels) in splits:
        model = make(name, preset=preset, pruning="maclean" if pruned else False).fit(*train)
        model.predict(inks[:2])  # Compiling is not part of the time.
        with threads(1):
            start = time.thread_time()
            ranks.append(answer(model, inks, labels, {}).ranks)
            seconds += time.thread_time() - start
    return np.concatenate(ranks), seconds
