"""How often the audit names a planted fault, and how many errors a small change mends.

Run it with ``faults`` (about ten minutes) or ``changes`` (two).
"""

import sys
from collections import Counter

import numpy as np
from measuring import crohme, table

import inkbench as ib
from inkbench.debug import audit, smallest_change
from support.planted import (
    FAULTS,
    MISORDERS,
    canvas,
    misordered,
    on_a_pad,
    outside,
    planted,
    raw_points,
)

ERRORS = 150


def sampled(data, count):
    return data[np.random.default_rng(0).permutation(len(data))[:count]]


def faults():
    train = crohme("train")
    common = [label for label, _ in train.counts().most_common(20)]
    train = on_a_pad(sampled(train.filter(labels=common), 2500))
    test = on_a_pad(sampled(crohme("test2014").filter(labels=common), 200))
    row = table("Recognizer", "Planted", "First fault found", "Accuracy")
    for sound in (outside(raw_points, train), outside(canvas, train)):
        models = {"nothing": sound}
        for cause, ways in FAULTS.items():
            models |= {f"{cause}: {name}": planted(sound, way) for name, way in ways.items()}
        models |= {f"labels: {name}": misordered(sound, way) for name, way in MISORDERS.items()}
        for name, model in models.items():
            findings = audit(model, test)
            first = next((finding.cause for finding in findings if finding.is_fault), "none")
            row(sound.name, name, first, f"{findings.accuracy:.1%}")


def changes():
    """Beside the true label, each ink's best other wrong one: how often is a change mere luck?"""
    model, data = ib.load("math").only("crohme"), sampled(crohme("test2013"), 6082)
    errors = []
    for start in range(0, len(data), 200):
        part = data[start : start + 200]
        ranked = zip(part, model.recognize_all(part.inks, 3), strict=True)
        errors += [(sample, best) for sample, best in ranked if best[0].label != sample.label]
        if len(errors) >= ERRORS:
            break
    found = [smallest_change(model, sample.ink, sample.label) for sample, _ in errors[:ERRORS]]
    kinds = Counter(c.kinds[0] if len(c.kinds) == 1 else "two changes" for c in found if c)
    print(f"A change is found for {kinds.total()} of {len(found)} errors: {kinds.most_common()}")
    rivals = [
        smallest_change(
            model, sample.ink, next(c.label for c in best[1:] if c.label != sample.label)
        )
        for sample, best in errors[: ERRORS // 3]
    ]
    print(f"For the best other wrong label: {sum(map(bool, rivals))} of {len(rivals)}")


{"faults": faults, "changes": changes}[sys.argv[1]]()
