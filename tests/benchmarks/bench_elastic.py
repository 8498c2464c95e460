"""Elastic distances beside dtaidistance's C code, on 32-point sequences of 5 features; and the
exact search over CROHME's training set beside filling every table."""

import numpy as np
from dtaidistance import dtw_ndim
from measuring import crohme, seconds, table

import inkbench as ib
from inkbench.matching import elastic_distances

QUERIES, PROTOTYPES, POINTS = 512, 4096, 32
rng = np.random.default_rng(0)
queries, prototypes = (rng.random((count, POINTS, 5)) for count in (QUERIES, PROTOTYPES))


def pairs_a_second(threads):
    with ib.threads(threads):
        return QUERIES * PROTOTYPES / seconds(lambda: elastic_distances(queries, prototypes))


def peer():
    both = np.concatenate([queries[:16], prototypes])
    block = ((0, 16), (16, len(both)))
    return dtw_ndim.distance_matrix_fast(both, block=block, compact=True, parallel=False)


theirs, one, two = 16 * PROTOTYPES / seconds(peer), pairs_a_second(1), pairs_a_second(2)
# Only the cells that can lie between the pinned ends are filled.
last = POINTS - 1
filled = sum(min(last, 2 * i) - max(0, last - 2 * (last - i)) + 1 for i in range(POINTS))

row = table("Work", "Measured", "Peer")
row("One thread", f"{one / 1e6:.1f} M pairs/s", f"{theirs / 1e6:.3f} M pairs/s")
row("Times dtaidistance", f"{one / theirs:.0f}", "")
row(f"Cells filled ({filled} of {POINTS**2})", f"{one * filled / 1e9:.1f} G/s", "")
row("Two threads over one", f"{two / one:.2f}", "")

train, inks = crohme("train"), crohme("test2014").inks[::20]
model = ib.make("elastic").fit(train.inks, train.labels)
works = {
    "every table": model.class_scores,
    "the best five": model.recognize_all,
    "the best one": model.predict,
}
with ib.threads(1):
    for name, work in works.items():
        each = seconds(lambda work=work: work(inks), 3) / len(inks)
        row(f"{len(train):,} templates, {name}", f"{1000 * each:.2f} ms", "")
best = model.classes_[np.argsort(-model.class_scores(inks), axis=1, kind="stable")[:, :5]]
found = np.array([[label for label, _ in ranked] for ranked in model.recognize_all(inks)])
row("The same five", f"{(best == found).all(axis=1).sum()} of {len(inks)}", "")
left = np.mean([[cut.left for cut in model.funnel(ink).cuts] for ink in inks], axis=0) / len(train)
row("Tables begun; finished", f"{left[0]:.0%}; {left[1]:.1%}", "")
