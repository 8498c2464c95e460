"""The time of an audit, and of Zinnia beside two of ours. The ink is generated."""

import tempfile
import time
from pathlib import Path

import numpy as np
from measuring import seconds, table

import inkbench as ib
from inkbench.debug import audit
from inkbench.external import train_zinnia
from support.planted import FAULTS, on_a_pad, outside, raw_points

train, test = on_a_pad(ib.practice_ink(each=12)), on_a_pad(ib.practice_ink(each=34, seed=1)[:1000])
sound, fault = outside(raw_points, train), FAULTS["position"]["far"]
row = table("Work", "Measured")


def slow(inks):
    """It takes 1 ms for each ink, and has the fault that takes the longest search."""
    due = time.perf_counter() + len(inks) / 1000
    answers = sound.predict_proba(list(map(fault, inks)))
    time.sleep(max(due - time.perf_counter(), 0))
    return answers


start = time.perf_counter()
first = audit(ib.wrap(slow, sound.classes_), test)[0]
row(
    f"An audit of 1,000 samples at 1 ms each ({first.cause})",
    f"{time.perf_counter() - start:.0f} s",
)

instant = ib.wrap(lambda inks: np.ones((len(inks), 2)), "ab")
row(
    "What wrapping adds to one answer",
    f"{1000 * seconds(lambda: instant.recognize(test.inks[0])):.2f} ms",
)

with tempfile.TemporaryDirectory() as folder:
    models = {"Zinnia": train_zinnia(train.inks, train.labels, Path(folder) / "model")}
    models |= {name: ib.make(name).fit(train.inks, train.labels) for name in ("elastic", "mlp")}
    for name, model in models.items():
        with ib.threads(1):
            one = seconds(lambda model=model: model.recognize(test.inks[0]), 20)
            many = seconds(lambda model=model: model.predict(test.inks), 1)
        row(f"{name}, 30 classes: one ink; each of 1,000", f"{1000 * one:.2f} ms; {many:.2f} ms")
