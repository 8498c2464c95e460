"""Why this and not that: where one class lost to another."""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from inkbench._support.arrays import Array, offsets_of
from inkbench._support.display import Pictured
from inkbench._support.failures import FailedOnInk
from inkbench.debug.changes import stage_switches
from inkbench.errors import InkError
from inkbench.evaluate.table import Rate, Table
from inkbench.explanation import Explanation
from inkbench.ink import Ink, as_ink
from inkbench.recognizer import Recognizer

_PIECES = 10
_TINY = 1e-300
# How a template matcher names the score of a class that it never compared with the ink.
_INCOMPARABLE = "no template could be compared"


class Opinion(NamedTuple):
    """One member's view. ``lean`` is the log of its odds for `this` over `that`."""

    member: str
    best: Any
    lean: float
    pruned: str


@dataclass(frozen=True, eq=False, repr=False)
class Contrast(Pictured):
    """The outcome of `why`: a model's explanations of two classes for one ink."""

    model: Recognizer
    this: Explanation
    that: Explanation

    @property
    def margin(self) -> float:
        """By how much `this` outscored `that`; negative if it lost."""
        return self.this.score - self.that.score

    @property
    def winner(self) -> Explanation:
        return min(self.this, self.that, key=lambda side: side.rank)

    @property
    def loser(self) -> Explanation:
        return max(self.this, self.that, key=lambda side: side.rank)

    @property
    def parts(self) -> dict[str, float]:
        """The differences between the parts of the two scores, which add up to `margin`."""
        parts: dict[str, float] = {}
        for sign, side in ((1, self.this), (-1, self.that)):
            evidence, own = side.evidence, {}
            if evidence.point_scores is not None:
                own["along the ink"] = float(evidence.point_scores.sum())
            for name, value in (own | evidence.other_scores).items():
                parts[name] = parts.get(name, 0.0) + sign * value
        return parts

    @property
    def exact(self) -> bool:
        """Whether both scores divide among the same points, so that `marks` add up."""
        first, second = self.this.evidence, self.that.evidence
        divided = first.point_scores is not None and second.point_scores is not None
        return divided and first.ink == second.ink

    @cached_property
    def marks(self) -> tuple[Ink, Array]:
        """An ink, and how much each of its points spoke for `this` (above 0) or `that` (below).

        If `exact`, these are the differences of the two scores; otherwise `piece_marks`.
        """
        if self.exact:
            first, second = self.this.evidence, self.that.evidence
            return first.ink, first.point_scores - second.point_scores
        return self.this.trace.source, self.piece_marks

    @cached_property
    def piece_marks(self) -> Array:
        """For each point as drawn, how much the margin falls when its tenth is left out."""
        ink = self.this.trace.source
        count = len(ink.points)
        if count < 2:
            return np.zeros(count)
        pieces = np.arange(count) * min(_PIECES, count) // count
        return self._without_each(ink, pieces)[pieces]

    @cached_property
    def stroke_marks(self) -> Array:
        """For each stroke as drawn, how much the margin falls when it is left out.

        A lone stroke has the whole margin.
        """
        ink = self.this.trace.source
        owners = np.repeat(np.arange(len(ink.strokes)), [len(stroke) for stroke in ink.strokes])
        return self._without_each(ink, owners) if owners[-1] else np.array([self.margin])

    @cached_property
    def opinions(self) -> list[Opinion]:
        """What each member that knows both classes made of them."""
        opinions = []
        for name, member in self.model.members().items():
            if {self.this.label, self.that.label} <= set(member.classes_.tolist()):
                ink, pruned = self.this.trace.result, ""
                scores = member.class_scores([ink])[0]
                known = member.classes_.tolist()
                shares = dict(zip(known, member._probabilities(scores), strict=True))
                this, that = (max(shares[side.label], _TINY) for side in (self.this, self.that))
                if any(hasattr(part, "pruner_") for part in member.parts()):
                    pruned = _pruned(member, member.explain(ink, self.loser.label))
                lean = math.log(this) - math.log(that)
                opinions.append(Opinion(name, known[scores.argmax()], lean, pruned))
        return opinions

    @property
    def responsible(self) -> str | None:
        """The member that, with its weight, added most to the winner's lead; None if none."""
        parts, sign = self.parts, 1 if self.winner is self.this else -1
        ranking = {o.member: (sign * parts.get(o.member, 0), sign * o.lean) for o in self.opinions}
        return max(ranking, key=ranking.__getitem__, default=None)

    def of_member(self, name: str) -> "Contrast":
        """The same two classes inside one member. Lesson: 16-debugging-a-recognizer."""
        members = self.model.members()
        if name not in members:
            raise InkError(f"this model has no member {name}")
        return why(members[name], self.this.trace.result, self.this.label, self.that.label)

    def verdict(self) -> str:
        """Where the loser was lost, in words. Lesson: 16-debugging-a-recognizer."""
        winner, loser = self.winner, self.loser
        lost = f"{loser.label} (rank {loser.rank}, {loser.probability:.1%})"
        won = f"{winner.label} (rank {winner.rank}, {winner.probability:.1%})"
        if reason := _pruned(self.model, loser):
            return f"{lost} was pruned, and never compared with the ink: {reason}."
        if not self.margin:
            return f"{lost} tied with {won}, and comes later among the classes."
        words = [f"{lost} was outscored by {won}."]
        if not self.opinions and len(parts := self.parts) > 1:
            largest = max(parts, key=lambda name: parts[name] * self.margin)
            words.append(f"The largest part of the margin is “{largest}”.")
        words += [
            f"The {o.member} member pruned it: {o.pruned}." for o in self.opinions if o.pruned
        ]
        against = [o.member for o in self.opinions if self._for_winner(o) > 0]
        if against:
            words.append(
                f"Members that prefer {winner.label}: {len(against)} of {len(self.opinions)}; "
                f"{self.responsible} added most to its lead."
            )
        elif self.opinions:
            words.append(f"No member prefers {winner.label}: it won in the combination.")
        if dissent := [o.member for o in self.opinions if self._for_winner(o) < 0]:
            words.append(f"For {loser.label}: {', '.join(dissent)}.")
        return " ".join(words)

    def decided(self) -> str:
        """Which part of the ink counts most for the winner. Lesson: 16-debugging-a-recognizer."""
        winner, loser = self.winner, self.loser
        ink, marks = self.this.trace.source, self.piece_marks
        start, end = deciding_run(marks if winner is self.this else -marks)
        lead = " beats ".join(f"{side.label} ({side.probability:.0%})" for side in (winner, loser))
        if end == start:
            return f"{lead}, and no one part of the ink decides it."
        fitted = ink.points / (np.abs(ink.points).max() or 1)
        low, high = fitted.min(axis=0), fitted.max(axis=0)
        away = (fitted[start:end].mean(axis=0) - (low + high) / 2) / ((high - low).max() or 1)
        x, y = np.digitize(away, (-0.15, 0.15))
        where = f"{('top', '', 'bottom')[y]} {('left', '', 'right')[x]}".strip() or "middle"
        return f"{lead}, above all for the shaded part at the {where} of the ink."

    def _for_winner(self, opinion: Opinion) -> float:
        return opinion.lean if self.winner is self.this else -opinion.lean

    def _without_each(self, ink: Ink, pieces: Array) -> Array:
        try:
            scores = self.model.class_scores([_kept(ink, pieces != k) for k in np.unique(pieces)])
        except FailedOnInk as error:
            error.sample = "this ink with a piece left out"
            raise
        this, that = map(self.model.classes_.tolist().index, (self.this.label, self.that.label))
        return self.margin - (scores[:, this] - scores[:, that])

    def __repr__(self) -> str:
        return self.verdict()


def why(model: Recognizer, ink: Ink, this: Any = None, that: Any = None) -> Contrast:
    """Why ``this`` and not ``that``? By default, the best class and the best of the others.

    Lesson: 16-debugging-a-recognizer.
    """
    first = model.explain(as_ink(ink), this)
    others = [label for label, _ in first.candidates if label != first.label]
    if not others or that == first.label:
        raise InkError(f"there must be two different symbols to compare, not only {first.label}")
    return Contrast(model, first, model.explain(as_ink(ink), others[0] if that is None else that))


def try_stages(model: Recognizer, ink: Ink, label: Any) -> Table:
    """How ``label`` ranks with each preprocessing stage switched, one at a time, best first.

    The model is not trained again, so a stage that helps one sample is a lead and not yet a fix.
    `smallest_change` also tries changes to the ink.
    Lesson: 16-debugging-a-recognizer.
    """
    model.explain(ink, label)  # Checks all three.
    trials = {"as it is": model}
    trials |= {name: model.with_stages(**change) for name, change in stage_switches(model).items()}
    rows = []
    for name, trial in trials.items():
        ranking = trial.recognize(ink, top=len(model.classes_))
        place = [candidate.label for candidate in ranking].index(label)
        rows.append((name, place + 1, Rate(ranking[place].probability), ranking[0].label))
    rows[1:] = sorted(rows[1:], key=lambda row: (row[1], -row[2]))
    columns = ("stage", "rank", "probability", "best answer")
    note = "If reorder does not help, stroke order may still be the cause: it tries only one order."
    if len(rows) == 1:
        note = "This model has no stages of ours."
    return Table(f"{label} with one stage switched", columns, rows, note)


def deciding_run(marks: Array) -> tuple[int, int]:
    """The stretch of at most a quarter of the points whose marks have the greatest sum."""
    sums = np.concatenate([[0.0], np.cumsum(marks)])
    best, run = 0.0, (0, 0)
    for length in range(1, max(len(marks) // 4, 1) + 1):
        totals = sums[length:] - sums[:-length]
        if totals.max() > best:
            best, run = totals.max(), (int(totals.argmax()), int(totals.argmax()) + length)
    return run


def _pruned(model: Any, explanation: Explanation) -> str:
    """Why a template matcher never compared this class with the ink; empty if it did."""
    if getattr(model, "pruner_", None) is not None:
        rule = model.funnel(explanation.trace.source).lost_at(explanation.label)
        if rule is not None:
            return f"its last prototype failed the rule “{rule}”"
    return _INCOMPARABLE if _INCOMPARABLE in explanation.evidence.other_scores else ""


def _kept(ink: Ink, mask: Array) -> Ink:
    """Only the points in ``mask``. A stroke with a gap becomes two."""
    cuts = {*offsets_of([len(s) for s in ink.strokes]), *(np.flatnonzero(np.diff(mask)) + 1)}
    runs = [slice(start, end) for start, end in pairwise(sorted(cuts)) if mask[start]]
    rows, down = np.concatenate(ink.tolist()), ink.pen_down
    return Ink([rows[run] for run in runs], hidden=[not down[run.start] for run in runs])
