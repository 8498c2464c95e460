"""Generated ink for tests: a few symbols drawn from formulas, independent of any model."""

from itertools import pairwise

import numpy as np

from inkbench import Ink


def line(*corners, count=16):
    legs = [np.linspace(a, b, count) for a, b in pairwise(corners)]
    return np.concatenate([legs[0], *(leg[1:] for leg in legs[1:])])


def arc(x, y, width, height, start, end, count=30):
    """Angles are in degrees, anticlockwise on the page from the right."""
    angles = np.radians(np.linspace(start, end, count))
    return np.column_stack([x + width * np.cos(angles), y - height * np.sin(angles)])


SHAPES = {
    "0": [arc(0.5, 0.5, 0.3, 0.5, 90, 450)],
    "3": [np.vstack([arc(0.45, 0.25, 0.27, 0.25, 150, -90), arc(0.45, 0.75, 0.3, 0.25, 90, -150)])],
    "7": [line((0.15, 0), (0.85, 0), (0.4, 1))],
    "+": [line((0, 0.5), (1, 0.5)), line((0.5, 0), (0.5, 1))],
    "=": [line((0, 0.3), (1, 0.3)), line((0, 0.7), (1, 0.7))],
    "\\lt": [line((0.9, 0.1), (0.1, 0.5), (0.9, 0.9))],
    "\\pi": [line((0.33, 0.2), (0.25, 1)), line((0.67, 0.2), (0.72, 1)), line((0, 0.2), (1, 0.2))],
}
# The π above is as much a Π, which the bundled model also knows. This one has a tail.
SMALL_PI = [
    line((0.33, 0.2), (0.25, 1)),
    line((0.67, 0.2), (0.67, 0.9), (0.75, 1), (0.9, 0.92), count=8),
    line((0, 0.28), (0.2, 0.2), (1, 0.2), count=8),
]
# Not in the toy set, so that tests can teach it.
SPIRAL = [arc(0, 0, 1, 1, 0, 800, 60) * np.linspace(0.05, 0.5, 60)[:, None] + 0.5]


def written(strokes, rng):
    """The strokes as one more writer might leave them, with times."""
    warp = np.eye(2) + rng.normal(0, 0.06, (2, 2))
    size, place, clock, rows = rng.uniform(60, 200), rng.uniform(0, 300, 2), 0.0, []
    for stroke in strokes:
        points = (stroke + rng.normal(0, 0.015, 2) + rng.normal(0, 0.003, stroke.shape)) @ warp
        times = clock + np.cumsum(rng.uniform(6, 14, len(points)))
        rows.append(np.column_stack([points * size + place, times]))
        clock = times[-1] + 150
    return Ink(rows)


def toy_samples(each=12, seed=0):
    """Inks, labels and writers: ``each`` samples of every shape, by four writers."""
    rng = np.random.default_rng(seed)
    rows = [
        (written(strokes, rng), label, f"generated-{number % 4}")
        for number in range(each)
        for label, strokes in SHAPES.items()
    ]
    return tuple(map(list, zip(*rows, strict=True)))


AWKWARD = {
    "dot": [[(3, 4)]],
    "two dots": [[(0, 0)], [(0, 9)]],
    "flat bar": [[(0, 2), (5, 2), (10, 2)]],
    "upright bar": [[(2, 0), (2, 10)]],
    "repeated point": [[(1, 1)] * 40],
    "repeats in a stroke": [np.repeat(SHAPES["7"][0], 3, axis=0)],
    "huge": [stroke * 1e300 for stroke in SHAPES["+"]],
    "widest": [[(-1.7e308, 0), (1.7e308, 1.7e308)]],
    "tiny": [stroke * 1e-300 for stroke in SHAPES["+"]],
    "far away": [stroke + 1e12 for stroke in SHAPES["+"]],
    "5,000 points": [arc(0, 0, 1, 2, 0, 4000, 5000)],
    "40 strokes": [line((k, 0), (k + 3, 20), count=4) for k in range(40)],
}
