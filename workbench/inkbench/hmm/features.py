"""What an HMM reads of an ink: a sequence of frames, each with a vector of features."""

from dataclasses import dataclass

import numpy as np

from inkbench._support.arrays import Array
from inkbench._support.storable import storable
from inkbench.batch import InkBatch
from inkbench.decompose.elements import DOT_CODE, IN_THE_AIR, chain_code
from inkbench.decompose.equal_length import STRAIGHT, equal_pieces
from inkbench.hmm import grids
from inkbench.ink import Ink
from inkbench.preprocess import along_path, path_features
from inkbench.preprocess.path import FARTHEST

# For each kind of frame, its features and their weights in the codebook's distance.
_POSITIONAL = {"angle": 0.3, "turn": 0.3, "dx": 2.0, "dy": 2.0, "pen": 0.5, "rightmost": 0.3}
_WEIGHTS = {
    "path": {"x": 1.0, "y": 1.0, "cos": 0.35, "sin": 0.35, "pen": 0.4},
    "winkler": {"x": 1.0, "y": 1.0, "cos": 0.5, "sin": 0.5, "pen": 0.5},
    "positional": _POSITIONAL,
    "joint": {**_POSITIONAL, "element": 2 / DOT_CODE},
    "chain-code": {"cos": 1.0, "sin": 1.0, "bend": 2.0, "pen": 1.0},
}
OFF_LINE = ("columns", "rows")


@storable("hmm/features")
@dataclass(frozen=True, kw_only=True)
class Features:
    """One way of turning inks into ``frames`` vectors each.

    ``unit`` is the usual size of a preprocessed ink, in which lengths are measured. ``segments``
    is for the joint features, and ``oriented`` keeps the four orientations of a grid apart.
    """

    kind: str
    frames: int
    unit: float = 1.0
    segments: int = 10
    oriented: bool = True

    @property
    def off_line(self) -> bool:
        return self.kind in OFF_LINE

    @property
    def frame_name(self) -> str:
        return {"chain-code": "segment", "columns": "column", "rows": "row"}.get(self.kind, "point")

    @property
    def names(self) -> list[str]:
        if not self.off_line:
            return list(_WEIGHTS[self.kind])
        planes = grids.ORIENTATIONS if self.oriented else ("ink",)
        return [f"{plane} {band + 1}" for band in range(grids.BANDS) for plane in planes]

    @property
    def weights(self) -> Array:
        """What each feature was multiplied by."""
        if self.off_line:
            return np.ones(len(self.names))
        return np.array(list(_WEIGHTS[self.kind].values()))

    def vectors(self, inks: InkBatch) -> Array:
        """The weighted features, with the axes (ink, frame, feature)."""
        if self.off_line:
            cells = grids.ink_grids(inks, self.frames)
            cells = cells if self.oriented else cells.sum(axis=3, keepdims=True)
            return grids.column_vectors(cells if self.kind == "columns" else cells.swapaxes(1, 2))
        if self.kind == "chain-code":
            pieces = equal_pieces(inks, self.frames)
            bends = np.clip(pieces.bends, -2 * STRAIGHT, 2 * STRAIGHT)
            return np.dstack([pieces.chords, bends, pieces.pen_down]) * self.weights
        path = path_features(inks, self.frames).astype(np.float64)
        path[..., :2] /= self.unit
        if self.kind == "winkler":
            steps = np.diff(path[..., :2], axis=1, prepend=path[:, :1, :2])
            path[..., 2:4] = steps / np.maximum(np.hypot(steps[..., :1], steps[..., 1:]), 1e-12)
        elif self.kind != "path":
            path = _positional(path)
        if self.kind == "joint":
            pieces = equal_pieces(inks, self.segments)
            codes = chain_code(pieces.elements, pieces.pen_down)
            path = np.dstack([path, codes[:, _spread(self.frames, self.segments)]])
        return path * self.weights

    def grid(self, ink: Ink) -> tuple[Array, Array]:
        """The ink in each cell of the grid, and the grid's box."""
        batch = InkBatch.of([ink])
        return grids.ink_grids(batch, self.frames)[0].sum(axis=2), grids.grid_boxes(batch)[0]

    def shown(self, ink: Ink, points: int) -> tuple[Ink, Array]:
        """The ink at equal steps, and the frame in which each of its points is read."""
        if not self.off_line:
            return along_path([ink], points)[0], _spread(points, self.frames)
        # A picture holds no moves in the air, and every column should get some points.
        along = along_path([ink], 10 * self.frames)
        drawn = np.flatnonzero(~along.hidden | along.hidden.all())
        along = along.take_strokes(drawn, np.array([0, len(drawn)]))
        axis = OFF_LINE.index(self.kind)
        low, high = grids.grid_boxes(InkBatch.of([ink]))[0, axis::2]
        places = (np.clip(along.points[:, axis], -FARTHEST, FARTHEST) - low) / (high - low)
        return along[0], np.clip(places * self.frames, 0, self.frames - 1).astype(int)


def element_vectors() -> Array:
    """A chain-code vector for each of the codes, placed so that the nearest is the true code."""
    codes = np.arange(DOT_CODE)
    angles, bends = codes % IN_THE_AIR // 3 * np.pi / 4, np.array([0, 2, -2])[codes % 3] * STRAIGHT
    vectors = np.column_stack([np.cos(angles), -np.sin(angles), bends, codes < IN_THE_AIR])
    return np.vstack([vectors, (0, 0, 0, 1)]) * Features(kind="chain-code", frames=1).weights


def _positional(path: Array) -> Array:
    """Xie's six: the writing angle and its change, dx, dy, pen, and whether x is a new maximum."""
    x, frames = path[..., 0], np.arange(path.shape[1])
    angles = np.arctan2(-path[..., 3], path[..., 2])
    turns = (np.diff(angles, axis=1, prepend=angles[:, :1]) + np.pi) % (2 * np.pi) - np.pi
    later = np.where(frames + 2 < len(frames), frames + 2, frames)
    earlier = np.where(frames >= 2, frames - 2, frames)
    shifts = path[:, later, :2] - path[:, earlier, :2]
    return np.dstack([angles, turns, shifts, path[..., 4], x >= np.maximum.accumulate(x, axis=1)])


def _spread(points: int, frames: int) -> Array:
    return (2 * np.arange(points) + 1) * frames // (2 * points)
