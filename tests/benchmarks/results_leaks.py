"""How many disguised copies of CROHME's training symbols are found, and how many false ones."""

import numpy as np
from measuring import crohme, table

import inkbench as ib
from inkbench.corpora import shape_vectors
from inkbench.corpora.leaks import leaks

train, rng = crohme("train"), np.random.default_rng(1)
vectors, originals = shape_vectors(train), rng.choice(len(train), 500, replace=False)


def found(inks):
    return leaks(vectors, shape_vectors(inks), (train.inks, inks))


def unit(ink):
    return ink.points / (np.ptp(ink.points, axis=0).max() or 1)


row = table("Samples", "Reported")
for name, disguised in {
    "moved and scaled": lambda ink: ink.with_points(ink.points * 3.7 + 11),
    "rounded to a grid of 200": lambda ink: ink.with_points((200 * unit(ink)).round()),
    "with noise of 0.3 % of their size": lambda ink: ink.with_points(rng.normal(unit(ink), 0.003)),
    "less every other point": lambda ink: ib.Ink([[*s[::2], s[-1]] for s in ink.strokes]),
}.items():
    row(f"500 training symbols, {name}", len(found([disguised(train.inks[i]) for i in originals])))
test = crohme("test2014")
row(f"The {len(test):,} symbols of the 2014 test set", len(found(test.inks)))
