"""Time and peak memory when a job is made ten times as large. A ratio of 10 is in proportion."""

import tracemalloc

import numpy as np
from measuring import seconds, table

import inkbench as ib
from inkbench.preprocess import Resample

DATA = ib.practice_ink(each=200)


def cost(work):
    elapsed = seconds(work, 1)
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return np.array([elapsed, peak])


def training(name, data):
    return lambda: ib.make(name).fit(data.inks, data.labels)


def predicting(model, inks):
    return lambda: model.predict(inks)


MATH = ib.load("math")
JOBS = {
    "`math` predicting: samples": lambda k: predicting(MATH, DATA.inks[:600] * 2 * k),
    "`math` predicting: points": lambda k: predicting(
        MATH, [Resample("path", 300 * k)(ink) for ink in DATA.inks[:200]]
    ),
    "`elastic` predicting: prototypes": lambda k: predicting(
        training("elastic", DATA[: 600 * k])(), DATA.inks[:1000]
    ),
    "`hmm` training: samples": lambda k: training("hmm", DATA[: 600 * k]),
    "`hmm` training: classes": lambda k: training("hmm", DATA.filter(labels=DATA.labels[: 3 * k])),
}

row = table("Ten times the …", "Time", "Memory")
with ib.threads(1):
    for name, job in JOBS.items():
        row(name, *(f"× {ratio:.1f}" for ratio in cost(job(10)) / cost(job(1))))
