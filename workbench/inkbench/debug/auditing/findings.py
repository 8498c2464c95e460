"""What an audit finds."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from inkbench._support.display import shown
from inkbench.dataset import Dataset, counted
from inkbench.evaluate.table import Table, printable
from inkbench.ink import Ink


class Example(NamedTuple):
    """A sample and its answer; and, where something was changed, the ink and the answer then."""

    sample: int
    answer: Any
    changed: Ink | None = None
    new_answer: Any = None


@dataclass(frozen=True, eq=False, repr=False)
class Finding:
    """One thing that is wrong with a recognizer. ``str`` gives it as a sentence.

    Attributes
    ----------
    cause
        Of a fault: "y-axis", "swapped-axes", "scale", "position", "point-count",
        "dropped-strokes" or "labels". Of a weakness: "stroke-order", "direction", "slant",
        "jitter", "calibration", "writer", "file", "size" or "stroke-count".
    effect
        The share of all samples that is at stake; for "calibration", the calibration error.
    samples
        The indices in the data of the samples that show it. ``examples`` has the first of them.
    evidence
        The counts behind the sentence.
    repair, renaming
        What won the accuracy back: a function from ink to ink, or what each answer should be.
    """

    cause: str
    is_fault: bool
    sentence: str
    effect: float
    samples: list[int]
    evidence: Table
    examples: Sequence[Example] = ()
    repair: Callable[[Ink], Ink] | None = None
    renaming: Mapping[Any, Any] = field(default_factory=dict)

    @property
    def heading(self) -> str:
        return f"{'Fault' if self.is_fault else 'Weakness'}: {self.cause}"

    def to_dict(self) -> dict[str, Any]:
        """The finding as JSON holds it."""
        plain = {key: getattr(self, key) for key in ("cause", "is_fault", "sentence", "effect")}
        more = {"evidence": self.evidence.records(), "renaming": dict(self.renaming)}
        return plain | more | {"samples": self.samples}

    def __str__(self) -> str:
        return self.sentence

    def __repr__(self) -> str:
        return printable(f"{self.heading}. {self.sentence}")


class Audit(list[Finding]):
    """The list of findings, worst first. A notebook shows it with evidence and samples.

    Attributes
    ----------
    name, data
        The model's name, and the samples that the findings' indices refer to.
    tested, accuracy
        How many of those were used, and the share of them that the model reads as it is.
    notes
        What was left out, and what else a reader of the figures must know.
    """

    def __init__(
        self,
        findings: Iterable[Finding],
        name: str,
        data: Dataset,
        tested: int,
        accuracy: float,
        notes: Sequence[str],
    ) -> None:
        super().__init__(findings)
        self.name, self.data, self.notes = name, data, list(notes)
        self.tested, self.accuracy = tested, accuracy

    def summary(self) -> str:
        """The accuracy and the number of findings, in words."""
        faults = sum(finding.is_fault for finding in self)
        found = counted(faults, "fault") if faults else "no fault"
        rest = len(self) - faults
        weak = counted(rest, "weakness", "weaknesses") if rest else "no weakness"
        reads = f"{self.name} reads {self.accuracy:.1%} of {counted(self.tested, 'sample')}"
        return f"{reads}. The audit found {found} and {weak}."

    def to_dict(self) -> dict[str, Any]:
        """The audit as JSON holds it."""
        head = {"model": self.name, "samples": self.tested, "accuracy": self.accuracy}
        return head | {"notes": self.notes, "findings": [finding.to_dict() for finding in self]}

    def to_html(self) -> str:
        """One page that needs no other file."""
        return str(shown(self, "html"))

    def _repr_html_(self) -> str:
        return str(shown(self, "html", whole_page=False))

    def __repr__(self) -> str:
        listed = (f"{number}. {finding!r}" for number, finding in enumerate(self, start=1))
        return "\n".join([printable(self.summary()), *listed, *map(printable, self.notes)])
