"""Ink that is no symbol: cut from expressions as Winkler (1996) did, or generated."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from inkbench._support.arrays import Array
from inkbench.combine.rejection import MERGED, PART, SCRIBBLE
from inkbench.dataset import Dataset
from inkbench.errors import InkError, check_count, check_number
from inkbench.ink import Ink

# A symbol of more strokes than this gives only its shorter runs.
_LONGEST_PART = 5


def parts_of_symbols(data: Dataset) -> Dataset:
    """Every run of consecutive strokes that is less than its whole symbol, labelled ``(part)``.

    Lesson: 13-combining-and-rejecting.
    """
    found = []
    for ink, writer in zip(_checked(data).inks, data.writers, strict=True):
        strokes = _drawn(ink)
        for length in range(1, min(len(strokes), _LONGEST_PART + 1)):
            starts = range(len(strokes) - length + 1)
            found += [(Ink(strokes[start : start + length]), writer) for start in starts]
    return _labelled(found, PART, data.generated)


def merged_neighbours(data: Dataset) -> Dataset:
    """Each two symbols written one after the other, as one ink labelled ``(merged)``.

    Only symbols that were cut from an expression have neighbours.
    Lesson: 13-combining-and-rejecting.
    """
    expressions = defaultdict(list)
    for sample in _checked(data):
        if sample.place is not None:
            expressions[sample.place.expression].append((sample.place.index, sample))
    found = [
        (Ink(_drawn(first.ink) + _drawn(second.ink)), first.writer)
        for symbols in expressions.values()
        for (at, first), (then, second) in pairwise(sorted(symbols, key=lambda pair: pair[0]))
        if then == at + 1
    ]
    return _labelled(found, MERGED, data.generated)


def scribbles(count: int, seed: int = 0) -> Dataset:
    """Generated wandering lines, zigzags, coils and doodles, labelled ``(scribble)``.

    Lesson: 13-combining-and-rejecting.
    """
    rng = np.random.default_rng(check_count("seed", seed, 0))
    kinds = (_wandering, _zigzag, _coil, _doodle, _doodle)
    found = []
    for number in range(check_count("count", count, 0)):
        shape = np.diag([1, rng.uniform(0.35, 1)]) @ _rotation(rng.uniform(0, 2 * np.pi))
        found.append((Ink([100 * s @ shape for s in kinds[number % len(kinds)](rng)]), None))
    return _labelled(found, SCRIBBLE, generated=True)


def with_junk(data: Dataset, share: float = 0.2, seed: int = 0) -> Dataset:
    """The samples, then up to ``share`` times as many of each kind of junk, to train on.

    Lesson: 13-combining-and-rejecting.
    """
    count = round(check_number("share", share, 0, 10) * len(_checked(data)))
    generated, rng = scribbles(count, seed), np.random.default_rng(seed)
    for junk in (parts_of_symbols(data), merged_neighbours(data)):
        data += junk[np.sort(rng.permutation(len(junk))[:count])]
    return data + generated


def _checked(data: Dataset) -> Dataset:
    if not isinstance(data, Dataset):
        raise InkError(f"junk is cut from a Dataset, not from a {type(data).__name__}")
    return data


def _drawn(ink: Ink) -> list[Array]:
    return [stroke for stroke, hidden in zip(ink.strokes, ink.hidden, strict=True) if not hidden]


def _labelled(found: Sequence[tuple[Ink, str | None]], label: str, generated: bool) -> Dataset:
    inks, writers = [pair[0] for pair in found], [pair[1] for pair in found]
    return Dataset(inks, [label] * len(inks), writers, name=label, generated=generated)


def _rotation(angle: float) -> Array:
    return np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]])


def _wandering(rng: np.random.Generator) -> Iterator[Array]:
    """One to three smooth curves through random places."""
    strokes = rng.integers(1, 4)
    for _ in range(strokes):
        curve = rng.random((rng.integers(9, 24) // strokes + 1, 2))
        for _ in range(rng.integers(1, 4)):  # Chaikin's corner cutting.
            curve = np.hstack([3 * curve[:-1] + curve[1:], curve[:-1] + 3 * curve[1:]]) / 4
            curve = curve.reshape(-1, 2)
        yield curve


def _zigzag(rng: np.random.Generator) -> Iterator[Array]:
    turns = rng.integers(8, 25)
    side = np.arange(turns) % 2
    corners = np.column_stack([np.linspace(0, 1, turns) + side * rng.normal(0, 0.2), side])
    yield corners * (1, rng.uniform(0.3, 1.5)) + rng.normal(0, rng.uniform(0.02, 0.1), (turns, 2))


def _coil(rng: np.random.Generator) -> Iterator[Array]:
    turns, way = rng.uniform(3, 8), np.linspace(0, 1, 120)
    angles = 2 * np.pi * turns * way * rng.choice([-1, 1])
    radii = np.interp(way, np.linspace(0, 1, 6), rng.uniform(0.1, 0.5, 6))
    drift = np.outer(way, (rng.uniform(0, 2), 0))
    yield np.column_stack([np.cos(angles), np.sin(angles)]) * radii[:, None] + drift


def _doodle(rng: np.random.Generator) -> Iterator[Array]:
    """Lines, open and closed boxes, and ovals, of any size and place."""
    tidy = rng.random() < 0.5
    for _ in range(rng.integers(3, 9)):
        kind = rng.integers(3)
        if kind == 0:
            outline = np.array([(-1.0, 0), (0, 0), (1, 0)])
        elif kind == 1:
            outline = np.array([(-1.0, -1), (1, -1), (1, 1), (-1, 1), (-1, -1)])[rng.integers(2) :]
        else:
            angles = np.linspace(0, rng.uniform(4, 7), 20) + rng.uniform(0, 7)
            outline = np.column_stack([np.cos(angles), np.sin(angles)])
        outline = outline * rng.uniform(0.05, 0.45, 2) * (1, rng.choice([-1, 1]))
        angle = rng.integers(4) * np.pi / 2 if tidy else rng.uniform(0, 2 * np.pi)
        yield outline @ _rotation(angle) + rng.random(2) + rng.normal(0, 0.01, outline.shape)
