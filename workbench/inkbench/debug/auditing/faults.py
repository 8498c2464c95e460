"""From the best repair of each family to the one fault that explains the most."""

from collections.abc import Collection
from typing import NamedTuple

import numpy as np
from scipy.stats import hypergeom

from inkbench._support.arrays import Array
from inkbench._support.progress import progress
from inkbench.debug.auditing.findings import Finding
from inkbench.debug.auditing.labels import find_mixup
from inkbench.debug.auditing.placement import Placement
from inkbench.debug.auditing.placement_search import PlacementSearch
from inkbench.debug.auditing.points import best_resampling
from inkbench.debug.auditing.strokes import best_restroking, blindness
from inkbench.debug.auditing.trials import Repair, Trials, answers_of
from inkbench.evaluate.statistics import mcnemar, p_in_words
from inkbench.evaluate.table import Rate, Table

_CHANCE = 0.01
_MOST_FAULTS, _MOST_FINALISTS, _FEWEST_ERRORS = 3, 4, 6
# A gain must be clear. A small one counts if it fixes several samples for each that it breaks.
_CLEAR_GAIN, _SMALL_GAIN, _FIXED_FOR_BROKEN = 0.05, 0.015, 4
# Until something reaches this accuracy, the right input may be far from the present one.
_LOST = 0.65
# Flipped ink is often misread so regularly that new labels would win much of it back too.
_SIMPLICITY_OF_LABELS = 0.8


class Suspect(NamedTuple):
    """A fault, the weight of its claim to be the cause, and the trials once it is repaired."""

    finding: Finding
    weight: float
    after: Trials


def find_faults(trials: Trials) -> tuple[list[Finding], Trials]:
    """The faults, each found with those before it repaired; and the trials with all repaired."""
    found: list[Finding] = []
    while len(found) < _MOST_FAULTS and (~trials.right).sum() >= _FEWEST_ERRORS:
        suspects = _suspects(trials, {finding.cause for finding in found})
        if not suspects:
            break
        chosen = max(suspects, key=lambda suspect: suspect.weight)
        found.append(chosen.finding)
        chosen.after.spent, trials = trials.spent, chosen.after
    return found, trials


def _suspects(trials: Trials, known: Collection[str]) -> list[Suspect]:
    suspects = [] if "labels" in known else _label_suspects(trials)
    # What is left over from a repair that is not exact must not pass for another fault.
    least = _CLEAR_GAIN if known else _SMALL_GAIN
    if "scale" in known or "position" in known:
        known = {*known, "scale", "position"}
    reached = max([trials.accuracy, *(suspect.after.accuracy for suspect in suspects)])
    repairs = _leading_repairs(trials, reached, bool(known))
    gains = {r: (trials.estimate(r) - trials.accuracy) * r.simplicity for r in repairs}
    leaders: dict[str, Repair] = {}
    for repair in sorted(gains, key=lambda repair: -gains[repair]):
        if repair.cause not in known and gains[repair] > max(least / 3, 0.6 * max(gains.values())):
            leaders.setdefault(repair.cause, repair)
    finalists = list(leaders.values())[:_MOST_FINALISTS]
    suspects += _by_fit([s for repair in finalists for s in _confirmed(trials, repair, least)])
    if "dropped-strokes" not in known:
        suspects = _with_blindness(trials, suspects)
    return suspects


def _by_fit(suspects: list[Suspect]) -> list[Suspect]:
    """Of repairs that win back as much, the true one leaves the labels most probable."""
    losses = []
    for *_, after in suspects:
        chances = after.model._probabilities(np.nan_to_num(after.scores))
        losses.append(-np.log(chances[np.arange(len(chances)), after.targets] + 1e-5).mean())
    return [
        suspect._replace(weight=suspect.weight * (1 - min(0.15 * (loss - min(losses)), 0.15)))
        for suspect, loss in zip(suspects, losses, strict=True)
    ]


def _leading_repairs(trials: Trials, reached: float, again: bool) -> list[Repair]:
    """The best of each family, cheapest first. ``reached`` is the best accuracy known so far."""
    search = PlacementSearch(trials)
    turns = search.turns()
    placed: list[Placement] = list(turns)
    others: list[Repair] = []

    def far() -> bool:
        # A shift can mend much of a flip, and huge ink can drown an offset, so neither counts.
        return max([reached, *map(trials.estimate, [*others, *turns])]) < _LOST

    def turns_anywhere() -> list[Placement]:
        helps = max(map(trials.estimate, turns)) > trials.accuracy
        return search.turns_about_any_centre(turns, far()) if helps or far() else []

    steps = [
        lambda: others.extend(best_restroking(trials)),
        lambda: others.extend(best_resampling(trials)),
        lambda: placed.extend(search.scales(far())),
        lambda: placed.extend(
            search.proportions(far() and max(map(trials.estimate, placed)) < _LOST)
        ),
        lambda: placed.extend(search.positions(far())),
        lambda: placed.extend(turns_anywhere()),
        lambda: placed.extend(search.everything_at_once(placed)),
    ]
    for step in progress(steps, "Looking for another fault" if again else "Trying repairs"):
        if not trials.exhausted:
            step()
    return [*placed, *others]


def _confirmed(trials: Trials, repair: Repair, least: float) -> list[Suspect]:
    """Test a repair on all the samples, allowing for how many had the chance to look good."""
    inks = repair.apply(trials.inks)
    scores = trials.read(inks)
    answers = answers_of(scores)
    right = answers == trials.targets
    fixed, broken = right & ~trials.right, trials.right & ~right

    def chance(rows: Array | slice) -> float:
        won, lost = int(fixed[rows].sum()), int(broken[rows].sum())
        return mcnemar(won, lost) / 2 if won > lost else 1.0

    # Bonferroni's bound: over the finalists on samples that chose nothing, or over all on all.
    p = 2 * min(chance(trials.unseen) * _MOST_FINALISTS, chance(slice(None)) * len(trials.tried))
    gain = float(right.mean()) - trials.accuracy
    tidy = fixed.sum() >= _FIXED_FOR_BROKEN * broken.sum()
    if p >= _CHANCE or gain < (least if tidy else _CLEAR_GAIN):
        return []
    rows, (fault, done) = np.flatnonzero(fixed), repair.words()
    finding = Finding(
        repair.cause,
        True,
        f"{fault}: accuracy rises from {trials.accuracy:.1%} to {right.mean():.1%} when {done}.",
        gain,
        trials.indices[rows].tolist(),
        _evidence(trials, right, p),
        trials.examples(rows, inks.take(rows), answers[rows]),
        repair=repair,
    )
    after = Trials(trials.model, inks, trials.targets, scores, trials.indices)
    return [Suspect(finding, gain * repair.simplicity, after)]


def _label_suspects(trials: Trials) -> list[Suspect]:
    mixup = find_mixup(trials)
    if mixup is None:
        return []
    targets, names = mixup.columns[trials.targets], trials.model.classes_.tolist()
    after = Trials(trials.model, trials.inks, targets, trials.scores, trials.indices)
    rows = np.flatnonzero(after.right & ~trials.right)
    renaming = {names[b]: names[a] for a, b in enumerate(mixup.columns) if a != b}
    commonest = np.argsort(-np.bincount(trials.targets[rows]), kind="stable")
    moved = [a for a in commonest if a in trials.targets[rows]]
    pairs = ", ".join(f"{names[mixup.columns[a]]} for {names[a]}" for a in moved[:3])
    more = f", and so on for {len(moved) - 3} more" if len(moved) > 3 else ""
    gain = after.accuracy - trials.accuracy
    finding = Finding(
        "labels",
        True,
        f"Its classes are in the wrong order: it answers {pairs}{more}, and accuracy rises from "
        f"{trials.accuracy:.1%} to {after.accuracy:.1%} when they are renamed.",
        gain,
        trials.indices[rows].tolist(),
        _evidence(trials, after.right, mixup.p),
        trials.examples(rows),
        renaming=renaming,
    )
    return [Suspect(finding, gain * _SIMPLICITY_OF_LABELS, after)]


def _with_blindness(trials: Trials, suspects: list[Suspect]) -> list[Suspect]:
    """Proof that strokes are ignored lends its weight to their repair, or stands in for one."""
    blind = blindness(trials)
    if blind is None:
        return suspects
    right, others = trials.right[blind.rows], np.delete(trials.right, blind.rows)
    usual = others.mean() if len(others) else 1.0
    loss = float((usual - right.mean()) * len(right) / len(trials.right))
    repaired = [s for s in suspects if s.finding.cause == "dropped-strokes"]
    if repaired:
        return [*suspects, repaired[0]._replace(weight=loss)]
    p = hypergeom.cdf(right.sum(), len(trials.right), trials.right.sum(), len(right))
    if p >= _CHANCE or loss < _SMALL_GAIN:
        return suspects
    rows = blind.rows[~right]
    table = [
        ("with more strokes", len(right), Rate(right.mean())),
        ("others", len(others), Rate(usual)),
    ]
    note = f"On all {blind.tested} samples tried, deleting the other strokes changed no score."
    finding = Finding(
        "dropped-strokes",
        True,
        f"It sees only {blind.seen}, since deleting the others changes no score: it reads "
        f"{right.mean():.1%} of the samples that have more, and {usual:.1%} of the rest.",
        loss,
        trials.indices[rows].tolist(),
        Table("", ("samples", "count", "accuracy"), table, note),
        trials.examples(rows),
    )
    return [*suspects, Suspect(finding, loss, trials)]


def _evidence(trials: Trials, right: Array, p: float) -> Table:
    fixed, broken = int((right & ~trials.right).sum()), int((trials.right & ~right).sum())
    row = (len(right), Rate(trials.accuracy), Rate(right.mean()), fixed, broken)
    note = f"Allowing for all that was tried, {p_in_words(p)}."
    return Table("", ("samples", "before", "repaired", "fixed", "broken"), [row], note)
