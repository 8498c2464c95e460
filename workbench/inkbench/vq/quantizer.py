"""From feature vectors to codes: one code for a frame, or a share of several Gaussians."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from inkbench._support.arrays import Array, normalized
from inkbench._support.storable import storable
from inkbench.vq.cells import likeliest_gaussians, nearest_codes, sum_cells
from inkbench.vq.codebook import Codebook, Step
from inkbench.vq.soft_codes import SoftCodes

# A frame far from every Gaussian tells classes apart no better than one at this log density.
_LEAST_DENSITY = -200.0
_WIDEN = 2.0


@storable("hmm/quantizer")
@dataclass(frozen=True, kw_only=True, eq=False)
class Quantizer:
    """With ``gaussians`` at 0 a frame is its nearest code; otherwise a mixture of that many."""

    codebook: Codebook
    gaussians: int

    def observe(self, vectors: Array) -> tuple[SoftCodes, Array]:
        """The codes of (sequence, frame, feature) vectors, and each frame's log density.

        The density is the factor that was taken out to make a frame's weights sum to 1.
        """
        shape, rows = vectors.shape[:2], np.ascontiguousarray(vectors.reshape(-1, vectors.shape[2]))
        if not self.gaussians:
            codes = nearest_codes(rows, self.codebook.vectors).reshape(*shape, 1)
            return SoftCodes(codes, np.ones(codes.shape, dtype=np.float32)), np.zeros(shape)
        near = min(self.gaussians, len(self.codebook))
        codes, shares, densities = likeliest_gaussians(rows, *self._tables, near)
        soft = SoftCodes(codes.reshape(*shape, near), shares.reshape(*shape, near))
        return soft, np.maximum(densities, _LEAST_DENSITY).reshape(shape)

    def neighbours(self, width: float) -> Array:
        """Row k spreads code k over the codes around it, in a bell of that ``width``."""
        return normalized(np.exp(-np.minimum(self._squares / (2 * width**2 + 1e-12), 60)), 0.0)

    @cached_property
    def variances(self) -> Array:
        """Of the Gaussians: each cell's own, drawn towards those of all the cells."""
        book = self.codebook
        pooled = book.distortion / book.vectors.shape[1] + 1e-3
        return _WIDEN * (book.variances + pooled) / 2

    @cached_property
    def _tables(self) -> tuple[Array, Array, Array]:
        log_peaks = -0.5 * np.log(2 * np.pi * self.variances).sum(axis=1)
        return self.codebook.vectors.T.copy(), (1 / self.variances).T.copy(), log_peaks

    @cached_property
    def _squares(self) -> Array:
        columns = self.codebook.vectors.T
        return np.asarray(sum((column[:, None] - column) ** 2 for column in columns))


def fixed_codebook(rows: Array, codes: Array) -> Codebook:
    """Codes that were chosen, not learned, with the statistics of their cells."""
    counts, _, squares = sum_cells(rows, codes, nearest_codes(rows, codes))
    step = Step(vectors=codes, counts=counts, distortion=squares.sum() / len(rows), iteration=0)
    return Codebook(**vars(step), variances=squares / np.maximum(counts, 1)[:, None], steps=(step,))
