"""Running a recognizer on changed copies of the samples, on as few of them as will do."""

from collections.abc import Sequence
from typing import Any, NamedTuple, TypeVar

import numpy as np

from inkbench._support.arrays import Array
from inkbench._support.failures import HungOnInk
from inkbench._support.progress import show_progress
from inkbench.batch import InkBatch
from inkbench.debug.auditing.findings import Example
from inkbench.ink import Ink, as_ink
from inkbench.recognizer import Recognizer

# The searches stop when the recognizer has read this many inks.
_BUDGET = 24_000
_INKS_A_CALL, _EXAMPLES = 240, 24
_FEWEST_TO_HOLD_OUT = 60


class Repair:
    """A change to the input that might undo a fault. It can be called on one ink."""

    def apply(self, inks: InkBatch) -> InkBatch:
        raise NotImplementedError

    @property
    def cause(self) -> str:
        raise NotImplementedError

    @property
    def simplicity(self) -> float:
        """Its gain is multiplied by this, so a repair that does two things must win clearly."""
        return 1.0

    def words(self) -> tuple[str, str]:
        """What must be wrong if this helps, and what it does."""
        raise NotImplementedError

    def __call__(self, ink: Ink) -> Ink:
        return self.apply(InkBatch.of([as_ink(ink)]))[0]


_Repair = TypeVar("_Repair", bound=Repair)


class Panel(NamedTuple):
    """A few samples that stand for all: their weights add up to 1."""

    rows: Array
    inks: InkBatch
    weights: Array


class Trials:
    """A model, samples with the column of each one's label, and how it does on them.

    Repairs are chosen on panels from one half of the samples, so that the other half, ``unseen``,
    can test the choice. ``scouts``, ``small`` and ``large`` are those panels.
    """

    def __init__(
        self,
        model: Recognizer,
        inks: InkBatch,
        targets: Array,
        scores: Array,
        indices: Array,
        spent: int = 0,
    ) -> None:
        self.model, self.inks, self.targets, self.scores = model, inks, targets, scores
        self.indices, self.spent = indices, spent
        self.guesses = answers_of(scores)
        self.right = self.guesses == targets
        self.accuracy = float(self.right.mean())
        self.tried: set[Repair] = set()
        self._has_failed = False
        self._merits: dict[tuple[int, Repair], tuple[float, float]] = {}

        order = np.random.default_rng(0).permutation(len(inks))
        half = len(order) // 2 if len(order) >= _FEWEST_TO_HOLD_OUT else len(order)
        seen, self.unseen = order[:half], order[half:]
        self.small, self.large = self._panel(seen, 24), self._panel(seen, 96)
        # One misread sample of each of the commonest classes.
        wrong = seen[~self.right[seen]] if not self.right[seen].all() else seen
        _, first, counts = np.unique(targets[wrong], return_index=True, return_counts=True)
        rows = wrong[first[np.argsort(-counts, kind="stable")[:4]]]
        self.scouts = Panel(rows, inks.take(rows), np.full(len(rows), 1 / len(rows)))

    @property
    def exhausted(self) -> bool:
        return self.spent >= _BUDGET

    def best(self, repairs: Sequence[_Repair], panel: Panel, count: int = 1) -> list[_Repair]:
        """The ``count`` most promising repairs, best first. Of equals, the earlier wins."""
        distinct = list(dict.fromkeys(repairs))
        self._measure(distinct, panel)
        return sorted(distinct, key=lambda repair: -self._merits[id(panel), repair][0])[:count]

    def race(self, repairs: Sequence[_Repair], count: int = 1) -> list[_Repair]:
        """`best` on the small panel, after the scouts have thinned out a large field."""
        field = self.best(repairs, self.scouts, 12) if len(repairs) > 60 else repairs
        return self.best(field, self.small, count)

    def estimate(self, repair: Repair) -> float:
        """The accuracy to expect with this repair."""
        self._measure([repair], self.large)
        return self._merits[id(self.large), repair][1]

    def read(self, inks: InkBatch) -> Array:
        """Scores for changed ink. Where that makes the recognizer fail, the row is NaN."""
        scores = self._attempt(inks)
        if scores is not None:
            return scores
        scores, failures = self._failed(len(inks)), 0
        for row in range(len(inks)):
            if (one := self._attempt(inks[row : row + 1])) is not None:
                scores[row] = one[0]
            elif (failures := failures + 1) > 3 + row // 2:
                break
        return scores

    def examples(
        self, rows: Array, changed: Sequence[Ink] | None = None, answers: Array | None = None
    ) -> list[Example]:
        """``changed`` and ``answers`` have an entry for each of ``rows``."""
        names = [*self.model.classes_.tolist(), None]  # A failure's answer is -1.
        return [
            Example(
                int(self.indices[row]),
                names[self.guesses[row]],
                None if changed is None else changed[place],
                None if answers is None else names[answers[place]],
            )
            for place, row in enumerate(rows[:_EXAMPLES])
        ]

    def _panel(self, rows: Array, size: int) -> Panel:
        """Mostly misread samples, since only they can be won back."""
        right, wrong = rows[self.right[rows]], rows[~self.right[rows]]
        right = right[: int(np.ceil(size * min(self.accuracy, 1 / 3)))]
        wrong = wrong[: size - len(right)]
        shares = (self.accuracy / max(len(right), 1), (1 - self.accuracy) / max(len(wrong), 1))
        chosen = np.concatenate([right, wrong])
        return Panel(chosen, self.inks.take(chosen), np.repeat(shares, (len(right), len(wrong))))

    def _measure(self, repairs: Sequence[Repair], panel: Panel) -> None:
        new = [repair for repair in repairs if (id(panel), repair) not in self._merits]
        self.tried.update(new)
        step = max(_INKS_A_CALL // len(panel.rows), 1)
        for start in range(0, len(new), step):
            group = new[start : start + step]
            with np.errstate(all="ignore"):
                batches = [repair.apply(panel.inks) for repair in group]
            joined = None if self._has_failed else self._attempt(InkBatch.joined(batches))
            tables = map(self.read, batches) if joined is None else np.split(joined, len(group))
            for repair, scores in zip(group, tables, strict=True):
                self._merits[id(panel), repair] = self._merit(scores, panel)

    def _merit(self, scores: Array, panel: Panel) -> tuple[float, float]:
        """A measure that still slopes towards the cure where accuracy is flat; and the accuracy.

        Far from the ink that it expects, a recognizer gives every sample the same answer, so
        variety in its answers is the first sign of getting nearer.
        """
        targets, answers = self.targets[panel.rows], answers_of(scores)
        scores, right = np.nan_to_num(scores), answers == targets
        chances = self.model._probabilities(scores)[np.arange(len(targets)), targets]
        each = 0.5 * right + 0.3 * chances + 0.2 / ranks_of(scores, targets)
        each -= 0.02 * np.log1p(-np.log(chances + 1e-300))
        each[answers < 0] = -0.2
        variety = 2 * len(set(answers)) + len({row.round(6).tobytes() for row in scores})
        unread = 1 - float(panel.weights @ right)
        merit = panel.weights @ each + 0.06 * unread * variety / len(targets)
        return round(float(merit), 6), 1 - unread

    def _attempt(self, inks: InkBatch) -> Array | None:
        self.spent += len(inks)
        if not np.isfinite(inks.points).all():
            return None
        try:
            with show_progress(lambda items, _: items), np.errstate(all="ignore"):
                return self.model.class_scores(inks)
        except HungOnInk as error:
            error.sample = "a sample that the audit had changed"
            raise
        except Exception:  # Ink that is far too large, say, may rightly be refused.
            self._has_failed = True
            return None

    def _failed(self, count: int) -> Any:
        return np.full((count, len(self.model.classes_)), np.nan)


def answers_of(scores: Array) -> Array:
    """The best column of each row, and -1 for a row of NaN."""
    return np.where(np.isnan(scores[:, 0]), -1, scores.argmax(axis=1))


def ranks_of(scores: Array, targets: Array) -> Array:
    """The place of each target, from 1, counting every tie as lost."""
    return np.maximum((scores >= scores[np.arange(len(targets)), targets, None]).sum(axis=1), 1)
