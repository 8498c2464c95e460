"""What the members of a model said about the ink, in numbers and in words."""

from typing import Any, NamedTuple

from inkbench.alphabet import shape_of
from inkbench.combine import Ensemble
from inkbench.combine.rules import WEIGHTED_RULES
from inkbench.explanation import Candidate
from inkbench.pictures.words import full_name, ordinal, percent, quoted
from inkbench.recognizer import Recognizer
from inkwidgets.parts.state import State


class Opinion(NamedTuple):
    """One recognizer's answer, and where it puts the highlighted class: nowhere, if unknown.

    ``weight`` is its share of the vote, or None under a rule that has no weights.
    """

    name: str
    model: Recognizer
    answer: Candidate
    rank: int | None
    probability: float
    weight: float | None


def opinions(state: State) -> list[Opinion]:
    """Of each member; or of the model itself, if it has none."""
    model = state.shape_model
    members = model.members() or {model.name: model}
    return [opinion(state, name, member) for name, member in members.items()]


def opinion(state: State, name: str, part: Recognizer) -> Opinion:
    ranking, label = state._ranking(part), state.highlighted
    rank = next((k for k, candidate in enumerate(ranking, 1) if candidate.label == label), None)
    probability = 0.0 if rank is None else ranking[rank - 1].probability
    return Opinion(name, part, ranking[0], rank, probability, _weight(state.shape_model, part))


def voted(state: State, part: Recognizer) -> bool:
    return any(part is own for own in state.active_model.parts())


def name_of(state: State, part: Recognizer) -> str:
    """A member's name in the model; for any other recognizer, the name of its kind."""
    names = (
        n for whole in state.shape_model.parts() for n, m in whole.members().items() if m is part
    )
    return next(names, part.name)


def credit(state: State, part: Recognizer) -> str:
    """What this recognizer answered, where it puts the highlighted class, and what that counts."""
    name = name_of(state, part)
    whole = part is state.active_model or part is state.shape_model
    who = "The model" if whole else f"The {full_name(name)}"
    if not voted(state, part):
        who = f"Stand-in: this {full_name(name)} is not part of the model, and had no vote. It"
    if state.ink is None:
        return "" if voted(state, part) else who.removesuffix(" It")
    if whole and part is not state.active_model:
        who = "By shape alone, the model"
    said, label = opinion(state, name, part), quoted(state.highlighted)
    answer = f"{quoted(said.answer.label)} ({percent(said.answer.probability)})"
    if said.rank is None:
        words = f"{who} answers {answer}, and does not know {label}."
    elif said.rank == 1:
        words = f"{who} ranks {label} first ({percent(said.probability)})."
    else:
        place = f"{ordinal(said.rank)} ({percent(said.probability)})"
        words = f"{who} ranks {label} {place}, and answers {answer}."
    if whole or not voted(state, part):
        return words
    if said.weight is None:
        return f"{words} It is one of {len(state.shape_model.members())} voters."
    return f"{words} Its vote counts for {percent(said.weight)} of the model's."


def agreement(said: list[Opinion], label: Any) -> str:
    """How many voters answer with this class or a look-alike, and which doubts it most."""
    against = [each for each in said if shape_of(each.answer.label) != shape_of(label)]
    if not against:
        return f"All {len(said)} voters see the shape of {quoted(label)}."
    doubter, count = min(against, key=lambda each: each.probability), len(said) - len(against)
    return (
        f"{count or 'None'} of the {len(said)} voters see{'s' * (count < 2)} the shape of "
        f"{quoted(label)}; the {full_name(doubter.name)} doubts it most, and answers "
        f"{quoted(doubter.answer.label)}."
    )


def _weight(model: Recognizer, part: Recognizer) -> float | None:
    if model is part:
        return 1.0
    if isinstance(model, Ensemble) and model.settings_["rule"] in WEIGHTED_RULES:
        for member, weight in zip(model.members().values(), model.weights_, strict=True):
            if (inner := _weight(member, part)) is not None:
                return inner * float(weight / model.weights_.sum())
    return None
