"""The accuracy figures of context and lines in docs/results.md, in percent.

python tests/benchmarks/results_context.py symbols YEAR MODEL...   segmented symbols
python tests/benchmarks/results_context.py parts YEAR MODEL        each vote, and the paper's rules
python tests/benchmarks/results_context.py lines YEAR MODEL...     whole expressions from strokes

YEAR is 2013 or 2014. A MODEL is a bundled name or a file. INKBENCH_DATA holds crohme/.
"""

import sys
from collections import Counter
from functools import cache
from pathlib import Path

import numpy as np
from measuring import crohme, table

import inkbench as ib
from inkbench.formula import load_context, predict_in_context, score_lines
from inkbench.formula.context.rules import COMBINATIONS
from inkbench.formula.expressions import expressions_of
from inkbench.formula.latex import from_latex
from inkbench.formula.ngrams import NORMALISATIONS

corpus = cache(crohme)


@cache
def answers(year, name):
    model, data = ib.load(name), corpus(f"test{year}")
    return model, data, model.predict_proba(data.inks)


def guesses(year, name, **options):
    model, data, own = answers(year, name)
    context = load_context().with_options(**options)
    return model.classes_[predict_in_context(model, data, own, context=context).argmax(axis=1)]


def percent(hits):
    return f"{100 * np.mean(hits):.2f}"


def symbols(year, *names):
    row = table("Model", "Ink alone", "With context", "Class mean", "Mended", "Broken")
    for name in names:
        model, data, own = answers(year, name)
        truth, read = np.array(data.labels, dtype=object), guesses(year, name)
        before, after = model.classes_[own.argmax(axis=1)] == truth, read == truth
        means = [percent([hit[truth == c].mean() for c in data.classes]) for hit in (before, after)]
        changes = np.sum(after & ~before), np.sum(before & ~after)
        row(Path(name).stem, percent(before), percent(after), " → ".join(means), *changes)
    left = Counter(zip(truth[~after], read[~after], strict=True)).most_common(8)
    print("\nLeft by the last:", ", ".join(f"{a} as {b} ({count})" for (a, b), count in left))


def parts(year, name):
    data = corpus(f"test{year}")
    truth = np.array(data.labels, dtype=object)
    row = table("Votes", "Top-1")
    row("The ink alone", percent(guesses(year, name, layout_weight=0, ngram_weight=0) == truth))
    row("With n-grams", percent(guesses(year, name, layout_weight=0) == truth))
    row("With size and position", percent(guesses(year, name, ngram_weight=0) == truth))
    hits = guesses(year, name) == truth
    row("With both", percent(hits))

    taught = {repr(from_latex(p.truth).symbols) for p in corpus("train").places if p.truth}
    old = [e for e in expressions_of(data) if formula(data.places[e[0]]) in taught]
    new = np.delete(hits, [sample for samples in old for sample in samples])
    row(f"With both, less the {len(old)} formulas that are also in the training set", percent(new))

    print()
    row = table("N-grams alone, as in the paper", *NORMALISATIONS)
    for rule in COMBINATIONS:
        options = {"layout_weight": 0, "combination": rule}
        read = (guesses(year, name, normalisation=by, **options) for by in NORMALISATIONS)
        row(rule, *(percent(labels == truth) for labels in read))


def formula(place):
    return repr(from_latex(place.truth or "").symbols)


def lines(year, *names):
    row = table("Model", "Grouped", "Grouped and labelled", "Precision", "Whole expressions")
    for name in names:
        scores = score_lines(ib.load(name), corpus(f"test{year}"))
        rates = (scores.grouped, scores.right, scores.precision, scores.whole)
        row(Path(name).stem, *map(percent, rates))


if __name__ == "__main__":
    tables = {"symbols": symbols, "parts": parts, "lines": lines}
    if len(sys.argv) < 4 or sys.argv[1] not in tables:
        sys.exit(__doc__)
    tables[sys.argv[1]](*sys.argv[2:])
