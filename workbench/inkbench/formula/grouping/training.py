"""Learning from segmented expressions which strokes join."""

from collections.abc import Collection, Iterator

import numpy as np

from inkbench._support.arrays import Array
from inkbench._support.progress import progress
from inkbench.errors import InkError
from inkbench.formula.expressions import in_units
from inkbench.formula.grouping.joiner import Joiner
from inkbench.formula.grouping.pairs import Strokes
from inkbench.formula.table_net import train_on_table
from inkbench.ink import Ink


def learn_joiner(lines: Collection[tuple[Ink, Array]], epochs: int, seed: int) -> Joiner:
    """Each line is a whole expression's ink, and for each stroke the number of its symbol."""
    table, targets = pair_table(lines, np.random.default_rng(seed))
    return Joiner(
        train_on_table(
            table,
            targets,
            np.zeros((len(table), 2), np.float32),
            hidden=(192, 96),
            epochs=epochs,
            dropout=0.1,
            weight_decay=0.1,
            seed=seed,
        )
    )


def pair_table(
    lines: Collection[tuple[Ink, Array]], rng: np.random.Generator
) -> tuple[Array, Array]:
    tables, targets = [], []
    for ink, owners in progress(lines, "Pairing strokes"):
        paths = Strokes.of(ink).paths
        for order in _writing_orders(owners, rng):
            chosen = paths[order]
            boxes = np.hstack([chosen.min(axis=1), chosen.max(axis=1)])
            extent = np.ptp(chosen, axis=(0, 1)).max() or 1
            strokes = Strokes(chosen * np.float32(in_units(boxes).max() / extent))
            pairs = np.vstack([strokes.next_pairs(), strokes.late_pairs()])
            if len(pairs):
                tables.append(strokes.features(pairs))
                targets.append(np.equal(*owners[order][pairs.T]))
    if not tables:
        raise InkError("there is nothing to learn from: no expression has two strokes")
    return np.concatenate(tables), np.concatenate(targets).astype(np.int64)


def _writing_orders(owners: Array, rng: np.random.Generator) -> Iterator[list[int]]:
    """The line as written, and a short piece of it, as a pad sees while someone is writing.

    Few people in a corpus go back to dot an i, so in the piece a symbol may be finished late.
    """
    yield list(range(len(owners)))
    first = rng.integers(owners.max() + 1)
    piece = np.flatnonzero((owners >= first) & (owners <= first + rng.integers(5))).tolist()
    endings = [s for s in piece if s == np.flatnonzero(owners == owners[s])[1:].max(initial=-1)]
    if endings and rng.random() < 0.5:
        piece.append(piece.pop(piece.index(int(rng.choice(endings)))))
    if len(piece) > 1 and len(set(owners.tolist())) > 2:
        yield piece
