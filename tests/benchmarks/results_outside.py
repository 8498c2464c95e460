"""Zinnia beside two of ours, and what the audit says of it. It takes about four minutes."""

import sys
import tempfile
from pathlib import Path

import numpy as np
from measuring import crohme, table

import inkbench as ib
from inkbench.debug import audit
from inkbench.evaluate import evaluate
from inkbench.external import train_zinnia

SAMPLES = 5000

train, folder = crohme("train"), tempfile.TemporaryDirectory()
train = train[np.random.default_rng(0).permutation(len(train))[:SAMPLES]]
path = sys.argv[1] if sys.argv[1:] else Path(folder.name) / "zinnia"
models = {"Zinnia": train_zinnia(train.inks, train.labels, path)}
models |= {name: ib.make(name).fit(train.inks, train.labels) for name in ("elastic", "mlp")}

test = crohme("test2014")
row = table(f"Trained on {SAMPLES:,} symbols", "Top-1, CROHME 2014", "Top-5")
for name, model in models.items():
    report = evaluate(model, test)
    row(name, f"{100 * report.top():.1f}", f"{100 * report.top(5):.1f}")
print(audit(models["Zinnia"], crohme("test2013")))
