"""The three protocols on the same samples, and how well planted wrong labels are found."""

from collections import Counter

import numpy as np
from measuring import crohme, table

import inkbench as ib
from inkbench.evaluate import (
    cross_validate,
    evaluate,
    known_writer,
    unknown_writer,
    writer_dependent,
)

WRITERS, EACH, PLANTED = 30, 300, 100

corpus = crohme("train")
writers = [name for name, _ in Counter(filter(None, corpus.writers)).most_common(WRITERS)]
parts = [corpus.filter(writers=name)[:EACH] for name in writers]
data = sum(parts[1:], parts[0])
protocols = [known_writer(data, 5), unknown_writer(data, 5), writer_dependent(data, 5)]
reports = [cross_validate(ib.make("elastic"), data, folds) for folds in protocols]
shared = list(set.intersection(*(set(report.indices) for report in reports)))

print(f"{len(data):,} samples of {len(data.classes)} symbols; all three test {len(shared):,}.")
row = table("Protocol", "Trains on", "Tests", "Top-1", "95 %, by sample", "By writer", "Shared")
for folds, report in zip(protocols, reports, strict=True):
    right = dict(zip(report.indices, report.right, strict=True))
    row(
        folds.protocol,
        f"{sum(len(train) for train, _ in folds) // len(folds):,}",
        f"{len(report):,}",
        f"{100 * report.top():.1f}",
        *(
            " to ".join(f"{100 * end:.1f}" for end in report.interval(by=by))
            for by in ("sample", "writer")
        ),
        f"{100 * sum(right[index] for index in shared) / len(shared):.1f}",
    )

test, rng = crohme("test2013"), np.random.default_rng(0)
labels, classes = list(test.labels), list(test.classes)
planted = set(rng.choice(len(test), PLANTED, replace=False).tolist())
for index in sorted(planted):
    labels[index] = str(rng.choice([label for label in classes if label != labels[index]]))
report = evaluate(ib.load("math"), test.with_labels(labels))
found = [index in planted for index in report.indices[report.suspect_labels()]]
print(
    f"\nOf {PLANTED} planted labels, {sum(found)} are among the {len(found)} suspects, and "
    f"{sum(found[:PLANTED])} among the first {PLANTED}. There are {(~report.right).sum()} errors."
)
