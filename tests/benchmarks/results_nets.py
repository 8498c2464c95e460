"""The figures of networks in docs/results.md, and on the cards of ``math`` and ``latex``.

python tests/benchmarks/results_nets.py crohme FOLDER   networks, rules and junk, on CROHME alone
python tests/benchmarks/results_nets.py generation      bagging and its kin, on part of CROHME
python tests/benchmarks/results_nets.py math            the bundled model: accuracy, confusions
python tests/benchmarks/results_nets.py rejection       its confidence, and what it turns down
python tests/benchmarks/results_nets.py teaching        new symbols from three drawings
python tests/benchmarks/results_nets.py adapting        one writer's hand
python tests/benchmarks/results_nets.py latex

INKBENCH_DATA names the folder of corpora. ``crohme`` trains four networks and keeps them in FOLDER
for the next run. The others take a few minutes at most.
"""

import os
import sys
from collections import Counter
from functools import cache
from pathlib import Path

import numpy as np
from measuring import table

import inkbench as ib
from inkbench import combine
from inkbench.alphabet import has_shape, shape_of
from inkbench.combine.rejection import MERGED, PART
from inkbench.combine.rules import RULES
from inkbench.evaluate import evaluate
from inkbench.recipes import math as recipe
from inkbench.recipes import math_ink

DATA = Path(os.environ.get("INKBENCH_DATA", "."))
ACCURACY = ("Top-1", "Top-3", "Top-5", "Top-10", "Class mean")


@cache
def corpus(name):
    return ib.read(DATA / name)


def year(number):
    return corpus(f"crohme/test{number}.zip")


def detexify(part):
    """The drawings of the symbols that ``math`` knows, under its labels."""
    return math_ink.one_label(corpus(f"detexify/{part}.zip"))


def percent(hits):
    return f"{100 * np.mean(hits):.2f}"


def right(model, data):
    return model.predict(data.inks) == np.array(data.labels)


def accuracy(model, data):
    labels, order = np.array(data.labels), np.argsort(-model.class_scores(data.inks), kind="stable")
    hits = model.classes_[order[:, :10]] == labels[:, None]
    class_mean = percent([hits[labels == label, 0].mean() for label in data.classes])
    return *(percent(hits[:, :k].any(axis=1)) for k in (1, 3, 5, 10)), class_mean


def print_confusions(model, data):
    pairs = Counter(zip(data.labels, model.predict(data.inks).tolist(), strict=True))
    wrong = [(pair, count) for pair, count in pairs.most_common() if pair[0] != pair[1]]
    row = table("Written", "Read as", "Times", "Of")
    for (truth, answer), count in wrong[:12]:
        row(f"`{truth}`", f"`{answer}`", count, data.counts()[truth])


def print_rejection_rates(detector):
    """Winkler's J on 2014, at the threshold that is best on 2013."""
    row = table("Junk", "Pieces", "J", "Symbols accepted", "Junk rejected")
    for kind, cut in {PART: combine.parts_of_symbols, MERGED: combine.merged_neighbours}.items():
        threshold = None
        for data in (year(2013), year(2014)):
            both = (data, cut(data))
            sure = [1 - combine.junk_probability(detector, d.inks, [kind]) for d in both]
            *rates, threshold = combine.rejection_rate(*sure, threshold)
        row(kind, f"{len(sure[1]):,}", *map(percent, rates))


def crohme(folder):
    learned, unseen = math_ink.split_crohme(DATA)

    def kept(name, train):
        if not (path := Path(folder) / f"crohme_{name}.inkmodel").exists():
            ib.save(train(), path)
        return ib.load(path)

    nets = {n: kept(n, lambda n=n: recipe.on_crohme(n, learned)) for n in recipe.MEMBERS}
    held = unseen[: -len(year(2013))]
    third = "semicontinuous-hmm"
    pair = {name: nets[name] for name in ("tdnn", "cnn")}
    default = pair | {third: kept(third, lambda: ib.make(third).fit(learned.inks, learned.labels))}
    assert list(default) == list(ib.make("ensemble").defaults["recognizers"])
    models = dict(nets)
    for name, members in {"pair": pair, "ensemble": default}.items():
        models[name] = combine.Ensemble.of_trained(members, held.inks, held.labels)
    ib.save(models["pair"], Path(folder) / "crohme_pair.inkmodel")  # For results_context.
    row = table("Recognizer", "2013: top-1", *ACCURACY)
    for name, model in models.items():
        row(name, percent(right(model, year(2013))), *accuracy(model, year(2014)))

    # A rule needs only the members' probabilities, so those are computed once.
    tuning, test = (
        np.array([net.predict_proba(data.inks) for net in nets.values()])
        for data in (unseen, year(2014))
    )
    print_rules(tuning, test, unseen, nets["tdnn"].classes_)
    print_rejection_rates(kept("junk", lambda: recipe.junk_detector(nets["cnn"], learned)))


def print_rules(tuning, test, unseen, classes):
    from inkbench.combine import weights
    from inkbench.combine.rules import WEIGHTED_RULES

    targets, labels = np.searchsorted(classes, unseen.labels), np.array(year(2014).labels)
    confusions, tie_break = weights.count_confusions(tuning, targets), 1e-6 * test.mean(axis=0)
    row = table("Rule", "Equal weights", "Performance", "Optimised")
    for rule in RULES:
        choices, cells = [None], []
        if rule in WEIGHTED_RULES:
            choices.append(weights.performance_weights(tuning, targets))
            choices.append(weights.optimized_weights(tuning, targets, rule, 5, 0))
        for chosen in choices:
            scores = combine.rule_shares(test, rule, weights=chosen, confusions=confusions).sum(0)
            scores += tie_break * (rule in ("vote", "borda"))
            cells.append(percent(classes[scores.argmax(axis=1)] == labels))
        row(rule, *[*cells, "", ""][:3])


def generation():
    train = corpus("crohme/train.zip")
    train = train[np.random.default_rng(0).permutation(len(train))[:8000]]
    base = ib.make("mlp", layers=(128,), epochs=8, validation=0.0)
    sizes = [(64,), (128,), (256,), (128, 64), (128, 128)]
    row = table("Method", "Members: mean top-1", "Best member", "Together")
    for method in ("bagging", "adaboost", "subspace", "architecture"):
        model = ib.make("ensemble", method=method, base=base, validation=0.0)
        if method == "architecture":
            model.set_params(variations=[{"layers": layers} for layers in sizes])
        model.fit(train.inks, train.labels)
        each = [right(member, year(2014)).mean() for member in model.members().values()]
        row(method, percent(each), percent(max(each)), percent(right(model, year(2014))))
    row("the base alone", "", "", percent(right(base.fit(train.inks, train.labels), year(2014))))


def math():
    model, drawn = ib.load("math"), corpus("detexify/test.zip")
    sets = {
        "CROHME 2014": year(2014),
        "UNIPEN": corpus("unipen/test.zip"),
        "Detexify": drawn.filter([label for label in drawn.classes if has_shape(label)]),
    }
    runs = [("math", model, name) for name in sets]
    runs.append(('math.only("crohme")', model.only("crohme"), "CROHME 2014"))
    row = table("Model", "Test set", "Samples", "By shape", "Top-1", "Top-5", "Class mean")
    for title, chosen, name in runs:
        report = evaluate(chosen, sets[name])
        rates = report.by_shape, report.top(), report.top(5), report.class_mean
        row(title, name, f"{len(report):,}", *map(percent, rates))
        wrong = [
            pair for pair in report.confusions().rows if shape_of(pair[0]) != shape_of(pair[1])
        ]
        print(", ".join(f"{a} as {b} ({count})" for a, b, count, _ in wrong[:10]), file=sys.stderr)


def rejection():
    model, test = ib.load("math"), year(2014)
    print(combine.calibration(model, test.inks, test.labels))
    print(combine.reliability(model, test.inks, test.labels))
    print_rejection_rates(model.rejection_.junk)
    row = table("Ink", "Samples", "Accepted")
    for name, data in {
        "CROHME 2014": test,
        "Detexify's test set, known symbols": detexify("test").filter(model.classes_.tolist()),
        "Merged neighbours of 2014": combine.merged_neighbours(test),
        "Generated scribbles, new seed": combine.scribbles(1000, seed=1),
        "Quick, Draw! syringes": corpus("formats/quickdraw/raw-syringe.ndjson"),
    }.items():
        row(name, f"{len(data):,}", percent(model.rejection_.accepts(model, data.inks)))


def split_by_class(data, labels, each, rng):
    """``each`` samples of every label to teach, and the others to ask about."""
    own = [rng.permutation(np.flatnonzero(np.array(data.labels) == label)) for label in labels]
    return tuple(data[np.concatenate([o[at] for o in own])] for at in np.s_[:each, each:])


def teaching():
    model, data = ib.load("math"), corpus("detexify/train.zip") + corpus("detexify/test.zip")
    new = [label for label, count in data.counts().items() if count > 3]
    new = sorted(label for label in new if not math_ink.one_label(data.filter([label])))
    # Every tenth symbol is enough to see what is lost.
    asked = year(2014)[::10]
    before, figures = right(model, asked).mean(), []
    for seed in range(10):
        rng = np.random.default_rng(seed)
        lesson, others = split_by_class(data, rng.choice(new, 10, replace=False), 3, rng)
        taught = model.copy().teach(lesson.inks, lesson.labels)
        figures.append((right(taught, others).mean(), before - right(taught, asked).mean()))
    row = table(f"10 choices among {len(new):,} symbols", "Mean", "Least", "Most")
    for name, values in zip(("Right", "Lost on 2014"), 100 * np.array(figures).T, strict=True):
        row(name, *(f"{figure(values):.2f}" for figure in (np.mean, min, max)))


def adapting():
    """Each writer wrote every symbol twice: one copy is taught and the other asked, both ways."""
    model, uji = ib.load("math"), corpus("formats/unipen/uji1")
    row, every = table("Writer", "Asked", "Before", "After"), []
    for writer in sorted(set(uji.writers))[math_ink.UJI_WRITERS :]:
        own = uji.filter(model.classes_.tolist(), writer)
        halves = split_by_class(own, own.classes, 1, np.random.default_rng(0))
        after = [right(model.copy().teach(a.inks, a.labels), b) for a, b in (halves, halves[::-1])]
        every.append((right(model, own), np.concatenate(after)))
        row(writer, len(own), *map(percent, every[-1]))
    row("all", np.hstack(every).shape[1], *map(percent, np.hstack(every)))


def latex():
    model, test = ib.load("latex"), corpus("detexify/test.zip")
    row = table("Model", *ACCURACY)
    for name, part in {"latex": model, **model.members()}.items():
        row(name, *accuracy(part, test))
    print(combine.calibration(model, test.inks, test.labels))
    print_confusions(model, test)


if __name__ == "__main__":
    commands = (crohme, generation, math, rejection, teaching, adapting, latex)
    named = {command.__name__: command for command in commands}
    if len(sys.argv) < 2 or sys.argv[1] not in named or "INKBENCH_DATA" not in os.environ:
        sys.exit(__doc__)
    named[sys.argv[1]](*sys.argv[2:])
