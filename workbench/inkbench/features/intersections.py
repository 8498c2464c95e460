"""Where strokes cross or touch, found by a line that sweeps from left to right (Xie, 2007).

Only segments that the line cuts at the same moment can meet, so each segment is tested against
those alone. They are kept in a plain list. Bentley and Ottmann's sorted tree pays off only for
far more segments than a symbol has, and vertical, touching and overlapping ones upset its order.
"""

import numpy as np
from numpy.typing import ArrayLike

from inkbench._support.arrays import Array, finite_array, offsets_of
from inkbench._support.kernels import kernel
from inkbench.batch import InkBatch
from inkbench.errors import InkError
from inkbench.features._basics import drawn_alone, owners, steps_into
from inkbench.ink import Ink

# Contacts nearer than this share of the ink's size are at one place.
_SAME_PLACE = 1.1e-7


def find_intersections(ink: Ink) -> Array:
    """The places where the ink crosses or touches itself. A retraced stretch counts once.

    Lesson: 09-features.

    Examples
    --------
    >>> find_intersections([[(0, 1), (4, 1)], [(3, 0), (3, 2)]]).tolist()
    [[3.0, 1.0]]
    """
    return intersections(drawn_alone(ink))[1]


def meeting_segments(segments: ArrayLike) -> Array:
    """Every pair ``(i, j)``, with ``i < j``, of segments that share a point, in sorted order.

    A segment is a row of x0, y0, x1, y1. Lesson: 09-features.
    """
    checked = finite_array("segments", segments, 2)
    if checked.shape[1] != 4:
        raise InkError(f"segments must be rows of x0, y0, x1, y1, not of the shape {checked.shape}")
    checked = np.ldexp(checked, -np.frexp(np.abs(checked).max(initial=0))[1])
    pairs, _ = _contacts(checked, np.zeros(len(checked), dtype=np.int64), 1)
    return pairs[np.lexsort(pairs.T[::-1])]


def intersections(inks: InkBatch) -> tuple[Array, Array]:
    """For each intersection in a batch, the index of its ink and its place."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    ends = np.flatnonzero(steps_into(inks).any(axis=1))
    owner = owners(inks)[ends]
    stroke = np.searchsorted(inks.stroke_offsets, ends, side="right")
    segments = np.hstack([inks.points[ends - 1], inks.points[ends]])
    pairs, contacts = _contacts(segments, owner, len(inks))
    # A segment always touches the next one of its stroke.
    apart = (pairs[:, 1] - pairs[:, 0] > 1) | (stroke[pairs[:, 0]] != stroke[pairs[:, 1]])
    owner, contacts = owner[pairs[apart, 0]], contacts[apart]
    if not len(owner):
        return owner, np.empty((0, 2))

    # A crossing at a point is found by up to four pairs, and a retraced stretch by many.
    twice = np.repeat(owner, 2)
    offsets = contacts.reshape(-1, 2) - inks.bounds[twice, :2]
    cells = np.rint(offsets / (inks.sizes[twice, None] * _SAME_PLACE))
    places = np.unique(np.column_stack([twice, cells]), axis=0, return_inverse=True)[1]
    starts, stops = places.reshape(-1, 2).T
    links = coo_array((np.ones(len(starts)), (starts, stops)), shape=(places.max() + 1,) * 2)
    groups = connected_components(links, directed=False)[1][starts]
    firsts = np.unique(groups, return_index=True)[1]
    return owner[firsts], contacts[firsts, :2]


def _contacts(segments: Array, owner: Array, count: int) -> tuple[Array, Array]:
    """The pairs that meet within each ink, and the two ends of what each pair shares."""
    x0, y0, x1, y1 = segments.T
    backwards = (x1 < x0) | ((x1 == x0) & (y1 < y0))
    segments = np.ascontiguousarray(
        np.where(backwards[:, None], segments[:, [2, 3, 0, 1]], segments)
    )
    order = np.lexsort((segments[:, 0], owner))
    offsets, room = offsets_of(np.bincount(owner, minlength=count)), 2 * len(segments)
    while True:
        pairs, contacts = np.empty((room + 1, 2), dtype=np.int64), np.empty((room + 1, 4))
        found = _sweep(segments, order, offsets, pairs, contacts)
        if found <= room:
            return pairs[:found], contacts[:found]
        room = found


@kernel
def _sweep(segments: Array, order: Array, offsets: Array, pairs: Array, contacts: Array) -> int:
    """Count the contacts, and record those that fit. Every segment runs from left to right."""
    found, cut = 0, np.empty(len(segments), dtype=np.int64)
    for ink in range(len(offsets) - 1):
        count = 0
        for event in range(offsets[ink], offsets[ink + 1]):
            new, kept = order[event], 0
            for k in range(count):
                old = cut[k]
                if segments[old, 2] < segments[new, 0]:
                    continue  # The line has passed its right end.
                cut[kept] = old
                kept += 1
                slot = min(found, len(pairs) - 1)
                if _meet(segments[old], segments[new], contacts[slot]):
                    pairs[slot, 0], pairs[slot, 1] = min(old, new), max(old, new)
                    found += 1
            cut[kept] = new
            count = kept + 1
    return found


@kernel
def _meet(a: Array, b: Array, contact: Array) -> bool:
    """Whether two segments that overlap in x meet. ``contact`` gets the ends of what they share."""
    if max(a[1], a[3]) < min(b[1], b[3]) or max(b[1], b[3]) < min(a[1], a[3]):
        return False
    b_start, b_end = _side(a, b[0], b[1]), _side(a, b[2], b[3])
    a_start, a_end = _side(b, a[0], a[1]), _side(b, a[2], a[3])
    if min(b_start, b_end) > 0 or max(b_start, b_end) < 0:
        return False
    if min(a_start, a_end) > 0 or max(a_start, a_end) < 0:
        return False
    if b_start == b_end:  # On one line: they share from the later start to the earlier end.
        start = a if (a[0], a[1]) > (b[0], b[1]) else b
        end = a if (a[2], a[3]) < (b[2], b[3]) else b
        contact[0], contact[1], contact[2], contact[3] = start[0], start[1], end[2], end[3]
    else:
        share = b_start / (b_start - b_end)
        contact[0] = contact[2] = b[0] + share * (b[2] - b[0])
        contact[1] = contact[3] = b[1] + share * (b[3] - b[1])
    return True


@kernel
def _side(segment: Array, x: float, y: float) -> float:
    """Positive on one side of the segment's line, negative on the other, and zero on it."""
    ux, uy = segment[2] - segment[0], segment[3] - segment[1]
    return ux * (y - segment[1]) - uy * (x - segment[0])
