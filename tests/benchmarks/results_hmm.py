"""The figures of HMMs and allomorphs in docs/results.md. Models learn from all of train.zip.

python tests/benchmarks/results_hmm.py [discrete] [semicontinuous] [presets] [allomorphs]

With no argument it runs all four, which takes about four minutes.
"""

import sys
from functools import cache

import numpy as np
from measuring import crohme, table

import inkbench as ib
from inkbench.decompose import find_allomorphs, writer_styles
from inkbench.evaluate import evaluate

corpus = cache(crohme)


def trained(name, **options):
    return ib.make(name, **options).fit(corpus("train").inks, corpus("train").labels)


def measure(models):
    row = table("Model", "2013 top-1", "2014 top-1", "Top-3", "Top-5", "Class mean")
    for name, model in models:
        tuning, test = (evaluate(model, corpus(part)) for part in ("test2013", "test2014"))
        rates = (tuning.top(1), test.top(1), test.top(3), test.top(5), test.class_mean)
        row(name, *(f"{100 * rate:.1f}" for rate in rates))


def discrete():
    yield "`hmm`", trained("hmm")
    yield "`hmm`, `priors=False`", trained("hmm", priors=False)
    yield "`hmm`, `allomorphs=1`", trained("hmm", allomorphs=1)


def semicontinuous():
    model = trained("semicontinuous-hmm")
    yield "`semicontinuous-hmm`", model
    yield from streams_of(model)
    weights = {"online": 0.5, "columns": 0.25, "rows": 0.25}
    yield "fused with Winkler's weights", model.with_weights(weights)


def presets():
    yield '`hmm`, `preset="xie"`', trained("hmm", preset="xie")
    model = trained("semicontinuous-hmm", preset="winkler")
    yield '`semicontinuous-hmm`, `preset="winkler"`', model
    yield from streams_of(model)


def streams_of(model):
    for name in model.weights_:
        yield f"its `{name}` stream alone", model.with_weights({name: 1})


def allomorphs():
    data, row = corpus("train"), table("Symbol", "Samples", "Ways")
    for label in ("+", "4", "8", "x"):
        own = data[np.flatnonzero(np.array(data.labels) == label).tolist()]
        ways = [f"{way.share:.0%}: {', '.join(way.traits)}" for way in find_allomorphs(own.inks)]
        row(f"`{label}`", f"{len(own):,}", "; ".join(ways))
    styles = writer_styles(data.inks, data.labels, data.writers)
    links = styles.links(fewest_writers=50)
    median = np.median([link.strength for link in links])
    print(f"\n{len(styles.writers)} writers, {len(links)} pairs, median V {median:.2f}\n")
    row = table("Symbols", "Cramér's V", "Writers")
    for link in links[:5]:
        row(f"`{link.first}` and `{link.second}`", f"{link.strength:.2f}", link.writers)


MODELS = {"discrete": discrete, "semicontinuous": semicontinuous, "presets": presets}
chosen = sys.argv[1:] or [*MODELS, "allomorphs"]
if not set(chosen) <= {*MODELS, "allomorphs"}:
    sys.exit(__doc__)
if groups := [models for name, models in MODELS.items() if name in chosen]:
    measure(pair for models in groups for pair in models())
if "allomorphs" in chosen:
    allomorphs()
