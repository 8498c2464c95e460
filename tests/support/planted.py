"""Faults to plant in front of a recognizer, and two outside recognizers to plant them in."""

import numpy as np
from sklearn.linear_model import LogisticRegression

import inkbench as ib


def moved(change):
    return lambda ink: ink.with_points(change(ink.points))


def restroked(change):
    return lambda ink: ib.Ink(change(list(ink.strokes)))


def middle(points):
    return (points.min(axis=0) + points.max(axis=0)) / 2


def first_points(strokes, count):
    ends = np.cumsum([len(stroke) for stroke in strokes])
    return [
        s[: count - end + len(s)]
        for s, end in zip(strokes, ends, strict=True)
        if end - len(s) < count
    ]


# For each cause, changes that a recognizer might wrongly make to its input.
FAULTS = {
    "y-axis": {
        "-y": moved(lambda p: p * (1, -1)),
        "730 - y": moved(lambda p: p * (1, -1) + (0, 730)),
        "in its box": moved(lambda p: (p - middle(p)) * (1, -1) + middle(p)),
    },
    "swapped-axes": {
        "transposed": moved(lambda p: p[:, ::-1]),
        "turned": moved(lambda p: p[:, ::-1] * (-1, 1) + (300, 0)),
    },
    "scale": {
        "times 37": moved(lambda p: p * 37),
        "over 255": moved(lambda p: p / 255),
        "a fifth, in place": moved(lambda p: (p - middle(p)) / 5 + middle(p)),
        "x times 6": moved(lambda p: p * (6, 1)),
    },
    "position": {
        "a little": moved(lambda p: p + np.array([55, -40])),
        "far": moved(lambda p: p + np.array([-430, 270])),
        "by 1000": moved(lambda p: p + 1000),
    },
    "point-count": {
        "first 14": restroked(lambda strokes: first_points(strokes, 14)),
        "10 a stroke": restroked(lambda strokes: [s[:10] for s in strokes]),
        "every 12th": restroked(lambda strokes: [s[::12] for s in strokes]),
        "first half": restroked(lambda ss: first_points(ss, (sum(map(len, ss)) + 1) // 2)),
    },
    "dropped-strokes": {
        "only the first": restroked(lambda strokes: strokes[:1]),
        "only the last": restroked(lambda strokes: strokes[-1:]),
        "not the last": restroked(lambda strokes: strokes[:-1] or strokes),
        "not the first": restroked(lambda strokes: strokes[1:] or strokes),
    },
}
# Orders in which the classes might wrongly be listed.
MISORDERS = {
    "two swapped": lambda n: [0, 2, 1, *range(3, n)],
    "off by one": lambda n: np.roll(np.arange(n), 1),
    "shuffled": lambda n: np.random.default_rng(0).permutation(n),
}


def planted(model, fault):
    return ib.wrap(lambda inks: model.predict_proba(list(map(fault, inks))), model.classes_)


def misordered(model, order):
    return ib.wrap(model.predict_proba, model.classes_[order(len(model.classes_))])


def on_a_pad(data):
    """The samples as if written near (150, 150), about 100 high."""
    rng, inks = np.random.default_rng(0), []
    for ink in data.inks:
        unit = (ink.points - middle(ink.points)) / (np.ptp(ink.points, axis=0).max() or 1)
        inks.append(ink.with_points(unit * rng.uniform(85, 115) + rng.normal(150, 4, 2)))
    return ib.Dataset(inks, data.labels, data.writers, generated=data.generated)


def along(points, count):
    path = points @ (1, 1j)
    gone = np.append(0, np.abs(np.diff(path)).cumsum())
    return np.interp(np.arange(count) * (gone[-1] / (count - 1)), gone, path)


def raw_points(inks):
    paths = np.array([along(ink.points, 12) for ink in inks])
    return (np.hstack([paths.real, paths.imag]) - 150) / 25


def canvas(inks):
    """A coarse picture of the pad from 80 to 220. Ink beyond that is not seen."""
    images = np.zeros((len(inks), 11, 11))
    for image, ink in zip(images, inks, strict=True):
        cells = (np.concatenate([along(stroke, 30) for stroke in ink.strokes]) - 80 - 80j) / 14
        rows, columns = (
            np.floor(axis).clip(-1, 10).astype(int) for axis in (cells.imag, cells.real)
        )
        image[rows, columns] = 1
    return images[:, :10, :10].reshape(len(inks), -1)


def outside(inputs, data):
    learned = LogisticRegression(max_iter=300, tol=1e-3).fit(inputs(data.inks), data.labels)
    return ib.wrap(learned, inputs=inputs, name=inputs.__name__)
