"""The samples most like an ink, and whether a recognizer reads them."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from inkbench._support.display import Pictured
from inkbench._support.failures import naming_samples
from inkbench.corpora.shapes import shape_vectors
from inkbench.dataset import Dataset
from inkbench.errors import check_count
from inkbench.evaluate.samples import labelled
from inkbench.ink import Ink, as_ink
from inkbench.recognizer import Recognizer

# For each sample that is wanted, the model reads this many: a sample beyond them is not near.
_READ_FOR_EACH = 6


class Neighbour(NamedTuple):
    """``sample`` is its index in the data. ``distance`` is the mean gap, in sizes of the ink."""

    sample: int
    ink: Ink
    label: str
    answer: Any
    distance: float


@dataclass(frozen=True, eq=False)
class Neighbours(Pictured):
    """The outcome of `nearest_samples`, nearest first, from the ``among`` nearest samples."""

    right: list[Neighbour]
    wrong: list[Neighbour]
    among: int


def nearest_samples(
    model: Recognizer,
    ink: Ink,
    data: Dataset,
    count: int = 4,
    *,
    labels: Iterable[Any] | None = None,
) -> Neighbours:
    """The ``count`` samples most like the ink that the model gets right, and that it gets wrong.

    Give it the training set, to see what the model learned from. Samples are compared along the
    pen's path, so the order of writing counts. ``labels`` keeps to some symbols.
    Lesson: 16-debugging-a-recognizer.
    """
    check_count("count", count)
    indices, wanted = labelled(data)[0], None if labels is None else set(map(str, labels))
    indices = [index for index in indices if wanted is None or data.labels[index] in wanted]
    vectors = shape_vectors([as_ink(ink), *(data.inks[index] for index in indices)])
    points = vectors.reshape(len(vectors), -1, 2)
    distances = np.linalg.norm(points[1:] - points[0], axis=2).mean(axis=1)
    nearest = np.argsort(distances, kind="stable")[: count * _READ_FOR_EACH]
    samples = [indices[place] for place in nearest]
    with naming_samples(data.inks, data.files):
        answers = model.predict([data.inks[sample] for sample in samples]).tolist()
    found = [
        Neighbour(sample, data.inks[sample], str(data.labels[sample]), answer, float(distance))
        for sample, answer, distance in zip(samples, answers, distances[nearest], strict=True)
    ]
    right = [one for one in found if str(one.answer) == one.label]
    wrong = [one for one in found if str(one.answer) != one.label]
    return Neighbours(right[:count], wrong[:count], len(found))
