"""The recognizers by name."""

from inspect import signature
from typing import Any

from inkbench._support.storable import stored_class
from inkbench.errors import InkError, check_choice
from inkbench.recognizer import Recognizer

# The package that holds each recognizer; it is stored as "package/name".
RECOGNIZERS = {
    "elastic": "matching",
    "greedy": "matching",
    "deformable": "matching",
    "chaincode": "matching",
    "stroke-features": "matching",
    "direction-element": "matching",
    "subspace": "matching",
    "hmm": "hmm",
    "semicontinuous-hmm": "hmm",
    "mlp": "nets",
    "tdnn": "nets",
    "ensemble": "combine",
}


def make(name: str, **options: Any) -> Recognizer:
    """A new, untrained recognizer.

    Examples
    --------
    >>> make("elastic", preset="xie")
    ElasticRecognizer(preset='xie')
    """
    check_choice("the recognizer", name, RECOGNIZERS)
    cls = stored_class(f"{RECOGNIZERS[name]}/{name}")
    known = signature(cls).parameters
    for option in options:
        if option not in known:
            raise InkError(f"{name} has no option {option!r}; it has {', '.join(known)}")
    model: Recognizer = cls(**options)
    return model
