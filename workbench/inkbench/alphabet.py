r"""The shapes that ``math`` knows, and the alphabets that a model can be held to.

A shape is what the pen draws. Its labels, such as ``c`` and ``C``, differ only in size, in place
or in meaning. The grouping is model-labelled.
"""

import string
from collections.abc import Iterable, Sequence
from functools import cache
from importlib.resources import files
from typing import Any, TypeVar

from inkbench.errors import InkError
from inkbench.labels import canonical

__all__ = ["ALPHABETS", "by_shape", "look_alikes", "shape_of", "shapes"]

_Ranked = TypeVar("_Ranked", bound=Sequence[Any])
_CROHME = r"""
    ! ( ) + , - . / = [ ] | \{ \} 0 1 2 3 4 5 6 7 8 9 A B C E F G H I L M N P R S T V X Y
    a b c d e f g h i j k l m n o p q r s t u v w x y z \Delta \alpha \beta \gamma \lambda \mu
    \phi \pi \sigma \theta \cos \lim \log \sin \tan \div \exists \forall \geq \gt \in \infty \int
    \ldots \leq \lt \neq \pm \prime \rightarrow \sqrt \sum \times
"""
_GREEK = """
    alpha beta gamma delta epsilon varepsilon zeta eta theta vartheta iota kappa varkappa lambda mu
    nu xi pi varpi rho varrho sigma varsigma tau upsilon phi varphi chi psi omega
    Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega
"""
ALPHABETS = {
    "crohme": tuple(_CROHME.split()),
    "digits": tuple(string.digits),
    "latin": tuple(string.ascii_letters),
    "greek": tuple(f"\\{name}" for name in _GREEK.split()),
}


@cache
def shapes() -> tuple[tuple[str, ...], ...]:
    """Every shape, as the labels that are written in it."""
    lines = (files("inkdata") / "alphabet.txt").read_text(encoding="utf-8").splitlines()
    return tuple(tuple(dict.fromkeys(map(canonical, line.split()))) for line in lines)


def look_alikes(label: Any) -> tuple[Any, ...]:
    """The labels of this label's shape. One that is not in the alphabet stands alone.

    Examples
    --------
    >>> look_alikes("Z")
    ('z', 'Z')
    """
    return _lines().get(canonical(str(label)), (label,))


def shape_of(label: Any) -> Any:
    """The name of a label's shape, which is the first of its `look_alikes`."""
    return look_alikes(label)[0]


def has_shape(label: Any) -> bool:
    return canonical(str(label)) in _lines()


def by_shape(candidates: Iterable[_Ranked]) -> list[list[_Ranked]]:
    """A ranking in rows, one for each shape. A row stands where its best label did."""
    rows: dict[Any, list[_Ranked]] = {}
    for candidate in candidates:
        rows.setdefault(shape_of(candidate[0]), []).append(candidate)
    return list(rows.values())


def labels_within(alphabet: str | Iterable[Any], known: Sequence[Any]) -> list[Any]:
    """Those of the ``known`` labels that are in a named alphabet, or in a list."""
    named = isinstance(alphabet, str) and alphabet in ALPHABETS
    if not named and (isinstance(alphabet, str | bytes) or not isinstance(alphabet, Iterable)):
        raise InkError(
            f"an alphabet is one of {', '.join(ALPHABETS)}, or a list of labels, not {alphabet!r}"
        )
    given = ALPHABETS[str(alphabet)] if named else alphabet
    wanted = dict.fromkeys(canonical(str(label)) for label in given)
    spellings = [canonical(str(label)) for label in known]
    if not named and (unknown := [label for label in wanted if label not in spellings]):
        raise InkError(f"this model does not know the symbol {', '.join(unknown)}")
    kept = [label for label, spelt in zip(known, spellings, strict=True) if spelt in wanted]
    if not kept:
        raise InkError(
            f"this model knows no symbol of the alphabet {alphabet}"
            if named
            else "the list of labels is empty, which leaves the model nothing to answer"
        )
    return kept


@cache
def _lines() -> dict[str, tuple[str, ...]]:
    return {label: line for line in shapes() for label in line}
