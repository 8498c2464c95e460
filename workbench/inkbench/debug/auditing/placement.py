"""Repairs that mirror, turn, scale or move the ink."""

from dataclasses import dataclass, replace

import numpy as np

from inkbench._support.arrays import Array
from inkbench.batch import InkBatch
from inkbench.debug.auditing.trials import Repair

# For each way to lay the axes: its matrix, the fault that it undoes, and that fault in words.
TURNS = {
    "y is flipped": (((1, 0), (0, -1)), "y-axis", "Its y axis points the other way"),
    "x is flipped": (((-1, 0), (0, 1)), "y-axis", "It is mirrored, though along x and not y"),
    "x and y are flipped": (((-1, 0), (0, -1)), "y-axis", "Both its axes point the other way"),
    "x and y are swapped": (((0, 1), (1, 0)), "swapped-axes", "It takes x for y"),
    "the ink is turned left": (((0, 1), (-1, 0)), "swapped-axes", "It takes x for y, with a flip"),
    "the ink is turned right": (((0, -1), (1, 0)), "swapped-axes", "It takes x for y, with a flip"),
    "x and y are swapped and flipped": (
        ((0, -1), (-1, 0)),
        "swapped-axes",
        "It takes x for y, and flips both",
    ),
}
ANCHORS = ("middle", "top left corner", "centroid", "first point")
ORIGIN = (0.0, 0.0)
# A factor within this of 1 is not a fault of scale.
_ABOUT_THE_SAME = 1.25


@dataclass(frozen=True)
class Placement(Repair):
    """Turn and scale about ``pivot``, a fixed point or one of each ink's `ANCHORS`; then shift.

    ``fit`` first divides each ink by its "size", or each axis by its side of the "box".
    With ``gather``, the pivot goes to ``shift`` instead of moving by it.
    """

    turn: str = ""
    pivot: str | tuple[float, float] = ORIGIN
    scale: tuple[float, float] = (1.0, 1.0)
    shift: tuple[float, float] = ORIGIN
    fit: str = ""
    gather: bool = False

    def apply(self, inks: InkBatch) -> InkBatch:
        pivots = self._pivots(inks)
        points = inks.points - pivots
        if self.fit:
            sides = inks.bounds[:, 2:] - inks.bounds[:, :2]
            spans = sides if self.fit == "box" else inks.sizes[:, None]
            points = points / inks.per_point(np.where(spans > 0, spans, 1))
        return inks.with_points(points @ self._matrix.T + self.shift + pivots * (not self.gather))

    def about(self, centre: tuple[float, float]) -> "Placement":
        """The same change written about ``centre``, so that a new scale leaves that in place."""
        if isinstance(self.pivot, str):
            return self
        x, y = self._matrix @ centre + self._offset - centre
        return replace(self, pivot=centre, shift=(float(x), float(y)))

    @property
    def cause(self) -> str:
        if self.turn:
            return TURNS[self.turn][1]
        return "scale" if self._rescales or not self._moves else "position"

    @property
    def simplicity(self) -> float:
        if self.fit or (self.scale != (1, 1) and (self.turn or self._moves)):
            return 0.85
        # One number is simpler than two, and the same change for all than one about each ink.
        about_each = isinstance(self.pivot, str) and (self.gather or not self.turn)
        return 0.93 if about_each or (self.turn and self._moves) else 0.97 if self._moves else 1.0

    def words(self) -> tuple[str, str]:
        if self.turn:
            fault = TURNS[self.turn][2]
        elif self.cause == "position":
            fault = "It expects the ink in another place"
        else:
            alike = self.scale[0] == self.scale[1] and self.fit != "box"
            fault = f"It expects ink of {'another size' if alike else 'other proportions'}"
        return fault, self._about_each_ink() if isinstance(self.pivot, str) else self._formula()

    def _about_each_ink(self) -> str:
        (across, down), steps = map(_number, self.scale), []
        if self.turn:
            steps.append(f"{self.turn} about each ink's {self.pivot}")
        if self.fit == "box":
            steps.append(f"each ink is stretched to {across} by {down}")
        elif self.fit:
            steps.append(f"each ink is scaled to the size {across}")
        elif self.scale != (1, 1):
            factors = across if across == down else f"{across} across and {down} down"
            steps.append(f"each ink is scaled by {factors} about its {self.pivot}")
        place = f"({_number(self.shift[0])}, {_number(self.shift[1])})"
        if self.gather:
            steps.append(f"{'its' if steps else 'each ink’s'} {self.pivot} is put at {place}")
        elif self._moves:
            steps.append(f"it is moved by {place}")
        return " and ".join(steps)

    def _formula(self) -> str:
        terms = []
        for row, offset in zip(self._matrix, self._offset, strict=True):
            axis = int(np.abs(row).argmax())
            factor = {"1": "", "−1": "−"}.get(_number(row[axis]), f"{_number(row[axis])} ")
            added = f" {'+' if offset > 0 else '−'} {_number(abs(offset))}"
            terms.append(f"{factor}{'xy'[axis]}{added if abs(offset) > 1e-9 else ''}")
        return f"(x, y) becomes ({', '.join(terms)})"

    @property
    def _matrix(self) -> Array:
        return np.diag(self.scale) @ (TURNS[self.turn][0] if self.turn else np.eye(2))

    @property
    def _offset(self) -> Array:
        pivot = np.array(self.pivot)
        return pivot - self._matrix @ pivot + self.shift

    @property
    def _rescales(self) -> bool:
        return bool(self.fit) or max(*self.scale, 1 / min(self.scale)) > _ABOUT_THE_SAME

    @property
    def _moves(self) -> bool:
        return self.gather or self.shift != ORIGIN

    def _pivots(self, inks: InkBatch) -> Array:
        if not isinstance(self.pivot, str):
            return np.array(self.pivot)
        starts, low, high = inks.point_offsets[:-1], inks.bounds[:, :2], inks.bounds[:, 2:]
        centroids = np.add.reduceat(inks.points, starts) / np.diff(inks.point_offsets)[:, None]
        anchors = (low / 2 + high / 2, low, centroids, inks.points[starts])
        return inks.per_point(anchors[ANCHORS.index(self.pivot)])


def _number(value: float) -> str:
    return f"{float(f'{value:.3g}') + 0.0:g}".replace("-", "−")
