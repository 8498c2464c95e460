"""Winkler (1996), 3: a model for each writer, trained on 60 % of that writer's expressions."""

from collections import Counter
from typing import Any

import numpy as np
from scipy.special import expit

from inkbench._support.arrays import Array
from inkbench.batch import InkBatch
from inkbench.combine import merged_neighbours, parts_of_symbols, rejection_rate
from inkbench.dataset import Dataset
from inkbench.errors import InkError
from inkbench.evaluate.answers import ranked
from inkbench.evaluate.table import Rate, Table
from inkbench.experiments.outcome import Findings, Printed, judged, superior
from inkbench.experiments.study import Study, packed, spread
from inkbench.registry import make

# His five recognizers, as weights of the log-likelihoods of columns, rows and the pen's path.
_STREAMS = ("columns", "rows", "online")
_WEIGHTS = {
    "columns": (1, 0, 0),
    "rows": (0, 1, 0),
    "on-line": (0, 0, 1),
    "off-line": (0.5, 0.5, 0),
    "all": (0.25, 0.25, 0.5),
}
_PAPER = {
    "top-1": (0.869, 0.862, 0.896, 0.894, 0.910),
    "top-2": (0.970, 0.961, 0.985, 0.980, 0.987),
    "R_c": (0.78, 0.77, 0.77, 0.81, 0.83),
    "R_w": (0.37, 0.36, 0.39, 0.37, 0.40),
    "J_s": (0.665, 0.613, 0.663, 0.709, 0.716),
    "J_m": (0.881, 0.900, 0.963, 0.947, 0.976),
}
_PRERECOGNISED = (".", "-")


def run(study: Study) -> Findings:
    corpus = study.shuffled("crohme")
    sizes = Counter(writer for writer in corpus.writers if writer)
    writers = sorted(sizes, key=lambda writer: (-sizes[writer], writer))[: 9 * study.scale]
    parts: list[Any] = [(*_split(corpus.filter(writers=writer)), study.seed) for writer in writers]
    results = study.run(_trial, parts)
    labels = [np.array(part[1][1]) for part in parts]

    def column(key: str) -> list[Array]:
        return [np.concatenate([own[name][key] for own in results]) for name in _WEIGHTS]

    def by_writer(measure: Any) -> Array:
        """A row for each writer and a column for each recognizer, as the mean over symbols."""
        pairs = zip(results, labels, strict=True)
        return np.array([[_class_mean(measure(r[n]), own) for n in _WEIGHTS] for r, own in pairs])

    top1 = by_writer(lambda own: own["ranks"] == 1)
    ours = {
        "top-1": top1.mean(axis=0),
        "top-2": by_writer(lambda own: own["ranks"] <= 2).mean(axis=0),
    }
    for name, right in (("R_c", True), ("R_w", False)):
        values = by_writer(lambda own, right=right: _reliabilities(own, right))
        ours[name] = np.array([_mean(each) for each in values.T])
    for name, junk in (("J_s", "parts"), ("J_m", "merged")):
        pairs = zip(column("symbols"), column(junk), strict=True)
        ours[name] = np.array([rejection_rate(*pair).j for pair in pairs])

    def rows(
        names: tuple[str, ...], paper: Any = Printed, own: Any = Rate
    ) -> list[tuple[Any, ...]]:
        sides = [(("paper", map(paper, _PAPER[n])), ("ours", map(own, ours[n]))) for n in names]
        return [
            (f"{n}, {who}", *v) for n, pair in zip(names, sides, strict=True) for who, v in pair
        ]

    columns = ("", *_WEIGHTS)
    each = [(writer, *map(Rate, row)) for writer, row in zip(writers, top1, strict=True)]
    tables = [
        Table("Table 1: mean rate over symbols", columns, [*each, *rows(("top-1", "top-2"))]),
        Table("Table 2: reliability", columns, rows(("R_c", "R_w"), float, float)),
        Table(
            "Table 3: rejecting parts (J_s) and merged symbols (J_m)", columns, rows(("J_s", "J_m"))
        ),
    ]
    sample = (
        f"The {len(writers)} CROHME writers with the most ink, each alone: "
        f"{spread([len(part[0][1]) for part in parts])} symbols to train, where he had over 7,000, "
        f"and {sum(map(len, labels)):,} tests in all. Dots and bars are left out, as he does, and "
        "so are symbols that a writer has no training sample of."
    )
    return sample, tables, _claims(dict(zip(_WEIGHTS, column("ranks"), strict=True)), ours)


def _claims(ranks: dict[str, Array], ours: dict[str, Array]) -> list[Any]:
    def best(name: str) -> bool:
        return bool(ours[name][-1] >= ours[name][:-1].max())

    def beside(name: str) -> str:
        return f"{name} {ours[name][-1]:.3f} against at best {ours[name][:-1].max():.3f}"

    single = max(("columns", "rows", "on-line"), key=lambda name: np.mean(ranks[name] == 1))
    return [
        superior(
            f"All three streams together beat the best single one (here {single}).",
            [(ranks["all"], ranks[single])],
        ),
        superior(
            "Columns and rows together beat either.",
            [(ranks["off-line"], ranks[name]) for name in ("columns", "rows")],
        ),
        judged(
            "The combination is the most reliable, both when right and when wrong.",
            [best("R_c"), best("R_w")],
            f"{beside('R_c')}; {beside('R_w')}.",
        ),
        judged(
            "The combination rejects junk best.",
            [best("J_s"), best("J_m")],
            f"{beside('J_s')}; {beside('J_m')}.",
        ),
        judged(
            "Parts of symbols are harder to reject than merged symbols.",
            [ours["J_s"][-1] < ours["J_m"][-1]],
            f"{Rate(ours['J_s'][-1])} against {Rate(ours['J_m'][-1])}.",
        ),
    ]


def _split(data: Dataset) -> tuple[Any, ...]:
    """Training samples, test samples, and the two kinds of junk cut from the test expressions."""
    names = [place and place.expression for place in data.places]
    if None in names:
        raise InkError("this experiment needs symbols that were cut from expressions")
    expressions = list(dict.fromkeys(names))
    # Long expressions come early in a shuffle of symbols, so they are dealt out, three in five.
    learned = {name for number, name in enumerate(expressions) if number % 5 in (0, 2, 4)}
    trained = np.array([name in learned for name in names])
    modelled = np.array([label not in _PRERECOGNISED for label in data.labels])
    train, rest = data[np.flatnonzero(trained & modelled)], data[np.flatnonzero(~trained)]
    test = rest.filter(labels=train.classes)
    junk = parts_of_symbols(test), merged_neighbours(rest)
    return packed(train), packed(test), *(InkBatch.of(kind.inks) for kind in junk)


def _trial(_: None, train: Any, test: Any, parts: Any, merged: Any, seed: int) -> dict[str, Any]:
    model: Any = make("semicontinuous-hmm", preset="winkler", prerecognition=False, seed=seed)
    classes = model.fit(*train).classes_.tolist()
    streams = [model.stream_scores(inks) for inks in (test[0], parts, merged)]
    truth = np.array(test[1], dtype=object)[:, None] == model.classes_
    results = {}
    for name, weights in _WEIGHTS.items():
        scores = [np.tensordot(weights, [own[s] for s in _STREAMS], 1) for own in streams]
        results[name] = {
            "ranks": ranked(classes, scores[0], scores[0], test[1], {}).ranks,
            "lead": scores[0][truth] - np.where(truth, -np.inf, scores[0]).max(axis=1),
            **dict(
                zip(("symbols", "parts", "merged"), (s.max(axis=1) for s in scores), strict=True)
            ),
        }
    return results


def _reliabilities(result: dict[str, Array], right: bool) -> Array:
    return np.where((result["ranks"] == 1) == right, expit(result["lead"]), np.nan)


def _class_mean(values: Array, labels: Array) -> float:
    return _mean(np.array([_mean(values[labels == label]) for label in np.unique(labels)]))


def _mean(values: Array) -> float:
    known = values[~np.isnan(values)]
    return float(known.mean()) if len(known) else float("nan")
