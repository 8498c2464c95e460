"""A symbol's size and position among its recognised neighbours, as numbers for a network."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from inkbench._support.arrays import Array
from inkbench._support.blas import one_blas_thread
from inkbench._support.storable import storable
from inkbench.combine.typography import kind_of
from inkbench.formula.expressions import in_units
from inkbench.formula.table_net import outputs
from inkbench.nets.network import Network

# Symbols that sit alike on the line. A neighbour is known to the network only by its kind.
KINDS = {
    "small": r"a c e m n o r s u v w x z \alpha \pi \sigma",
    "ascending": r"b d h k l t i \theta \lambda",
    "descending": r"g p q y j \gamma \mu",
    "long": r"f \beta \phi",
    "capital": r"A B C D E F G H I J K L M N O P Q R S T U V W X Y Z \Delta \forall \exists",
    "digit": "0 1 2 3 4 5 6 7 8 9",
    "dash": "-",
    "operator": r"+ \times \div \pm",
    "relation": r"= \neq \lt \gt < > \leq \geq \in \rightarrow",
    "opening": r"( [ \{",
    "closing": r") ] \}",
    "bar": "| /",
    "comma": ",",
    "dots": r". \ldots",
    "function": r"\sin \cos \tan \log",
    "limits": r"\sum \lim",
    "integral": r"\int",
    "root": r"\sqrt",
    "other": r"! \prime \infty",
}
# The kinds of the alphabet's other symbols, by how they are set in type.
_BY_TYPOGRAPHY = {
    "small": "small", "tall": "capital", "descending": "descending", "long": "long", "fence": "bar",
    "large": "limits", "operator": "relation", "flat": "relation", "little": "operator",
    "centred dot": "operator", "low": "dots",
}  # fmt: skip
_NUMBERS = {name: number for number, name in enumerate(KINDS)}
# Letters and digits of these kinds show where the lines of the writing run.
_RULERS = (("small",), ("ascending", "capital", "digit"), ("descending",))
# Neighbours are sought among this many symbols written before, and as many written after.
REACH = 8
_STEPS = np.array([step for step in range(-REACH, REACH + 1) if step])


@storable("combine/layout")
@dataclass(frozen=True, eq=False, repr=False)
class Layout:
    """A network that gives each of ``classes`` a vote, from a symbol's box and its neighbours."""

    classes: list[str]
    network: Network

    def votes(self, boxes: Array, probabilities: Array, classes: Sequence[str]) -> Array:
        """What to add to the logarithm of one expression's ``probabilities``.

        A class that was not learned gets the vote of those that are written as large and as high.
        If nothing is known of that, it gets the mean vote of the likely classes, so that it neither
        gains nor loses against them.
        """
        table = layout_features(in_units(boxes), np.zeros(len(boxes)), probabilities, classes)
        speakers = _speakers(tuple(self.classes), tuple(classes))
        learned, spoken = outputs(self.network, table).astype(float), speakers.any(axis=0)
        top = learned.max(axis=1, keepdims=True)
        with one_blas_thread():
            votes = top + np.log(np.exp(learned - top) @ speakers + 1e-300)
        weights = (probabilities + 1e-12) * spoken
        mean = (weights * votes).sum(axis=1) / np.maximum(weights.sum(axis=1), 1e-30)
        return (votes - mean[:, None]) * spoken


@lru_cache(maxsize=8)
def _speakers(learned: tuple[str, ...], classes: tuple[str, ...]) -> Array:
    """For each class (column), the share of its vote that each learned class (row) gives."""
    kinds, table = [kind_of(label) for label in learned], np.zeros((len(learned), len(classes)))
    for column, label in enumerate(classes):
        if label in learned:
            table[learned.index(label), column] = 1
        elif (kind := kind_of(label)) is not None:
            table[:, column] = [kind == other for other in kinds]
    return table / np.maximum(table.sum(axis=0), 1)


@lru_cache(maxsize=4096)
def neighbour_kind(label: str) -> str:
    """The name in `KINDS` of any label's kind."""
    listed = (name for name, labels in KINDS.items() if label in labels.split())
    return next(listed, _BY_TYPOGRAPHY.get(kind_of(label) or "", "other"))


def layout_features(
    boxes: Array, lines: Array, probabilities: Array, classes: Sequence[str]
) -> Array:
    """One row for each symbol. A symbol's own probabilities play no part in its row.

    ``boxes`` are `in_units` and in writing order, and ``lines`` numbers each one's expression.
    """
    count = len(boxes)
    membership = np.eye(len(KINDS))[[_NUMBERS[neighbour_kind(label)] for label in classes]]
    with one_blas_thread():
        kinds = (probabilities @ membership).astype(np.float32)
    boxes = boxes.astype(np.float32)
    near = np.arange(count)[:, None] + _STEPS
    present = (near >= 0) & (near < count)
    near = near.clip(0, count - 1)
    present &= lines[near] == lines[:, None]

    sides = boxes[:, 2:] - boxes[:, :2]
    log_sides = np.log(sides + 0.05)
    centres = (boxes[:, :2] + boxes[:, 2:]) / 2
    away = centres[near] - centres[:, None]
    gaps = np.abs(away) - (sides[near] + sides[:, None]) / 2  # Negative where they overlap.
    distance = np.hypot(*np.maximum(gaps, 0).transpose(2, 0, 1)) + 0.2 * np.abs(away).sum(axis=2)

    columns = [log_sides, np.minimum(present.sum(axis=1, keepdims=True), 8) / 4]
    rows = np.arange(count)
    for allowed in _neighbourhoods(away, gaps):
        costs = np.where(allowed & present, distance, np.inf)
        other = near[rows, costs.argmin(axis=1)]
        scale = (sides[other].max(axis=1, keepdims=True) + 0.5) / 3
        described = [
            np.arcsinh((boxes[other] - boxes) / scale),
            np.arcsinh((boxes[other] - boxes[:, [2, 3, 0, 1]]) / scale) / 2,
            log_sides[other] - log_sides,
            2 * kinds[other],
        ]
        columns.append(np.hstack(described) * np.isfinite(costs.min(axis=1))[:, None])

    # Symbols that are close, and level with this one, say most about the lines that it sits on.
    closeness = present * np.exp(-0.3 * distance - 2 * np.maximum(gaps[..., 1] + 0.3, 0))
    differences = np.dstack(
        [
            np.arcsinh(3 * (boxes[near][..., 1::2] - boxes[:, None, 1::2])),
            2 * (log_sides[near] - log_sides[:, None]),
        ]
    )
    for ruler in _RULERS:
        weights = closeness * kinds[:, [list(KINDS).index(k) for k in ruler]].sum(axis=1)[near]
        total = weights.sum(axis=1, keepdims=True)
        columns += [(weights[..., None] * differences).sum(axis=1) / (total + 0.05), np.tanh(total)]
    for side in (_STEPS < 0, _STEPS > 0):
        columns.append(np.tanh((kinds[near[:, side]] * present[:, side, None]).sum(axis=1)))
    return np.hstack(columns, dtype=np.float32)


def _neighbourhoods(away: Array, gaps: Array) -> list[Array]:
    """Which of the nearby symbols may be the one written before, after, to the left, and so on."""
    stacked = (gaps[..., 0] < 0) & (gaps[..., 1] > gaps[..., 0])
    level = ~stacked & (gaps[..., 1] < 0.3)
    return [
        *(np.equal(_STEPS, step) for step in (-1, 1, -2, 2)),
        level & (away[..., 0] < 0),
        level & (away[..., 0] >= 0),
        stacked & (away[..., 1] < 0),
        stacked & (away[..., 1] >= 0),
    ]
