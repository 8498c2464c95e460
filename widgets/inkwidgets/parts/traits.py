"""Attributes of widgets that check, and convert, what they are set to."""

from typing import Any

import traitlets as t

import inkbench as ib
from inkbench.errors import InkError, check_number
from inkbench.ink import Ink, as_ink
from inkbench.recognizer import Recognizer


class InkTrait(t.TraitType):
    """An `Ink`, or None for no ink. Plain strokes are accepted."""

    default_value = None
    allow_none = True

    def validate(self, owner: Any, value: Any) -> Ink | None:
        return None if isinstance(value, list | tuple) and not value else as_ink(value)


class ModelTrait(t.TraitType):
    """A trained recognizer. The name of a bundled model, or a path, is loaded."""

    def validate(self, owner: Any, value: Any) -> Recognizer:
        model = value if isinstance(value, Recognizer) else ib.load(value)
        model._check_fitted()
        return model


class RulesTrait(t.TraitType):
    """The y of a baseline and an x-height, or None. True gives the owner's ``usual_rules``."""

    default_value = None
    allow_none = True

    def validate(self, owner: Any, value: Any) -> tuple[float, float] | None:
        if isinstance(value, bool) and hasattr(owner, "usual_rules"):
            return owner.usual_rules if value else None
        if not isinstance(value, tuple | list) or len(value) != 2:
            raise InkError(f"rules are a baseline's y and an x-height, or None, not {value!r}")
        baseline = check_number("the baseline", value[0], -1e300, 1e300)
        return baseline, check_number("the x-height", value[1], 1e-300, 1e300)
