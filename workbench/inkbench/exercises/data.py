"""The ink that the lessons work on, and the measurement that ends each."""

import os
from collections.abc import Iterable, Mapping
from copy import deepcopy
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from inkbench.corpora.catalogue import corpus as catalogued
from inkbench.corpora.fetching import _supplied, cache_folder
from inkbench.dataset import Dataset
from inkbench.errors import InkError
from inkbench.evaluate import Table, wilson_interval
from inkbench.formats import read
from inkbench.practice import USUAL_LABELS, practice_ink

_DIGITS = list("0123456789")


def lesson_data(
    corpus: str | Path | None = None, labels: Iterable[str] | None = None, *, each: int = 24
) -> Dataset:
    """The samples for a lesson, saying which they are: practice ink, or part of a real corpus.

    Parameters
    ----------
    corpus
        The path of labelled ink. None takes ``INKBENCH_LESSON_CORPUS`` if that is set, and
        otherwise generated practice ink.
    labels, each
        The symbols, and the most samples of each. A corpus gives a seeded choice.
    """
    corpus = corpus or os.environ.get("INKBENCH_LESSON_CORPUS")
    wanted = list(USUAL_LABELS if labels is None else labels)
    if not corpus:
        data = practice_ink(wanted, each=each)
        print(f"Using generated practice ink: {len(data)} samples of {len(wanted)} symbols.")
        return data
    whole = read(corpus)
    if not set(wanted) & set(whole.labels):
        raise InkError(f"{corpus} has none of this lesson's symbols: {' '.join(wanted)}")
    data = _some(whole, wanted, each)
    print(f"Using real ink from {Path(corpus).name}: {len(data)} samples.")
    if lacking := [label for label in wanted if label not in data.labels]:
        print(f"It has no samples of {' '.join(lacking)}.")
    return data


def lesson_digits(each: int = 20) -> tuple[Dataset, Dataset]:
    """Digits to train on, and digits by other writers to test on: ``each`` of every digit in both.

    They are real if pendigits is in ``INKBENCH_DATA`` or has been fetched, and otherwise generated.
    It says which, and downloads nothing. The corpus's own test part is left untouched.
    """
    entry = catalogued("pendigits")
    part = entry.parts["train"]
    path = _supplied(entry, part, None) or cache_folder() / part.paths[0]
    if not path.exists():
        print(
            "Measuring on generated digits, which says nothing of how well people are read.\n"
            'For real ones, run this once:  ib.fetch("pendigits")'
        )
        return practice_ink(_DIGITS, each=each), practice_ink(_DIGITS, each=each, seed=1)
    whole = _read_once(path)
    writers = list(dict.fromkeys(whole.writers))
    is_tested = np.isin(np.array(whole.writers, dtype=object), np.array(writers[::3], object))
    print(f"Measuring on real digits: pendigits, by {entry.credit} ({entry.licence}).")
    return _some(whole[~is_tested], _DIGITS, each), _some(whole[is_tested], _DIGITS, each)


def measure(models: Mapping[str, Any], train: Dataset | None, test: Dataset) -> Table:
    """Train a copy of each named model, and give its rate on ``test`` with a 95 % interval.

    With None for ``train``, the models are taken as they are.
    """
    rows = []
    for name, model in models.items():
        ready = model if train is None else deepcopy(model).fit(train.inks, train.labels)
        rate = ready.score(test.inks, test.labels)
        low, high = wilson_interval(round(rate * len(test)), len(test))
        rows.append((name, f"{rate:.1%}", f"{low:.1%} to {high:.1%}"))
    title = f"Tested on {len(test)} samples"
    return Table(title, ("recognizer", "read rightly", "95 % interval"), rows)


@cache
def _read_once(path: Path) -> Dataset:
    return read(path)


def _some(whole: Dataset, labels: list[str], each: int) -> Dataset:
    rng, known = np.random.default_rng(0), np.array(whole.labels, dtype=object)
    members = [rng.permutation(np.flatnonzero(known == label))[:each] for label in labels]
    # In turns, like practice ink, so that any stretch of it holds every symbol.
    return whole[[own[k] for k in range(each) for own in members if k < len(own)]]
