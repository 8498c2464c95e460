"""What a recognizer does badly although nothing is miswired."""

from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from scipy.stats import hypergeom

from inkbench._support.arrays import Array
from inkbench._support.progress import progress
from inkbench.batch import InkBatch
from inkbench.dataset import Dataset
from inkbench.debug.auditing.findings import Finding
from inkbench.debug.auditing.trials import Trials, answers_of
from inkbench.debug.edits import edit_ink
from inkbench.evaluate.statistics import mcnemar, p_in_words
from inkbench.evaluate.table import Rate, Table
from inkbench.ink import Ink

_CHANCE = 0.01
_STRESSED, _SLANT, _JITTER, _BINS = 400, 20, 0.02, 10
_LEAST_LOSS, _LEAST_MISCALIBRATION, _LEAST_SHORTFALL = 0.03, 0.05, 0.08


def find_weaknesses(trials: Trials, data: Dataset) -> list[Finding]:
    found = [*_sensitivities(trials), *_calibration(trials), *_slices(trials, data)]
    return sorted(found, key=lambda finding: -finding.effect)


def _reordered(ink: Ink, rng: np.random.Generator) -> Ink:
    order = list(range(len(ink.strokes)))
    return edit_ink(ink, order=np.roll(order, rng.integers(1, len(order))).tolist())


def _reversed(ink: Ink, rng: np.random.Generator) -> Ink:
    return edit_ink(ink, reverse=[int(rng.integers(len(ink.strokes)))])


def _slanted(ink: Ink, rng: np.random.Generator) -> Ink:
    return edit_ink(ink, slant=_SLANT if rng.random() < 0.5 else -_SLANT)


def _jittered(ink: Ink, rng: np.random.Generator) -> Ink:
    spread = _JITTER * np.ptp(ink.points, axis=0).max()
    return ink.with_points(ink.points + rng.normal(0, spread, ink.points.shape))


_STRESSES: dict[str, tuple[Callable[[Ink, np.random.Generator], Ink], str, str]] = {
    "stroke-order": (_reordered, "the order of the strokes", "they come in another order"),
    "direction": (_reversed, "the direction of writing", "one stroke is written backwards"),
    "slant": (_slanted, "slant", f"the ink leans by {_SLANT}°"),
    "jitter": (_jittered, "a steady pen", f"each point shakes by {_JITTER:.0%} of the ink's size"),
}


def _sensitivities(trials: Trials) -> Iterator[Finding]:
    strokes = np.diff(trials.inks.ink_offsets)
    for cause, (stress, what, when) in progress(_STRESSES.items(), "Trying other ways to write"):
        rng, fewest = np.random.default_rng(0), 2 if cause == "stroke-order" else 1
        able = np.flatnonzero(strokes >= fewest)
        rows = np.sort(rng.permutation(able)[:_STRESSED])
        if not len(rows):
            continue
        inks = InkBatch.of([stress(trials.inks[row], rng) for row in rows.tolist()])
        answers = answers_of(trials.read(inks))
        before, after = trials.right[rows], answers == trials.targets[rows]
        broken, fixed = np.flatnonzero(before & ~after), int((after & ~before).sum())
        loss, p = float(before.mean() - after.mean()), mcnemar(fixed, len(broken)) * len(_STRESSES)
        if loss >= _LEAST_LOSS and p < _CHANCE:
            row = (len(rows), Rate(before.mean()), Rate(after.mean()), len(broken), fixed)
            columns = ("samples", "as written", "changed", "broken", "fixed")
            yield Finding(
                cause,
                False,
                f"It depends on {what}: {'on samples of several strokes, ' * (fewest > 1)}accuracy "
                f"falls from {before.mean():.1%} to {after.mean():.1%} when {when}.",
                loss * len(able) / len(strokes),
                trials.indices[rows[broken]].tolist(),
                Table("", columns, [row], f"By McNemar's test, {p_in_words(p)}."),
                trials.examples(rows[broken], inks.take(broken), answers[broken]),
            )


def _calibration(trials: Trials) -> Iterator[Finding]:
    if getattr(trials.model, "ranks_only", False):
        return
    sureness = trials.model._probabilities(np.nan_to_num(trials.scores)).max(axis=1)
    bins, right = np.minimum((sureness * _BINS).astype(int), _BINS - 1), trials.right

    def error(outcomes: Array) -> float:
        return float(np.abs(np.bincount(bins, sureness - outcomes)).sum() / len(bins))

    # A few samples show some error even if every probability is true.
    by_chance = map(error, np.random.default_rng(0).random((200, len(bins))) < sureness)
    if error(right) < max(_LEAST_MISCALIBRATION, *by_chance):
        return
    bold = sureness.mean() > trials.accuracy
    rows = np.flatnonzero(~right if bold else right & (sureness < trials.accuracy))
    rows = rows[np.argsort(-sureness[rows] if bold else sureness[rows], kind="stable")]
    table = [
        (
            f"from {k / _BINS:.0%}",
            int(own.sum()),
            Rate(sureness[own].mean()),
            Rate(right[own].mean()),
        )
        for k in range(_BINS)
        if (own := bins == k).any()
    ]
    yield Finding(
        "calibration",
        False,
        f"It is {'too sure' if bold else 'not sure enough'} of itself: its answers claim "
        f"{sureness.mean():.1%} on average, and {trials.accuracy:.1%} of them are right.",
        error(right),
        trials.indices[rows].tolist(),
        Table(
            "",
            ("answers", "samples", "claimed", "right"),
            table,
            f"The mean gap is {error(right):.1%}. inkbench.combine.calibrate fits a temperature.",
        ),
        trials.examples(rows),
    )


def _slices(trials: Trials, data: Dataset) -> Iterator[Finding]:
    inks = InkBatch.of([data.inks[index] for index in trials.indices])
    sizes, strokes = inks.sizes, np.diff(inks.ink_offsets)
    edges = np.unique(np.quantile(sizes, [0.1, 0.3, 0.5, 0.7, 0.9]))
    bands = [f"of size up to {edges[0]:.3g}"]
    bands += [f"of size {a:.3g} to {b:.3g}" for a, b in pairwise(edges)]
    bands += [f"of size over {edges[-1]:.3g}"]
    counts = ["of one stroke", "of two strokes", "of three strokes", "of four or more strokes"]
    writers, files = ([column[i] for i in trials.indices] for column in (data.writers, data.files))
    for cause, names in {
        "writer": [writer and f"by the writer {writer}" for writer in writers],
        "file": [file and f"from {file}" for file in files],
        "size": [bands[band] for band in np.searchsorted(edges, sizes)],
        "stroke-count": [counts[min(count, 4) - 1] for count in strokes],
    }.items():
        yield from _worst_slice(trials, cause, names)


def _worst_slice(trials: Trials, cause: str, names: Sequence[Any]) -> Iterator[Finding]:
    """Fisher's exact test of each group against the rest, allowing for the number of groups."""
    groups, members = np.unique([name or "" for name in names], return_inverse=True)
    sizes, rights = np.bincount(members), np.bincount(members, trials.right)
    total, right = len(members), int(trials.right.sum())
    chances = np.where(groups == "", 1, hypergeom.cdf(rights, total, right, sizes) * len(groups))
    worst = int(chances.argmin())
    if chances[worst] >= _CHANCE:
        return
    own, rest = rights[worst] / sizes[worst], (right - rights[worst]) / (total - sizes[worst])
    if rest - own < _LEAST_SHORTFALL:
        return
    rows = np.flatnonzero((members == worst) & ~trials.right)
    shown = [k for k in np.argsort(chances, kind="stable")[:6] if groups[k]]
    table = [(str(groups[k]), int(sizes[k]), Rate(rights[k] / sizes[k])) for k in shown]
    note = f"The worst of {len(groups):,} groups; allowing for that, {p_in_words(chances[worst])}."
    yield Finding(
        cause,
        False,
        f"It does worst on samples {groups[worst]}: it reads {own:.1%} of those {sizes[worst]:,}, "
        f"and {rest:.1%} of the rest.",
        float((rest - own) * sizes[worst] / total),
        trials.indices[rows].tolist(),
        Table("", ("samples", "count", "accuracy"), table, note),
        trials.examples(rows),
    )
