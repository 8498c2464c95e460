"""The time of the features for CROHME's training symbols, and of every matcher that holds them."""

import time

from measuring import table
from results_matchers import UNPRUNED, crohme, sample, trained

import inkbench as ib
from inkbench.features import GlobalFeatures, HenningFeatures, PointFeatures, XieFeatures

# How many symbols are timed without pruning; 128 unless it is given here.
SYMBOLS = {"elastic": 32, "greedy": 32, "deformable": 2}


def once(work, inks, warm_up):
    work(warm_up)
    start = time.perf_counter()
    work(inks)
    return time.perf_counter() - start


def each(model, inks):
    with ib.threads(1):
        return f"{1000 * once(model.predict, inks, warm_up) / len(inks):.2f} ms"


inks, test = crohme("train").inks, crohme("test2013")
symbols, warm_up = test[sample(128, len(test)).tolist()].inks, [[[(0, 0), (1, 2), (2, 0)]]]

row = table("Work", "Measured")
for kind in (XieFeatures, HenningFeatures, PointFeatures, GlobalFeatures):
    spent = once(kind().transform, inks, symbols)
    row(f"`{kind.__name__}` of {len(inks):,} symbols", f"{spent:.1f} s")

print()
row = table("Matcher, for one symbol on one thread", "Pruned", "Unpruned")
for name in UNPRUNED:
    model = trained(name)
    row(name, each(model, symbols), each(model.with_pruning(False), symbols[: SYMBOLS.get(name)]))
