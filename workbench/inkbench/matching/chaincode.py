"""Structural matching of chain codes (Chan and Yeung, 1999, as adapted by MacLean, 2007).

An ink becomes the directions of its steps, moves between strokes included. Two codes differ by
the eighths of a turn between them. One chain may be shifted along the other, and turned.
"""

from dataclasses import dataclass, field
from typing import Any, ClassVar

import numpy as np

from inkbench._support.arrays import Array
from inkbench._support.kernels import kernel
from inkbench._support.storable import storable
from inkbench.batch import InkBatch
from inkbench.errors import check_choice, check_count, check_number
from inkbench.features._basics import chain_codes, drawn
from inkbench.ink import Ink
from inkbench.matching.kept import InkMatcher
from inkbench.matching.templates import Match
from inkbench.preprocess import Resample, along_path


@dataclass(frozen=True, kw_only=True, eq=False)
class ChainCodeMatch(Match):
    """Two chain codes, aligned. 0 is a step to the right, 2 up, 4 left and 6 down.

    Attributes
    ----------
    codes, template_codes
        Code ``i`` is the direction from point ``i`` to the next.
    shift, rotation
        ``codes[i]`` was compared with ``template_codes[i + shift] + rotation``.
    differences
        What each of ``codes`` costs; 0 where the shift leaves it without a partner.
    """

    picture: ClassVar[str] = "chaincode"

    codes: Array = field(repr=False)
    template_codes: Array = field(repr=False)
    differences: Array = field(repr=False)
    shift: int
    rotation: int


@storable("matching/chaincode")
class ChainCodeRecognizer(InkMatcher):
    """The template with the most similar chain code. Lesson: 10-matchers-compared.

    Parameters
    ----------
    preset
        ``"maclean"``.
    spacing
        ``"path"`` (the default) puts ``points`` along the whole path, so that any two inks can be
        compared. ``"stroke"`` gives that many to each stroke and one code to each move between
        them, and then only inks with equally many strokes can.
    points
        32.
    shift, rotation
        How many codes a chain may be shifted, and how many eighths turned, either way; 1 each.
    shift_cost, rotation_cost
        What each such step adds to the distance; 1 and 10. MacLean's are free.
    pruning, softness, temperature
        See `TemplateMatcher`.
    """

    name = "chaincode"
    defaults: ClassVar = {
        "spacing": "path",
        "points": 32,
        "shift": 1,
        "rotation": 1,
        "shift_cost": 1.0,
        "rotation_cost": 10.0,
        "softness": 1.0,
        "temperature": 1.5,
    }
    presets: ClassVar = {
        "maclean": {
            "pipeline": "maclean",
            "spacing": "stroke",
            "points": 24,
            "shift_cost": 0.0,
            "rotation_cost": 0.0,
            "softness": 0.0,
        }
    }

    def __init__(
        self,
        *,
        preset: str | None = None,
        pipeline: Any = None,
        pruning: Any = None,
        spacing: str | None = None,
        points: int | None = None,
        shift: int | None = None,
        rotation: int | None = None,
        shift_cost: float | None = None,
        rotation_cost: float | None = None,
        softness: float | None = None,
        temperature: float | None = None,
    ) -> None:
        super().__init__(preset=preset, pipeline=pipeline)
        self.pruning = pruning
        self.spacing = spacing
        self.points = points
        self.shift = shift
        self.rotation = rotation
        self.shift_cost = shift_cost
        self.rotation_cost = rotation_cost
        self.softness = softness
        self.temperature = temperature

    def _fit(self, inks: InkBatch, targets: Array) -> None:
        settings = self.settings_
        check_choice("spacing", settings["spacing"], ("path", "stroke"))
        check_count(
            "shift", settings["shift"], 0, check_count("points", settings["points"], 2, 1000) - 2
        )
        check_count("rotation", settings["rotation"], 0, 4)
        for cost in ("shift_cost", "rotation_cost"):
            check_number(cost, settings[cost], 0, 1e6)
        super()._fit(inks, targets)

    def _resampled(self, inks: InkBatch) -> InkBatch:
        if self.settings_["spacing"] == "path":
            return along_path(inks, self.settings_["points"])
        return Resample("stroke", self.settings_["points"]).apply(drawn(inks))

    def _codes(self, inks: InkBatch) -> tuple[Array, Array]:
        """The code of the step after each point, and where each ink's points start."""
        inks = self._resampled(inks)
        return chain_codes(np.diff(inks.points, axis=0)).astype(np.uint8), inks.point_offsets

    def _describe(self, inks: InkBatch) -> dict[int, tuple[Array, Array]]:
        """For each length of chain, the inks that have it, and a column of codes for each."""
        codes, offsets = self._codes(inks)
        lengths, groups = np.diff(offsets) - 1, {}
        for length in np.unique(lengths).tolist():
            members = np.flatnonzero(lengths == length)
            groups[length] = members, codes[offsets[members] + np.arange(length)[:, None]]
        return groups

    def _alignments(self) -> tuple[Array, Array]:
        """Every allowed shift and rotation, the smallest first, and what each costs."""
        shifts, turns = (
            range(-self.settings_[k], self.settings_[k] + 1) for k in ("shift", "rotation")
        )
        moves = np.array(sorted(((s, r) for s in shifts for r in turns), key=np.linalg.norm))
        prices = [self.settings_["shift_cost"], self.settings_["rotation_cost"]]
        return moves, (np.abs(moves) @ prices).astype(np.float32)

    def _distances(self, inks: InkBatch, allowed: Array | None) -> Array:
        (codes, offsets), distances = self._codes(self._rounded(inks)), self._unmatched(inks)
        moves, prices = self._alignments()
        for index, row in enumerate(distances):
            query = codes[offsets[index] : offsets[index + 1] - 1]
            if len(query) not in self._described:
                continue
            members, columns = self._described[len(query)]
            if allowed is not None:
                survivors = np.flatnonzero(allowed[index][members])
                members, columns = members[survivors], columns.take(survivors, axis=1)
            row[members] = _best_alignments(query, columns, moves, prices)
        return distances

    def _match(self, ink: Ink, template: int) -> ChainCodeMatch:
        inks, model = self._rounded(ink), InkBatch.of([self.template(template)])
        own, theirs = self._codes(inks)[0], self._codes(model)[0]
        moves, prices = self._alignments()
        totals = [
            _best_alignments(own, theirs[:, None].copy(), moves[k : k + 1], prices[k : k + 1])[0]
            for k in range(len(moves))
        ]
        best = int(np.argmin(totals))
        (shift, rotation), price = moves[best].tolist(), float(prices[best])
        paired = np.arange(max(0, -shift), len(own) - max(0, shift))
        turns = (theirs[paired + shift].astype(int) + rotation - own[paired]) % 8
        differences = np.zeros(len(own))
        differences[paired] = np.minimum(turns, 8 - turns)
        return ChainCodeMatch(
            ink=self._resampled(inks)[0],
            template=self._resampled(model)[0],
            distance=float(differences.sum()) + price,
            point_scores=-np.append(differences, 0),
            other_scores={"shift and rotation": -price} if price else {},
            codes=own,
            template_codes=theirs,
            differences=differences,
            shift=shift,
            rotation=rotation,
        )


@kernel
def _best_alignments(query: Array, columns: Array, moves: Array, prices: Array) -> Array:
    """The inner loop runs along the templates in small integers, so that it becomes vector code."""
    best = np.full(columns.shape[1], np.inf, dtype=np.float32)
    totals = np.empty(columns.shape[1], dtype=np.uint32)
    for move in range(len(moves)):
        shift, rotation = moves[move, 0], moves[move, 1]
        totals[:] = 0
        for i in range(max(0, -shift), len(query) - max(0, shift)):
            row, added = columns[i + shift], np.uint8((rotation - np.int64(query[i])) & 7)
            for t in range(len(totals)):
                turn = np.uint8((row[t] + added) & 7)
                totals[t] += min(turn, np.uint8(8 - turn))
        for t in range(len(totals)):
            best[t] = min(best[t], np.float32(totals[t]) + prices[move])
    return best
