"""The best few classes under elastic matching, without filling every table.

Alike templates of one class share a block, and a *box* holds all their first points, another all
their second points, and so on. No template is nearer than the boxes are, so warping onto those
gives a lower bound for the whole block. A block is skipped if its bound is out of reach. It is
abandoned half-way if the cost so far, plus the bound for the rest, is.
"""

import math
from typing import NamedTuple

import numpy as np

from inkbench._support.arrays import Array
from inkbench._support.kernels import kernel, lean_kernel
from inkbench._support.lanes import LANES, aligned_zeros, any_below, every, get, least, most, put
from inkbench.matching.warping_blocks import UNREACHABLE, columns, fill_row, interleave, start_row

# What became of a block.
SKIPPED, ABANDONED, FINISHED = range(3)
# A table may be abandoned after every so many rows.
_CHECK = 4
# All the templates that a leading class leaves out could add at most e to the minus this.
_PRECISION = 7.0
_GUESSES = 16


class Blocks(NamedTuple):
    """Templates in blocks of one class each, with their boxes' corners in blocks of their own."""

    members: Array  # Each lane's template. A spare lane repeats one, and weighs 0.
    weights: Array
    classes: Array
    class_weights: Array
    centres: Array
    squares: Array  # Of each centre's length.
    templates: Array
    low: Array
    high: Array


def in_blocks(sequences: Array, classes: Array, weights: Array) -> Blocks:
    vectors = sequences.reshape(len(sequences), -1)
    groups = [g for c in np.unique(classes) for g in _alike(np.flatnonzero(classes == c), vectors)]
    members = np.array([np.resize(group, LANES) for group in groups])
    used = np.arange(LANES) < np.array([len(group) for group in groups])[:, None]
    grouped = sequences[members]
    centres = grouped.mean(axis=1).reshape(len(groups), -1)
    return Blocks(
        members,
        weights[members] * used,
        classes[members[:, 0]],
        np.bincount(classes, weights),
        centres,
        (centres**2).sum(axis=1),
        interleave(sequences, chosen=members.ravel()),
        interleave(grouped.min(axis=1)),
        interleave(grouped.max(axis=1)),
    )


def _alike(chosen: Array, vectors: Array) -> list[Array]:
    """Cut along the direction of most spread, where that parts them best, until they fit."""
    if len(chosen) <= LANES:
        return [chosen]
    spread = vectors[chosen] - vectors[chosen].mean(axis=0)
    direction = spread[(spread**2).sum(axis=1).argmax()]
    for _ in range(3):
        direction = spread @ direction @ spread
        direction /= np.abs(direction).max() or 1.0
    order, cuts = np.argsort(spread @ direction), np.arange(LANES, len(chosen), LANES)
    apart = np.cumsum(spread[order] @ direction)[cuts - 1] ** 2 / (cuts * (len(chosen) - cuts))
    return [
        g for half in np.split(chosen[order], [cuts[apart.argmax()]]) for g in _alike(half, vectors)
    ]


def search(
    queries: Array, blocks: Blocks, handicaps: Array, softness: float, top: int, margin: float
) -> tuple[Array, Array]:
    """For each query, each class's soft minimum of the distances, and what became of each block.

    A class's handicap is added to its distances. The values are right for the ``top`` nearest
    classes, and for all within ``margin`` of the nearest. The others may be too large.
    """
    _, points, features = queries.shape
    rows = aligned_zeros(points + 2), aligned_zeros(points // _CHECK + 1, points)
    likely = _likely(queries, blocks, handicaps, top)
    settings = max(softness, 1e-12), top, margin
    return _search(queries, blocks, likely, handicaps, *settings, *rows, (0,) * features)


def _likely(queries: Array, blocks: Blocks, handicaps: Array, top: int) -> Array:
    """The blocks to try first, judged without warping. A bad guess costs only time."""
    vectors = queries.reshape(len(queries), -1)
    gaps = (blocks.squares - 2 * vectors @ blocks.centres.T) / queries.shape[1]
    gaps = gaps + handicaps[blocks.classes]
    firsts = np.flatnonzero(np.diff(blocks.classes, prepend=-1))
    best = np.minimum.reduceat(gaps, firsts, axis=1)

    def nth(values: Array, n: int) -> Array:
        return np.partition(values, n := min(n, values.shape[1] - 1), axis=1)[:, n, None]

    own = np.repeat(best, np.diff(firsts, append=gaps.shape[1]), axis=1)
    return (gaps <= nth(gaps, _GUESSES)) | ((gaps == own) & (gaps <= nth(best, top + _GUESSES)))


@kernel
def _search(
    queries: Array, blocks: Blocks, likely: Array, handicaps: Array, softness: float, top: int,
    margin: float, row: Array, rests: Array, features: tuple[int, ...],
) -> tuple[Array, Array]:  # fmt: skip
    _, weights, classes, class_weights, _, _, templates, low, high = blocks
    (count, n, _), far = queries.shape, float(UNREACHABLE)
    found, cutoffs = np.full((count, len(handicaps)), far), np.full(count, far / 2)
    bounds, fates = np.zeros(likely.shape), np.full(likely.shape, SKIPPED)
    # A whole class at one distance counts like a single template that is this much nearer.
    crowds, half = softness * np.log(np.maximum(class_weights, 1.0)), softness * math.log(2)
    reach, leaders = np.empty(LANES, dtype=np.float32), np.empty(top)
    # A class that turns out to lead needs blocks that it passed over, so there may be more rounds.
    rounds, busy = 0, np.ones(count, dtype=np.bool_)
    while busy.any():
        asking, busy = np.flatnonzero(busy), np.full(count, rounds == 0)
        for boxes in range(len(low)):  # These blocks stay in the cache while the queries pass.
            first, last = boxes * LANES, min((boxes + 1) * LANES, len(classes))
            for q in asking:
                farthest = -1.0
                for b in range(first, last):
                    c, limit = classes[b], cutoffs[q] + half
                    if found[q, c] <= limit:
                        limit = found[q, c] + softness * _PRECISION
                    limit = np.float32(limit + crowds[c] - handicaps[c])
                    is_open = fates[q, b] != FINISHED and bounds[q, b] <= limit
                    reach[b - first] = limit if is_open and (rounds or likely[q, b]) else -1.0
                    farthest = max(farthest, reach[b - first])
                if farthest < 0:
                    continue
                query = queries[q]
                _warp_onto_boxes(query, low, high, boxes, farthest, row, rests, features)
                for b in range(first, last):
                    bounds[q, b] = max(bounds[q, b], row[0, b - first])
                for b in range(first, last):
                    c, limit = classes[b], reach[b - first]
                    if bounds[q, b] > limit:
                        continue
                    if not _fill(query, templates, b, rests, limit, row, features):
                        fates[q, b], bounds[q, b] = ABANDONED, limit * (1 + 1e-6) + 1e-12
                        continue
                    distances = row[-1] / n + handicaps[c]
                    found[q, c] = _joined(found[q, c], distances, weights[b], softness)
                    fates[q, b], busy[q] = FINISHED, True
                    if found[q, c] < cutoffs[q]:
                        _fill_with_least(leaders, found[q])
                        cutoffs[q] = max(leaders[-1], leaders[0] + margin)
        rounds += 1
    return found, fates


@lean_kernel
def _warp_onto_boxes(
    query: Array, low: Array, high: Array, b: int, limit: float, row: Array, rests: Array,
    features: tuple[int, ...],
) -> None:  # fmt: skip
    """Leave the bounds of sixteen blocks in ``row[0]``. It stops if all are beyond the limit.

    It runs from the end backwards, so that ``rests`` gets the least cost that follows each cell.
    """
    n, m, bounds = len(query), low.shape[1], every(UNREACHABLE)
    for j in range(m + 2):
        put(row, j, 0 if j == m - 1 else UNREACHABLE)
    for i in range(n - 1, -1, -1):
        (start, end), bounds = columns(i, n, m), every(UNREACHABLE)
        for j in range(start, end):
            cell = least(get(row, j), least(get(row, j + 1), get(row, j + 2)))
            if i % _CHECK == _CHECK - 1:
                put(rests, (i // _CHECK, j), cell)
            for k in range(len(features)):
                inside = least(most(get(low, (b, j, k)), query[i, k]), get(high, (b, j, k)))
                difference = inside - query[i, k]
                cell += difference * difference
            put(row, j, cell)
            bounds = least(bounds, cell)
        bounds = bounds / n
        if i % _CHECK == 0 and not any_below(bounds, limit):
            break
    put(row, 0, bounds)


@lean_kernel
def _fill(
    query: Array, templates: Array, b: int, rests: Array, limit: float, row: Array,
    features: tuple[int, ...],
) -> bool:  # fmt: skip
    """Fill a block's tables, unless they all go beyond the limit. Says whether it finished."""
    n, m = len(query), templates.shape[1]
    start_row(row)
    for i in range(n):
        start, end = columns(i, n, m)
        fill_row(query, i, templates, b, start, end, row, features)
        if i % _CHECK == _CHECK - 1:
            totals = every(UNREACHABLE)
            for j in range(start, end):
                totals = least(totals, get(row, j + 2) + rests[i // _CHECK, j, b % LANES])
            if not any_below(totals, limit * n):
                return False
    return True


@lean_kernel
def _fill_with_least(leaders: Array, values: Array) -> None:
    """In rising order."""
    leaders[:] = UNREACHABLE / 2
    for value in values:
        if value < leaders[-1]:
            for k in range(len(leaders)):
                leaders[k], value = min(leaders[k], value), max(leaders[k], value)


@kernel
def _joined(known: float, distances: Array, weights: Array, softness: float) -> float:
    """The soft minimum of what was known and of more weighted distances."""
    nearest = min(known, distances.min())
    support = math.exp(max((nearest - known) / softness, -700.0))
    for lane in range(len(distances)):
        if distances[lane] < nearest + 30 * softness:
            support += weights[lane] * math.exp((nearest - distances[lane]) / softness)
    return nearest - softness * math.log(max(support, 1.0))
