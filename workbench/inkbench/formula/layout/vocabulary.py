"""Between any recognizer's labels and those that a layout model has learned."""

import unicodedata
from collections.abc import Sequence

import numpy as np

from inkbench._support.arrays import Array
from inkbench.labels import canonical, to_unicode

# Labels that mean another one in a formula.
_SAME = {
    r"\sqrt": r"\sqrt{} \surd",
    r"\prime": "'",
    "-": r"_ \_",
    "|": r"\mid",
    r"\ldots": r"\dots \dotsc",
    r"\sum": r"\Sigma",
    r"\prod": r"\Pi",
    r"\rightarrow": r"\longrightarrow \shortrightarrow",
    r"\Rightarrow": r"\Longrightarrow",
    r"\Leftrightarrow": r"\Longleftrightarrow",
    r"\mapsto": r"\longmapsto",
    r"\leq": r"\leqslant",
    r"\geq": r"\geqslant",
    r"\sim": "~",
    r"\Omega": r"\ohm",
    r"\emptyset": r"\varnothing \diameter",
    r"\&": "&",
    r"\#": "#",
    r"\%": "%",
    r"\$": "$",
    "*": r"\ast",
}
_SAME |= {rf"\mathbb{{{c}}}": rf"\mathds{{{c}}}" for c in "1CEHNPQRZ"}
_MEANT = {other: label for label, others in _SAME.items() for other in others.split()}
# For common symbols that CROHME lacks, one of its own that sits and behaves alike.
_ALIKE = {
    "R": r"D K Q U W Z \Gamma \Lambda \Omega \Phi \Psi \Theta \Xi \aleph \emptyset \Re \Im "
    r"\mathbb{C} \mathbb{E} \mathbb{N} \mathbb{P} \mathbb{Q} \mathbb{R} \mathbb{Z} \mathcal{L}",
    "G": "O",
    "T": "J",
    r"\Delta": r"\nabla",
    "d": r"\partial",
    r"\theta": r"\delta \vartheta \ell \hbar",
    r"\alpha": r"\omega \tau \nu \varepsilon \epsilon \kappa",
    r"\mu": r"\rho \eta \chi \varphi",
    r"\beta": r"\xi \zeta \psi",
    "=": r"\approx \equiv \sim \simeq \cong \propto \perp : \mapsto",
    r"\in": r"\subset \supset \ni",
    r"\leq": r"\subseteq \supseteq",
    r"\neq": r"\notin",
    r"\rightarrow": r"\leftarrow \Rightarrow \Leftarrow \leftrightarrow \Leftrightarrow",
    "+": r"* \oplus \otimes \cup \cap \wedge \vee \neg",
    r"\pm": r"\mp",
    r"\sum": r"\prod",
    r"\int": r"\oint",
    "[": r"\lfloor \lceil",
    "]": r"\rfloor \rceil",
    "!": r"? \% ;",
}
_STAND_INS = {other: label for label, others in _ALIKE.items() for other in others.split()}
_BY_CATEGORY = {"Lu": "R", "Ll": "a", "Nd": "2", "Sm": "=", "Ps": "(", "Pe": ")"}
# How much less likely a symbol is taken to be if the model has not met it: a common one, any other.
_COMMON, _RARE = 0.5, 0.05
_FLOOR = 1e-5


def meant(label: str) -> str:
    """The one spelling of a label in a formula."""
    return _MEANT.get(canonical(label), canonical(label))


class Vocabulary:
    """``labels`` are the layout model's classes, and then the recognizer's other labels.

    Attributes
    ----------
    stand_ins
        For each label, the class that speaks for it in the network and in the grammar.
    offered
        For each label, whether the recognizer can give it.
    """

    def __init__(self, known: Sequence[str], classes: Sequence[str], prior: Array) -> None:
        own = [label if label in classes else meant(label) for label in map(canonical, known)]
        self.labels = list(dict.fromkeys([*classes, *own]))
        numbers = {label: number for number, label in enumerate(self.labels)}
        foreign = self.labels[len(classes) :]
        self.stand_ins = np.array([*range(len(classes)), *(_stand_in(f, classes) for f in foreign)])
        self.offered = np.isin(self.labels, own)
        self._columns = np.array([numbers[label] for label in own])
        self._prior = np.append(prior, [_COMMON if f in _STAND_INS else _RARE for f in foreign])
        self._classes = len(classes)

    def probabilities(self, given: Array) -> Array:
        """A recognizer's probabilities as those of ``labels``, weighed by the formulas' prior."""
        table = _gathered(given + 1e-12, self._columns, len(self.labels)) * self._prior
        return table / table.sum(axis=1, keepdims=True)

    def beliefs(self, probabilities: Array) -> Array:
        """Probabilities of ``labels`` as those of the classes."""
        return _gathered(probabilities, self.stand_ins, self._classes).astype(np.float32)

    def logarithms(self, probabilities: Array) -> Array:
        """With a floor, so that context can overrule a recognizer that is too sure."""
        floors = np.where(self.offered, _FLOOR * np.minimum(self._prior, 1), 1e-30)
        floors[self._classes :] *= _FLOOR
        return np.log(probabilities + floors)


def _gathered(table: Array, columns: Array, width: int) -> Array:
    sums = np.zeros((width, len(table)))
    np.add.at(sums, columns, table.T)
    return sums.T


def _stand_in(label: str, classes: Sequence[str]) -> int:
    category = unicodedata.category((to_unicode(label) or "?")[0])
    wishes = (_STAND_INS.get(label), _BY_CATEGORY.get(category), "a", "x")
    return next((classes.index(wish) for wish in wishes if wish in classes), 0)
