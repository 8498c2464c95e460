"""An ensemble's account of one answer."""

from dataclasses import dataclass, field
from typing import Any, ClassVar

from inkbench._support.arrays import Array
from inkbench.explanation import Evidence


@dataclass(frozen=True, kw_only=True, eq=False)
class Votes(Evidence):
    """What each member said, and what the rule made of it.

    ``other_scores`` holds each member's share of the class's score, under its name.

    Attributes
    ----------
    rule, ties
        The ensemble's options.
    names, classes, weights
        The members; the labels; each member's weight, with a mean of 1.
    opinions, shares
        For each member and class: its probability, and what that added to the score.
    scores
        Each class's combined score.
    tied
        The labels that shared the lead before the tie was broken; empty if one led alone.
    """

    picture: ClassVar[str] = "votes"

    rule: str
    ties: str
    names: list[str]
    classes: list[Any] = field(repr=False)
    weights: Array
    opinions: Array = field(repr=False)
    shares: Array = field(repr=False)
    scores: Array = field(repr=False)
    tied: list[Any]
