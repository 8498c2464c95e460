"""Store what this release writes, in its own folder: ``PYTHONPATH=tests python keep.py FOLDER``."""

import json
import sys
from pathlib import Path

import inkbench as ib
from inkbench import combine
from inkbench.corpora import Collection
from inkbench.debug import Case
from inkbench.registry import RECOGNIZERS
from support.shapes import toy_samples

NET = {"layers": (8,), "points": 8, "grid": 2, "epochs": 3}
SMALL = {
    "hmm": {"codes": 8, "states": 4, "keep": 3},
    "semicontinuous-hmm": {"codes": 4, "states": 3, "keep": 3},
    "mlp": NET,
    "tdnn": NET | {"filters": (4,)},
    "ensemble": {"recognizers": ["chaincode", "greedy"]},
    "greedy": {"pruning": "xie"},
    "subspace": {"points": 6},
}

folder = Path(sys.argv[1])
folder.mkdir(exist_ok=True)
data = ib.Dataset(*toy_samples(each=3), generated=True).filter(["3", "+", "7"])
asked = data[:2]
models = {name: ib.make(name, **SMALL.get(name, {})) for name in RECOGNIZERS}
models["elastic-maclean"] = ib.make("elastic", preset="maclean-weighted")
answers = {}
for name, model in models.items():
    model.fit(data.inks, data.labels).teach([[[(0, 9), (4, 0), (8, 9)]]], ["taught"])
    if name == "ensemble":
        model = model.with_rejection(combine.Rejection(threshold=0.5))
    if name in ("mlp", "hmm"):  # Their tables then differ from their classes.
        model = model.teach([[[(0, 0), (4, 9), (8, 0)]]], ["!"]).only(["!", "3", "7", "taught"])
    ib.save(model, folder / f"{name}.inkmodel")
    answers[name] = model.predict_proba(asked.inks).round(5).tolist()

for suffix in ("jsonl", "inkml", "unipen", "csv"):
    ib.write(asked, folder / f"ink.{suffix}")
collection = Collection(folder / "collected.jsonl", asked.labels)
for sample in asked:
    collection.add(sample.ink, sample.label, sample.writer)
case = Case(asked.inks[0], "math/elastic", {"smooth__radius": 2}, "7", asked.labels[0])
(folder / "case.json").write_bytes(case.to_bytes())
expected = {"inks": [ink.tolist() for ink in asked.inks], "labels": asked.labels}
expected |= {"writers": asked.writers, "answers": answers}
(folder / "expected.json").write_text(json.dumps(expected))
