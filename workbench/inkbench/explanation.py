"""What a recognizer says about one ink, and why."""

from dataclasses import dataclass, field
from typing import Any, ClassVar, NamedTuple

from inkbench._support.arrays import Array
from inkbench._support.display import Pictured
from inkbench.ink import Ink
from inkbench.preprocess import Trace


class Candidate(NamedTuple):
    """One possible answer. The label is LaTeX."""

    label: str
    probability: float


@dataclass(frozen=True, kw_only=True, eq=False)
class Evidence:
    """The parts of one class's score. Each recognizer adds its own tables in a subclass.

    Attributes
    ----------
    ink
        The ink as the recognizer compared it.
    point_scores
        What each of its points added to the score; None if the score does not divide so.
    other_scores
        The remaining parts of the score, by name, such as a class prior.
    """

    # The kind of evidence, under which a picture is registered.
    picture: ClassVar[str] = "scores"

    ink: Ink
    point_scores: Array | None = field(default=None, repr=False)
    other_scores: dict[str, float] = field(default_factory=dict)

    @property
    def total(self) -> float:
        """The sum of the parts, which is the class's score."""
        along_ink = 0.0 if self.point_scores is None else float(self.point_scores.sum())
        return along_ink + sum(self.other_scores.values())


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Explanation(Pictured):
    """The intermediate values behind one class's place in the ranking.

    Attributes
    ----------
    label, score, probability
        The class explained, and how it did. A higher score is better.
    candidates
        Every class, best first.
    trace
        The ink after each preprocessing stage.
    evidence
        The recognizer's own account of the score: a warping path, a state alignment, votes.
    """

    label: str
    score: float
    probability: float
    candidates: list[Candidate]
    trace: Trace
    evidence: Any

    @property
    def rank(self) -> int:
        """The class's place in the ranking, from 1."""
        return 1 + [candidate.label for candidate in self.candidates].index(self.label)

    def __repr__(self) -> str:
        return (
            f"Explanation({self.label!r}, rank {self.rank}, probability {self.probability:.2f}, "
            f"{type(self.evidence).__name__})"
        )
