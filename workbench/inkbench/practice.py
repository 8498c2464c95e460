"""Practice ink: generated handwriting, so that everything runs without a corpus.

Its shapes are averaged templates. CROHME's symbols have a file of their own, so that their practice
ink stays the same when ``math`` is trained again; the others come from ``math/elastic``. A
simulated writer has a favourite way of writing each symbol, and a slant, a size, a speed, a tremor
and a habit of hooks.
"""

import zlib
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
from scipy.interpolate import CubicSpline

import inkdata
from inkbench._support.arrays import Array
from inkbench.alphabet import ALPHABETS
from inkbench.dataset import Dataset
from inkbench.errors import InkError, check_count
from inkbench.ink import Ink
from inkbench.labels import canonical
from inkbench.storage import load

# Digits, letters and signs, among them some that are easily confused.
USUAL_LABELS = (
    *"0123456789abnxyz+-=()",
    *(r"\alpha", r"\beta", r"\theta", r"\pi", r"\times", r"\sum", r"\int", r"\sqrt", r"\infty"),
)
TEMPLATES = inkdata.FOLDER / "practice" / "crohme.inkmodel"
_SAMPLE_MS = 8.0
_FAVOURITE_SHARE = 0.6


def practice_ink(
    labels: Iterable[str] | None = None, *, each: int = 24, writers: int = 8, seed: int = 0
) -> Dataset:
    """A seeded, labelled set of generated ink, with times and pressures.

    It is for learning and trying things out. No figure measured on it says how well a recognizer
    reads people. Lesson: 01-first-tour.

    Parameters
    ----------
    labels
        Any symbols of ``math``; by default thirty common ones.
    each
        How many samples of each symbol, shared out among the writers in turn.
    writers
        How many writers to simulate.
    seed
        Another seed gives other writers.
    """
    check_count("each", each)
    check_count("seed", seed, 0)
    people = [_Writer.seeded(seed, number) for number in range(check_count("writers", writers))]
    given = USUAL_LABELS if labels is None else [labels] if isinstance(labels, str) else labels
    wanted = list(dict.fromkeys(canonical(str(label)) for label in given))
    if unknown := [label for label in wanted if label not in _source(label).classes_]:
        raise InkError(f"there is no practice ink for {', '.join(unknown)}")
    rows = [(turn, label, people[turn % writers]) for turn in range(each) for label in wanted]
    return Dataset(
        [writer.write(label, turn) for turn, label, writer in rows],
        [label for _, label, _ in rows],
        [f"simulated-{writer.number + 1}" for _, _, writer in rows],
        name="generated practice ink",
        generated=True,
    )


_templates = cache(load)


def _source(label: str) -> Any:
    return _templates(TEMPLATES if label in ALPHABETS["crohme"] else "math/elastic")


@cache
def _ways(label: str) -> tuple[list[list[Array]], Array]:
    """The strokes of a symbol's templates, and how common each is."""
    model = _source(label)
    own = np.flatnonzero(model.classes_[model.template_classes_] == label)
    pen = model.sequences_[own, :, 4]
    # Where the averaged samples lifted the pen at different places, the average is a blur.
    blur = np.minimum(pen, 1 - pen).sum(axis=1)
    lifts = (np.diff(pen >= 0.5, axis=1).sum(axis=1) + 1) // 2
    sharp = blur <= 0.4 + 0.9 * lifts
    own = own[sharp] if sharp.any() else own[[blur.argmin()]]
    inks = map(model.template, own)
    shapes = [[s for s, air in zip(i.strokes, i.hidden, strict=True) if not air] for i in inks]
    if label in (".", r"\cdot"):  # Normalizing its size has blown each dot up into a scrawl.
        shapes = [[stroke / 100 for stroke in shape[:1]] for shape in shapes]
    # The small clusters hold the corpus's slips of the pen.
    weights = model.template_weights_[own]
    weights = weights * (weights >= np.median(weights))
    return shapes, weights / weights.sum()


@dataclass(frozen=True)
class _Writer:
    seed: int
    number: int
    slant: float
    width: float
    size: float
    speed: float  # In sizes a second.
    tremor: float
    hooks: float

    @classmethod
    def seeded(cls, seed: int, number: int) -> "_Writer":
        low, high = (-0.2, 0.85, 90, 3.0, 0.001, 0.0), (0.1, 1.15, 150, 6.0, 0.005, 0.6)
        return cls(seed, number, *np.random.default_rng([seed, number]).uniform(low, high))

    def write(self, label: str, turn: int) -> Ink:
        key = [self.seed, self.number, zlib.crc32(label.encode())]
        shapes, shares = _ways(label)
        favourite = np.random.default_rng(key).choice(len(shapes), p=shares)
        rng = np.random.default_rng([*key, turn + 1])
        usual = rng.random() < _FAVOURITE_SHARE
        shape = shapes[favourite if usual else rng.choice(len(shapes), p=shares)]

        transform = np.array([[self.width, 0], [self.slant, 1]]) + rng.normal(0, 0.04, (2, 2))
        waves, phases = rng.normal(0, 3.5, (2, 2)), rng.uniform(0, 2 * np.pi, 2)
        size, clock, strokes = self.size * rng.uniform(0.9, 1.1), 0.0, []
        for stroke in shape:
            points = self._trace(stroke - 0.5, rng)
            # A slow wave bends the whole symbol, so that strokes which met still meet.
            points = (points + 0.025 * np.sin(points @ waves + phases)) @ transform
            times = clock + np.cumsum(rng.uniform(0.8, 1.2, len(points)) * _SAMPLE_MS)
            pressures = 0.3 + 0.4 * np.sin(np.linspace(0.2, 2.9, len(points))) * rng.uniform(0.7, 1)
            rows = np.column_stack([points * size + (140, 120), times, pressures])
            strokes.append(rows.round(2))
            clock = times[-1] + rng.uniform(90, 260)
        return Ink(strokes)

    def _trace(self, knots: Array, rng: np.random.Generator) -> Array:
        """What a tablet records of one stroke: close points where the pen is slow."""
        length = np.hypot(*np.diff(knots, axis=0).T).sum()
        if length < 0.06:
            return knots.mean(axis=0) + rng.normal(0, 0.003, (3, 2))
        if length > 0.4:
            knots = self._hooked(self._hooked(knots, rng)[::-1], rng)[::-1]
        fine = CubicSpline(np.linspace(0, 1, len(knots)), knots, bc_type="natural")(
            np.linspace(0, 1, 8 * len(knots))
        )
        steps = np.diff(fine, axis=0) @ (1, 1j)
        turns = np.abs(np.angle(steps[1:] * steps[:-1].conj()))
        # A hand slows in curves, and at both ends of a stroke.
        pace = np.sin(np.linspace(0.25, np.pi - 0.25, len(steps))) ** 0.6
        durations = (np.abs(steps) / pace + 0.03 * np.append(turns, 0)) / self.speed
        elapsed = np.append(0, np.cumsum(durations)) * 1000 * rng.uniform(0.85, 1.15)
        moments = np.linspace(0, elapsed[-1], max(int(elapsed[-1] / _SAMPLE_MS / 1.5), 6))
        points = np.column_stack([np.interp(moments, elapsed, axis) for axis in fine.T])
        return points + rng.normal(0, self.tremor, points.shape)

    def _hooked(self, knots: Array, rng: np.random.Generator) -> Array:
        """Sometimes the pen is already turning away as it lifts."""
        if rng.random() > self.hooks / 2:
            return knots
        heading = np.angle((knots[-1] - knots[-2]) @ (1, 1j))
        angle = heading + rng.choice((-1, 1)) * rng.uniform(2.0, 2.7)
        flick = rng.uniform(0.035, 0.07) * np.array([np.cos(angle), np.sin(angle)])
        return np.vstack([knots, knots[-1] + flick])
