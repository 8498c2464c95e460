"""How large each symbol is written, and where it sits on the line.

Lengths are in x-heights, and places count upward from the baseline. The sorting of labels into
kinds is model-labelled. The figures are medians and spreads in CROHME's training expressions
(Mouchère and others; CC BY-NC-SA 3.0), as tests/benchmarks/results_rules.py prints them.
"""

import re
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from inkbench._support.arrays import Array
from inkbench.alphabet import has_shape
from inkbench.labels import canonical


class Kind(NamedTuple):
    """Symbols that are written alike on the line.

    ``place`` is that of the ``anchor``: 0 for the symbol's foot, 0.5 its middle, 1 its top.
    ``size_spread`` is the spread of `log_size`.
    """

    words: str
    anchor: float
    size: float
    size_spread: float
    place: float
    place_spread: float


KINDS = {
    "small": Kind("a small letter", 0.0, 1.0, 0.18, 0.02, 0.17),
    "tall": Kind("a capital or a tall letter", 0.0, 1.7, 0.2, -0.02, 0.19),
    "digit": Kind("a digit", 0.0, 1.5, 0.15, 0.0, 0.16),
    "descending": Kind("a letter that hangs below the line", 1.0, 1.8, 0.23, 0.98, 0.25),
    "long": Kind("a letter that reaches above and below", 0.5, 2.5, 0.24, 0.44, 0.33),
    "fence": Kind("a bracket or a bar", 0.5, 2.3, 0.25, 0.75, 0.22),
    "large": Kind("a large operator", 0.5, 3.0, 0.35, 0.99, 0.31),
    "operator": Kind("an operator or a relation", 0.5, 1.0, 0.26, 0.58, 0.19),
    "comma": Kind("a comma", 1.0, 0.7, 0.3, 0.18, 0.19),
    "raised": Kind("a raised mark", 0.5, 0.6, 0.22, 1.52, 0.28),
    # Nearly all of these are wider than width counts, so the spread of their size is chosen.
    "flat": Kind("a flat sign at mid-height", 0.5, 0.6, 0.15, 0.57, 0.23),
    # CROHME lacks these, or gives them one label, so their sizes and places follow printed type.
    "dot": Kind("a dot on the line", 0.5, 0.1, 0.27, 0.05, 0.19),
    "centred dot": Kind("a dot at mid-height", 0.5, 0.1, 0.27, 0.58, 0.19),
    "low": Kind("a flat sign on the line", 0.5, 0.6, 0.15, -0.05, 0.19),
    "little": Kind("a little sign at mid-height", 0.5, 0.5, 0.2, 0.58, 0.19),
}
_LABELS = {
    "small": r"""a c e m n o r s u v w x z : \alpha \epsilon \varepsilon \iota \kappa \varkappa \nu
        \pi \varpi \sigma \tau \upsilon \omega \ae \o \cos""",
    "tall": r"""b d h i k l t ! ? @ \# \$ \% \& \delta \theta \vartheta \lambda \Gamma \Delta \Theta
        \Lambda \Xi \Pi \Sigma \Upsilon \Phi \Psi \Omega \ohm \aleph \ell \hbar \partial \nabla \Re
        \Im \forall \exists \nexists \emptyset \O \L \AA \aa \AE \pounds \celsius \copyright
        \circledR \checkmark \checked \flat \top \bot \perp \angle \amalg \sin \tan \lim
        \fullmoon""",
    "digit": "0 1 2 3 4 5 6 7 8 9",
    "descending": r"g p q y ; \gamma \eta \mu \rho \varrho \varsigma \varphi \chi \wp",
    "long": r"f j \beta \zeta \xi \phi \psi \ss \S \mathsection \dag \sharp \log",
    "fence": r"""( ) [ ] \{ \} | \| / \ \mid \nmid \parallel \backslash \langle \rangle \lceil
        \rceil \lfloor \rfloor \llbracket \rrbracket \uparrow \downarrow \Downarrow \upharpoonright
        \lightning""",
    "large": r"\int \oint \oiint \varoiint \fint \sum \prod \coprod \sqrt \sqrt{}",
    "flat": r"- = ~ \cdots \sim \backsim \approx \asymp \neg \frown \multimap \leadsto",
    "comma": ",",
    "raised": r"""\prime ' " ` ^ \degree""",
    "dot": ".",
    "centred dot": r"\cdot",
    "low": r"_ \_ \ldots \dots \dotsc",
    "little": r"\circ \bullet \ast * \star \diamond",
}
_CAPITAL = re.compile(r"[A-Z]|\\math[a-z]+\{[A-Z1]\}")
# A dash is no higher than a dot, so width counts too, up to this much.
_WIDTH_COUNTED = 0.6


def kind_of(label: Any) -> str | None:
    """The name of a label's kind, or None for a label that is not in the alphabet."""
    spelt = canonical(str(label))
    if spelt in _listed():
        return _listed()[spelt]
    if _CAPITAL.fullmatch(spelt):
        return "tall"
    return "operator" if has_shape(spelt) else None


def size_of(width: Array, height: Array) -> Array:
    return np.maximum(height, np.minimum(width, _WIDTH_COUNTED))


def log_size(size: Array) -> Array:
    """Sizes vary in proportion, except the smallest, where the pen's tremor counts."""
    return np.log(size + 0.25)


@cache
def _listed() -> dict[str, str]:
    return {canonical(label): kind for kind, labels in _LABELS.items() for label in labels.split()}
