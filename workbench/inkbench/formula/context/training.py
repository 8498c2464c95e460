"""Learning a `Context` from expressions whose symbols are segmented and labelled."""

from collections import Counter

import numpy as np
from sklearn.model_selection import GroupKFold

from inkbench._support.arrays import Array, softmax
from inkbench._support.estimators import clone
from inkbench._support.progress import progress
from inkbench.dataset import Dataset
from inkbench.errors import InkError, check_count
from inkbench.formula.context.model import Context
from inkbench.formula.context.placement import Layout, layout_features
from inkbench.formula.expressions import boxes_of, expressions_of, in_units, whole_ink
from inkbench.formula.grouping.training import learn_joiner
from inkbench.formula.ngrams import NGrams
from inkbench.formula.table_net import train_on_table
from inkbench.labels import canonical
from inkbench.nets import MLPRecognizer
from inkbench.recognizer import Recognizer

_FOLDS = 3
_QUICK = MLPRecognizer(layers=(256,), epochs=4, validation=0.0, learning_rate=0.004)
# A formula that many people copied counts this often at most, or the network learns it by heart.
_COPIES = 6
# How often each expression is shown, each time with its boxes disturbed in another way.
_VARIANTS = 4
# The share of a class's log-frequency that is taken off its vote; rarer than _RARE counts as that.
_EVENNESS, _RARE = 0.4, 50


def learn_context(
    data: Dataset, recognizer: Recognizer | None = None, *, epochs: int = 4, seed: int = 0
) -> Context:
    """Learn the n-grams, sizes and positions, and which strokes join. Lesson: 14-context.

    Parameters
    ----------
    data
        Labelled symbols that were cut from expressions, as `read` gives for CROHME's files.
    recognizer
        Copies of it are trained on parts of the data, to show the mistakes that context should
        mend. The result serves any recognizer. By default it is a small, quick MLP.
    epochs
        Passes over the data. The default suits thousands of expressions; dozens need about 40.
    """
    check_count("epochs", epochs)
    check_count("seed", seed, 0)
    if not isinstance(recognizer, Recognizer | None):
        raise InkError(f"expected a recognizer, as make gives, not {type(recognizer).__name__}")
    expressions = [
        samples
        for samples in expressions_of(data)
        if len(samples) > 1 and all(data.labels[sample] is not None for sample in samples)
    ]
    if len(expressions) < _FOLDS:
        raise InkError(
            f"a context is learned from at least {_FOLDS} expressions of several labelled "
            f"symbols, and the dataset has {len(expressions)}"
        )
    labels = np.array([canonical(str(label)) for label in data.labels], dtype=object)
    rows = dict.fromkeys(tuple(labels[samples]) for samples in expressions)
    has_latex = any(place and place.truth for place in data.places)
    classes, guesses = unseen_guesses(recognizer or _QUICK, data, labels, expressions)
    return Context(
        NGrams().fit(data if has_latex else rows),
        learn_layout(data, labels, expressions, classes, guesses, epochs, seed),
        learn_joiner([whole_ink(data, samples) for samples in expressions], 3 * epochs, seed),
    )


def unseen_guesses(
    recognizer: Recognizer, data: Dataset, labels: Array, expressions: list[list[int]]
) -> tuple[list[str], Array]:
    """Log-probabilities for each sample, from a copy that has not seen the sample's writer.

    A recognizer is hardly ever wrong on its training ink, which would leave nothing to learn.
    """
    samples = np.concatenate(expressions)
    classes = sorted(set(labels[samples]))
    numbers = np.repeat(np.arange(len(expressions)), [*map(len, expressions)])
    hands = [data.writers[at] or str(n) for at, n in zip(samples, numbers, strict=True)]
    groups = hands if len(set(hands)) >= _FOLDS else numbers
    probabilities = np.zeros((len(data), len(classes)))
    for seen, unseen in GroupKFold(_FOLDS).split(samples, groups=groups):
        model = clone(recognizer).fit(data[samples[seen]].inks, labels[samples[seen]])
        cells = np.ix_(samples[unseen], np.searchsorted(classes, model.classes_))
        probabilities[cells] = model.predict_proba(data[samples[unseen]].inks)
    return classes, np.log(probabilities + 1e-5).astype(np.float32)


def learn_layout(
    data: Dataset,
    labels: Array,
    expressions: list[list[int]],
    classes: list[str],
    guesses: Array,
    epochs: int,
    seed: int,
) -> Layout:
    """A network that adds to the ``guesses`` what a symbol's box and its neighbours say."""
    rng = np.random.default_rng(seed)
    copies = Counter(tuple(labels[samples]) for samples in expressions)
    tables, shown = [], []
    for samples in progress(expressions, "Measuring symbols"):
        share = min(_COPIES / copies[tuple(labels[samples])], 1)
        boxes = in_units(boxes_of(data, samples))
        parts = [_part(len(samples), rng) for _ in range(rng.binomial(_VARIANTS, share))]
        if parts:
            chosen = np.concatenate([samples[part] for part in parts])
            moved = np.vstack([in_units(_disturbed(boxes[part], rng)) for part in parts])
            lines = np.repeat(np.arange(len(parts)), [len(samples[part]) for part in parts])
            tables.append(layout_features(moved, lines, softmax(guesses[chosen]), classes))
            shown.append(chosen)
    rows = np.concatenate(shown)
    targets = np.searchsorted(classes, labels[rows])
    network = train_on_table(
        np.concatenate(tables),
        targets,
        guesses[rows],
        hidden=(256, 128),
        epochs=epochs,
        dropout=0.2,
        weight_decay=0.1,
        seed=seed,
    )
    # The network has also learned how common each class is here, which holds less well elsewhere.
    counts = np.bincount(targets, minlength=len(classes)) / _VARIANTS
    network.head[-1].bias[:] -= _EVENNESS * np.log(np.maximum(counts, _RARE) / _RARE)
    return Layout(classes, network)


def _part(length: int, rng: np.random.Generator) -> slice:
    """Mostly the whole expression; sometimes its beginning, as a pad sees while someone writes."""
    return slice(length if rng.random() < 0.75 else rng.integers(2, length + 1))


def _disturbed(boxes: Array, rng: np.random.Generator) -> Array:
    """The boxes as another hand might set them: wider or narrower, sloping, and less even."""
    centres, sides = (boxes[:, :2] + boxes[:, 2:]) / 2, boxes[:, 2:] - boxes[:, :2]
    stretch = np.array([np.exp(rng.normal(0, 0.15)), 1])
    centres = centres * stretch + rng.normal(0, 0.03, centres.shape)
    centres[:, 1] += rng.normal(0, 0.02) * centres[:, 0]
    sides = sides * stretch * np.exp(rng.normal(0, 0.06, sides.shape))
    return np.hstack([centres - sides / 2, centres + sides / 2])
