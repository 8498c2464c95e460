"""The smallest change that makes a recognizer give the right answer."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from inkbench._support.arrays import Array
from inkbench._support.display import Pictured
from inkbench._support.failures import FailedOnInk, HungOnInk
from inkbench.debug.variants import Variant, variants
from inkbench.errors import InkError
from inkbench.ink import Ink, as_ink
from inkbench.recognizer import Recognizer

CAUSES = {
    "order": "the stroke order",
    "direction": "the direction of writing",
    "join": "a lift of the pen",
    "split": "a missing lift of the pen",
    "delete": "an extra stroke",
    "slant": "the slant",
    "rotation": "the rotation",
    "size": "the size",
    "sampling": "the sampling",
    "stage": "a preprocessing stage",
}
# A change that makes the answer certain may cost this much more than one that barely tips it.
_WORTH_OF_CERTAINTY = 1.5
_COST_OF_A_STAGE = 2.4
# If no single change will do, so many of the most helpful are each tried with every other.
_FIRST_STEPS = 3
# Two changes that cost more than this together are no longer small.
_MOST_FOR_TWO = 4.2


@dataclass(frozen=True, eq=False, repr=False)
class Change(Pictured):
    """The outcome of `smallest_change`. ``str`` gives it as a sentence.

    Attributes
    ----------
    kinds
        One or two of "order", "direction", "join", "split", "delete", "slant", "rotation", "size",
        "sampling" and "stage". Empty if the answer is right as it is.
    source, ink, stage_changes
        The ink as it was and as changed; and, for a stage, what to give `Recognizer.with_stages`.
    label, before, after
        The right answer, and its probability without and with the change.
    others
        The best change of each other kind that works too.
    """

    kinds: tuple[str, ...]
    words: str
    source: Ink
    ink: Ink
    label: Any
    before: float
    after: float
    stage_changes: Mapping[str, Any] = field(default_factory=dict)
    others: Sequence["Change"] = ()

    def __repr__(self) -> str:
        if not self.kinds:
            return f"It reads as {self.label} already ({self.after:.0%})."
        causes = " and ".join(CAUSES[kind] for kind in self.kinds)
        return (
            f"Suspect {causes}: {self.label} becomes the answer, going from "
            f"{self.before:.0%} to {self.after:.0%}, if {self.words}."
        )


def smallest_change(model: Recognizer, ink: Ink, label: Any) -> Change | None:
    """The least change to the ink or a stage that makes ``label`` the answer; None if none does.

    Changes that leave the picture as it is come first, and a decisive change beats one that barely
    tips the scales. Only the scores are used. Lesson: 16-debugging-a-recognizer.
    """
    search = _Search(model, as_ink(ink), label)
    if search.is_right:
        return search.unchanged
    singles = variants(search.source)
    chances = search.try_inks(singles)
    if min(search.found, default=(9.0,))[0] > _COST_OF_A_STAGE - _WORTH_OF_CERTAINTY:
        search.try_stages()
    if not search.found:
        helpful = sorted(zip(chances, singles, strict=True), key=lambda pair: -pair[0])
        firsts = list({v.kind: None for _, v in helpful})[:_FIRST_STEPS]
        starts = [next(v for _, v in helpful if v.kind == kind) for kind in firsts]
        search.try_inks([pair for first in starts for pair in _followed(first)])
    ranked: dict[tuple[str, ...], Change] = {}
    for _, _, change in sorted(search.found):
        ranked.setdefault(change.kinds, change)
    changes = list(ranked.values())
    return replace(changes[0], others=changes[1:]) if changes else None


def stage_switches(model: Recognizer) -> dict[str, dict[str, bool]]:
    """For "smooth off" and its like, the change that switches that one stage."""
    return {
        f"{name} {'off' if stage.enabled else 'on'}": {f"{name}__enabled": not stage.enabled}
        for part in model.parts()
        for name, stage in part.pipeline_.named_stages.items()
    }


def _followed(first: Variant) -> Iterator[Variant]:
    for second in variants(first.ink):
        if second.kind != first.kind and first.cost + second.cost <= _MOST_FOR_TWO:
            words = f"{first.words}, and then {second.words}"
            yield Variant(
                f"{first.kind} {second.kind}", first.cost + second.cost, words, second.ink
            )


class _Search:
    """``found`` holds each change that works, after its cost and its place among equals."""

    def __init__(self, model: Recognizer, source: Ink, label: Any) -> None:
        model._check_fitted()
        if label not in model.classes_.tolist():
            raise InkError(f"this model does not know the symbol {label}")
        self.model, self.source, self.column = model, source, model.classes_.tolist().index(label)
        self.is_right, chance = self._outcome(model.class_scores([source])[0])
        self.unchanged = Change((), "", source, source, label, chance, chance)
        self.found: list[tuple[float, int, Change]] = []

    def try_inks(self, tried: Sequence[Variant]) -> list[float]:
        """The label's probability for each variant."""
        inks, chances = [variant.ink for variant in tried], []
        rows: Any = _scores(self.model, inks)
        if rows is None:
            rows = [(one if (one := _scores(self.model, [x])) is None else one[0]) for x in inks]
        for (kind, cost, words, ink), scores in zip(tried, rows, strict=True):
            chances.append(
                self._note(scores, cost, kinds=tuple(kind.split()), words=words, ink=ink)
            )
        return chances

    def try_stages(self) -> None:
        for switch, changes in stage_switches(self.model).items():
            name, _, state = switch.rpartition(" ")
            rows = _scores(self.model.with_stages(**changes), [self.source])
            told = {"words": f"the stage {name} is switched {state}", "stage_changes": changes}
            self._note(
                None if rows is None else rows[0], _COST_OF_A_STAGE, kinds=("stage",), **told
            )

    def _note(self, scores: Array | None, cost: float, **told: Any) -> float:
        wins, chance = (False, 0.0) if scores is None else self._outcome(scores)
        if wins:
            change = replace(self.unchanged, after=chance, **told)
            self.found.append((cost - _WORTH_OF_CERTAINTY * chance, len(self.found), change))
        return chance

    def _outcome(self, scores: Array) -> tuple[bool, float]:
        chance = float(self.model._probabilities(scores)[self.column])
        return int(scores.argmax()) == self.column, chance


def _scores(model: Recognizer, inks: list[Ink]) -> Array | None:
    """None if an outside recognizer cannot read these inks, which are ours and not the user's."""
    try:
        return model.class_scores(inks)
    except FailedOnInk as error:
        if isinstance(error, HungOnInk):
            error.sample = "a changed copy of this ink"
            raise
        return None
