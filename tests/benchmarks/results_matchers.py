"""The accuracy figures of docs/matchers.md. Every model is trained on all of CROHME's training set.

python tests/benchmarks/results_matchers.py table [NAME...]   every matcher, pruned and unpruned
python tests/benchmarks/results_matchers.py curves [2013]     each pruner in front of elastic

INKBENCH_DATA names the folder that holds crohme/. Each takes a few minutes.
"""

import os
import sys
from functools import cache
from pathlib import Path

import numpy as np

import inkbench as ib
from inkbench._compiled import in_chunks
from inkbench.matching import FeatureRules, HenningRules, Shortlist

# How many test symbols each matcher gets without pruning; None is all of them.
UNPRUNED = {
    "elastic": 3000,
    "greedy": 2000,
    "direction-element": None,
    "subspace": None,
    "chaincode": None,
    "stroke-features": None,
    "deformable": 100,
}
CURVE_SAMPLES = {"2013": 1500, "2014": 3000}
# Strokes, ratio, start, overall direction, end direction. For each share pruned, these did best
# on 2013.
TOLERANCES = []
SHARES_KEPT = (0.5, 0.2, 0.1, 0.05, 0.02, 0.005, 0.001)


@cache
def crohme(part):
    return ib.read(Path(os.environ["INKBENCH_DATA"]) / "crohme" / f"{part}.zip")


def sample(data, count):
    if count is None:
        return data
    return data[np.random.default_rng(0).permutation(len(data))[:count].tolist()]


def both_ways(name):
    """A matcher with its defaults, without pruning and behind a shortlist."""
    train = crohme("train")
    model = ib.make(name)
    model.set_params(pruning=model.defaults.get("pruning", "maclean")).fit(train.inks, train.labels)
    return model.with_pruning(False), model


def top(model, data):
    ranked = model.classes_[np.argsort(-model.class_scores(data.inks), axis=1, kind="stable")[:, :5]]
    hits = ranked == np.array(data.labels, dtype=object)[:, None]
    return f"{100 * hits[:, 0].mean():.1f} | {100 * hits.any(axis=1).mean():.1f}"


def table(*names):
    test = crohme("test2014")
    print("| Matcher | Symbols | Top-1 | Top-5 | Pruned: top-1 | Top-5 |\n|---|---|---|---|---|---|")
    for name in names or UNPRUNED:
        unpruned, pruned = both_ways(name)
        some = sample(test, UNPRUNED[name])
        print(f"| {name} | {len(some):,} | {top(unpruned, some)} | {top(pruned, test)} |", flush=True)


def curves(year="2014"):
    train, test = crohme("train"), sample(crohme(f"test{year}"), CURVE_SAMPLES[year])
    model = ib.make("elastic", pruning="xie").fit(train.inks, train.labels)
    options = ("strokes", "ratio", "start", "overall_direction", "end_direction")
    rules = [FeatureRules(**dict(zip(options, row, strict=True))) for row in TOLERANCES]
    variants = [model.with_pruning(False)]
    for pruner in [FeatureRules(), *rules, HenningRules(), *map(Shortlist, SHARES_KEPT)]:
        model = model.with_pruning(pruner)
        variants.append(model)
    inks, truths = model.pipeline_.transform(test.inks), np.array(test.labels, dtype=object)

    def measure(part):
        # Pruning only hides distances, so one table of them serves every pruner.
        distances, rows = variants[0]._distances(inks[part], None), []
        own = (model.classes_ == truths[part, None])[:, model.template_classes_]
        for variant in variants:
            allowed = variant._allowed(inks[part])
            allowed = np.ones_like(own) if allowed is None else allowed
            best = model._pool(np.where(allowed, distances, np.inf)).argmax(axis=1)
            left = np.count_nonzero(allowed) / allowed.shape[1]
            right = np.sum(model.classes_[best] == truths[part])
            rows.append((len(best) - left, (allowed & own).any(axis=1).sum(), right))
        return rows

    shares = 100 * np.sum(in_chunks(measure, len(inks), 32), axis=0) / len(inks)
    print(f"{len(test)} symbols of {year}\n\n| Pruner | Pruned | Coverage | Top-1 | Cost |")
    print("|---|---|---|---|---|")
    for variant, (pruned, coverage, right) in zip(variants, shares, strict=True):
        name = " ".join(repr(variant.pruner_).split())
        print(f"| {name} | {pruned:.1f} | {coverage:.1f} | {right:.1f} | {shares[0, 2] - right:.1f} |")


if __name__ == "__main__":
    if sys.argv[1:2] not in (["table"], ["curves"]):
        sys.exit(__doc__)
    {"table": table, "curves": curves}[sys.argv[1]](*sys.argv[2:])
