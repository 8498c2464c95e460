"""Xie (2007), 12.4: a subspace of 20 components for each symbol, on x and y alone."""

from inkbench.evaluate.table import Table
from inkbench.experiments.outcome import Findings, Printed, judged, superior, top1
from inkbench.experiments.study import Study, halves
from inkbench.experiments.xie_hmm import describe, held_out_ranks
from inkbench.registry import make


def run(study: Study) -> Findings:
    train, test = halves(study.shuffled("crohme"), 70 * study.scale)
    models = {
        "subspace": make("subspace", preset="xie"),
        "subspace, 5 components": make("subspace", preset="xie", components=5),
        "elastic": make("elastic", preset="xie"),
        "hmm": make("hmm", preset="xie", seed=study.seed),
    }
    ranks = held_out_ranks(study, models, train, test)
    rates = {name: top1(own) for name, own in ranks.items()}
    rows = [(name, Printed(0.6) if name == "subspace" else None, rates[name]) for name in rates]
    claims = [
        judged(
            "The subspace method reads about 60 % (judged as 50 to 70 %).",
            [0.5 <= rates["subspace"] <= 0.7],
            f"{rates['subspace']}.",
        ),
        superior(
            "Elastic matching and HMMs do better.",
            [(ranks[name], ranks["subspace"]) for name in ("elastic", "hmm")],
        ),
        superior(
            "More components may help (tried as 20 against 5).",
            [(ranks["subspace"], ranks["subspace, 5 components"])],
        ),
    ]
    table = Table("Section 12.4, under her presets", ("recognizer", "paper", "top-1"), rows)
    return describe(train, test), [table], claims
