"""The accuracy figures of matchers and features in docs/results.md.

python tests/benchmarks/results_matchers.py table [NAME...]   each matcher, pruned and not, on 2014
python tests/benchmarks/results_matchers.py curves [PICTURE]  each pruner before elastic, on 2014
python tests/benchmarks/results_matchers.py tolerances        the search for TOLERANCES, on 2013
python tests/benchmarks/results_matchers.py features          each family before a forest, on 2014

INKBENCH_DATA names the folder that holds crohme/. The table takes a quarter of an hour.
"""

import sys
from functools import cache

import measuring
import numpy as np
from matplotlib.figure import Figure
from sklearn.ensemble import ExtraTreesClassifier

import inkbench as ib
from inkbench._support.kernels import in_chunks
from inkbench.features import GlobalFeatures, HenningFeatures, PointFeatures, XieFeatures
from inkbench.matching import FeatureRules, HenningRules, Shortlist
from inkbench.preprocess import Pipeline

_USUAL = Pipeline.preset()
# How many test symbols each matcher gets without pruning; None is all of them.
UNPRUNED = {
    "elastic": None,
    "greedy": 2000,
    "direction-element": None,
    "subspace": None,
    "chaincode": None,
    "stroke-features": None,
    "deformable": 50,
}
RULES = ("strokes", "ratio", "start", "overall_direction", "end_direction")
# A rule with its widest tolerance passes everything, and is dropped. Strokes go up to 2.
WIDEST = (3, 2, 2, 4, 4)
SHARES_PRUNED = (30, 50, 70, 80, 90, 94)
# For each of those shares, the tolerances that prune as much and do best on 2013.
TOLERANCES = [
    (1, 1, 1, 2, 3),
    (1, 1, 1, 1, 2),
    (3, 1, 0, 3, 2),
    (1, 0, 1, 2, 1),
    (2, 0, 0, 3, 1),
    (2, 0, 0, 3, 0),
]
SHARES_KEPT = (0.5, 0.2, 0.1, 0.05, 0.02, 0.005, 0.001)

crohme = cache(measuring.crohme)


def sample(count, size):
    return np.random.default_rng(0).permutation(size)[:count]


@cache
def _prepared(pipeline):
    return pipeline.transform(crohme("train").inks)


def trained(name, pruning=None):
    """A matcher with its defaults, behind a shortlist. Preprocessing is shared to save time."""
    model = ib.make(name)
    pipeline = model.defaults.get("pipeline", _USUAL)
    model.set_params(pipeline=[], pruning=pruning or model.defaults.get("pruning", "maclean"))
    model.fit(_prepared(pipeline), crohme("train").labels).pipeline_ = pipeline
    return model


def hits(model, data):
    """For each sample, whether the answer is right, and whether one of the best five is."""
    order = np.argsort(-model.class_scores(data.inks), axis=1, kind="stable")[:, :5]
    right = model.classes_[order] == np.array(data.labels, dtype=object)[:, None]
    return np.column_stack([right[:, 0], right.any(axis=1)])


def percent(*shares):
    return [f"{100 * share:.1f}" for share in shares]


def table(*names):
    test = crohme("test2014")
    row = measuring.table(
        "Matcher", "Pruned: top-1", "top-5", "Unpruned: top-1", "top-5", "symbols", "those, pruned"
    )
    for name in names or UNPRUNED:
        model, some = trained(name), sample(UNPRUNED[name], len(test))
        pruned, whole = hits(model, test), hits(model.with_pruning(False), test[some.tolist()])
        figures = percent(*pruned.mean(axis=0), *whole.mean(axis=0))
        row(name, *figures, f"{len(some):,}", *percent(pruned[some, 0].mean()))


def features():
    train, test = crohme("train"), crohme("test2014")
    train, row = (
        train[sample(20_000, len(train)).tolist()],
        measuring.table("Features", "Columns", "Top-1"),
    )
    for family in (HenningFeatures(), XieFeatures(), GlobalFeatures(), PointFeatures()):
        forest = ExtraTreesClassifier(30, random_state=0).fit(
            family.transform(train.inks), train.labels
        )
        right = forest.score(family.transform(test.inks), test.labels)
        row(f"`{type(family).__name__}`", forest.n_features_in_, *percent(right))


def _elastic_on(part, count):
    model, test = trained("elastic", "xie"), crohme(part)
    test = test[sample(count, len(test)).tolist()]
    return model, model.pipeline_.transform(test.inks), np.array(test.labels, dtype=object)


def _rules(tolerances):
    given = zip(RULES, tolerances, WIDEST, strict=True)
    return FeatureRules(**{rule: None if k == widest else k for rule, k, widest in given})


def tolerances():
    """Try every combination at once. Unlike the real rules, none is ever waived here."""
    model, inks, truths = _elastic_on("test2013", 2000)
    pruner, classes = model.pruner_, model.template_classes_
    shape, queries = (*np.add(WIDEST, 1), len(model.classes_)), pruner._table(inks).values
    around = np.array([np.inf, np.inf, 4, 8, 8], dtype=np.float32)[:, None]

    def within(cells, weights):
        totals = np.bincount(cells, weights, np.prod(shape)).reshape(shape)
        for axis in range(len(RULES)):
            totals = totals.cumsum(axis=axis)
        return totals

    def measure(part):
        left = right = 0
        rows = zip(model._distances(inks[part], None), queries.T[part], truths[part], strict=True)
        for distances, own, truth in rows:
            apart = np.abs(pruner.table_.values - own[:, None])
            apart = np.minimum(apart, around - apart).astype(int)
            cells = np.ravel_multi_index((*apart, classes), shape, mode="clip")
            behind = (distances - distances.min()).astype(float) / model.settings_["softness"]
            right += model.classes_[within(cells, np.exp(-behind)).argmax(axis=-1)] == truth
            left += within(cells, None).sum(axis=-1) / len(classes)
        return left, right

    left, right = np.sum(in_chunks(measure, len(inks), 32), axis=0) / len(inks)
    row = measuring.table("Tolerances", "Pruned", "Top-1 on 2013")
    for share in SHARES_PRUNED:
        enough = np.where(1 - left >= share / 100 - 1e-9, right - 1e-9 * left, -1)
        best = tuple(map(int, np.unravel_index(enough.argmax(), enough.shape)))
        row(best, *percent(1 - left[best], right[best]))


def curves(picture=None):
    model, inks, truths = _elastic_on("test2014", 3000)
    pruners = [
        FeatureRules(),
        *map(_rules, TOLERANCES),
        HenningRules(),
        *map(Shortlist, SHARES_KEPT),
    ]
    variants = [model.with_pruning(False)]
    for pruner in pruners:
        model = model.with_pruning(pruner)
        variants.append(model)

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

    shares = np.sum(in_chunks(measure, len(inks), 32), axis=0) / len(inks)
    row = measuring.table("Pruner", "Pruned", "Coverage", "Top-1", "Points lost")
    for pruner, figures in zip([None, *pruners], shares, strict=True):
        row(" ".join(repr(pruner).split()), *percent(*figures, shares[0, 2] - figures[2]))
    if picture:
        draw(np.round(100 * shares, 1)).savefig(picture)


def draw(rows):
    """The rows are in the order of `curves`."""
    whole, (xie, *tuned, henning) = rows[0], rows[1 : -len(SHARES_KEPT)]
    figure = Figure(figsize=(6, 3.3), dpi=100, layout="constrained")
    ax = figure.subplots()
    for name, style, points in (
        ("MacLean's shortlist", "o-", [whole, *rows[-len(SHARES_KEPT) :]]),
        ("Xie's rules, tuned", "s--", [whole, *tuned]),
        ("Xie's own tolerances", "D", [xie]),
        ("Henning's rules", "^", [henning]),
    ):
        pruned, _, right = np.transpose(points)
        ax.plot(100 - pruned, right, style, label=name, markersize=5)
    ax.set(xscale="log", xlabel="prototypes pruned (%)", ylabel="top-1 (%)")
    ticks = (0, 50, 80, 90, 95, 99, 99.9)
    ax.set_xticks([100 - tick for tick in ticks], map(str, ticks))
    ax.minorticks_off()
    ax.invert_xaxis()
    ax.grid(alpha=0.3)
    ax.legend(loc="lower left", fontsize="small")
    return figure


if __name__ == "__main__":
    commands = {command.__name__: command for command in (table, curves, tolerances, features)}
    if len(sys.argv) < 2 or sys.argv[1] not in commands:
        sys.exit(__doc__)
    commands[sys.argv[1]](*sys.argv[2:])
