"""A plane through a codebook's space: where vectors fall on it, and which cells it cuts."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from inkbench._support.arrays import Array
from inkbench._support.kernels import kernel
from inkbench.errors import InkError, check_count
from inkbench.vq.codebook import Step


@dataclass(frozen=True, eq=False)
class Plane:
    """The two perpendicular unit ``axes`` (rows), laid through the vector ``through``."""

    axes: Array
    through: Array

    @classmethod
    def of(cls, step: Step, features: tuple[int, int] | None) -> Self:
        """Along two features, or with None along the codes' two principal components."""
        width = step.vectors.shape[1]
        if width < 2:
            raise InkError("a plane needs at least two features")
        mean = np.average(step.vectors, axis=0, weights=step.counts)
        if features is not None:
            chosen = [check_count("an axis", feature, 0, width - 1) for feature in features]
            if len(chosen) != 2 or chosen[0] == chosen[1]:
                raise InkError("choose two different features as the axes")
            return cls(np.eye(width)[chosen], mean)
        centred = step.vectors - mean
        axes = np.linalg.eigh((centred.T * step.counts) @ centred)[1].T[:-3:-1]
        signs = np.sign(axes[[0, 1], np.abs(axes).argmax(axis=1)])
        return cls(axes * signs[:, None], mean)

    def moved_to(self, vector: Array) -> Self:
        return replace(self, through=vector)

    def project(self, vectors: Array) -> Array:
        return vectors @ self.axes.T

    def cells(self, step: Step, box: Array) -> dict[int, Array]:
        """For each code whose cell the plane cuts within ``box``, the corners of that cut."""
        offsets = step.vectors - self.through
        aside = (offsets**2).sum(axis=1) - (self.project(offsets) ** 2).sum(axis=1)
        corners, counts = _cut(self.project(step.vectors), aside, np.array(box, dtype=np.float64))
        return {int(code): corners[code, : counts[code]] for code in np.flatnonzero(counts > 2)}


@kernel
def _cut(places: Array, aside: Array, box: Array) -> tuple[Array, Array]:
    """Each cell starts as the whole box, and loses the side that is nearer to each other code."""
    most = 64
    corners, counts = np.empty((len(places), most, 2)), np.zeros(len(places), dtype=np.int64)
    kept, lead = np.empty((most + 2, 2)), np.empty(most)
    for code in range(len(places)):
        cell, count = corners[code], 4
        for corner in range(4):
            cell[corner, 0] = box[2 if corner in (1, 2) else 0]
            cell[corner, 1] = box[3 if corner > 1 else 1]
        for other in range(len(places)):
            if other == code or count == 0:
                continue
            for i in range(count):
                lead[i] = aside[other] - aside[code]
                for axis in range(2):
                    lead[i] += (cell[i, axis] - places[other, axis]) ** 2
                    lead[i] -= (cell[i, axis] - places[code, axis]) ** 2
            new = 0
            for i in range(count):
                j = (i + 1) % count
                if lead[i] >= 0 and new < most:
                    kept[new, 0], kept[new, 1] = cell[i, 0], cell[i, 1]
                    new += 1
                if (lead[i] >= 0) != (lead[j] >= 0) and new < most:
                    share = lead[i] / (lead[i] - lead[j])
                    for axis in range(2):
                        kept[new, axis] = cell[i, axis] + share * (cell[j, axis] - cell[i, axis])
                    new += 1
            count = new
            for i in range(count):
                cell[i, 0], cell[i, 1] = kept[i, 0], kept[i, 1]
        counts[code] = count
    return corners, counts
